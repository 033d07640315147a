/* Writes proofs and certificates, and puts them to the checker in oracle/verify. */
#ifndef AB_ORACLE_PROOF_PROOF_H
#define AB_ORACLE_PROOF_PROOF_H

#include "core/budget.h"
#include "core/instance.h"
#include "core/text.h"
#include "oracle/verify/verify.h"

static inline bool ab_proof_is_empty(const av_proof *proof) {
  return !proof->rule && !proof->lemmas.count;
}

/* Checks every step against the tree and trusts nothing else. AB_BAD_INPUT is a rejection. */
ab_status ab_proof_check(const ab_tree *tree, const av_proof *proof, const char *label,
                         ab_cost *bound, ab_error *error);

/* AB_BAD_INPUT unless the text is a whole proof that speaks of this instance's vertices. */
ab_status ab_proof_read(ab_pool *pool, const ab_instance *instance, const char *label,
                        const char *text, size_t length, av_proof *proof, ab_error *error);

/* The slots that a path needs, by the checker's own table. AB_LIMIT when the budget ends. */
ab_status ab_measure_spine(const ab_tree *tree, const av_proof *proof, ab_budget *budget,
                           int *slots);

ab_status ab_proof_copy(ab_pool *pool, const av_proof *proof, av_proof *copy);

/* Lemmas are written in format 1, which every release reads. */
ab_status ab_proof_write(const ab_instance *instance, const av_proof *proof, ab_text *out);

/* The strategy must have a valid search tree, and its cost. */
ab_status ab_certificate_write(const ab_instance *instance, const ab_strategy *strategy,
                               const av_proof *proof, ab_text *out);

typedef struct {
  ab_tree tree;
  ab_model model;
  ab_cost lower, upper;
} ab_certified;

/* What arbisect-verify would make of the text. AB_BAD_INPUT is any refusal. */
ab_status ab_certificate_check(ab_pool *pool, const ab_text *text, ab_budget *budget,
                               ab_certified *certified, ab_error *error);

#endif
