/* The steps of the whole construction around the DP: its numbers, the labels, R, and the choice
 * between S and S+. */
#include "harness/judge/checks/all.h"

static bool has_run(const ab_trace *t, int64_t box, bool feasible) {
  for (int i = 0; i < t->runs.count; i++)
    if (t->runs.at[i].box == box && t->runs.at[i].boxes == t->boxes &&
        (t->runs.at[i].start != NULL) == feasible)
      return true;
  return false;
}

static bool classes_are_right(const ab_trace *t) {
  for (int v = 0; v < t->rooted.n; v++) {
    const bool heavy =
        (ab_wide)t->rooted.weight[v] * t->grid > (ab_wide)t->c * t->box * t->heaviest;
    if (t->heavy[v] != heavy || (heavy && t->slots[v] % t->box))
      return false;
  }
  return true;
}

static bool suffices(ab_wide c, ab_ratio eps) {
  return (4 * c + 3) * eps.den <= c * c * eps.num;
}

/* The rule that the numbers break, or NULL. */
static const char *broken_rule(const ab_trial *trial) {
  const ab_trace *t = ab_trial_trace(trial);
  const ab_parameters given = ab_subject_parameters(trial->subject);
  const int n = trial->tree->n;
  const ab_wide c = t->c;
  if ((given.c && given.c != c) || (given.boxes && given.boxes != t->boxes))
    return "c and L as they were given";
  if (!given.c && (!suffices(c, given.eps) || suffices(c - 1, given.eps)))
    return "the least c with (c + 3)(c + 1) <= (1 + eps) c^2";
  if (!given.boxes && t->boxes != c * ((c + 1) * ab_floor_log2(n) + 1))
    return "L = c ((c + 1) lg + 1)";
  if (t->grid < c * (n + t->boxes) || t->heaviest != ab_heaviest_star(trial->tree))
    return "slots of at most M / (c (n + L))";
  if (!classes_are_right(t))
    return "a vertex is heavy, and takes whole boxes, just if it weighs more than c boxes";
  const bool least = t->box == 1 || has_run(t, t->box - 1, false);
  if (!has_run(t, t->box, true) || (!least && !trial->response.result.solution.stopped))
    return "a feasible a whose predecessor was found infeasible";
  return NULL;
}

ab_verdict ab_check_parameters(ab_trial *trial) {
  const ab_trace *t = ab_trial_trace(trial);
  const char *rule = broken_rule(trial);
  if (!rule)
    return AB_PASS;
  ab_trial_expected(trial, "%s", rule);
  return ab_trial_observed(trial, "c = %lld, L = %lld, D = %lld, a = %lld, M = %s", (long long)t->c,
                           (long long)t->boxes, (long long)t->grid, (long long)t->box,
                           ab_trial_cost(trial, t->heaviest).text);
}

/* `seen[v]` gets a bit for each label that is visible from v's group: one with nothing less on the
 * way to it. Two groups of one label are separated if they are never visible together. */
static const char *label_fault(const ab_trace *t, uint64_t *seen) {
  const ab_tree *tree = &t->rooted;
  int groups = 1;
  for (int v = 1; v < tree->n; v++)
    groups += !t->heavy[v];
  for (int v = tree->n - 1; v >= 0; v--) {
    if (t->label[v] < 1 || t->label[v] > ab_floor_log2(groups) + 1)
      return "labels from 1 to floor(log2 m) + 1";
    if (v && t->heavy[v] && t->label[v] != t->label[tree->parent[v]])
      return "a heavy vertex has its parent's label";
    const uint64_t own = (uint64_t)1 << t->label[v];
    AB_EACH_CHILD (tree, v, child) {
      const uint64_t shown = seen[child] & (t->heavy[child] ? own - 1 : 2 * own - 1);
      if (shown & (seen[v] | own))
        return "a smaller label between any two groups of one label";
      seen[v] |= shown;
    }
    seen[v] |= own;
  }
  return groups == t->groups ? NULL : "a group for the root and for each light vertex";
}

ab_verdict ab_check_labels(ab_trial *trial) {
  const ab_trace *t = ab_trial_trace(trial);
  uint64_t *seen = AB_NEW(trial->pool, uint64_t, t->rooted.n);
  if (!seen)
    return AB_ERROR;
  const char *fault = label_fault(t, seen);
  if (!fault)
    return AB_PASS;
  ab_trial_expected(trial, "%s", fault);
  return ab_trial_observed(trial, "other labels, on %d groups", t->groups);
}

/* Going down from v, R(v) holds each vertex whose label is less than all before it. */
static bool has_right_entries(const ab_trace *t, int v, int *least, ab_keyed *wanted) {
  const ab_tree *tree = &t->rooted;
  int count = 0;
  least[v] = t->label[v];
  for (int u = v + 1; u < v + tree->size[v]; u++) {
    least[u] = AB_MIN(least[tree->parent[u]], t->label[u]);
    if (least[u] < least[tree->parent[u]])
      wanted[count++] = (ab_keyed){t->label[u], u};
  }
  ab_sort_keyed(wanted, count);
  const int *plain = t->plain.entries + t->plain.first[v];
  const int length = count + t->plain.first[v + 1] - t->plain.first[v];
  bool same = t->extended.first[v + 1] - t->extended.first[v] == length;
  for (int i = 0; i < length && same; i++)
    same = t->extended.entries[t->extended.first[v] + i] ==
           (i < count ? wanted[i].item : plain[i - count]);
  return same;
}

ab_verdict ab_check_r_entries(ab_trial *trial) {
  const ab_trace *t = ab_trial_trace(trial);
  int *least = AB_NEW(trial->pool, int, t->rooted.n);
  ab_keyed *wanted = AB_NEW(trial->pool, ab_keyed, t->rooted.n);
  if (!least || !wanted)
    return AB_ERROR;
  for (int v = 0; v < t->rooted.n; v++)
    if (!has_right_entries(t, v, least, wanted)) {
      ab_trial_expected(trial,
                        "S+(v) is the smaller labels that v can see, least first, then S(v)");
      return ab_trial_observed(trial, "other entries at a vertex of label %d", t->label[v]);
    }
  return AB_PASS;
}

ab_verdict ab_check_cheaper(ab_trial *trial) {
  const ab_trace *t = ab_trial_trace(trial);
  const ab_sequences *both[] = {&t->plain, &t->extended};
  for (int i = 0; i < AB_COUNT(both); i++) {
    ab_replay replay;
    if (ab_replay_sequences(trial->pool, &t->rooted, both[i], &replay) != AB_OK)
      return AB_ERROR;
    if (!replay.fault && replay.cost < trial->cost) {
      ab_trial_expected(trial, "cost at most %s, as %s has", ab_trial_cost(trial, replay.cost).text,
                        i ? "S+" : "S");
      return ab_trial_observed(trial, "cost %s", ab_trial_cost(trial, trial->cost).text);
    }
  }
  return AB_PASS;
}
