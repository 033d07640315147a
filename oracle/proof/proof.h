/* A proof of a lower bound, as plain data. The rule and the file format are in docs/oracle.md. */
#ifndef AB_ORACLE_PROOF_PROOF_H
#define AB_ORACLE_PROOF_PROOF_H

#include "core/instance.h"
#include "core/text.h"

/* "The smallest subtree that holds these ends needs at least `bound`." */
typedef struct {
  ab_cost bound;
  int first_end, end_count;         /* in `numbers`: vertices */
  int first_premise, premise_count; /* in `numbers`: earlier lemmas, from 0 */
  int line;                         /* in the file it was read from */
} ab_lemma;

/* It proves the bound of its last lemma, or 0 if it has none. */
typedef struct {
  AB_LIST(ab_lemma) lemmas;
  ab_ints numbers;
} ab_proof;

/* Checks every lemma against the tree and trusts nothing else. AB_BAD_INPUT is a rejection. */
ab_status ab_proof_check(const ab_tree *tree, const ab_proof *proof, const char *label,
                         ab_cost *bound, ab_error *error);

/* AB_BAD_INPUT unless the text is a whole proof that speaks of this instance's vertices. */
ab_status ab_proof_read(ab_pool *pool, const ab_instance *instance, const char *label,
                        const char *text, size_t length, ab_proof *proof, ab_error *error);

ab_status ab_proof_write(const ab_instance *instance, const ab_proof *proof, ab_text *out);

#endif
