#include "oracle/proof/proof.h"

#define COPY_LIST(type, list)                                                                      \
  (copy->list.at = AB_COPY(pool, type, proof->list.at, copy->list.room = proof->list.count))

ab_status ab_proof_copy(ab_pool *pool, const av_proof *proof, av_proof *copy) {
  *copy = *proof;
  return COPY_LIST(av_lemma, lemmas) && COPY_LIST(int, numbers) && COPY_LIST(char, groups) &&
                 COPY_LIST(int, first_group) && COPY_LIST(av_price, prices)
             ? AB_OK
             : AB_NO_MEMORY;
}
