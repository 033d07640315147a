/* The box DP on drawn lengths and grids, which strain it more than the theorem's own do. */
#include "solver/qptas/box_dp.h"
#include "harness/judge/checks/all.h"
#include "harness/judge/checks/schedule_search.h"
#include "oracle/reference.h"
#include "solver/qptas/starts.h"

enum { BOXED_SIZE = 8, MOST_BOXES = 8 };

/* It must find a schedule if one is `needed`, and may only if one is `possible`. */
static ab_verdict ask_box_dp(const ab_trial *trial, ab_dp_run run, bool needed, bool possible) {
  const ab_box_problem problem = {.tree = &run.tree,
                                  .slots = run.slots,
                                  .heavy = run.heavy,
                                  .grid = {run.boxes, run.box},
                                  .rules = ab_repaired_box_rules(),
                                  .cap = 0};
  int64_t start[BOXED_SIZE];
  bool feasible = false;
  const char *fault = NULL;
  int vertex = 0;
  run.start = start;
  const ab_status status =
      ab_box_decide(&problem, &(ab_budget){.work_limit = AB_WORK_SECOND / 20}, &feasible, start);
  if (status != AB_OK)
    return status == AB_LIMIT ? AB_SKIP : AB_ERROR;
  if (feasible && ab_schedule_fault(&run, &fault, &vertex) != AB_OK)
    return AB_ERROR;
  if (!fault && (feasible ? possible : !needed))
    return AB_PASS;
  ab_trial_expected(trial, "%s schedule for drawn lengths with L = %lld and a = %lld",
                    needed || fault ? "a sound" : "no", (long long)run.boxes, (long long)run.box);
  return ab_trial_observed(trial, "the box DP finds %s", fault ? fault : feasible ? "one" : "none");
}

static ab_verdict compare_with_search(const ab_trial *trial, ab_dp_run run, bool *exists) {
  ab_status status = ab_search_all_starts(&run, exists);
  bool needed = *exists;
  /* With events, the DP tries only the starts of jobs that run back to back. */
  if (status == AB_OK && needed &&
      ab_starts_are_events(&(ab_box_problem){&run.tree, .grid = {run.boxes, run.box}}))
    status = ab_search_back_to_back(&run, &needed);
  if (status != AB_OK)
    return status == AB_LIMIT ? AB_SKIP : AB_ERROR;
  return ask_box_dp(trial, run, needed, *exists);
}

/* The box is bisected, so that the last answers are close calls. */
static ab_verdict test_on_boxes(const ab_trial *trial, ab_random *random) {
  int64_t slots[BOXED_SIZE];
  bool heavy[BOXED_SIZE];
  ab_dp_run run = {*trial->tree, slots, heavy, .boxes = 1 + ab_random_below(random, MOST_BOXES)};
  int high = 4 << ab_random_below(random, 4);
  const int shortest = ab_random_below(random, high / 2);
  for (int v = 0; v < run.tree.n; v++) {
    heavy[v] = run.boxes > 2 && ab_random_one_in(random, 6);
    slots[v] = 1 + ab_random_range(random, shortest, high / 2) * run.boxes / 2;
  }
  ab_verdict verdict = AB_PASS;
  for (int low = 0; high - low > 1 && verdict == AB_PASS;) {
    bool exists = false;
    run.box = (low + high) / 2;
    for (int v = 0; v < run.tree.n; v++)
      slots[v] = heavy[v] ? run.box : slots[v];
    verdict = compare_with_search(trial, run, &exists);
    if (exists)
      high = (int)run.box;
    else
      low = (int)run.box;
  }
  return verdict;
}

/* With one slot to a box the DP is exact. */
static ab_verdict test_on_slots(const ab_trial *trial, ab_random *random) {
  ab_cost slots[BOXED_SIZE];
  ab_dp_run run = {*trial->tree, slots, .box = 1};
  const int longest = ab_random_one_in(random, 2) ? 6 : 50;
  for (int v = 0; v < run.tree.n; v++)
    slots[v] = ab_random_below(random, longest);
  run.tree.weight = slots;
  if (ab_reference_optimum(&run.tree, &run.boxes) != AB_OK)
    return AB_ERROR;
  const ab_verdict fits = run.boxes ? ask_box_dp(trial, run, true, true) : AB_SKIP;
  return fits == AB_PASS && --run.boxes ? ask_box_dp(trial, run, false, false) : fits;
}

/* A fault in comparing loads seldom costs the last schedule, so they are set beside plain arrays.
 */
static ab_verdict test_on_loads(const ab_trial *trial, ab_random *random) {
  enum { MOST = 150 };
  const int boxes = 1 + ab_random_below(random, ab_random_one_in(random, 2) ? MOST_BOXES : MOST);
  const ab_grid grid = {boxes, 1 + ab_random_below(random, 30)};
  ab_change changes[3][2 * AB_JOB_CHANGES];
  ab_loads jobs[2];
  int64_t plain[2][MOST] = {{0}};
  for (int i = 0; i < 2; i++) {
    const int64_t start = ab_random_range(random, 0, boxes * grid.box - 1);
    const int64_t length = ab_random_range(random, 0, boxes * grid.box - start);
    jobs[i] = ab_loads_of_job(grid, start, length, changes[i]);
    for (int64_t slot = start; slot < start + length; slot++)
      plain[i][slot / grid.box]++;
  }
  bool within = true;
  bool fit = true;
  for (int box = 0; box < boxes; box++) {
    within &= plain[0][box] <= plain[1][box];
    fit &= plain[0][box] + plain[1][box] <= grid.box;
  }
  const char *wrong = NULL;
  if (ab_loads_within(jobs[0], jobs[1]) != within)
    wrong = "comparing";
  else if (ab_loads_fit(jobs[0], jobs[1], grid.box) != fit)
    wrong = "fitting";
  else if ((ab_loads_add(jobs[0], jobs[1], grid.box, changes[2]) >= 0) != fit)
    wrong = "adding";
  else if (within && ab_loads_sketch(grid, jobs[0]) & ~ab_loads_sketch(grid, jobs[1]))
    wrong = "sketching";
  if (!wrong)
    return AB_PASS;
  ab_trial_expected(trial, "the loads of two drawn jobs behave as plain arrays do");
  return ab_trial_observed(trial, "%s them goes wrong with L = %d and a = %lld", wrong, boxes,
                           (long long)grid.box);
}

ab_verdict ab_check_box_dp(ab_trial *trial) {
  if (!ab_is_selftest_of(trial, "qptas-theorem", BOXED_SIZE))
    return AB_SKIP;
  ab_random random = ab_trial_random(trial);
  ab_verdict verdict = test_on_loads(trial, &random);
  if (verdict == AB_PASS)
    verdict = test_on_boxes(trial, &random);
  return verdict > AB_PASS ? verdict : test_on_slots(trial, &random);
}
