/* Every check is shown to pass on an honest trial, and to fail once the trial is wrong in its way.
 */
#include "tests/unit/support.h"

#include "solver/qptas/prefix.h"

#include <string.h>

typedef struct {
  const char *check;
  ab_subject_flags flags;
  void (*corrupt)(ab_trial *trial, ab_truth *truth);
} corruption;

static ab_trace *trace_of(ab_trial *trial) {
  return &trial->response.result.solution.trace;
}

static void use_search_tree(ab_trial *trial, int *search_tree) {
  trial->response.result.strategy.search_tree = search_tree;
  CHECK_OK(ab_replay_search_tree(&test_pool, trial->tree, search_tree, &trial->replays[0]));
  trial->worst = &trial->replays[0];
  trial->cost = trial->worst->fault ? AB_UNKNOWN : trial->worst->cost;
}

static void use_sequences(ab_trial *trial, const char *text) {
  trial->response.result.strategy.sequences = test_sequences(trial->tree->n, text);
  CHECK_OK(ab_replay_sequences(&test_pool, trial->tree, &trial->response.result.strategy.sequences,
                               &trial->replays[1]));
}

/* The tree is a path of eight. */
#define SCAN "0;1;2;3;4;5;6;"
#define BACKWARD_SCAN "7,6,5,4,3,2,1;7,6,5,4,3,2;7,6,5,4,3;7,6,5,4;7,6,5;7,6;7;"
#define CORRUPTER(name, ...)                                                                       \
  static void name(ab_trial *trial, ab_truth *truth) {                                             \
    (void)trial, (void)truth;                                                                      \
    __VA_ARGS__;                                                                                   \
  }

CORRUPTER(lose_a_vertex, trial->response.result.strategy.search_tree[7] = AB_UNLISTED;
          use_search_tree(trial, trial->response.result.strategy.search_tree))
CORRUPTER(understate_cost, trial->response.result.strategy.cost--)
CORRUPTER(destabilise, use_sequences(trial, "0;2;3;3;4;5;6;"))
CORRUPTER(scan, use_search_tree(trial, trial->tree->parent))
CORRUPTER(overstate_bound, trial->response.result.strategy.lower_bound = truth->upper + 1)
CORRUPTER(other_sequences, use_sequences(trial, SCAN))
CORRUPTER(drop_last_lemma, trial->response.result.proof.lemmas.count = 1)
CORRUPTER(crash, trial->response.ending = AB_CRASH)
CORRUPTER(hang, trial->response.ending = AB_HANG)
CORRUPTER(flood, trial->response.ending = AB_FLOOD)
CORRUPTER(garbage, trial->response.ending = AB_GARBAGE)
CORRUPTER(outgrow, trial->response.ending = AB_MEMORY)
CORRUPTER(leave_state, trial->left_over = "a crash")
CORRUPTER(plead_a_limit, trial->response.result.solution.stopped = true)

CORRUPTER(inflate_truth, truth->lower = truth->upper = trial->cost + 1)
CORRUPTER(miscount, trial->replays[0].cost++)
CORRUPTER(reduce_too_far, memset((ab_cost *)trace_of(trial)->reduced, 0, 7 * sizeof(ab_cost)))
CORRUPTER(reduce_too_little, ((ab_cost *)trace_of(trial)->reduced)[0] = 1000)
CORRUPTER(overstate_round_down, trace_of(trial)->round_down_bound = truth->upper + 1)
CORRUPTER(claim_a_finer_grid, trace_of(trial)->grid *= 2)
CORRUPTER(overstate_infeasible, trace_of(trial)->infeasible_box *= 10)
CORRUPTER(choose_a_large_box, trace_of(trial)->box *= 10)
CORRUPTER(choose_a_small_box, trace_of(trial)->box = 1)
CORRUPTER(scan_backward,
          trace_of(trial)->plain = trace_of(trial)->extended = test_sequences(8, BACKWARD_SCAN);
          trace_of(trial)->box = 2)
CORRUPTER(stray_from_s, trace_of(trial)->plain = test_sequences(8, SCAN);
          trace_of(trial)->extended = test_sequences(8, "1;1;3;3;5;5;7;"))
CORRUPTER(lengthen_r, trace_of(trial)->plain = test_sequences(8, SCAN);
          trace_of(trial)->extended = test_sequences(8, "7,6,5,4,3,0;1;2;3;4;5;6;"))
