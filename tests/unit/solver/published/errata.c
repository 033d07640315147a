/* The counterexamples of docs/errata.md, under the same numbers. */
#include "tests/unit/support.h"

#include "oracle/replay/stability.h"
#include "solver/published/published.h"
#include "solver/qptas/prefix.h"

#define NONE AB_UNQUERIED

static ab_replay replay_of(const ab_tree *tree, ab_sequences sequences) {
  ab_replay replay;
  CHECK_OK(ab_replay_sequences(&test_pool, tree, &sequences, &replay));
  return replay;
}

static ab_stability stability_of(const ab_tree *tree, ab_sequences sequences) {
  ab_budget budget = {0};
  ab_stability stability;
  CHECK(!replay_of(tree, sequences).fault);
  CHECK_OK(ab_stability_by_definition(tree, &sequences, &budget, &stability));
  return stability;
}

/* The tree's weights are in slots. */
static ab_sequences sequences_of(const ab_tree *tree, ab_grid grid, const int64_t *start,
                                 bool published) {
  const ab_box_problem problem = {tree, tree->weight, NULL, grid, ab_repaired_box_rules(), 0};
  ab_sequences sequences;
  int *order = TEST_NEW(int, tree->n);
  CHECK_OK(ab_schedule_to_order(&problem, start, order));
  CHECK_OK(published ? ab_published_sequences(&test_pool, &problem, start, &sequences)
                     : ab_order_to_sequences(&test_pool, tree, order, &sequences));
  return sequences;
}

static ab_trace extend(const ab_tree *tree, ab_sequences plain, ab_cost heaviest_light) {
  bool *heavy = TEST_NEW(bool, tree->n);
  for (int v = 0; v < tree->n; v++)
    heavy[v] = tree->weight[v] > heaviest_light;
  ab_trace trace = {.heavy = heavy, .plain = plain};
  CHECK_OK(ab_prefix_extend(&test_pool, tree, &trace));
  return trace;
}

static ab_outcome *judged(const char *parents, const char *weights, ab_subject_flags flags) {
  const ab_instance instance = test_instance(parents, weights, AB_MODEL_VERTEX);
  const ab_subject subject = test_subject(flags);
  ab_outcome *outcome = TEST_NEW(ab_outcome, 1);
  ab_error error;
  CHECK_OK(ab_judge_afresh(&instance, &subject, &(ab_judge_options){0}, outcome, &error));
  return outcome;
}

static bool is_feasible(const char *parents, const char *slots, ab_grid grid, unsigned literal) {
  const ab_tree tree = test_tree(parents, slots);
  const ab_box_problem problem = {&tree, tree.weight, NULL, grid, ab_published_box_rules(literal),
                                  0};
  ab_budget budget = {0};
  bool feasible = false;
  CHECK_OK(ab_box_dp(&problem, &budget, &feasible, TEST_NEW(int64_t, tree.n)));
  return feasible;
}

TEST(erratum_1_the_grid_is_too_coarse) {
  const ab_outcome *printed = judged(
      "-,0,1", NULL, (ab_subject_flags){.algo = "qptas-theorem", .eps = "0.5", .literal = "grid"});
  CHECK(printed->cost == 2 && printed->upper == 1 &&
        printed->verdicts[ab_check_find("bound")] == AB_FAILED);
  CHECK_EQUAL(
      judged("-,0,1", NULL, (ab_subject_flags){.algo = "qptas-theorem", .eps = "0.5"})->cost, 1);
}

TEST(erratum_2_the_child_load_test_reads_zeros) {
  CHECK(is_feasible("-,0,1", "3,6,3", (ab_grid){1, 4}, AB_LITERAL_CHILD_LOAD));
  CHECK(!is_feasible("-,0,1", "3,6,3", (ab_grid){1, 5}, 0));
}

TEST(erratum_3_jobs_pass_the_horizon) {
  CHECK(is_feasible("-,0", "2,2", (ab_grid){1, 1}, AB_LITERAL_HORIZON));
  CHECK(!is_feasible("-,0", "2,2", (ab_grid){1, 1}, 0));
}

