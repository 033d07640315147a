#include "oracle/profile/relaxed.h"
#include "tests/unit/support.h"

#include "oracle/oracle.h"
#include "oracle/profile/bound.h"

#include <string.h>

static ab_cost shown_by(const ab_instance *instance, const char *text, size_t length) {
  av_proof proof;
  ab_error error;
  ab_cost bound = 0;
  return ab_proof_read(&test_pool, instance, "p", text, length, &proof, &error) == AB_OK &&
                 ab_proof_check(&instance->tree, &proof, "p", &bound, &error) == AB_OK
             ? bound
             : AB_UNKNOWN;
}

static ab_cost checked(const ab_tree *tree, const av_proof *proof) {
  ab_cost bound = 0;
  ab_error error;
  return ab_proof_check(tree, proof, "p", &bound, &error) == AB_OK ? bound : AB_UNKNOWN;
}

static av_proof relax(const ab_tree *tree, ab_cost unit, ab_cost horizon, int width) {
  av_proof proof;
  CHECK_OK(ab_relaxed_pass(&test_pool, tree, (ab_relaxation){unit, (int)horizon, width, 4},
                           &(ab_budget){0}, &proof));
  return proof;
}

TEST(merging_never_passes_the_optimum_and_without_it_only_rounding_loses) {
  int merged = 0;
  for (int number = 0; number < test_cases(3000); number++) {
    const ab_tree tree = test_random_instance(number, 10).tree;
    const ab_cost optimum = test_optimum(&tree);
    const ab_cost unit = optimum / (5 + number % 61) + 1;
    av_proof narrow = relax(&tree, unit, optimum / unit + number % 17, 1 + number / 3 % 3);
    CHECK(narrow.bound <= optimum && checked(&tree, &narrow) == narrow.bound);
    narrow.bound++;
    CHECK_EQUAL(checked(&tree, &narrow), AB_UNKNOWN);
    merged += narrow.groups.count > 1;
    const av_proof wide = relax(&tree, unit, optimum / unit, AV_WIDEST_FRONT);
    for (int v = 0; v < tree.n; v++)
      tree.weight[v] /= unit;
    CHECK_EQUAL(wide.bound, unit * test_optimum(&tree));
    ab_pool_release(&test_pool);
  }
  CHECK(merged > test_cases(3000) / 20);
}

/* A horizon that is too near blocks heights off, and the groups fit only if both sides agree which.
 */
TEST(a_proof_is_accepted_whatever_its_horizon_cuts_off) {
  for (int number = 0; number < test_cases(3000); number++) {
    const ab_tree tree = test_random_instance(number, 24).tree;
    const ab_cost optimum = test_exact(&tree, (ab_budget){0}).cost;
    const ab_cost unit = optimum / (14 + number % 23) + 1;
    const av_proof proof =
        relax(&tree, unit, AB_MAX(optimum / unit - number % 5, 0), 1 + number / 3 % 3);
    CHECK_EQUAL(checked(&tree, &proof), proof.bound);
    ab_pool_release(&test_pool);
  }
}

/* Profiles of equal total fall into different groups on about one such tree in a hundred. */
TEST(both_sides_put_profiles_of_equal_total_in_one_order) {
  for (int number = 0; number < test_cases(2000); number++) {
    const ab_tree tree = test_random_instance(number, 40).tree;
    const ab_cost optimum = test_exact(&tree, (ab_budget){0}).cost;
    const ab_cost unit = optimum / (12 + number % 31) + 1;
    const av_proof proof = relax(&tree, unit, optimum / unit, 2);
    CHECK_EQUAL(checked(&tree, &proof), proof.bound);
    ab_pool_release(&test_pool);
  }
}

TEST(the_spine_rule_reaches_the_optimum_of_a_caterpillar) {
  for (int number = 0; number < 200; number++) {
    const ab_instance instance =
        test_generated(number % 2 ? "path" : "caterpillar", "wide", 4 + number / 2,
                       number % 2 ? (ab_model)(number % AB_MODEL_COUNT) : AB_MODEL_VERTEX);
    for (int v = 0; v < instance.tree.n; v++)
      instance.tree.weight[v] %= 90;
    const ab_cost optimum = test_exact(&instance.tree, (ab_budget){0}).cost;
    av_proof proof;
    CHECK_OK(ab_relaxed_bound(&test_pool, &instance.tree, optimum + 9, (ab_ratio){1, 1},
                              &(ab_budget){0}, &proof));
    CHECK(proof.rule == AV_BY_SPINE && checked(&instance.tree, &proof) == optimum);
  }
}

