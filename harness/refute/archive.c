#include "harness/refute/archive.h"

#include <errno.h>
#include <string.h>
#include <sys/mman.h>

void *ab_shared_memory(size_t bytes) {
  void *memory = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  return memory == MAP_FAILED ? NULL : memory;
}

ab_archive *ab_archive_create(int max_n) {
  size_t vertices = 0;
  for (int size = 0; size < max_n; vertices += (size_t)size * AB_DEGREE_CLASSES)
    size = ab_size_rung(size + 1);
  const size_t bytes = sizeof(ab_archive) + vertices * (sizeof(ab_cost) + sizeof(int));
  ab_archive *archive = ab_shared_memory(bytes);
  if (!archive)
    return NULL;
  archive->bytes = bytes;
  ab_cost *weights = (ab_cost *)(archive + 1);
  int *parents = (int *)(weights + vertices);
  for (int size = 0; size < max_n;) {
    ab_rung *rung = &archive->rungs[archive->rung_count++];
    rung->size = size = ab_size_rung(size + 1);
    for (int i = 0; i < AB_DEGREE_CLASSES; i++, weights += size, parents += size)
      rung->niches[i] = (ab_niche){.parent = parents, .weight = weights};
  }
  /* A worker may be killed while it holds the lock. */
  pthread_mutexattr_t kind;
  pthread_mutexattr_init(&kind);
  pthread_mutexattr_setpshared(&kind, PTHREAD_PROCESS_SHARED);
  pthread_mutexattr_setrobust(&kind, PTHREAD_MUTEX_ROBUST);
  pthread_mutex_init(&archive->lock, &kind);
  pthread_mutexattr_destroy(&kind);
  return archive;
}

void ab_archive_destroy(ab_archive *archive) {
  if (archive)
    munmap(archive, archive->bytes);
}

void ab_archive_lock(ab_archive *archive) {
  if (pthread_mutex_lock(&archive->lock) == EOWNERDEAD)
    pthread_mutex_consistent(&archive->lock);
}

void ab_archive_unlock(ab_archive *archive) {
  pthread_mutex_unlock(&archive->lock);
}

static int degree_class(const ab_tree *tree) {
  int most = 0;
  for (int v = 0; v < tree->n; v++)
    most = AB_MAX(most, ab_tree_degree(tree, v));
  return most <= 2 ? 0 : AB_MIN(ab_floor_log2(most), AB_DEGREE_CLASSES - 1);
}

double ab_archive_bar(const ab_archive *archive, const ab_tree *tree) {
  return archive->rungs[ab_rung_index(tree->n)].niches[degree_class(tree)].score;
}

void ab_archive_offer(ab_archive *archive, const ab_tree *tree, double score) {
  ab_rung *rung = &archive->rungs[ab_rung_index(tree->n)];
  ab_niche *niche = &rung->niches[degree_class(tree)];
  if (score <= niche->score)
    return;
  ab_archive_lock(archive);
  if (score > niche->score) {
    niche->score = 0; /* lest a kill leave half a tree */
    niche->n = tree->n;
    memcpy(niche->parent, tree->parent, (size_t)tree->n * sizeof *tree->parent);
    memcpy(niche->weight, tree->weight, (size_t)tree->n * sizeof *tree->weight);
    niche->score = score;
    rung->best = AB_MAX(rung->best, score);
  }
  ab_archive_unlock(archive);
}

ab_status ab_archive_take(ab_pool *pool, ab_archive *archive, int rung, int niche, ab_tree *tree,
                          double *score) {
  const ab_niche *niches = archive->rungs[rung].niches;
  ab_archive_lock(archive);
  const ab_niche *taken = &niches[AB_MAX(niche, 0)];
  for (int i = 1; niche == AB_NONE && i < AB_DEGREE_CLASSES; i++)
    taken = niches[i].score > taken->score ? &niches[i] : taken;
  *score = taken->score;
  tree->n = 0;
  const ab_status status =
      *score > 0 ? ab_tree_build(pool, taken->n, taken->parent, taken->weight, tree, NULL) : AB_OK;
  ab_archive_unlock(archive);
  return status;
}
