#include "tests/unit/support.h"

#include "harness/solve/guide.h"

static void check_candidates(const ab_guide *guide) {
  int count = 0;
  for (int v = 0; v < guide->instance->tree.n; v += ab_instance_vertex(guide->instance, 1))
    if (ab_guide_is_candidate(guide, v) && count++ < AB_PLAN_SHOWN)
      CHECK_EQUAL(guide->first[count - 1], v);
  CHECK_EQUAL(guide->candidates, count);
}

/* Skips now and then, takes each step back once, and never loses the target or passes its promise.
 */
static void follow_guide(ab_guide *guide, ab_random *random, int target) {
  const ab_tree *tree = &guide->instance->tree;
  for (ab_cost promised = guide->worst_left; guide->query != AB_NONE;) {
    const int other = ab_random_below(random, tree->n);
    if (ab_guide_is_candidate(guide, other) && !guide->untestable[other]) {
      CHECK_OK(ab_guide_insist(guide, other));
      CHECK_EQUAL(guide->query, other);
      promised = ab_guide_spent(guide) + guide->worst_left;
    }
    check_candidates(guide);
    const int query = guide->query;
    const int candidates = guide->candidates;
    const bool skip = ab_random_one_in(random, 4);
    CHECK(!guide->untestable[query]);
    CHECK_OK(skip ? ab_guide_skip(guide) : ab_guide_reply(guide, target));
    ab_guide_undo(guide);
    CHECK(guide->query == query && guide->candidates == candidates);
    CHECK_OK(skip ? ab_guide_skip(guide) : ab_guide_reply(guide, target));
    promised = skip ? ab_guide_spent(guide) + guide->worst_left : promised;
    CHECK(ab_guide_is_candidate(guide, target) &&
          ab_guide_spent(guide) + guide->worst_left <= promised);
  }
  for (int v = 0; v < tree->n && guide->candidates > 1; v++)
    CHECK(!ab_guide_is_candidate(guide, v) || guide->untestable[v]);
}

TEST(the_guide_finds_the_target_or_what_cannot_be_told_from_it) {
  ab_random random = {12};
  for (int number = 0; number < 300; number++) {
    const ab_instance instance = test_random_instance(number, 12);
    int *order = test_random_order(&random, instance.tree.n);
    ab_strategy strategy;
    ab_guide guide;
    CHECK_OK(ab_instance_strategy(&test_pool, &instance, order, &strategy));
    CHECK_OK(ab_guide_start(&guide, &instance, order));
    CHECK_EQUAL(guide.worst_left, strategy.cost);
    follow_guide(&guide, &random,
                 ab_instance_vertex(&instance, ab_random_below(&random, instance.user.n)));
    ab_pool_release(&guide.pool);
  }
}
