#include "harness/judge/truth.h"

#include "harness/solve/portfolio.h"
#include "oracle/oracle.h"
#include "oracle/ranking.h"
#include "oracle/reference.h"
#include "oracle/replay/simulator.h"

/* In connected subsets: enough for any tree of 10 vertices, and of 13. */
enum { QUICK_REFERENCE_EFFORT = 530, REFERENCE_EFFORT = 5000 };
enum { ALWAYS_COMPARED = 10, PROVED_RANKING_SIZE = 500 };

ab_status ab_replayed_cost(const ab_tree *tree, const int *order, ab_cost *cost) {
  ab_pool scratch = {0};
  ab_replay replay = {0};
  int *search_tree = AB_NEW(&scratch, int, tree->n);
  ab_status status = search_tree ? ab_order_evaluate(tree, order, search_tree, cost) : AB_NO_MEMORY;
  if (status == AB_OK)
    status = ab_replay_search_tree(&scratch, tree, search_tree, &replay);
  *cost = replay.fault == AB_REPLAY_VALID ? replay.cost : AB_COST_LIMIT;
  return ab_pool_finish(&scratch, status);
}

static void report_oracle_fault(ab_truth *truth, const char *what, ab_cost said, ab_cost found) {
  if (!truth->fault[0])
    ab_format_line(truth->fault, sizeof truth->fault, "the oracle said %lld units, but %s %lld",
                   (long long)said, what, (long long)found);
}

static ab_status consult_oracle(ab_pool *scratch, const ab_tree *tree, ab_budget *budget,
                                ab_truth *truth) {
  ab_exact_goal goal = {0};
  ab_exact exact;
  ab_error error;
  AB_TRY(ab_oracle_start(scratch, tree, budget, &goal.start));
  AB_TRY(ab_oracle_solve(scratch, tree, goal, budget, &exact));
  if (ab_proof_check(tree, &exact.proof, "proof", &truth->lower, &error) == AB_NO_MEMORY)
    return AB_NO_MEMORY;
  AB_TRY(ab_replayed_cost(tree, exact.order, &truth->upper));
  if (truth->lower != exact.lower_bound)
    report_oracle_fault(truth, "its proof shows", exact.lower_bound, truth->lower);
  if (truth->upper != exact.cost)
    report_oracle_fault(truth, "its strategy costs", exact.cost, truth->upper);
  if (truth->lower > truth->upper)
    report_oracle_fault(truth, "its own strategy costs only", truth->lower, truth->upper);
  if (truth->lower < truth->upper && !budget->exhausted &&
      ab_reference_effort(tree) <= REFERENCE_EFFORT)
    report_oracle_fault(truth, "with budget to spare it proved only", truth->upper, truth->lower);
  return AB_OK;
}

void ab_truth_settle(ab_truth *truth, const char *what, ab_cost optimum) {
  if (optimum < truth->lower || optimum > truth->upper)
    report_oracle_fault(truth, what, optimum < truth->lower ? truth->lower : truth->upper, optimum);
  truth->lower = truth->upper = optimum;
}

ab_status ab_truth_find(const ab_tree *tree, bool quick, ab_budget *budget, ab_truth *truth) {
  ab_pool scratch = {0};
  ab_cost optimum = 0;
  *truth = (ab_truth){.upper = AB_COST_LIMIT};
  AB_TRY(ab_equal_weight_optimum(tree, &optimum));
  if (optimum == AB_UNKNOWN || tree->n <= PROVED_RANKING_SIZE)
    AB_TRY(ab_pool_finish(&scratch, consult_oracle(&scratch, tree, budget, truth)));
  if (optimum != AB_UNKNOWN)
    ab_truth_settle(truth, "the ranking gives", optimum);
  truth->compared =
      ab_reference_effort(tree) <= (quick ? QUICK_REFERENCE_EFFORT : REFERENCE_EFFORT);
  if (!truth->compared && tree->n <= ALWAYS_COMPARED)
    report_oracle_fault(truth, "the reference oracle refused it, at a count of", truth->upper,
                        ab_reference_effort(tree));
  if (truth->compared) {
    AB_TRY(ab_reference_optimum(tree, &optimum));
    ab_truth_settle(truth, "the reference oracle finds", optimum);
  }
  return AB_OK;
}
