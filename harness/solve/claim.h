/* What a subject promises about its cost. */
#ifndef AB_HARNESS_SOLVE_CLAIM_H
#define AB_HARNESS_SOLVE_CLAIM_H

#include "core/decimal.h"
#include "solver/solver.h"

typedef enum {
  AB_CLAIM_VALID,
  AB_CLAIM_EXACT,
  AB_CLAIM_RATIO,
  AB_CLAIM_SQRTLOG,
  AB_CLAIM_FORMULA,
  /* Only algorithms make the rest. */
  AB_CLAIM_EPS,
  AB_CLAIM_THEOREM,
  AB_CLAIM_LOG,
  AB_CLAIM_CERTIFIED
} ab_claim_kind;

typedef struct {
  ab_claim_kind kind;
  ab_ratio ratio;      /* for AB_CLAIM_RATIO */
  bool certified;      /* what its answer says under "lower_bound" and "optimal" is true */
  const char *formula; /* the whole text, for AB_CLAIM_FORMULA */
} ab_claim;

/* cost <= ratio * OPT + extra. A zero denominator means that nothing is promised. */
typedef struct {
  ab_ratio ratio;
  ab_wide extra;
} ab_bound;

/* valid, exact, ratio=R with R >= 1, sqrtlog, or what begins like a formula; each may end in
 * ",certified", which also stands alone. The text must outlive the claim. */
bool ab_claim_parse(const char *text, ab_claim *claim);
ab_numeral ab_claim_text(ab_claim claim);

/* The bound on this tree, unless it is a formula. Of the run, only what the claim leaves to the
 * subject is read: its choice of c and L, or the ratio that it certified. */
ab_bound ab_claim_bound(ab_claim claim, const ab_tree *tree, const ab_parameters *parameters,
                        const ab_trace *trace, const ab_strategy *strategy);

/* The recursion's k and its greatest depth H, for n vertices. */
int ab_recursion_k(int n);
int ab_recursion_depth(int n);

/* The recursion's inequality for `depth` levels and a (1 + eps)-approximate Solve. */
ab_bound ab_recursion_bound(const ab_tree *tree, int depth, ab_ratio eps);

#endif
