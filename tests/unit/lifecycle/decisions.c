#include "tests/unit/support.h"

#include "lifecycle/decisions.h"

/* A letter for each tree's state (x fixed, w withdrawn, o open, f flaky), and one for its result.
 */
static ab_evidence evidence_of(ab_tree_role role, const char *states, const char *results) {
  static const char state_letters[] = "xlwof";
  static const char result_letters[] = ".epHuMF";
  ab_evidence evidence = {.role = role};
  for (int i = 0; states[i]; i++) {
    const ab_state state = (ab_state)(strchr(state_letters, states[i]) - state_letters);
    const int passes = state == AB_IS_FLAKY ? 700 : 16;
    const ab_tree_evidence tree = {
        state, state == AB_IS_FIXED ? 0 : passes,
        (ab_tree_result)(strchr(result_letters, results[i]) - result_letters)};
    CHECK(AB_PUSH(&test_pool, evidence.trees, tree));
  }
  return evidence;
}

static const char *states_after(const ab_evidence *evidence) {
  char *letters = TEST_NEW(char, evidence->trees.count + 1);
  for (int i = 0; i < evidence->trees.count; i++)
    letters[i] = "xlwof"[ab_follow_up(evidence, i).state];
  return letters;
}

TEST(one_tree_is_repeated_and_the_others_run_once) {
  /* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): in the order of reading */
  static const struct {
    ab_tree_role role;
    const char *states, *results;
    int streak, tree, passes;
  } cases[] = {
      {AB_CAN_FIX, "oo", "..", 0, 0, 16},          {AB_CAN_FIX, "of", "..", 0, 0, 700},
      {AB_CAN_FIX, "oo", "p.", 16, 1, 1},          {AB_CAN_FIX, "oo", "M.", 0, 1, 16},
      {AB_CAN_FIX, "xx", "..", 0, 0, 1},           {AB_CAN_FIX, "oo", "F.", 0, AB_NONE, 0},
      {AB_CAN_FIX, "oooo", "MuM.", 0, AB_NONE, 0}, {AB_CAN_FIX, "oo", "pp", 16, AB_NONE, 0},
      {AB_CAN_WITHDRAW, "fo", "e.", 0, 1, 16},     {AB_CAN_WITHDRAW, "oooo", "MMM.", 0, 3, 16},
      {AB_CAN_WITHDRAW, "w", ".", 0, 0, 1},        {AB_SAYS_NOTHING, "f", ".", 0, 0, 1}};
  for (int i = 0; i < AB_COUNT(cases); i++) {
    ab_evidence evidence = evidence_of(cases[i].role, cases[i].states, cases[i].results);
    evidence.streak = cases[i].streak;
    const ab_step step = ab_next_step(&evidence);
    CHECK_EQUAL(step.tree, cases[i].tree);
    CHECK_EQUAL(step.passes, cases[i].passes);
  }
}

TEST(only_its_own_terms_fix_a_tree_and_others_at_most_withdraw_it) {
  /* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): in the order of reading */
  static const struct {
    ab_tree_role role;
    const char *states, *results;
    int streak;
    const char *after;
    ab_retest_finding finding;
  } cases[] = {{AB_CAN_FIX, "oow", "ppp", 16, "xxx", AB_ALL_PASSED},
               {AB_CAN_FIX, "oo", "pp", 15, "oo", AB_TOO_FEW_PASSES},
               {AB_CAN_FIX, "fo", "pp", 699, "fx", AB_TOO_FEW_PASSES},
               {AB_CAN_FIX, "ooo", "pF.", 16, "xoo", AB_REPRODUCED},
               {AB_CAN_FIX, "of", "pM", 700, "xo", AB_MASKED},
               {AB_CAN_FIX, "oo", "pH", 16, "xx", AB_ALL_PASSED},
               {AB_CAN_FIX, "oo", "HH", 0, "oo", AB_MASKED},
               {AB_CAN_FIX, "oo", "pu", 16, "xo", AB_NOT_RUN},
               {AB_CAN_WITHDRAW, "ooox", "peMp", 16, "wwwx", AB_ALL_PASSED},
               {AB_CAN_WITHDRAW, "f", "p", 699, "f", AB_TOO_FEW_PASSES},
               {AB_CAN_WITHDRAW, "oo", "Fe", 0, "ow", AB_REPRODUCED},
               {AB_CAN_WITHDRAW, "o", "u", 0, "o", AB_NOT_RUN},
               {AB_SAYS_NOTHING, "ofw", "ppp", 9999, "ofw", AB_ALL_PASSED}};
  for (int i = 0; i < AB_COUNT(cases); i++) {
    ab_evidence evidence = evidence_of(cases[i].role, cases[i].states, cases[i].results);
    evidence.streak = cases[i].streak;
    CHECK_TEXT(states_after(&evidence), cases[i].after);
    CHECK_EQUAL(ab_sum_up(&evidence), cases[i].finding);
    CHECK(cases[i].role == AB_CAN_FIX || !ab_follow_up(&evidence, 0).passes);
  }
}

TEST(a_program_that_looks_the_same_must_pass_in_ten_different_seconds) {
  ab_evidence evidence = evidence_of(AB_CAN_FIX, "oo", "pp");
  evidence.streak = 5000;
  evidence.looks_the_same = true;
  for (evidence.seconds = 1; evidence.seconds < AB_DIFFERENT_SECONDS; evidence.seconds++) {
    CHECK(ab_next_step(&evidence).in_another_second);
    CHECK_TEXT(states_after(&evidence), "oo");
    CHECK_EQUAL(ab_follow_up(&evidence, 0).passes > 0, evidence.seconds > 1);
  }
  CHECK_EQUAL(ab_next_step(&evidence).tree, AB_NONE);
  CHECK_TEXT(states_after(&evidence), "xx");
}

TEST(the_passes_of_a_flaky_program_and_of_a_run_that_saw_the_failure_fix_nothing) {
  ab_evidence evidence = evidence_of(AB_CAN_FIX, "f", "p");
  evidence.streak = 5000;
  evidence.was_flaky = true;
  CHECK_TEXT(states_after(&evidence), "f");
  CHECK_EQUAL(ab_sum_up(&evidence), AB_SAME_FLAKY_PROGRAM);
  CHECK_EQUAL(ab_status_after(AB_IS_FIXED, true, false), AB_IS_OPEN);
  CHECK_EQUAL(ab_status_after(AB_IS_WITHDRAWN, true, true), AB_IS_FLAKY);
  CHECK_EQUAL(ab_status_after(AB_IS_LAPSED, false, false), AB_IS_FIXED);
  CHECK_EQUAL(ab_status_after(AB_IS_WITHDRAWN, false, false), AB_IS_WITHDRAWN);
}
