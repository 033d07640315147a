/* Canonical xxHash values of weighted trees. They are stored, so they must never change: the
 * definition is in db/README.md. */
#ifndef AB_CORE_HASH_H
#define AB_CORE_HASH_H

#include "core/tree.h"

/* Equal for trees that are isomorphic as rooted weighted trees. O(n log n). */
ab_status ab_hash_rooted(const ab_tree *tree, uint64_t *hash);

/* Equal for isomorphic weighted trees, whatever their roots. */
ab_status ab_hash_unrooted(const ab_tree *tree, uint64_t *hash);

/* XXH3 of the values as little-endian bytes. Overwrites them. */
uint64_t ab_hash_words(int64_t *words, int count);

/* Mixes more into a hash. */
uint64_t ab_hash_bytes(uint64_t hash, const void *bytes, size_t length);
uint64_t ab_hash_text(uint64_t hash, const char *text);

#endif
