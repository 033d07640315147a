/* The checks on the harness's own judges. */
#include "harness/judge/checks/all.h"

#include "core/random.h"
#include "oracle/replay/stability.h"
#include "oracle/replay/walk.h"

#include <string.h>

enum { WALKED_SIZE = 24, SPOILT_SIZE = 12, SPOILINGS = 6 };

ab_verdict ab_check_oracle(ab_trial *trial) {
  const ab_truth *truth = &trial->truth;
  const bool undercut = trial->cost != AB_UNKNOWN && trial->cost < truth->lower;
  if (!truth->fault[0] && !undercut)
    return truth->compared && trial->response.ending == AB_ANSWERED ? AB_PASS : AB_SKIP;
  ab_trial_expected(trial, "the oracles, the proof checker and the simulator agree");
  if (truth->fault[0])
    return ab_trial_observed(trial, "%s", truth->fault);
  return ab_trial_observed(trial, "a strategy costs %s, below the proved bound %s",
                           ab_trial_cost(trial, trial->cost).text,
                           ab_trial_cost(trial, truth->lower).text);
}

/* The worst cost when each target is played alone, or AB_UNKNOWN if one is not found. */
static ab_cost walk_all(ab_walk *walk, const ab_strategy *form) {
  ab_cost worst = 0;
  for (int target = 0; target < walk->tree->n; target++) {
    int queries[WALKED_SIZE];
    const int count = ab_walk_play(walk, form, target, queries);
    if (count < 0)
      return AB_UNKNOWN;
    ab_cost cost = 0;
    for (int i = 0; i < count; i++)
      cost += walk->tree->weight[queries[i]];
    worst = AB_MAX(worst, cost);
  }
  return worst;
}

static ab_verdict compare_players(const ab_trial *trial, ab_walk *walk, const ab_strategy *form,
                                  const ab_replay *replay) {
  const ab_cost together = replay->fault ? AB_UNKNOWN : replay->cost;
  const ab_cost alone = walk_all(walk, form);
  if (alone == together)
    return AB_PASS;
  ab_trial_expected(trial, "%lld units, as when each target is played alone (-1: invalid)",
                    (long long)alone);
  return ab_trial_observed(trial, "%lld units from the simulator", (long long)together);
}

ab_verdict ab_check_simulator(ab_trial *trial) {
  const ab_strategy *strategy = &trial->response.result.strategy;
  const ab_strategy forms[] = {{.search_tree = strategy->search_tree},
                               {.sequences = strategy->sequences}};
  ab_walk walk;
  if (trial->tree->n > WALKED_SIZE)
    return AB_SKIP;
  if (!ab_walk_create(trial->pool, trial->tree, &walk))
    return AB_ERROR;
  for (int form = 0; form < AB_COUNT(forms); form++)
    if (trial->replays[form].previous &&
        compare_players(trial, &walk, &forms[form], &trial->replays[form]) != AB_PASS)
      return AB_FAILED;
  return AB_PASS;
}

static ab_verdict spoil_search_tree(const ab_trial *trial, ab_walk *walk, ab_random *random) {
  const int n = trial->tree->n;
  int *spoilt = AB_COPY(trial->pool, int, trial->response.result.strategy.search_tree, n);
  ab_replay replay;
  if (!spoilt)
    return AB_ERROR;
  const int v = ab_random_below(random, n);
  spoilt[v] = ab_random_below(random, n + 2) + AB_UNLISTED;
  if (ab_replay_search_tree(trial->pool, trial->tree, spoilt, &replay) != AB_OK)
    return AB_ERROR;
  return compare_players(trial, walk, &(ab_strategy){.search_tree = spoilt}, &replay);
}

/* Whether some run that begins with a jump leaves the plain run. That alone is instability. */
static bool strays_after_first_jump(ab_walk *walk, const ab_sequences *sequences) {
  for (int target = 0; target < walk->tree->n; target++) {
    int plain[SPOILT_SIZE];
    const int count = ab_walk_play(walk, &(ab_strategy){.sequences = *sequences}, target, plain);
    for (int top = target; top > 0; top = walk->tree->parent[top]) {
      ab_walk_start(walk, target, top);
      for (int matched = 0; walk->count > 1; ab_walk_ask(walk, plain[matched++])) {
        while (matched < count && plain[matched] != ab_walk_next(walk, sequences))
          matched++;
        if (matched >= count)
          return true;
      }
    }
  }
  return false;
}

