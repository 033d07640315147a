/* The lemmas about the runs of S and S+, target by target, in slots. */
#include "harness/judge/checks/all.h"

typedef struct {
  const ab_trial *trial;
  const ab_trace *trace;
  const ab_tree *tree;
  ab_replay plain, extended;
  bool *in_prefix; /* for each entry of S+ */
} runs;

/* One target's run. */
typedef struct {
  int64_t slots, prefix_slots; /* of the S-queries, and of the R-queries */
  int64_t prefix_queries;
  int64_t light_downs; /* among the S-queries */
  bool light_hit;
  ab_cost cost; /* on the reduced weights */
} tally;

static ab_verdict replay_both(const ab_trial *trial, runs *r) {
  const ab_trace *trace = &trial->response.result.solution.trace;
  const ab_sequences *plain = &trace->plain;
  const ab_sequences *extended = &trace->extended;
  *r = (runs){.trial = trial, .trace = trace, .tree = &trace->rooted};
  r->in_prefix = AB_NEW(trial->pool, bool, extended->first[r->tree->n]);
  if (!r->in_prefix || ab_replay_sequences(trial->pool, r->tree, plain, &r->plain) != AB_OK ||
      ab_replay_sequences(trial->pool, r->tree, extended, &r->extended) != AB_OK)
    return AB_ERROR;
  for (int v = 0; v < r->tree->n; v++) {
    const int prefix_end = extended->first[v + 1] - (plain->first[v + 1] - plain->first[v]);
    for (int i = extended->first[v]; i < prefix_end; i++)
      r->in_prefix[i] = true;
  }
  if (!r->plain.fault && !r->extended.fault)
    return AB_PASS;
  ab_trial_expected(trial, "S and S+ find every target");
  return ab_trial_observed(trial, "%s gets stuck", r->plain.fault ? "S" : "S+");
}

static bool is_prefix_query(const runs *r, const ab_replay *replay, int query) {
  return replay == &r->extended && r->in_prefix[replay->source[query]];
}

static tally count_run(const runs *r, const ab_replay *replay, int target) {
  tally t = {0};
  for (int q = ab_replay_last_query(replay, target); q != AB_NONE; q = replay->previous[q]) {
    t.cost += r->tree->weight[q];
    if (is_prefix_query(r, replay, q)) {
      t.prefix_queries++;
      t.prefix_slots += r->trace->slots[q];
      continue;
    }
    t.slots += r->trace->slots[q];
    t.light_downs += !r->trace->heavy[q] && q != target && ab_tree_within(r->tree, q, target);
    t.light_hit |= !r->trace->heavy[q] && q == target;
  }
  return t;
}

/* A run can be shown only if the construction kept the tree's own root and numbers. */
static void show_run(const runs *r, const ab_replay *replay, int target) {
  for (int v = 0; v < r->tree->n; v++)
    if (r->tree->parent[v] != r->trial->tree->parent[v] ||
        r->tree->weight[v] != r->trace->reduced[v])
      return;
  ab_trial_show_run(r->trial, replay, target, ab_replay_last_query(replay, target));
}

static ab_verdict exceeds(const runs *r, const ab_replay *replay, int target, const char *what,
                          int64_t amount, int64_t most) {
  show_run(r, replay, target);
  ab_trial_expected(r->trial, "%s at most %lld", what, (long long)most);
  return ab_trial_observed(r->trial, "%lld in a run of %s, with c = %lld, L = %lld, a = %lld",
                           (long long)amount, replay == &r->plain ? "S" : "S+",
                           (long long)r->trace->c, (long long)r->trace->boxes,
                           (long long)r->trace->box);
}

/* Applies a test to each target until one does not pass. */
static ab_verdict for_each_target(const ab_trial *trial, ab_verdict (*test)(const runs *, int)) {
  runs r;
  ab_verdict verdict = replay_both(trial, &r);
  for (int target = 0; target < r.tree->n && verdict == AB_PASS; target++)
    verdict = test(&r, target);
  return verdict;
}

