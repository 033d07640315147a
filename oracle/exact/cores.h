/* The lower bounds found so far. A core is a subtree that alone needs some cost, so it bounds every
 * set of candidates that contains it. */
#ifndef AB_ORACLE_EXACT_CORES_H
#define AB_ORACLE_EXACT_CORES_H

#include "oracle/proof/proof.h"

typedef struct {
  ab_cost bound;
  int top, last;  /* its first and last vertex */
  int first_word; /* in `words`: its vertices as bits, from the word that holds `top` */
  int size;
  int id;
  int premise_end; /* in `premises`; they begin where the previous core's end */
} ab_core;

typedef struct {
  AB_LIST(ab_core) cores;
  AB_LIST(uint64_t) words;
  ab_ints premises;
} ab_core_store;

static inline bool ab_core_has(const ab_core_store *store, const ab_core *core, int v) {
  return v >= core->top && v <= core->last &&
         store->words.at[core->first_word + v / 64 - core->top / 64] >> v % 64 & 1;
}

/* Describes a set of vertices, ascending, without storing it. Valid until the next core is made. */
bool ab_core_sketch(ab_pool *pool, ab_core_store *store, const int *vertices, int count,
                    ab_core *core);

/* Stores the core on `vertices`, ascending. Returns its number, or AB_NONE without memory. */
int ab_core_add(ab_pool *pool, ab_core_store *store, ab_cost bound, const int *vertices, int count,
                const int *premises, int premise_count);

static inline int ab_core_word_count(const ab_core *core) {
  return core->last / 64 - core->top / 64 + 1;
}

static inline bool ab_core_inside(const ab_core_store *store, const ab_core *inner,
                                  const ab_core *outer) {
  if ((inner->size > outer->size) | (inner->top < outer->top) | (inner->last > outer->last))
    return false;
  const uint64_t *words = store->words.at + inner->first_word;
  const uint64_t *around = store->words.at + outer->first_word + inner->top / 64 - outer->top / 64;
  for (int i = 0; i < ab_core_word_count(inner); i++)
    if (words[i] & ~around[i])
      return false;
  return true;
}

/* The lemmas that `goal` rests on, and no others. None for AB_NONE. */
ab_status ab_core_proof(ab_pool *pool, const ab_core_store *store, const ab_tree *tree, int goal,
                        av_proof *proof);

#endif
