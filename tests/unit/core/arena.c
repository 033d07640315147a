#include "tests/unit/support.h"

TEST(a_list_outgrows_an_arena_with_its_contents) {
  _Alignas(max_align_t) char memory[1024];
  ab_pool pool = {.arena = memory, .arena_size = sizeof memory};
  for (int round = 0; round < 2; round++) {
    ab_ints list = {0};
    for (int i = 0; i < 1000; i++) {
      CHECK(AB_PUSH(&pool, list, i));
      CHECK(i > 10 || !pool.bytes);
    }
    for (int i = 0; i < 1000; i++)
      CHECK_EQUAL(list.at[i], i);
    ab_pool_release(&pool);
  }
}

TEST(each_size_counts_for_the_least_rung_that_holds_it) {
  CHECK_EQUAL(ab_size_rung(33), 48);
  CHECK_EQUAL(ab_size_rung(2000), 2048);
  for (int n = 2; n < 5000; n++) {
    CHECK(ab_size_rung(n) >= n && ab_size_rung(ab_size_rung(n)) == ab_size_rung(n));
    CHECK_EQUAL(ab_rung_index(n) - ab_rung_index(n - 1), ab_size_rung(n) != ab_size_rung(n - 1));
  }
}