CORRUPTER(claim_a_finer_c, trace_of(trial)->c = 50; scan(trial, truth))
CORRUPTER(deepen, trace_of(trial)->levels = 2)
CORRUPTER(enlarge_contraction, trace_of(trial)->largest_contraction = 12)
CORRUPTER(skip_discounts,
          trace_of(trial)->plain = trace_of(trial)->extended = test_sequences(8, SCAN);
          memset((bool *)trace_of(trial)->heavy, 0, 8);
          trace_of(trial)->extended = test_sequences(8, "7,6,5,4,3,2,1,0;1;2;3;4;5;6;");
          ((ab_cost *)trace_of(trial)->slots)[7] = 100000)
CORRUPTER(destabilise_s, trace_of(trial)->plain = test_sequences(8, "0;2;3;3;4;5;6;"))
CORRUPTER(start_together, ab_dp_run *run = trace_of(trial)->runs.at;
          run->start = TEST_NEW(int64_t, 8))
CORRUPTER(
    refuse_all,
    for (int i = 0; i < trace_of(trial)->runs.count; i++) trace_of(trial)->runs.at[i].start = NULL)
CORRUPTER(forget_runs, trace_of(trial)->runs.count = 1)
CORRUPTER(claim_a_coarser_c, trace_of(trial)->c--)
CORRUPTER(label_alike, for (int v = 0; v < 8; v++)((int *)trace_of(trial)->label)[v] = 1;
          memset((bool *)trace_of(trial)->heavy, 0, 8))
CORRUPTER(move_a_piece, trace_of(trial)->pieces.at[0].count--)
CORRUPTER(keep_the_heaviest, ((int *)trace_of(trial)->pieces.at[0].vertex)[1] = 2)
CORRUPTER(weigh_down_the_contraction,
          for (int i = 0; i < 3; i++) trace_of(trial)->pieces.at[0].solved.weight[i] = 99)
CORRUPTER(solve_badly, ab_piece *piece = trace_of(trial)->pieces.at;
          piece->solved.weight[piece->order[0]] = 99)
CORRUPTER(cheapen_the_last, const ab_trace *t = trace_of(trial);
          for (int i = 0; i < 8; i++)((ab_cost *)t->reduced)[t->unlifted[i]] = 1 << (8 - i))
CORRUPTER(cheapen_the_contraction, const ab_piece *piece = trace_of(trial)->pieces.at;
          memset(piece->solved.weight, 0, 3 * sizeof(ab_cost)))
CORRUPTER(deflate_truth, trial->truth.lower = trial->truth.upper = 1)
CORRUPTER(replay_on_a_star, ab_tree *star = TEST_NEW(ab_tree, 1);
          *star = test_tree("-,0,0,0,0,0,0,0", "5,4,6,5,4,6,5,4"); trial->tree = star)
CORRUPTER(underpay, trial->cost--)
CORRUPTER(overpay, trial->cost += 100)

/* These look at no working, so only faulty code fails them: see NAMED in tests/e2e/planted.py. */
#define BY_PLANTED_FAULT NULL
#define COARSE                                                                                     \
  { .algo = "qptas-theorem", .c = "1", .boxes = "4" }
#define PUBLISHED                                                                                  \
  { .algo = "qptas-theorem", .c = "1", .boxes = "4", .literal = "no-lift" }

