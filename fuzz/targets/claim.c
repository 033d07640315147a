/* A claim is refused or evaluated. Its exact value lies within what a wider optimum gives. */
#include "fuzz/targets.h"
#include "harness/claims/exact.h"

void ab_fuzz_claim(const ab_fuzz_run *run) {
  const char *text = ab_pool_string(run->pool, (const char *)run->data, run->size);
  ab_facts facts = {{40, 32, 25, 310, 4, 6}, 40, 1};
  ab_formula formula;
  ab_error error;
  if (!text || ab_formula_parse(text, "eps=0.1 k=-3 name=x", &formula, &error) != AB_OK)
    return;
  const ab_allowed_cost point = ab_formula_evaluate(&formula, &facts);
  (void)ab_formula_estimate(&formula, &facts, 40);
  facts.least_opt = 7;
  facts.value[AB_OPT] = 90;
  const ab_allowed_cost wide = ab_formula_evaluate(&formula, &facts);
  if (point.surely_allowed > point.perhaps_allowed ||
      (!point.trouble && (wide.surely_allowed > point.perhaps_allowed ||
                          wide.perhaps_allowed < point.surely_allowed)))
    ab_fuzz_abort("the intervals do not nest");
}
