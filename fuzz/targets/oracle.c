/* The fast oracle against the reference, with and without limits. */
#include "fuzz/codec.h"
#include "fuzz/targets.h"
#include "oracle/exact/exact.h"
#include "oracle/reference.h"

enum { REFERENCE_EFFORT = 20000 };

void ab_fuzz_oracle(const ab_fuzz_run *run) {
  ab_fuzz_input input;
  ab_instance instance;
  ab_fuzz_require(ab_fuzz_decode(run->pool, run->data, run->size, AB_NARROW_VERTICES, &input));
  ab_fuzz_require(ab_fuzz_instance(run->pool, &input, &instance));
  const ab_tree *tree = &instance.tree;
  const bool limited = input.header[0] >= 128;
  ab_budget budget = {.work_limit = limited ? 100 * input.header[2] : 0,
                      .memory_limit = input.header[0] >= 224 ? 200 * (size_t)input.header[1] : 0};
  ab_exact exact;
  ab_error error;
  ab_cost proved = 0;
  ab_cost replayed = 0;
  ab_fuzz_require(ab_exact_solve(run->pool, tree, (ab_exact_goal){0}, &budget, &exact));
  ab_fuzz_require(ab_replayed_cost(tree, exact.order, &replayed));
  if (ab_proof_check(tree, &exact.proof, "proof", &proved, &error) != AB_OK)
    ab_fuzz_abort("%s", error.message);
  ab_cost optimum = proved;
  if (ab_reference_effort(tree) <= REFERENCE_EFFORT)
    ab_fuzz_require(ab_reference_optimum(tree, &optimum));
  if (proved != exact.lower_bound || replayed != exact.cost || proved > optimum ||
      optimum > replayed || (!limited && proved != replayed))
    ab_fuzz_abort("the oracle says %lld to %lld; proved %lld, replayed %lld, reference %lld",
                  (long long)exact.lower_bound, (long long)exact.cost, (long long)proved,
                  (long long)replayed, (long long)optimum);
}