TEST(no_altered_proof_in_format_2_yields_a_false_bound) {
  ab_random random = {9};
  int rejected = 0;
  for (int number = 0; number < test_cases(120); number++) {
    const ab_instance instance = test_random_instance(number, 9);
    const ab_cost optimum = test_optimum(&instance.tree);
    av_proof proof = relax(&instance.tree, optimum / 40 + 1, 45, 1 + number % 2);
    ab_text text = {.pool = &test_pool};
    if (number % 4 == 3)
      CHECK_OK(ab_relaxed_bound(&test_pool, &instance.tree, optimum, (ab_ratio){5, 4},
                                &(ab_budget){0}, &proof));
    CHECK_OK(ab_proof_write(&instance, &proof, &text));
    CHECK_EQUAL(shown_by(&instance, text.bytes, text.length), proof.bound);
    for (size_t length = 0; length < text.length; length++)
      CHECK_EQUAL(shown_by(&instance, text.bytes, length), AB_UNKNOWN);
    for (int change = 0; change < 200; change++) {
      char *at = text.bytes + ab_random_below(&random, (int)text.length);
      const char old = *at;
      *at = "0123456789 \n!\"#"[ab_random_below(&random, 15)];
      const ab_cost bound = shown_by(&instance, text.bytes, text.length);
      CHECK(bound <= optimum);
      rejected += bound == AB_UNKNOWN;
      *at = old;
    }
    for (int v = 0; v < instance.tree.n; v++) {
      instance.tree.weight[v] /= 2;
      CHECK(shown_by(&instance, text.bytes, text.length) <= test_optimum(&instance.tree));
    }
    ab_pool_release(&test_pool);
  }
  CHECK(rejected > 100 * test_cases(120));
}

TEST(each_fault_of_a_proof_in_format_2_is_rejected) {
  const ab_instance instance = test_instance("-,0,1,2", "2,2,2,2", AB_MODEL_VERTEX);
#define HEAD "arbisect-proof 2\nmodel vertex\n"
#define ALL "vertex 1 v0\nvertex 2 v1\nvertex 3 v2\nvertex 4 v3\n"
  static const struct {
    const char *text;
    ab_cost bound;
  } cases[] = {
      {HEAD "spine unit 2 horizon 9\n" ALL "proves 4\n", 4},
      {HEAD "profiles unit 2 horizon 9 width 9\n" ALL "proves 4\n", 4},
      {HEAD "profiles unit 2 horizon 0 width 9\n" ALL "proves 2\n", 2},
      {HEAD "profiles unit 2 horizon 0 width 9\n" ALL "proves 3\n", AB_UNKNOWN},
      {HEAD "profiles unit 2 horizon 9 width 9\n" ALL "groups !\nproves 4\n", AB_UNKNOWN},
      {HEAD "profiles unit 2 horizon 4096 width 9\n" ALL "proves 4\n", AB_UNKNOWN},
      {HEAD "profiles unit 0 horizon 9 width 9\n" ALL "proves 0\n", AB_UNKNOWN},
      {HEAD "profiles unit 2 horizon 9 width 9\nvertex 1 v0\nvertex 2 v2\nproves 0\n", AB_UNKNOWN},
      {HEAD "spine unit 2 horizon 9\nvertex 1 v0\nvertex 2 v2\nproves 0\n", AB_UNKNOWN},
      {HEAD "spine unit 2 horizon 9\nvertex 1 v0\nvertex 2 v1\nvertex 3 v0\nproves 0\n",
       AB_UNKNOWN},
      {HEAD "spine unit 2 horizon 9\nproves 0\n", AB_UNKNOWN}};
  for (int i = 0; i < AB_COUNT(cases); i++)
    CHECK_EQUAL(shown_by(&instance, cases[i].text, strlen(cases[i].text)), cases[i].bound);
}

TEST(two_jobs_give_what_one_gives_and_more_than_the_cores_alone) {
  const ab_instance instance = test_generated("binary", "wide", 8000, AB_MODEL_VERTEX);
  const ab_exact_goal goal = {
      .start =
          test_run(&instance, (ab_subject_flags){.algo = "greedy"}, (ab_budget){0}).solution.order};
  const ab_budget limit = {.work_limit = AB_WORK_SECOND / 20};
  ab_budget budgets[] = {limit, limit, limit};
  ab_exact found[3];
  budgets[1].jobs = 2;
  for (int i = 0; i < AB_COUNT(found); i++)
    CHECK_OK((i < 2 ? ab_oracle_solve : ab_exact_solve)(&test_pool, &instance.tree, goal,
                                                        &budgets[i], &found[i]));
  CHECK(found[0].cost == found[1].cost && found[0].lower_bound == found[1].lower_bound);
  CHECK(found[1].lower_bound > found[2].lower_bound);
  CHECK_EQUAL(checked(&instance.tree, &found[1].proof), found[1].lower_bound);
}
