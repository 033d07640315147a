#include "tests/unit/support.h"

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
