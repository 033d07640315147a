#include "tests/unit/support.h"

#include "fuzz/codec.h"

#include <string.h>

TEST(any_bytes_are_a_case_and_encode_to_the_same_tree) {
  ab_random random = {13};
  ab_subjects subjects;
  ab_error error;
  int applied[32] = {0};
  CHECK_OK(ab_subjects_from_flags(&test_pool, &(ab_subject_flags){0}, &subjects, &error));
  for (int round = 0; round < 2000; round++) {
    uint8_t bytes[400];
    const size_t size = (size_t)ab_random_below(&random, sizeof bytes);
    for (size_t i = 0; i < sizeof bytes; i++)
      bytes[i] = (uint8_t)ab_random_next(&random);
    if (round % 2)
      memcpy(bytes, AB_FUZZ_MARK, sizeof AB_FUZZ_MARK - 1);
    ab_text encoded = {.pool = &test_pool};
    ab_fuzz_case made;
    ab_fuzz_input first;
    ab_fuzz_input second;
    CHECK_OK(ab_fuzz_make_case(&test_pool, &subjects, bytes, size, &made));
    CHECK(!made.applies || !ab_subject_objection(&made.subject, &made.instance));
    applied[made.subject_index] += made.applies;
    CHECK_OK(ab_fuzz_decode(&test_pool, bytes, size, 256, &first));
    ab_fuzz_encode(&first, &encoded);
    CHECK_OK(
        ab_fuzz_decode(&test_pool, (const uint8_t *)encoded.bytes, encoded.length, 256, &second));
    CHECK(first.tree.n == second.tree.n && ab_tree_max_weight(&first.tree) <= AB_HEAVIEST_DRAWN);
    CHECK(!memcmp(first.tree.parent, second.tree.parent, (size_t)first.tree.n * sizeof(int)));
    CHECK(!memcmp(first.tree.weight, second.tree.weight, (size_t)first.tree.n * sizeof(ab_cost)));
  }
  for (int i = 0; i < subjects.count; i++)
    CHECK(applied[i] > 20);
}