TEST(erratum_4_a_job_that_ends_as_its_ancestor_starts_is_hidden) {
  const ab_tree tree = test_tree("-,0,1,2", "4,4,4,4");
  const int64_t start[] = {4, 0, 4, NONE};
  const int64_t back_to_back[] = {4, 0, NONE, 4};
  CHECK_EQUAL(replay_of(&tree, sequences_of(&tree, (ab_grid){4, 2}, start, true)).cost, 12);
  CHECK_EQUAL(replay_of(&tree, sequences_of(&tree, (ab_grid){4, 2}, start, false)).cost, 8);
  CHECK_EQUAL(replay_of(&tree, sequences_of(&tree, (ab_grid){4, 2}, back_to_back, false)).cost, 8);
}

TEST(erratum_5_the_modified_cost_does_not_bound_the_cost) {
  const ab_tree tree = test_tree("-,0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17",
                                 "1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,51000,51000");
  const ab_sequences plain = test_sequences(19, "0;1;2;3;4;5;6;7;8;9;10;11;12;13;14;15;16;17;18");
  const ab_cost modified = replay_of(&tree, plain).cost - 17 * 3000;
  CHECK(stability_of(&tree, plain).stable && modified == 17);
  /* The claim is 17 + 12000 log2(19), which is below 50993. */
  CHECK_EQUAL(test_optimum(&tree), 51001);
  CHECK(replay_of(&tree, extend(&tree, plain, 1000).extended).cost > 51001);
}

TEST(erratum_6_the_horizon_is_spent_twice) {
  enum { N = 1584, LINKS = 199 };
  int *parent = TEST_NEW(int, N);
  ab_cost *weight = TEST_NEW(ab_cost, N);
  int64_t *given = TEST_NEW(int64_t, N);
  for (int v = 0; v < N; v++) {
    const int link = v - LINKS;
    parent[v] = !v ? AB_NONE : link <= 1 ? 0 : link <= LINKS + 2 ? v - 1 : 1 + v % LINKS;
    weight[v] = link <= 0 ? 6 : link <= LINKS ? 2 : link <= LINKS + 2 ? N : 1;
    given[v] = !v                  ? NONE
               : link <= 0         ? 8 * v - 7
               : link <= LINKS     ? 8 * (LINKS + 1 - link) - 1
               : link == LINKS + 1 ? 16
                                   : NONE;
  }
  ab_tree tree;
  int *origin = NULL;
  int64_t *start = TEST_NEW(int64_t, N);
  CHECK_OK(ab_tree_build(&test_pool, N, parent, weight, &tree, &origin));
  for (int v = 0; v < N; v++)
    start[v] = given[origin[v]];
  const ab_grid grid = {200, 8};
  CHECK(replay_of(&tree, extend(&tree, sequences_of(&tree, grid, start, true), 8).extended).cost >
        2621);
  CHECK(replay_of(&tree, extend(&tree, sequences_of(&tree, grid, start, false), 8).extended).cost <=
        1600);
}

TEST(erratum_7_the_published_sequences_are_not_stable) {
  const ab_tree tree = test_tree("-,0,1,2,2", NULL);
  const int64_t start[] = {0, 4, NONE, 3, 2};
  CHECK(!stability_of(&tree, sequences_of(&tree, (ab_grid){3, 2}, start, true)).stable);
  CHECK(stability_of(&tree, sequences_of(&tree, (ab_grid){3, 2}, start, false)).stable);
}

TEST(erratum_8_stability_must_allow_a_jump_at_the_start) {
  const ab_tree tree = test_tree("-,0,1,2", NULL);
  const ab_stability stability = stability_of(&tree, test_sequences(4, "2,0;1;;"));
  CHECK(!stability.stable && stability.jump_after == AB_NONE);
  CHECK_EQUAL(replay_of(&tree, test_sequences(4, "1,2,0;1;;")).fault, AB_REPLAY_STUCK);
}

TEST(erratum_9_the_box_is_not_bounded_by_the_cost) {
  const ab_instance instance = test_instance("-,0,1", NULL, AB_MODEL_VERTEX);
  const ab_request request = {
      ab_algorithm_find("qptas-theorem"), {.eps = {1, 2}, .literal = AB_LITERAL_GRID}, false};
  ab_budget budget = {0};
  ab_result result;
  ab_error error;
  CHECK_OK(ab_algorithm_run(&test_pool, &instance, request, &budget, &result, &error));
  const ab_trace *trace = &result.solution.trace;
  CHECK(trace->c == 336 && trace->boxes == 178936 && trace->box == 1);
  CHECK(trace->boxes * trace->box > 88 * result.strategy.cost * trace->grid);
}

