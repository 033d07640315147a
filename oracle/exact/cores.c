#include "oracle/exact/cores.h"

bool ab_core_sketch(ab_pool *pool, ab_core_store *store, const int *vertices, int count,
                    ab_core *core) {
  *core = (ab_core){.top = vertices[0],
                    .last = vertices[count - 1],
                    .first_word = store->words.count,
                    .size = count};
  if (!AB_RESERVE(pool, store->words, ab_core_word_count(core)))
    return false;
  uint64_t *words = store->words.at + core->first_word;
  for (int i = 0; i < ab_core_word_count(core); i++)
    words[i] = 0;
  for (int i = 0; i < count; i++)
    words[vertices[i] / 64 - core->top / 64] |= 1ULL << vertices[i] % 64;
  return true;
}

int ab_core_add(ab_pool *pool, ab_core_store *store, ab_cost bound, const int *vertices, int count,
                const int *premises, int premise_count) {
  ab_core core;
  if (!ab_core_sketch(pool, store, vertices, count, &core) ||
      !AB_RESERVE(pool, store->premises, premise_count) || !AB_RESERVE(pool, store->cores, 1))
    return AB_NONE;
  store->words.count += ab_core_word_count(&core);
  for (int i = 0; i < premise_count; i++)
    store->premises.at[store->premises.count++] = premises[i];
  core.bound = bound;
  core.id = store->cores.count++;
  core.premise_end = store->premises.count;
  store->cores.at[core.id] = core;
  return core.id;
}

static int first_premise(const ab_core *core) {
  return core->id ? core[-1].premise_end : 0;
}

/* The top, and each vertex that is not followed by a child of its own. */
static bool list_ends(ab_pool *pool, const ab_core_store *store, const ab_tree *tree,
                      const ab_core *core, av_proof *proof) {
  int previous = AB_NONE;
  for (int i = 0; i < ab_core_word_count(core); i++)
    for (uint64_t word = store->words.at[core->first_word + i]; word; word &= word - 1) {
      const int v = (core->top / 64 + i) * 64 + __builtin_ctzll(word);
      if (previous != AB_NONE && (previous == core->top || tree->parent[v] != previous) &&
          !AB_PUSH(pool, proof->numbers, previous))
        return false;
      previous = v;
    }
  return AB_PUSH(pool, proof->numbers, previous);
}

ab_status ab_core_proof(ab_pool *pool, const ab_core_store *store, const ab_tree *tree, int goal,
                        av_proof *proof) {
  ab_pool scratch = {0};
  int *lemma_of = AB_NEW(&scratch, int, goal + 1); /* from 1; first just a mark */
  *proof = (av_proof){0};
  if (!lemma_of)
    return AB_NO_MEMORY;
  for (int id = goal; id >= 0; id--) {
    const ab_core *core = &store->cores.at[id];
    lemma_of[id] |= id == goal;
    for (int i = first_premise(core); i < core->premise_end && lemma_of[id]; i++)
      lemma_of[store->premises.at[i]] = 1;
  }
  for (int id = 0; id <= goal; id++) {
    const ab_core *core = &store->cores.at[id];
    if (!lemma_of[id])
      continue;
    av_lemma lemma = {.bound = core->bound, .first_end = proof->numbers.count};
    if (!list_ends(pool, store, tree, core, proof) ||
        !AB_RESERVE(pool, proof->numbers, core->premise_end - first_premise(core)))
      return ab_pool_finish(&scratch, AB_NO_MEMORY);
    lemma.end_count = proof->numbers.count - lemma.first_end;
    lemma.first_premise = proof->numbers.count;
    for (int i = first_premise(core); i < core->premise_end; i++, lemma.premise_count++)
      proof->numbers.at[proof->numbers.count++] = lemma_of[store->premises.at[i]] - 1;
    if (!AB_PUSH(pool, proof->lemmas, lemma))
      return ab_pool_finish(&scratch, AB_NO_MEMORY);
    lemma_of[id] = proof->lemmas.count;
  }
  return ab_pool_finish(&scratch, AB_OK);
}
