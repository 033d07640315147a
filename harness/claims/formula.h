/* A bound that the user states, such as `cost <= opt + wmax` or `ratio=2*sqrt(log2(n))`. */
#ifndef AB_HARNESS_CLAIMS_FORMULA_H
#define AB_HARNESS_CLAIMS_FORMULA_H

#include "core/decimal.h"
#include "core/tree.h"

typedef enum {
  AB_OPT,
  AB_SIZE,
  AB_WMAX,
  AB_WSUM,
  AB_DEGREE,
  AB_DEPTH,
  AB_VARIABLE_COUNT
} ab_variable;

typedef enum {
  AB_NUMBER,
  AB_VARIABLE,
  AB_NEGATE,
  AB_SQRT,
  AB_LOG2,
  AB_LN,
  AB_CEIL,
  AB_FLOOR,
  /* These take two operands. */
  AB_ADD,
  AB_SUBTRACT,
  AB_MULTIPLY,
  AB_DIVIDE,
  AB_POWER,
  AB_MINIMUM,
  AB_MAXIMUM
} ab_operation;

typedef struct {
  ab_operation operation;
  ab_variable variable;
  ab_decimal number;
  double estimate; /* of the number */
} ab_formula_step;

enum { AB_FORMULA_STEPS = 200 };

/* The bound on the cost, in postfix order. Plain data. */
typedef struct {
  int count;
  unsigned variables; /* a bit for each that the user wrote */
  bool is_ratio;
  ab_formula_step steps[AB_FORMULA_STEPS + 2];
} ab_formula;

/* Whether a claim begins as a formula does. */
bool ab_is_formula(const char *claim);

/* `parameters` is NAME=VALUE between blanks, or NULL. A claim may end in ",certified". The error
 * points at the place. */
ab_status ab_formula_parse(const char *claim, const char *parameters, ab_formula *formula,
                           ab_error *error);

/* The length of the name that starts the text, or 0. */
size_t ab_name_length(const char *text);

/* What the variables stand for. Costs and weights count units of 10^-scale. */
typedef struct {
  int64_t value[AB_VARIABLE_COUNT];
  ab_cost least_opt; /* `value` has the greatest */
  int scale;
} ab_facts;

/* All but the optimum. */
ab_facts ab_facts_of(const ab_formula *formula, const ab_tree *tree, int scale);

/* For display and for steering a search, in units. It is NaN where the formula is undefined. */
double ab_formula_estimate(const ab_formula *formula, const ab_facts *facts, double opt);

#endif