static const corruption corruptions[] = {
    {"valid", {.algo = "beam"}, lose_a_vertex},
    {"cost", {.algo = "beam"}, understate_cost},
    {"stable", {.algo = "qptas"}, destabilise},
    {"bound", {.algo = "qptas"}, scan},
    {"lower_bound", {.algo = "qptas"}, overstate_bound},
    {"optimal", {.algo = "exact", .claim = "certified"}, scan},
    {"agree", {.algo = "qptas"}, other_sequences},
    {"proof", {.algo = "exact"}, drop_last_lemma},
    {"crash", {.algo = "beam"}, crash},
    {"hang", {.algo = "beam"}, hang},
    {"flood", {.algo = "beam"}, flood},
    {"garbage", {.algo = "beam"}, garbage},
    {"memory", {.algo = "beam"}, outgrow},
    {"state", {.algo = "beam"}, leave_state},
    {"stopped", {.algo = "sqrtlog"}, plead_a_limit},
    {"oracle", {.algo = "beam"}, inflate_truth},
    {"simulator", {.algo = "beam"}, miscount},
    {"rejection", {.algo = "exact"}, underpay},
    {"relaxation", {.algo = "exact"}, deflate_truth},
    {"hub", {.algo = "exact"}, deflate_truth},
    {"oracle_limits", {.algo = "greedy"}, deflate_truth},
    {"star_optimum", {.algo = "centroid"}, reduce_too_far},
    {"star_range", {.algo = "centroid"}, reduce_too_little},
    {"lift", {.algo = "centroid"}, scan},
    {"prefix", {.algo = "qptas"}, destabilise},
    {"round_down", {.algo = "qptas"}, overstate_round_down},
    {"schedule", {.algo = "qptas"}, start_together},
    {"infeasible", {.algo = "qptas"}, refuse_all},
    {"certificate", {.algo = "qptas"}, forget_runs},
    {"parameters", {.algo = "qptas-theorem"}, claim_a_coarser_c},
    {"labels", COARSE, label_alike},
    {"r_entries", COARSE, lengthen_r},
    {"cheaper", COARSE, overpay},
    {"rounding", COARSE, claim_a_finer_grid},
    {"infeasible_box", COARSE, overstate_infeasible},
    {"chosen_box", COARSE, choose_a_large_box},
    {"box_load", COARSE, scan_backward},
    {"subsequence", COARSE, stray_from_s},
    {"r_count", COARSE, lengthen_r},
    {"extended_cost", COARSE, choose_a_small_box},
    {"guarantee", {.algo = "qptas-theorem"}, claim_a_finer_c},
    {"recursion", {.algo = "sqrtlog"}, deepen},
    {"contracted_size", {.algo = "sqrtlog"}, enlarge_contraction},
    {"separator", {.algo = "sqrtlog"}, move_a_piece},
    {"contraction", {.algo = "sqrtlog"}, keep_the_heaviest},
    {"contracted_optimum", {.algo = "sqrtlog"}, weigh_down_the_contraction},
    {"solve_ratio", {.algo = "sqrtlog"}, solve_badly},
    {"path_search", {.algo = "sqrtlog"}, cheapen_the_last},
    {"phases", {.algo = "sqrtlog"}, cheapen_the_contraction},
    {"corollary", PUBLISHED, scan_backward},
    {"cost_prime", PUBLISHED, skip_discounts},
    {"stable_lemma", PUBLISHED, destabilise_s},
    {"cut_short", {.algo = "qptas"}, deflate_truth},
    {"baselines", {.algo = "beam"}, overpay},
    {"mean", {.algo = "auto"}, overpay},
    {"literal_rules", COARSE, replay_on_a_star},
    {"box_dp", COARSE, BY_PLANTED_FAULT},
    {"full_table", {.algo = "path"}, BY_PLANTED_FAULT},
    {"cut_fronts", {.algo = "auto"}, BY_PLANTED_FAULT},
    {"rename", {.algo = "exact"}, overpay},
    {"reroot", {.algo = "exact"}, overpay},
    {"scale", {.algo = "exact"}, overpay},
    {"raise", {.algo = "exact"}, overpay},
    {"add_leaf", {.algo = "exact"}, overpay},
};

TEST(each_check_fails_on_a_trial_that_is_wrong_in_its_way) {
  ab_outcome *outcome = TEST_NEW(ab_outcome, 1);
  CHECK_EQUAL(AB_COUNT(corruptions), ab_check_count());
  for (int i = 0; i < AB_COUNT(corruptions); i++) {
    const ab_instance instance =
        i == ab_check_find("hub")
            ? test_instance("-,0,0,2", "0,4,6,5", AB_MODEL_EDGE)
            : test_instance("-,0,1,2,3,4,5,6", "5,4,6,5,4,6,5,4", AB_MODEL_VERTEX);
    const ab_subject subject = test_subject(corruptions[i].flags);
    ab_trial trial = {&test_pool, &instance, &instance.tree, &subject, .thorough = true};
    ab_truth truth;
    ab_error error;
    CHECK_TEXT(ab_check_at(i)->name, corruptions[i].check);
    CHECK_OK(ab_judge_truth(&instance, &(ab_judge_options){0}, &truth, &error));
    CHECK_OK(ab_trial_run(&trial, &error));
    trial.response.result.strategy.stated.optimal = true;
    ab_judge_trial(&trial, &truth, outcome);
    CHECK_EQUAL(outcome->verdict, AB_PASS);
    CHECK(outcome->verdicts[i] == AB_PASS || ab_check_at(i)->need == AB_NEEDS_NOTHING);
    if (!corruptions[i].corrupt)
      continue;
    corruptions[i].corrupt(&trial, &truth);
    trial.finding = &outcome->findings[i];
    if (i == ab_check_find("bound") || i == ab_check_find("oracle"))
      trial.truth = truth;
    if (ab_check_at(i)->run(&trial) != AB_FAILED)
      test_fail(__FILE__, __LINE__, "the check '%s' did not fail", corruptions[i].check);
    CHECK(trial.finding->expected[0]);
  }
}

