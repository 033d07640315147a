#include "tests/unit/support.h"

#include "db/conditions.h"

#include <string.h>

enum { EXAMPLES = 600 };

static void draw_examples(int seed, ab_example *examples) {
  for (int i = 0; i < EXAMPLES; i++) {
    const ab_tree tree = test_random_tree(seed * EXAMPLES + i, 30);
    CHECK_OK(ab_measure_features(&tree, 0, &examples[i].features));
  }
}

TEST(the_features_of_a_tree_survive_being_stored) {
  const ab_tree tree = test_tree("-,0,1,1,1", "0,7,0,7,4000000000000");
  ab_features features;
  ab_features read;
  CHECK_OK(ab_measure_features(&tree, 0, &features));
  CHECK(!strcmp(ab_features_write(&features).text, "5 4 2 4000000000000 4000000000014 2 2"));
  CHECK(ab_features_read(ab_features_write(&features).text, &read));
  CHECK(!memcmp(&read, &features, sizeof read) && !ab_features_read("", &read));
  CHECK_OK(ab_measure_features(&tree, 1, &features));
  CHECK(features.of[AB_FEATURE_ZEROS] == 1 && features.of[AB_FEATURE_TIES] == 1);
}

TEST(both_halves_of_a_trigger_are_found) {
  ab_example examples[EXAMPLES];
  ab_conditions found = {0};
  draw_examples(0, examples);
  for (int i = 0; i < EXAMPLES; i++)
    examples[i].fails =
        examples[i].features.of[AB_FEATURE_N] >= 10 && examples[i].features.of[AB_FEATURE_N] <= 16;
  CHECK_OK(ab_separate(examples, EXAMPLES, &found));
  CHECK(found.count == 2 && found.at[1].passes == 0 && found.at[0].limit + found.at[1].limit == 26);
}

TEST(random_failures_have_no_conditions) {
  ab_example examples[EXAMPLES];
  ab_random random = {7};
  draw_examples(1, examples);
  for (int round = 0; round < 100; round++) {
    ab_conditions found = {0};
    for (int i = 0; i < EXAMPLES; i++)
      examples[i].fails = ab_random_one_in(&random, 2 + 3 * round);
    CHECK_OK(ab_separate(examples, EXAMPLES, &found));
    CHECK(!found.count);
  }
}
