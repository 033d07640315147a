#include "tests/unit/support.h"

#include "fuzz/goals.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
  ab_goals goals;
  ab_comparison_log log;
  ab_random random;
} hunt;

static hunt *new_hunt(void) {
  return memset(AB_NEW(&test_pool, hunt, 1), 0, sizeof(hunt));
}

/* One run, in which one place compared a count with 20. The input's length is its bulk. */
static bool run(hunt *h, int place, int count, const char *input) {
  ab_text text = {.pool = &test_pool};
  ab_text_add(&text, input);
  h->log.count = 1;
  h->log.at[0] = (ab_comparison){place, 1, .is_open = count <= 20, .pairs = {{count, 20}}};
  return ab_goals_learn(&h->goals, &h->random, &h->log, &text, (int)text.length);
}

/* Shares out so many hundredths of a second, and counts those of each place. Place 0 is none. */
static void share(hunt *h, int turns, int *counts) {
  for (int turn = 0; turn < turns; turn++) {
    ab_goals_choose(&h->goals);
    ab_goals_charge(&h->goals, 0.01);
    counts[h->goals.pursued ? h->goals.pursued->place : 0]++;
  }
}

TEST(a_goal_keeps_the_closest_input_and_in_pursuit_the_smallest_of_those) {
  hunt *h = new_hunt();
  const ab_goal *goal = h->goals.at;
  run(h, 1, 5, "first");
  run(h, 1, 9, "closer");
  run(h, 1, 7, "far");
  run(h, 1, 9, "tie");
  CHECK(h->goals.count == 1 && !strcmp(goal->input.bytes, "closer") && goal->record == 11);
  h->goals.pursued = h->goals.at;
  CHECK(!run(h, 1, 8, "a"));
  CHECK(run(h, 1, 9, "tie") && !strcmp(goal->input.bytes, "tie"));
  CHECK(!run(h, 2, 19, "another's"));
  ab_goals_release(&h->goals);
}

TEST(goals_get_half_of_the_time_and_one_that_is_seldom_reached_gets_most) {
  hunt *h = new_hunt();
  int counts[3] = {0};
  for (int i = 0; i < 1000; i++)
    run(h, i ? 1 : 2, 3, "input");
  share(h, 2000, counts);
  CHECK(abs(counts[0] - 1000) <= 1 && counts[1] > 0 && counts[2] > 50 * counts[1]);
  ab_goals_release(&h->goals);
}

TEST(the_input_that_wins_a_pursuit_has_mutator_from_for_a_while_and_no_other) {
  hunt *h = new_hunt();
  int before[3] = {0};
  int after[3] = {0};
  run(h, 1, 3, "input");
  run(h, 2, 3, "input");
  run(h, 2, 21, "by chance");
  share(h, 10, before);
  run(h, 1, 21, "winner");
  run(h, 1, 22, "later");
  share(h, 1000, after);
  CHECK(before[1] == 5 && after[1] >= 24 && after[1] <= 26 && !before[2] && !after[2]);
  CHECK(!strcmp(h->goals.at[0].input.bytes, "winner"));
  ab_goals_release(&h->goals);
}

TEST(a_goal_admits_children_of_twice_its_bulk_and_few_of_ten_times) {
  const ab_goal goal = {.bulk = 1000};
  ab_random random = {1};
  int bulky = 0;
  for (int i = 0; i < 2500; i++) {
    CHECK(ab_goal_admits(&goal, &random, 2000));
    bulky += ab_goal_admits(&goal, &random, 10000);
  }
  CHECK(bulky > 50 && bulky < 150);
}
