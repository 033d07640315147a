#include "tests/unit/support.h"

#include "core/hash.h"
#include "core/intern.h"
#include "harness/solve/guide.h"
#include "harness/subjects/process.h"
#include "harness/subjects/recipe.h"
#include "harness/suite/runner.h"
#include "harness/triage/shrink.h"

#include <stdlib.h>
#include <unistd.h>

TEST(every_shape_is_listed_once) {
  static const int known[] = {1, 1, 1, 2, 3, 6, 11, 23, 47, 106, 235, 551};
  int counts[AB_COUNT(known)] = {0};
  ab_trees shapes;
  CHECK_OK(ab_all_shapes(&test_pool, AB_COUNT(known), &shapes));
  for (int i = 0; i < shapes.count; i++)
    counts[shapes.at[i].n - 1]++;
  for (int i = 0; i < AB_COUNT(known); i++)
    CHECK_EQUAL(counts[i], known[i]);
}

TEST(a_partition_spider_meets_its_mark_exactly_when_the_numbers_split) {
  ab_random random = {11};
  int split = 0;
  for (int round = 0; round < 60; round++) {
    ab_cost numbers[4];
    ab_cost sum = 0;
    uint64_t reachable = 1;
    for (int i = 0; i < AB_COUNT(numbers); i++) {
      sum += numbers[i] = ab_random_range(&random, 1, 9);
      reachable |= reachable << numbers[i];
    }
    const bool splits = sum % 2 == 0 && reachable >> sum / 2 & 1;
    ab_tree tree;
    CHECK_OK(ab_partition_spider(&test_pool, numbers, AB_COUNT(numbers), &tree));
    CHECK_EQUAL(test_optimum(&tree) <= 5 * sum, splits);
    split += splits;
  }
  CHECK(split > 5 && split < 55);
}

static ab_suite plan(bool nightly, int max_n, const char *part) {
  ab_suite_settings settings = {.nightly = nightly, .seed = 5, .max_n = max_n, .only_part = part};
  ab_suite suite;
  ab_error error;
  CHECK_OK(ab_subjects_from_flags(&test_pool, &(ab_subject_flags){.algo = "centroid"},
                                  &settings.subjects, &error));
  CHECK_OK(ab_suite_plan(&test_pool, &settings, &suite, &error));
  return suite;
}

TEST(a_suite_numbers_each_case_of_each_part_once_and_starts_with_all_parts) {
  const ab_suite suite = plan(false, 0, NULL);
  int64_t next[AB_PART_LIMIT] = {0};
  int64_t shares[AB_PART_LIMIT] = {0};
  CHECK_EQUAL(suite.part_count, 9);
  for (int64_t index = 0; index < ab_suite_length(&suite, suite.rounds); index++) {
    int64_t number = 0;
    const int part = ab_suite_locate(&suite, index, &number);
    CHECK_EQUAL(number, next[part]++);
    CHECK(number > 0 || index < ab_suite_length(&suite, 1));
    shares[part] += index % 3 == 1;
  }
  for (int part = 0; part < suite.part_count; part++)
    CHECK(!suite.parts[part].total ||
          (next[part] == suite.parts[part].total &&
           shares[part] ==
               ab_shard_share(&suite, &(ab_run_options){.shard = 1, .shard_count = 3}, part)));
}

TEST(the_exhaustive_weightings_meet_every_weighted_tree) {
  const ab_suite suite = plan(true, 4, "weightings");
  ab_intern seen = {.keys.pool = &test_pool};
  for (int64_t index = 0; index < ab_suite_length(&suite, suite.rounds); index++) {
    ab_case made;
    ab_error error;
    uint64_t hash = 0;
    CHECK_OK(ab_suite_case(&test_pool, &suite, index, &(ab_judge_options){0}, &made, &error));
    CHECK_OK(ab_hash_unrooted(&made.instance.tree, &hash));
    ab_intern_add(&seen, &hash, sizeof hash);
  }
  /* Up to symmetry, with four weights: one vertex, an edge, a path of 3, of 4, and a star of 4. */
  CHECK_EQUAL(ab_intern_count(&seen), 4 + 10 + 40 + 136 + 80);
}

