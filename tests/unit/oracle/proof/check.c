#include "tests/unit/support.h"

#include <string.h>

/* The bound that a text proves, or AB_UNKNOWN if it is rejected. */
static ab_cost bound_of(const ab_instance *instance, const char *text, size_t length,
                        ab_error *error) {
  av_proof proof;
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
    const ab_exact exact = test_exact(&instance.tree, (ab_budget){0});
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
    const ab_exact exact = test_exact(&instance.tree, (ab_budget){0});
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
      {"arbisect-proof 4\n", "p:1: this version"},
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
