#include "harness/claims/exact.h"

#include <gmp.h>
#include <mpfr.h>
#include <stdlib.h>

enum { PRECISION = 256, MOST_BITS = 1 << 15, HIGHEST_ROOT = 64 };

static const char too_large[] = "a number in it is too large";
static const char undefined_power[] = "it takes a root or a power that is undefined";

typedef struct {
  mpq_t end[2]; /* the lower, then the upper */
} interval;

static void set_decimal(mpq_t out, int64_t digits, int exponent) {
  mpz_ui_pow_ui(mpq_denref(out), 10, (unsigned long)abs(exponent));
  mpz_set_si(mpq_numref(out), digits);
  if (exponent > 0) {
    mpz_mul(mpq_numref(out), mpq_numref(out), mpq_denref(out));
    mpz_set_ui(mpq_denref(out), 1);
  }
  mpq_canonicalize(out);
}

static size_t bits_of(const mpq_t x) {
  return mpz_sizeinbase(mpq_numref(x), 2) + mpz_sizeinbase(mpq_denref(x), 2);
}

static bool holds_zero(const interval *x) {
  return mpq_sgn(x->end[0]) <= 0 && mpq_sgn(x->end[1]) >= 0;
}

static bool is_whole_point(const interval *x) {
  return mpq_equal(x->end[0], x->end[1]) && !mpz_cmp_ui(mpq_denref(x->end[0]), 1);
}

/* False if the power is irrational, or too long to write out. */
static bool exact_power(mpq_t out, const mpq_t base, const mpq_t exponent) {
  if (mpz_cmp_ui(mpq_denref(exponent), HIGHEST_ROOT) > 0 ||
      mpz_cmpabs_ui(mpq_numref(exponent), MOST_BITS / bits_of(base)) > 0)
    return false;
  const unsigned long root = mpz_get_ui(mpq_denref(exponent));
  if (!mpz_root(mpq_numref(out), mpq_numref(base), root) ||
      !mpz_root(mpq_denref(out), mpq_denref(base), root))
    return false;
  mpz_pow_ui(mpq_numref(out), mpq_numref(out), mpz_get_ui(mpq_numref(exponent)));
  mpz_pow_ui(mpq_denref(out), mpq_denref(out), mpz_get_ui(mpq_numref(exponent)));
  if (mpq_sgn(exponent) < 0)
    mpq_inv(out, out);
  return true;
}

/* A logarithm or a power, rounded up or down. Each operand is rounded the way that moves the result
 * so. */
static bool approximate(ab_operation operation, mpq_t out, const mpq_t x, const mpq_t y, bool up) {
  MPFR_DECL_INIT(result, PRECISION);
  MPFR_DECL_INIT(exponent, PRECISION);
  const mpfr_rnd_t way = up ? MPFR_RNDU : MPFR_RNDD;
  const mpfr_rnd_t other_way = up ? MPFR_RNDD : MPFR_RNDU;
  mpfr_set_q(result, x, operation == AB_POWER && mpq_sgn(y) < 0 ? other_way : way);
  if (operation == AB_POWER) {
    mpfr_set_q(exponent, y, mpfr_cmp_ui(result, 1) < 0 ? other_way : way);
    mpfr_pow(result, result, exponent, way);
  } else {
    (operation == AB_LOG2 ? mpfr_log2 : mpfr_log)(result, result, way);
  }
  const bool fits =
      mpfr_zero_p(result) || (mpfr_number_p(result) && labs(mpfr_get_exp(result)) < MOST_BITS);
  if (fits)
    mpfr_get_q(out, result);
  return fits;
}

static const char *at_corner(ab_operation operation, mpq_t out, const mpq_t x, const mpq_t y,
                             bool up) {
  if (operation != AB_POWER)
    (operation == AB_MULTIPLY ? mpq_mul : mpq_div)(out, x, y);
  else if (!exact_power(out, x, y) && (mpq_sgn(x) < 0 || !approximate(operation, out, x, y, up)))
    return too_large;
  return NULL;
}

/* These operations are monotone in each operand, so their extremes lie at the corners. The one
 * exception is a power of an interval around 0. */
static const char *over_corners(ab_operation operation, interval *out, const interval *x,
                                const interval *y, mpq_t corner) {
  if (operation == AB_DIVIDE && holds_zero(y))
    return "it divides by zero";
  if (operation == AB_POWER &&
      ((mpq_sgn(x->end[0]) < 0 && !is_whole_point(y)) || (holds_zero(x) && mpq_sgn(y->end[0]) < 0)))
    return undefined_power;
  for (int up = 0; up < 2; up++)
    for (int i = 0; i < 4; i++) {
      if ((i / 2 && mpq_equal(x->end[0], x->end[1])) || (i % 2 && mpq_equal(y->end[0], y->end[1])))
        continue;
      if (at_corner(operation, corner, x->end[i / 2], y->end[i % 2], up))
        return too_large;
      if (!i || (mpq_cmp(corner, out->end[up]) > 0) == up)
        mpq_set(out->end[up], corner);
    }
  if (operation == AB_POWER && holds_zero(x) && mpq_sgn(y->end[0]) > 0 && mpq_sgn(out->end[0]) > 0)
    mpq_set_ui(out->end[0], 0, 1);
  return NULL;
}