TEST(shrinking_keeps_the_check_and_reaches_a_tiny_witness) {
  const ab_subject subject = test_subject((ab_subject_flags){.algo = "centroid", .claim = "exact"});
  const ab_shrink_goal goal = {&subject, ab_check_find("bound"), .max_trials = 5000};
  ab_outcome *outcome = TEST_NEW(ab_outcome, 1);
  int shrunk = 0;
  for (int number = 0; number < 60; number++) {
    ab_instance instance = test_random_instance(number, 30);
    ab_error error;
    CHECK_OK(ab_judge_afresh(&instance, &subject, &goal.options, outcome, &error));
    if (outcome->verdicts[goal.check] != AB_FAILED)
      continue;
    CHECK_OK(ab_shrink(&test_pool, &goal, &instance, outcome));
    CHECK_OK(ab_judge_afresh(&instance, &subject, &goal.options, outcome, &error));
    CHECK(outcome->verdicts[goal.check] == AB_FAILED && instance.user.n <= 4 &&
          ab_tree_max_weight(&instance.user) <= 3);
    shrunk++;
  }
  CHECK(shrunk > 15);
}

TEST(a_recipe_brings_back_its_subject) {
  const ab_subject_flags cases[] = {
      {.algo = "qptas-theorem",
       .c = "2",
       .boxes = "3",
       .literal = "grid,horizon",
       .claim = "ratio=1.25",
       .work_limit = "7"},
      {.solver = "a 'b' \"c\"", .solver_format = "pace", .case_timeout = "0.5", .directory = "/x"}};
  const char *const expected[] = {
      " --model edge --algo qptas-theorem --c 2 --boxes 3 --literal grid,horizon --claim "
      "ratio=1.25 --work-limit 7",
      " --model edge --solver 'a '\\''b'\\'' \"c\"' --solver-format pace --case-timeout 0.5"};
  for (int i = 0; i < AB_COUNT(cases); i++) {
    ab_subject subject = test_subject(cases[i]);
    ab_text recipe = {.pool = &test_pool};
    ab_text arguments = {.pool = &test_pool};
    ab_error error;
    ab_recipe_write(&subject, &recipe);
    CHECK_OK(ab_recipe_read(&test_pool, recipe.bytes, &subject, &error));
    ab_recipe_arguments(&subject, AB_MODEL_EDGE, &arguments);
    CHECK_TEXT(arguments.bytes, expected[i]);
  }
}

static void misbehave(const void *context, void *result) {
  const int how = *(const int *)context;
  if (how == 1)
    abort();
  if (how == 2)
    pause();
  if (how == 3)
    _exit(0);
  *(int *)result = 42;
}

TEST(isolation_survives_a_crash_a_hang_and_an_exit) {
  static const ab_process expected[] = {{AB_PROCESS_EXITED, 0, ""},
                                        {AB_PROCESS_SIGNALLED, SIGABRT, ""},
                                        {AB_PROCESS_TIMED_OUT, SIGALRM, ""},
                                        {AB_PROCESS_EXITED, -1, ""}};
  for (int how = 0; how < AB_COUNT(expected); how++) {
    ab_process process;
    ab_error error;
    int result = 0;
    CHECK_OK(ab_process_isolate(misbehave, &how, &result, sizeof result, how == 2 ? 0.05 : 60,
                                &process, &error));
    CHECK(process.end == expected[how].end && process.code == expected[how].code &&
          result == (how ? 0 : 42));
  }
}

/* Skips now and then, takes each step back once, and never loses the target or passes its promise.
 */
static void follow_guide(ab_guide *guide, ab_random *random, int target) {
  const ab_tree *tree = &guide->instance->tree;
  for (ab_cost promised = guide->worst_left; guide->query != AB_NONE;) {
    const int query = guide->query;
    const int candidates = guide->candidates;
    const bool skip = ab_random_one_in(random, 4);
    CHECK(!guide->untestable[query]);
    CHECK_OK(skip ? ab_guide_skip(guide) : ab_guide_reply(guide, target));
    CHECK_OK(ab_guide_undo(guide));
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