static ab_verdict test_box_load(const runs *r, int target) {
  const ab_replay *replays[] = {&r->plain, &r->extended};
  for (int i = 0; i < AB_COUNT(replays); i++) {
    const tally t = count_run(r, replays[i], target);
    const int64_t most = r->trace->box * (r->trace->boxes + t.light_downs);
    if (t.slots > most)
      return exceeds(r, replays[i], target, "slots of S-queries", t.slots, most);
  }
  return AB_PASS;
}

static ab_verdict test_subsequence(const runs *r, int target) {
  int plain = ab_replay_last_query(&r->plain, target);
  for (int q = ab_replay_last_query(&r->extended, target); q != AB_NONE;
       q = r->extended.previous[q]) {
    if (is_prefix_query(r, &r->extended, q))
      continue;
    while (plain != AB_NONE && plain != q)
      plain = r->plain.previous[plain];
    if (plain == AB_NONE) {
      show_run(r, &r->extended, target);
      ab_trial_expected(r->trial, "the S-queries of S+ are a subsequence of the run of S");
      return ab_trial_observed(r->trial, "S+ asks a query out of turn");
    }
  }
  return AB_PASS;
}

static ab_verdict test_r_count(const runs *r, int target) {
  const tally t = count_run(r, &r->extended, target);
  int groups = 1;
  for (int v = 1; v < r->tree->n; v++)
    groups += !r->trace->heavy[v];
  const int64_t levels = ab_floor_log2(groups);
  if (t.prefix_queries > levels)
    return exceeds(r, &r->extended, target, "R-queries", t.prefix_queries, levels);
  if (t.prefix_queries + t.light_downs > 2 * levels + 1)
    return exceeds(r, &r->extended, target, "R-queries and light down queries",
                   t.prefix_queries + t.light_downs, 2 * levels + 1);
  return AB_PASS;
}

static ab_verdict test_extended_cost(const runs *r, int target) {
  const ab_trace *t = r->trace;
  const int64_t most = t->box * (t->boxes + (t->c + 1) * ab_floor_log2(r->tree->n) + 1);
  const ab_wide scaled = (ab_wide)count_run(r, &r->extended, target).cost * t->grid;
  if (scaled <= (ab_wide)t->heaviest * most)
    return AB_PASS;
  return exceeds(r, &r->extended, target, "true cost in slots", ab_ceil_div(scaled, t->heaviest),
                 most);
}

/* The paper's modified cost, read in its favour: a light hit earns the discount too. */
static int64_t modified_cost(const runs *r, int target) {
  const tally t = count_run(r, &r->plain, target);
  return t.slots - (2 * r->trace->c + 1) * r->trace->box * (t.light_downs + t.light_hit);
}

static ab_verdict test_corollary(const runs *r, int target) {
  const int64_t horizon = r->trace->box * r->trace->boxes;
  const int64_t cost = modified_cost(r, target);
  return cost <= horizon ? AB_PASS : exceeds(r, &r->plain, target, "modified cost", cost, horizon);
}

ab_verdict ab_check_box_load(ab_trial *trial) {
  return for_each_target(trial, test_box_load);
}

ab_verdict ab_check_subsequence(ab_trial *trial) {
  return for_each_target(trial, test_subsequence);
}

ab_verdict ab_check_r_count(ab_trial *trial) {
  return for_each_target(trial, test_r_count);
}

ab_verdict ab_check_extended_cost(ab_trial *trial) {
  return for_each_target(trial, test_extended_cost);
}

ab_verdict ab_check_corollary(ab_trial *trial) {
  return for_each_target(trial, test_corollary);
}

ab_verdict ab_check_cost_prime(ab_trial *trial) {
  runs r;
  const ab_verdict replayed = replay_both(trial, &r);
  if (replayed != AB_PASS)
    return replayed;
  int64_t most = INT64_MIN;
  for (int target = 0; target < r.tree->n; target++) {
    const int64_t cost = modified_cost(&r, target);
    most = AB_MAX(most, cost);
  }
  most += 4 * (2 * r.trace->c + 1) * r.trace->box * (ab_floor_log2(r.tree->n - 1) + 1);
  for (int target = 0; target < r.tree->n; target++) {
    const tally t = count_run(&r, &r.extended, target);
    if (t.slots + t.prefix_slots > most)
      return exceeds(&r, &r.extended, target, "cost in slots", t.slots + t.prefix_slots, most);
  }
  return AB_PASS;
}
