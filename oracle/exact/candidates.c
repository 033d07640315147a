#include "oracle/exact/candidates.h"

#include "oracle/exact/plans.h"

uint64_t ab_candidates_prepare(ab_candidates set, ab_cost allowed) {
  ab_candidate *c = set.at;
  /* Without this toll, nearly free vertices at the fringe would be tried before any good split. */
  const float toll = 0.02F * (float)allowed + 1e-6F;
  uint64_t key = 0;
  for (int i = set.count - 1; i >= 0; i--) {
    const int size = ++c[i].size;
    const int largest = AB_MAX(c[i].spare, set.count - size);
    c[i].price = ((float)c[i].weight + toll) / (float)(set.count - largest);
    key += ab_plan_vertex_key(c[i].vertex);
    /* Until now `remainder` has summed the weights of the children. */
    c[i].remainder =
        c[i].weight > c[i].remainder + (i ? c[c[i].parent].weight : 0) ? AB_NEVER_FIRST : 0;
    if (i) {
      c[c[i].parent].remainder += c[i].weight;
      c[c[i].parent].size += size;
      c[c[i].parent].spare = AB_MAX(c[c[i].parent].spare, size);
    }
  }
  return key;
}

int ab_candidates_copy_piece(ab_candidates set, int query, int piece, bool active_only,
                             ab_candidate *out) {
  ab_candidate *c = set.at;
  const bool above = piece == query;
  const int end = above ? set.count : piece + c[piece].size;
  int count = 0;
  for (int i = above ? 0 : piece; i < end;) {
    if (i == query) {
      i += c[i].size;
      continue;
    }
    if (c[i].active || !active_only) {
      c[i].spare = count;
      out[count] = (ab_candidate){.weight = c[i].weight,
                                  .vertex = c[i].vertex,
                                  .parent = count ? c[c[i].parent].spare : AB_NONE};
      count++;
    }
    i++;
  }
  return count;
}

static ab_cost weight_around(ab_candidates set, int centre, bool all) {
  const ab_candidate *c = set.at;
  const int parent = c[centre].parent;
  ab_cost sum = centre && (all || c[parent].active) ? c[parent].weight : 0;
  for (int child = centre + 1; child < centre + c[centre].size; child += c[child].size)
    sum += all || c[child].active ? c[child].weight : 0;
  return sum;
}

ab_cost ab_candidates_mark_body(ab_candidates set, bool all, int *centre) {
  ab_candidate *c = set.at;
  int left = 0;
  for (int i = 0; i < set.count; i++)
    left += c[i].body = all | c[i].active;
  for (int round = 0; round < 2 && left >= 3; round++) {
    c[0].spare = 0;
    for (int i = 1; i < set.count; i++)
      c[c[i].parent].spare += c[i].spare = c[i].body & c[c[i].parent].body;
    for (int i = 0; i < set.count; i++) {
      c[i].body &= c[i].spare != 1;
      left -= c[i].spare == 1;
    }
  }
  if (left != 1)
    return AB_COST_LIMIT;
  for (*centre = 0; !c[*centre].body;)
    ++*centre;
  return weight_around(set, *centre, all);
}

int ab_candidates_choose(ab_candidates set, ab_cost allowed) {
  const ab_candidate *c = set.at;
  int best = AB_NONE;
  for (int i = 0; i < set.count; i++)
    if (c[i].body && c[i].weight + c[i].remainder <= allowed &&
        (best == AB_NONE || c[i].price < c[best].price))
      best = i;
  return best;
}

ab_cost ab_candidates_heaviest_query(ab_candidates set, ab_cost allowed) {
  ab_cost heaviest = 0;
  for (int i = 0; i < set.count; i++)
    if (set.at[i].weight + set.at[i].remainder <= allowed)
      heaviest = AB_MAX(heaviest, set.at[i].weight);
  return heaviest;
}

int ab_candidates_absorb(ab_candidates set, const ab_core_store *store, const ab_core *core) {
  ab_candidate *c = set.at;
  int tops[2] = {AB_NONE, AB_NONE}; /* of the active ones so far, and of the core */
  int grown = 0;
  for (int i = set.count - 1; i >= 0; i--) {
    tops[0] = c[i].active ? i : tops[0];
    if (ab_core_has(store, core, c[i].vertex)) {
      tops[1] = i;
      grown += !c[i].active;
      c[i].active = true;
    } else {
      c[i].remainder = AB_MAX(c[i].remainder, core->bound);
    }
  }
  while (tops[0] != AB_NONE && tops[0] != tops[1]) {
    int *later = &tops[tops[1] > tops[0]];
    *later = c[*later].parent;
    grown += !c[*later].active;
    c[*later].active = true;
  }
  return grown;
}

ab_cost ab_candidates_find_star(ab_candidates set, ab_cost allowed, ab_keyed *keys) {
  ab_candidate *c = set.at;
  int centre = AB_NONE;
  ab_cost most = allowed;
  for (int i = 0; i < set.count; i++) {
    const ab_cost around = c[i].weight > most ? weight_around(set, i, true) : 0;
    if (around > most) {
      centre = i;
      most = AB_MIN(around, c[i].weight);
    }
  }
  if (centre == AB_NONE)
    return 0;
  int count = 0;
  if (centre)
    keys[count++] = (ab_keyed){-c[c[centre].parent].weight, c[centre].parent};
  for (int child = centre + 1; child < centre + c[centre].size; child += c[child].size)
    keys[count++] = (ab_keyed){-c[child].weight, child};
  ab_sort_keyed(keys, count);
  /* The fewer neighbours it takes, the more sets of candidates will contain the core. */
  ab_cost sum = 0;
  for (int i = 0; sum <= allowed; i++) {
    sum -= keys[i].key;
    c[keys[i].item].active = true;
  }
  c[centre].active = true;
  return AB_MIN(sum, c[centre].weight);
}