static ab_outcome *judge_text(const ab_instance *instance, const char *text, const char *claim,
                              ab_truth truth) {
  const ab_subject subject =
      test_subject((ab_subject_flags){.strategy = "s", .strategy_text = text, .claim = claim});
  ab_outcome *outcome = TEST_NEW(ab_outcome, 1);
  ab_error error;
  CHECK_OK(ab_judge(instance, &subject, &truth, &(ab_judge_options){0}, outcome, &error));
  return outcome;
}

TEST(a_bound_is_decided_exactly_or_not_at_all) {
  static const struct {
    const char *claim;
    ab_cost lower, upper;
    ab_verdict verdict;
  } cases[] = {{"ratio=1.1", 1000000000000, 1000000000000, AB_PASS},
               {"ratio=1.1", 999999999999, 999999999999, AB_FAILED},
               {"ratio=1.1", 999999999999, 1000000000000, AB_INCONCLUSIVE},
               {"exact", 1, 1100000000000, AB_INCONCLUSIVE},
               {"sqrtlog", 1, 549999999999, AB_FAILED},
               {"sqrtlog", 550000000000, 550000000000, AB_PASS}};
  const ab_instance instance = test_instance("-,0", "1100000000000,1", AB_MODEL_VERTEX);
  for (int i = 0; i < AB_COUNT(cases); i++)
    CHECK_EQUAL(judge_text(&instance, "{\"sequences\": {\"v0\": [\"v0\"]}}", cases[i].claim,
                           (ab_truth){.lower = cases[i].lower, .upper = cases[i].upper})
                    ->verdict,
                cases[i].verdict);
}

TEST(a_strategy_may_not_query_what_the_model_forbids) {
  const ab_instance instance = test_instance("-,0", "0,3", AB_MODEL_EDGE);
  const ab_truth truth = {.lower = 3, .upper = 3};
  CHECK_EQUAL(judge_text(&instance, "{\"sequences\": {\"v0\": [\"v0--v1\"]}, \"cost\": 3.0}",
                         "exact", truth)
                  ->verdict,
              AB_PASS);
  CHECK_EQUAL(judge_text(&instance, "{\"sequences\": {\"v0\": [\"v0\"], \"v0--v1\": [\"v1\"]}}",
                         NULL, truth)
                  ->verdicts[0],
              AB_FAILED);
}

TEST(a_pace_decomposition_is_charged_its_stated_depth) {
  const ab_instance instance = test_instance("-,0,0", NULL, AB_MODEL_TREEDEPTH);
  const ab_truth truth = {.lower = 2, .upper = 2};
  CHECK_EQUAL(judge_text(&instance, "2\n0\n1\n1\n", "exact", truth)->verdict, AB_PASS);
  CHECK_EQUAL(judge_text(&instance, "3\n0\n1\n2\n", "valid", truth)->verdict, AB_PASS);
  CHECK_EQUAL(
      judge_text(&instance, "3\n0\n1\n2\n", "exact", truth)->verdicts[ab_check_find("bound")],
      AB_FAILED);
  CHECK_EQUAL(
      judge_text(&instance, "2\n0\n1\n2\n", "valid", truth)->verdicts[ab_check_find("cost")],
      AB_FAILED);
  CHECK_EQUAL(judge_text(&instance, "2\n2\n0\n2\n", "valid", truth)->verdicts[0], AB_FAILED);
}
