#include "tests/unit/support.h"

#include "oracle/exact/exact.h"
#include "oracle/ranking.h"

#include <string.h>

static ab_exact solve(const ab_tree *tree, ab_budget budget) {
  ab_exact exact;
  ab_error error;
  ab_cost proved = 0;
  CHECK_OK(ab_exact_solve(&test_pool, tree, (ab_exact_goal){0}, &budget, &exact));
  CHECK_OK(ab_proof_check(tree, &exact.proof, "proof", &proved, &error));
  CHECK_EQUAL(proved, exact.lower_bound);
  CHECK_EQUAL(test_order_cost(tree, exact.order), exact.cost);
  return exact;
}

TEST(the_oracle_agrees_with_the_reference_in_all_models) {
  for (int64_t number = 0; number < test_cases(10000); number++) {
    const ab_instance instance = test_random_instance(number, 13);
    const ab_exact exact = solve(&instance.tree, (ab_budget){0});
    CHECK_EQUAL(exact.cost, test_optimum(&instance.tree));
    CHECK_EQUAL(exact.lower_bound, exact.cost);
    ab_pool_release(&test_pool);
  }
}

TEST(the_ranking_agrees_with_the_oracle) {
  for (int number = 0; number < 300; number++) {
    const ab_tree tree = test_random_tree(number, 80);
    ab_cost optimum = 0;
    for (int v = 0; v < tree.n; v++)
      tree.weight[v] = 3;
    CHECK_OK(ab_equal_weight_optimum(&tree, &optimum));
    CHECK_EQUAL(optimum, solve(&tree, (ab_budget){0}).lower_bound);
  }
}

TEST(at_any_limit_the_bounds_hold_the_optimum) {
  ab_random random = {7};
  ab_tree tree;
  CHECK_OK(ab_generate(&test_pool, &random, ab_shape_find("binary"), ab_weighting_find("wide"), 500,
                       &tree));
  const ab_cost optimum = solve(&tree, (ab_budget){0}).cost;
  int open = 0;
  for (int shift = 0; shift < 24; shift += 2) {
    const ab_budget limits[] = {{.work_limit = 1 << shift}, {.memory_limit = (size_t)1 << shift}};
    for (int i = 0; i < AB_COUNT(limits); i++) {
      const ab_exact exact = solve(&tree, limits[i]);
      CHECK(exact.lower_bound >= ab_heaviest_star(&tree) && exact.lower_bound <= optimum &&
            optimum <= exact.cost);
      open += exact.lower_bound < exact.cost;
    }
  }
  CHECK(open >= 12);
}

/* The bound that a text proves, or AB_UNKNOWN if it is rejected. */
static ab_cost bound_of(const ab_instance *instance, const char *text, size_t length,
                        ab_error *error) {
  ab_proof proof;
  ab_cost bound = 0;
  return ab_proof_read(&test_pool, instance, "p", text, length, &proof, error) == AB_OK &&
                 ab_proof_check(&instance->tree, &proof, "p", &bound, error) == AB_OK
             ? bound
             : AB_UNKNOWN;
}

TEST(no_altered_proof_yields_a_false_bound) {
  ab_random random = {8};
  ab_error error;
  int rejected = 0;
  for (int number = 0; number < test_cases(150); number++) {
    const ab_instance instance = test_random_instance(number, 11);
    const ab_exact exact = solve(&instance.tree, (ab_budget){0});
    ab_text text = {.pool = &test_pool};
    CHECK_OK(ab_proof_write(&instance, &exact.proof, &text));
    CHECK_EQUAL(bound_of(&instance, text.bytes, text.length, &error), exact.cost);
    for (size_t length = 0; length < text.length; length++)
      CHECK_EQUAL(bound_of(&instance, text.bytes, length, &error), AB_UNKNOWN);
    for (int change = 0; change < 200; change++) {
      char *at = text.bytes + ab_random_below(&random, (int)text.length);
      const char old = *at;
      *at = "0123456789 \n"[ab_random_below(&random, 12)];
      const ab_cost bound = bound_of(&instance, text.bytes, text.length, &error);
      CHECK(bound <= exact.cost);
      rejected += bound == AB_UNKNOWN;
      *at = old;
    }
    for (int v = 0; v < instance.tree.n; v++) {
      instance.tree.weight[v] /= 2;
      CHECK(bound_of(&instance, text.bytes, text.length, &error) <= test_optimum(&instance.tree));
    }
    ab_pool_release(&test_pool);
  }
  CHECK(rejected > 20000);
}

TEST(every_lemma_is_checked_up_to_its_last_unit) {
  for (int number = 0; number < 500; number++) {
    const ab_instance instance = test_random_instance(number, 12);
    const ab_exact exact = solve(&instance.tree, (ab_budget){0});
    for (int i = 0; i < exact.proof.lemmas.count; i++) {
      ab_cost bound = 0;
      ab_error error;
      exact.proof.lemmas.at[i].bound++;
      CHECK_EQUAL(ab_proof_check(&instance.tree, &exact.proof, "p", &bound, &error), AB_BAD_INPUT);
      exact.proof.lemmas.at[i].bound--;
    }
  }
}

#define HEAD "arbisect-proof 1\nmodel vertex\nvertex 1 v0\nvertex 2 v1\nvertex 3 v2\nvertex 4 v3\n"

TEST(each_kind_of_bad_proof_is_named) {
  static const char *const cases[][2] = {
      {"arbisect-proof 2\n", "p:1: this version"},
      {"arbisect-proof 1\nmodel edge\n", "p:2: the proof is not for the cost model"},
      {HEAD "vertex 5 nobody\n", "p:7: the tree has no vertex of this name"},
      {HEAD "lemma 1 needs 1 on 1 2\nproves 2\n", "p:8: the conclusion is not"},
      {HEAD "lemma 1 needs 1 on 1 2\nproves 1\nproves 9\n", "text after the conclusion"},
      {HEAD "lemma 1 needs 1 on 1 2 by 1\nproves 1\n",
       "p:7: expected the number of an earlier lemma"},
      {HEAD "lemma 1 needs 0.5 on 1 2\nproves 0.5\n", "p:7: expected 'needs' and a cost"},
      {HEAD "lemma 1 needs 1 on 1\nproves 1\n", "a single vertex"},
      {HEAD "lemma 1 needs 3 on 1 3\nproves 3\n", "all neighbours of its centre"},
      {HEAD "lemma 1 needs 1 on 3 4\nlemma 2 needs 2 on 1 2 by 1\nproves 2\n",
       "p:8: lemma 2 fails: a premise reaches outside"},
      {HEAD "lemma 1 needs 1 on 3 4\nlemma 2 needs 2 on 1 4 by 1\nproves 2\n", "some first query"}};
  const ab_instance instance = test_instance("-,0,1,2", "1,9,1,1", AB_MODEL_VERTEX);
  for (int i = 0; i < AB_COUNT(cases); i++) {
    ab_error error;
    CHECK_EQUAL(bound_of(&instance, cases[i][0], strlen(cases[i][0]), &error), AB_UNKNOWN);
    CHECK_CONTAINS(error.message, cases[i][1]);
  }
}

TEST(a_version_1_proof_stays_valid) {
  static const char text[] = HEAD
      "lemma 1 needs 1 on 3 4\nlemma 2 needs 1 on 1 2\nlemma 3 needs 2 on 1 4 by 1 2\nproves 2\n";
  const ab_instance instance = test_instance("-,0,1,2", "1,9,1,1", AB_MODEL_VERTEX);
  ab_error error;
  CHECK_EQUAL(bound_of(&instance, text, strlen(text), &error), 2);
}