static const char *at_end(ab_operation operation, mpq_t out, const interval *x, const interval *y,
                          int up) {
  switch (operation) {
  case AB_NEGATE:
    mpq_neg(out, x->end[!up]);
    return NULL;
  case AB_LOG2:
  case AB_LN:
    if (mpq_sgn(x->end[up]) <= 0)
      return "it takes the logarithm of 0 or less";
    return approximate(operation, out, x->end[up], x->end[up], up) ? NULL : too_large;
  case AB_CEIL:
  case AB_FLOOR:
    (operation == AB_CEIL ? mpz_cdiv_q : mpz_fdiv_q)(mpq_numref(out), mpq_numref(x->end[up]),
                                                     mpq_denref(x->end[up]));
    mpz_set_ui(mpq_denref(out), 1);
    return NULL;
  case AB_ADD:
    mpq_add(out, x->end[up], y->end[up]);
    return NULL;
  case AB_SUBTRACT:
    mpq_sub(out, x->end[up], y->end[!up]);
    return NULL;
  default:
    mpq_set(out, (mpq_cmp(x->end[up], y->end[up]) < 0) == (operation == AB_MINIMUM) ? x->end[up]
                                                                                    : y->end[up]);
    return NULL;
  }
}

/* The result takes the place of x[0]. x[1] is the other operand, and it and x[2] are used up. */
static const char *operate(ab_operation operation, interval *x, mpq_t spare) {
  const char *trouble = NULL;
  if (operation == AB_SQRT) {
    mpq_set_ui(x[1].end[0], 1, 2);
    mpq_set_ui(x[1].end[1], 1, 2);
    operation = AB_POWER;
  }
  if (operation >= AB_MULTIPLY && operation <= AB_POWER)
    trouble = over_corners(operation, x + 2, x, x + 1, spare);
  else if (!(trouble = at_end(operation, x[2].end[0], x, x + 1, 0)))
    trouble = at_end(operation, x[2].end[1], x, x + 1, 1);
  for (int up = 0; up < 2 && !trouble; up++) {
    mpq_swap(x->end[up], x[2].end[up]);
    trouble = bits_of(x->end[up]) > 2 * (size_t)MOST_BITS ? too_large : NULL;
  }
  return trouble;
}

static void load(const ab_formula_step *step, const ab_facts *facts, interval *x) {
  const ab_variable v = step->variable;
  const ab_decimal *number = &step->number;
  for (int up = 0; up < 2; up++)
    if (step->operation == AB_NUMBER)
      set_decimal(x->end[up], number->negative ? -number->digits : number->digits,
                  number->exponent);
    else
      set_decimal(x->end[up], v == AB_OPT && !up ? facts->least_opt : facts->value[v],
                  v == AB_OPT || v == AB_WMAX || v == AB_WSUM ? -facts->scale : 0);
}

static ab_cost whole_units(mpq_t x, int scale, mpq_t spare) {
  set_decimal(spare, 1, scale);
  mpq_mul(spare, spare, x);
  mpz_fdiv_q(mpq_numref(x), mpq_numref(spare), mpq_denref(spare));
  return mpq_sgn(spare) < 0                             ? -1
         : mpz_cmp_si(mpq_numref(x), AB_COST_LIMIT) > 0 ? AB_COST_LIMIT
                                                        : mpz_get_si(mpq_numref(x));
}

ab_allowed_cost ab_formula_evaluate(const ab_formula *formula, const ab_facts *facts) {
  interval stack[AB_FORMULA_STEPS + 4];
  ab_allowed_cost allowed = {-1, AB_COST_LIMIT, NULL};
  mpq_t spare;
  int ready = 0;
  mpq_init(spare);
  for (int i = 0, top = -1; i < formula->count && !allowed.trouble; i++) {
    const ab_formula_step *step = &formula->steps[i];
    top += step->operation <= AB_VARIABLE ? 1 : -(step->operation >= AB_ADD);
    for (; ready < top + 3; ready++)
      mpq_inits(stack[ready].end[0], stack[ready].end[1], NULL);
    if (step->operation <= AB_VARIABLE)
      load(step, facts, &stack[top]);
    else
      allowed.trouble = operate(step->operation, &stack[top], spare);
  }
  if (ready && !allowed.trouble) {
    allowed.surely_allowed = whole_units(stack->end[0], facts->scale, spare);
    allowed.perhaps_allowed = whole_units(stack->end[1], facts->scale, spare);
  }
  while (ready--)
    mpq_clears(stack[ready].end[0], stack[ready].end[1], NULL);
  mpq_clear(spare);
  return allowed;
}

ab_status ab_formula_check(const char *claim, const char *parameters, ab_error *error) {
  static const ab_facts samples[] = {{{3, 3, 2, 5, 2, 1}, 3, 0},
                                     {{70, 20, 50, 300, 5, 7}, 70, 0},
                                     {{4000, 100000, 900, 9000000, 300, 200}, 4000, 0}};
  ab_formula formula;
  const char *trouble = NULL;
  AB_TRY(ab_formula_parse(claim, parameters, &formula, error));
  for (int i = 0; i < AB_COUNT(samples); i++)
    if (!(trouble = ab_formula_evaluate(&formula, &samples[i]).trouble))
      return AB_OK;
  return AB_FAIL(error, AB_BAD_INPUT, "--claim '%.200s' has no value: %s", claim, trouble);
}