static ab_verdict spoil_sequences(const ab_trial *trial, ab_walk *walk, ab_random *random) {
  const ab_tree *tree = trial->tree;
  ab_sequences spoilt = trial->response.result.strategy.sequences;
  const int length = spoilt.first[tree->n];
  spoilt.entries = AB_COPY(trial->pool, int, spoilt.entries, length);
  if (!spoilt.entries)
    return AB_ERROR;
  const int place = ab_random_below(random, length);
  spoilt.entries[place] = ab_random_below(random, tree->n);
  ab_replay replay;
  bool passes = false;
  if (ab_replay_sequences(trial->pool, tree, &spoilt, &replay) != AB_OK ||
      ab_prefix_test(tree, &spoilt, &passes) != AB_OK)
    return AB_ERROR;
  const ab_verdict played =
      compare_players(trial, walk, &(ab_strategy){.sequences = spoilt}, &replay);
  ab_stability stability = {0};
  if (played != AB_PASS)
    return played;
  if (!replay.fault &&
      ab_stability_by_definition(tree, &spoilt, &(ab_budget){0}, &stability) != AB_OK)
    return AB_ERROR;
  if (stability.stable ? !strays_after_first_jump(walk, &spoilt) : !passes)
    return AB_PASS;
  ab_trial_expected(trial,
                    "what passes the prefix test is stable, and what is stable survives a jump");
  return ab_trial_observed(trial, "sequences that %s",
                           stability.stable ? "stray are called stable" : "pass are not");
}

/* The proof is made to claim more than a strategy costs, and then one more number is changed. */
static ab_verdict spoil_proof(const ab_trial *trial, bool changes_more, ab_random *random) {
  ab_proof spoilt = trial->response.result.proof;
  spoilt.lemmas.at = AB_COPY(trial->pool, ab_lemma, spoilt.lemmas.at, spoilt.lemmas.count);
  spoilt.numbers.at = AB_COPY(trial->pool, int, spoilt.numbers.at, spoilt.numbers.count);
  if (!spoilt.lemmas.at || !spoilt.numbers.at)
    return AB_ERROR;
  spoilt.lemmas.at[spoilt.lemmas.count - 1].bound = trial->cost + 1;
  const int place = ab_random_below(random, spoilt.numbers.count);
  if (changes_more)
    spoilt.numbers.at[place] = ab_random_below(random, trial->tree->n + 2) - 1;
  ab_cost bound = 0;
  ab_error error;
  const ab_status status = ab_proof_check(trial->tree, &spoilt, "", &bound, &error);
  char blame[40];
  ab_format_line(blame, sizeof blame, "lemma %d fails", spoilt.lemmas.count);
  if (status == AB_NO_MEMORY)
    return AB_ERROR;
  if (status != AB_OK && (changes_more || strstr(error.message, blame)))
    return AB_PASS;
  ab_trial_expected(trial,
                    "the proof checker rejects the lemma that claims more than a strategy costs");
  return ab_trial_observed(trial, "%s", status == AB_OK ? "it accepts it" : error.message);
}

/* One digit of the file is changed. The conclusion may not change, and the rest may not show more.
 */
static ab_verdict spoil_proof_file(const ab_trial *trial, bool at_conclusion, ab_random *random) {
  ab_text file = {.pool = trial->pool};
  if (ab_proof_write(trial->instance, &trial->response.result.proof, &file) != AB_OK)
    return AB_ERROR;
  char *digit = file.bytes + (at_conclusion ? (int)file.length - 2
                                            : ab_random_below(random, (int)file.length - 1));
  while (*digit < '0' || *digit > '9')
    digit++;
  *digit = (char)('0' + (*digit - '0' + 1 + ab_random_below(random, 9)) % 10);
  ab_proof proof;
  ab_error ignored;
  ab_cost bound = 0;
  ab_status status =
      ab_proof_read(trial->pool, trial->instance, "", file.bytes, file.length, &proof, &ignored);
  if (status == AB_OK)
    status = ab_proof_check(trial->tree, &proof, "", &bound, &ignored);
  if (status != AB_OK || (!at_conclusion && bound <= trial->cost))
    return status == AB_NO_MEMORY ? AB_ERROR : AB_PASS;
  ab_trial_expected(trial, "a proof file with a false number in it is rejected");
  return ab_trial_observed(trial, "one is accepted, and shows %s",
                           ab_trial_cost(trial, bound).text);
}

/* Sound subjects give the judges nothing to reject, so they are shown spoilt answers too. */
ab_verdict ab_check_rejection(ab_trial *trial) {
  const ab_result *result = &trial->response.result;
  const ab_sequences *sequences = &result->strategy.sequences;
  ab_random random = ab_random_stream((uint64_t)trial->cost, (uint64_t)trial->tree->n);
  ab_walk walk;
  if (!trial->thorough || trial->tree->n > SPOILT_SIZE || !result->strategy.search_tree ||
      trial->subject->kind != AB_SUBJECT_ALGORITHM)
    return AB_SKIP;
  ab_verdict verdict = ab_walk_create(trial->pool, trial->tree, &walk) ? AB_PASS : AB_ERROR;
  for (int i = 0; i < SPOILINGS && verdict == AB_PASS; i++) {
    verdict = spoil_search_tree(trial, &walk, &random);
    if (verdict == AB_PASS && sequences->first && sequences->first[trial->tree->n])
      verdict = spoil_sequences(trial, &walk, &random);
    if (verdict == AB_PASS && result->proof.lemmas.count)
      verdict = spoil_proof(trial, i > 0, &random);
    if (verdict == AB_PASS && result->proof.lemmas.count)
      verdict = spoil_proof_file(trial, i == 0, &random);
  }
  return verdict;
}
