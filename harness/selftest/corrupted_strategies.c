#include "harness/selftest/corruption.h"

#include "harness/selftest/players.h"
#include "oracle/replay/stability.h"

enum { CORRUPTIONS = 6, INVENTED_SIZE = 7 };

static ab_verdict corrupt_search_tree(const ab_trial *trial, ab_walk *walk, ab_random *random) {
  const int n = trial->tree->n;
  int *corrupted = AB_COPY(trial->pool, int, trial->response.result.strategy.search_tree, n);
  ab_replay replay;
  if (!corrupted)
    return AB_ERROR;
  const int v = ab_random_below(random, n);
  corrupted[v] = ab_random_below(random, n + 2) + AB_UNLISTED;
  if (ab_replay_search_tree(trial->pool, trial->tree, corrupted, &replay) != AB_OK)
    return AB_ERROR;
  return ab_compare_players(trial, walk, &(ab_strategy){.search_tree = corrupted}, &replay);
}

typedef struct {
  const ab_tree *tree;
  const ab_sequences *sequences;
  int target, count;
  int plain[AB_CORRUPTED_SIZE];
} plain_run;

static unsigned subtree_bits(const ab_tree *tree, int v) {
  return ((1U << tree->size[v]) - 1) << v;
}

/* The definition of stability once more, on bit sets, with no memory between runs. */
/* NOLINTNEXTLINE(misc-no-recursion): the trees here have a few vertices. */
static bool all_runs_hold(const plain_run *run, unsigned candidates, int matched, bool may_jump) {
  const ab_tree *tree = run->tree;
  const int top = __builtin_ctz(candidates);
  for (int landing = run->target; may_jump && landing > top; landing = tree->parent[landing])
    if (!all_runs_hold(run, candidates & subtree_bits(tree, landing), matched, false))
      return false;
  if (!(candidates & (candidates - 1)))
    return true;
  int at = run->sequences->first[top];
  while (at < run->sequences->first[top + 1] && !(candidates >> run->sequences->entries[at] & 1))
    at++;
  if (at == run->sequences->first[top + 1])
    return false;
  const int query = run->sequences->entries[at];
  while (matched < run->count && run->plain[matched] != query)
    matched++;
  if (matched == run->count || query == run->target)
    return matched < run->count;
  const bool down = ab_tree_within(tree, query, run->target);
  const unsigned kept = down ? subtree_bits(tree, ab_tree_toward(tree, query, run->target))
                             : ~subtree_bits(tree, query);
  return all_runs_hold(run, candidates & kept, matched + 1, down);
}

int ab_first_unstable_target(ab_walk *walk, const ab_sequences *sequences) {
  for (plain_run run = {walk->tree, sequences, .target = 0}; run.target < walk->tree->n;
       run.target++) {
    run.count = ab_walk_play(walk, &(ab_strategy){.sequences = *sequences}, run.target, run.plain);
    if (!all_runs_hold(&run, subtree_bits(walk->tree, 0), 0, true))
      return run.target;
  }
  return AB_NONE;
}

static ab_verdict judge_sequences(const ab_trial *trial, ab_walk *walk,
                                  const ab_sequences *sequences) {
  const ab_tree *tree = trial->tree;
  ab_replay replay;
  bool passes = false;
  if (ab_replay_sequences(trial->pool, tree, sequences, &replay) != AB_OK ||
      ab_prefix_test(tree, sequences, &passes) != AB_OK)
    return AB_ERROR;
  const ab_verdict played =
      ab_compare_players(trial, walk, &(ab_strategy){.sequences = *sequences}, &replay);
  ab_stability found = {0};
  if (played != AB_PASS)
    return played;
  if (!replay.fault &&
      ab_stability_by_definition(tree, sequences, &(ab_budget){0}, &found) != AB_OK)
    return AB_ERROR;
  if (passes && !found.stable) {
    ab_trial_expected(trial, "what passes the prefix test is stable");
    return ab_trial_observed(trial, "sequences that pass and are not");
  }
  const int named = found.stable ? AB_NONE : found.target;
  const int unstable = replay.fault ? named : ab_first_unstable_target(walk, sequences);
  if (named == unstable)
    return AB_PASS;
  ab_trial_expected(trial, "the first target with a straying run is vertex %d (-1: none)",
                    unstable);
  return ab_trial_observed(trial, "the test of stability names %d", named);
}

static ab_verdict corrupt_sequences(const ab_trial *trial, ab_walk *walk, ab_random *random) {
  ab_sequences corrupted = trial->response.result.strategy.sequences;
  const int length = corrupted.first[trial->tree->n];
  corrupted.entries = AB_COPY(trial->pool, int, corrupted.entries, length);
  if (!corrupted.entries)
    return AB_ERROR;
  const int place = ab_random_below(random, length);
  corrupted.entries[place] = ab_random_below(random, trial->tree->n);
  return judge_sequences(trial, walk, &corrupted);
}

/* Sequences made from an order are all of one kind. These are not, and about one in ten is valid.
 */
static ab_verdict invent_sequences(const ab_trial *trial, ab_walk *walk, ab_random *random) {
  const ab_tree *tree = trial->tree;
  int first[INVENTED_SIZE + 1] = {0};
  int entries[INVENTED_SIZE * (INVENTED_SIZE + 1)];
  for (int v = 0, count = 0; v < tree->n; v++) {
    for (int left = ab_random_below(random, tree->size[v] + 2); left > 0; left--)
      entries[count++] = ab_random_one_in(random, 9) ? ab_random_below(random, tree->n)
                                                     : v + ab_random_below(random, tree->size[v]);
    first[v + 1] = count;
  }
  return judge_sequences(trial, walk, &(ab_sequences){first, entries});
}

ab_verdict ab_corrupt_strategy(const ab_trial *trial, ab_random *random) {
  const ab_sequences *sequences = &trial->response.result.strategy.sequences;
  ab_walk walk;
  ab_verdict verdict = ab_walk_create(trial->pool, trial->tree, &walk) ? AB_PASS : AB_ERROR;
  for (int i = 0; i < CORRUPTIONS && verdict == AB_PASS; i++) {
    verdict = corrupt_search_tree(trial, &walk, random);
    if (verdict == AB_PASS && sequences->first && sequences->first[trial->tree->n])
      verdict = corrupt_sequences(trial, &walk, random);
    if (verdict == AB_PASS && trial->tree->n <= INVENTED_SIZE)
      verdict = invent_sequences(trial, &walk, random);
  }
  return verdict;
}
