/* Sees that a proof's numbers are in range, and hands it to its rule. */
#include "verify.h"

static bool lists_distinct_vertices(av_checker *c, const av_tree *tree, const av_proof *proof) {
  bool *is_listed = AV_NEW(c, bool, tree->n);
  for (int i = 0; i < proof->numbers.count; i++) {
    const int v = proof->numbers.at[i];
    if (v < 0 || v >= tree->n || is_listed[v])
      return false;
    is_listed[v] = true;
  }
  return proof->numbers.count > 0;
}

static bool has_settings_in_range(const av_proof *proof) {
  if (proof->rule == AV_BY_HUB)
    return proof->bound > 0 && proof->bound < AV_COST_LIMIT;
  if (proof->unit < 1 || proof->horizon < 0 || proof->bound < 0)
    return false;
  if (proof->rule == AV_BY_SPINE)
    return proof->horizon <= AV_SPINE_SLOTS;
  return proof->horizon <= AV_PROFILE_SLOTS && proof->width >= 1 &&
         proof->width <= AV_WIDEST_FRONT && proof->first_group.count == proof->numbers.count;
}

av_cost av_check_proof(av_checker *c, const av_tree *tree, const av_proof *proof) {
  c->line = 0;
  if (av_total_weight(c, tree) >= AV_COST_LIMIT)
    av_reject(c, AV_UNREADABLE, "the weights sum to 2^62 units or more");
  if (proof->rule == AV_BY_LEMMAS)
    return av_check_lemmas(c, tree, proof);
  if (!lists_distinct_vertices(c, tree, proof) || !has_settings_in_range(proof))
    av_reject(c, AV_FALSE, "the proof fails: a vertex repeats, or a number is out of range");
  if (proof->rule == AV_BY_HUB) {
    av_check_hub(c, tree, proof);
    return proof->bound;
  }
  const int slots = proof->rule == AV_BY_SPINE ? av_measure_spine(c, tree, proof)
                                               : av_measure_profiles(c, tree, proof);
  /* This is slots * unit < bound, without a product that could overflow. */
  if (slots < proof->bound / proof->unit + (proof->bound % proof->unit > 0))
    av_reject(c, AV_FALSE, "the proof fails: its steps show less than it states");
  return proof->bound;
}
