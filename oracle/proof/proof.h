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

typedef enum { AB_BY_LEMMAS, AB_BY_PROFILES, AB_BY_SPINE, AB_BY_HUB } ab_proof_rule;

/* What a unit of work above a height is charged at a hub. */
typedef struct {
  ab_cost height, amount;
} ab_price;

enum { AB_MOST_PRICES = 1024, AB_HIGHEST_PRICE = 1 << 30, AB_MOST_AT_A_HUB = 200000 };

/* A group is one printable character, which limits the width. */
enum {
  AB_FIRST_GROUP = '!',
  AB_WIDEST_FRONT = 94,
  AB_PROFILE_SLOTS = 4095,
  AB_SPINE_SLOTS = 65535
};

/* By lemmas, it proves the bound of the last one, or 0 if it has none. By the other rules,
 * `numbers` lists a subtree in preorder, a path, or a hub and its neighbours, and the checker
 * works out what that needs. */
typedef struct {
  AB_LIST(ab_lemma) lemmas;
  ab_ints numbers;

  ab_proof_rule rule;
  ab_cost bound, unit;
  int horizon, width;
  AB_LIST(char) groups;
  ab_ints first_group;      /* for each listed vertex: where its groups begin. They end at a zero */
  AB_LIST(ab_price) prices; /* by rising height */
} ab_proof;

static inline bool ab_proof_is_empty(const ab_proof *proof) {
  return !proof->rule && !proof->lemmas.count;
}

/* Checks every step against the tree and trusts nothing else. AB_BAD_INPUT is a rejection. */
ab_status ab_proof_check(const ab_tree *tree, const ab_proof *proof, const char *label,
                         ab_cost *bound, ab_error *error);

/* AB_BAD_INPUT unless the text is a whole proof that speaks of this instance's vertices. */
ab_status ab_proof_read(ab_pool *pool, const ab_instance *instance, const char *label,
                        const char *text, size_t length, ab_proof *proof, ab_error *error);

ab_status ab_proof_copy(ab_pool *pool, const ab_proof *proof, ab_proof *copy);

/* Lemmas are written in format 1, which every release reads. */
ab_status ab_proof_write(const ab_instance *instance, const ab_proof *proof, ab_text *out);

#endif
