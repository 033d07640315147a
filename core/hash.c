#include "core/hash.h"

#include <endian.h>
#include <string.h>
#include <xxhash.h>

uint64_t ab_hash_words(int64_t *words, int count) {
  for (int i = 0; i < count; i++)
    words[i] = (int64_t)htole64((uint64_t)words[i]);
  return XXH3_64bits(words, (size_t)count * sizeof *words);
}

/* Hashes the tree as hung from `root` without building that tree: only the vertices between the two
 * roots see their neighbours change sides, and they are done last, from the top down. */
static ab_status hash_from(const ab_tree *tree, int root, uint64_t *result) {
  ab_pool scratch = {0};
  int64_t *hash = AB_NEW(&scratch, int64_t, tree->n);
  int64_t *words = AB_NEW(&scratch, int64_t, tree->n);
  ab_keyed *below = AB_NEW(&scratch, ab_keyed, tree->n);
  if (!hash || !words || !below)
    return ab_pool_finish(&scratch, AB_NO_MEMORY);
  for (int step = 0; step < 2 * tree->n; step++) {
    const bool turned = step >= tree->n;
    const int v = turned ? step - tree->n : tree->n - 1 - step;
    if (ab_tree_within(tree, v, root) != turned)
      continue;
    const int above = v == root ? AB_NONE : ab_tree_toward(tree, v, root);
    int count = 0;
    AB_EACH_NEIGHBOUR (tree, v, u)
      if (u != above)
        below[count++] = (ab_keyed){hash[u], 0};
    ab_sort_keyed(below, count);
    words[0] = tree->weight[v];
    for (int i = 0; i < count; i++)
      words[i + 1] = below[i].key;
    hash[v] = (int64_t)ab_hash_words(words, count + 1);
  }
  *result = (uint64_t)hash[root];
  return ab_pool_finish(&scratch, AB_OK);
}

ab_status ab_hash_rooted(const ab_tree *tree, uint64_t *hash) {
  return hash_from(tree, 0, hash);
}

ab_status ab_hash_unrooted(const ab_tree *tree, uint64_t *hash) {
  const int centroid = ab_tree_centroid(tree);
  AB_TRY(hash_from(tree, centroid, hash));
  AB_EACH_CHILD (tree, centroid, child)
    if (2 * tree->size[child] == tree->n) {
      uint64_t other = 0;
      AB_TRY(hash_from(tree, child, &other));
      *hash = AB_MIN(*hash, other);
    }
  return AB_OK;
}

uint64_t ab_hash_bytes(uint64_t hash, const void *bytes, size_t length) {
  return XXH3_64bits_withSeed(bytes, length, hash);
}

uint64_t ab_hash_text(uint64_t hash, const char *text) {
  return ab_hash_bytes(hash, text, strlen(text));
}
