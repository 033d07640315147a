/* A formula's value, with no rounding that could change a verdict. Every value is an interval of
 * rationals. It is a single point for as long as the optimum is known and all is rational. */
#ifndef AB_HARNESS_CLAIMS_EXACT_H
#define AB_HARNESS_CLAIMS_EXACT_H

#include "harness/claims/formula.h"

/* Both ends are in units, rounded down, and cut to the range from -1 to AB_COST_LIMIT. */
typedef struct {
  ab_cost surely_allowed, perhaps_allowed;
  const char *trouble; /* why it has no value, or NULL */
} ab_allowed_cost;

ab_allowed_cost ab_formula_evaluate(const ab_formula *formula, const ab_facts *facts);

/* Parses a claim, and refuses one that has no value on any of a few trees. */
ab_status ab_formula_check(const char *claim, const char *parameters, ab_error *error);

#endif
