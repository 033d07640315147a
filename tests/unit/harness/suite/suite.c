#include "tests/unit/support.h"

#include "core/hash.h"
#include "core/intern.h"
#include "harness/suite/runner.h"
#include "harness/suite/suite.h"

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
  CHECK_EQUAL(suite.part_count, 12);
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