TEST(erratum_10_light_must_include_the_boundary) {
  const ab_tree tree = test_tree("-,0,1,2", "4,4,2,2");
  const ab_replay replay =
      replay_of(&tree, sequences_of(&tree, (ab_grid){2, 4}, (int64_t[]){2, 2, NONE, 4}, true));
  CHECK(replay.cost == 10 && replay.target == 3 && replay.previous[1] == 0);
}

TEST(errata_11_and_12_the_last_candidate_is_free) {
  const ab_tree tree = test_tree("-,0", NULL);
  CHECK_EQUAL(replay_of(&tree, test_sequences(2, "1,0;1")).cost, 1);
  CHECK(is_feasible("-,0", "1,1", (ab_grid){1, 1}, 0));
}

TEST(errata_13_and_18_the_star_reduction_is_needed_and_must_be_undone) {
  CHECK_EQUAL(
      judged("-,0", "1,100", (ab_subject_flags){.algo = "sqrtlog", .literal = "no-lift"})->cost,
      100);
  CHECK_EQUAL(judged("-,0", "1,100", (ab_subject_flags){.algo = "sqrtlog"})->cost, 1);
  CHECK_EQUAL(
      judged("-,0,0", "100,1,1", (ab_subject_flags){.algo = "sqrtlog", .literal = "all"})->cost,
      100);
  CHECK_EQUAL(judged("-,0,0", "100,1,1", (ab_subject_flags){.algo = "sqrtlog"})->cost, 2);
}

TEST(erratum_14_the_labels_need_one_more_level) {
  const ab_tree tree = test_tree("-,0,1,2", NULL);
  const ab_trace trace = extend(&tree, test_sequences(4, ";;;"), 1);
  /* Labels 2, 1, 2, 3: one more than ceil(log2 4). */
  CHECK(trace.groups == 4 && trace.extended.first[1] == 1 && trace.extended.entries[0] == 1);
}

TEST(erratum_15_the_extended_assignment_need_not_be_stable) {
  const ab_tree tree = test_tree("-,0,1,2,3,4", NULL);
  const ab_sequences plain = test_sequences(6, "1,0;1;2;5,4,3;5,4;5");
  CHECK(stability_of(&tree, plain).stable);
  CHECK(!stability_of(&tree, extend(&tree, plain, 1).extended).stable);
}

TEST(erratum_16_the_contracted_search_can_leave_a_star) {
  const ab_tree contracted = test_tree("-,0,1,0,3,0,5", "6,1,1,1,1,1,1");
  const int order[] = {1, 3, 5, 0, 2, 4, 6};
  /* Asking the three representatives is optimal, and in the full tree each has a chain vertex
   * between it and the hub. */
  CHECK_EQUAL(test_order_cost(&contracted, order), test_optimum(&contracted));
  const ab_tree full = test_tree("-,0,1,2,0,4,5,0,7,8", "6,2,1,1,2,1,1,2,1,1");
  CHECK_EQUAL(replay_of(&full, test_sequences(10, "2,5,8;;;;;;;;;")).fault, AB_REPLAY_STUCK);
}

TEST(erratum_17_resizing_at_each_call_deepens_the_recursion) {
  enum { N = 1 << 16 };
  ab_random random = {6};
  ab_tree tree;
  ab_budget budget = {0};
  ab_solution solutions[2] = {0};
  CHECK_OK(ab_generate(&test_pool, &random, ab_shape_find("path"), ab_weighting_find("equal"), N,
                       &tree));
  const ab_problem problem = {
      &test_pool, &tree, {.eps = {1, 1}, .literal = AB_LITERAL_RESIZE}, &budget};
  CHECK_OK(ab_solve_published_sqrtlog(&problem, &solutions[0]));
  CHECK_OK(ab_solve_sqrtlog(&problem, &solutions[1]));
  CHECK_EQUAL(solutions[0].trace.levels, 5);
  CHECK_EQUAL(solutions[1].trace.levels, 3);
}
