/* The worst trees so far, in memory that all workers share. */
#ifndef AB_HARNESS_REFUTE_ARCHIVE_H
#define AB_HARNESS_REFUTE_ARCHIVE_H

#include "harness/refute/plan.h"

#include <pthread.h>

/* One tree for each size would lose the paths to the stars, or the reverse. */
enum { AB_DEGREE_CLASSES = 5, AB_RUNG_LIMIT = 64 };

typedef struct {
  double score; /* 0 while it is empty */
  int n;
  int *parent;
  ab_cost *weight;
} ab_niche;

typedef struct {
  int size; /* see ab_size_rung */
  ab_niche niches[AB_DEGREE_CLASSES];
  double best;
  double published; /* the score when a record was last judged */
} ab_rung;

typedef struct {
  pthread_mutex_t lock;
  size_t bytes;
  int rung_count;
  ab_rung rungs[AB_RUNG_LIMIT];
} ab_archive;

/* Zeroed memory that child processes share, or NULL. munmap frees it. */
void *ab_shared_memory(size_t bytes);

/* NULL without memory. */
ab_archive *ab_archive_create(int max_n);
void ab_archive_destroy(ab_archive *archive);

void ab_archive_lock(ab_archive *archive);
void ab_archive_unlock(ab_archive *archive);

/* The score that a tree must beat to be kept. */
double ab_archive_bar(const ab_archive *archive, const ab_tree *tree);

void ab_archive_offer(ab_archive *archive, const ab_tree *tree, double score);

/* Copies out the tree of one niche or, for AB_NONE, the best of the rung. Its `n` is 0 if there is
 * none. */
ab_status ab_archive_take(ab_pool *pool, ab_archive *archive, int rung, int niche, ab_tree *tree,
                          double *score);

#endif
