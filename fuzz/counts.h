/* What a campaign's processes have done, counted in a file that they all map. */
#ifndef AB_FUZZ_COUNTS_H
#define AB_FUZZ_COUNTS_H

#include "core/text.h"

#include <stdatomic.h>

#define AB_FUZZ_COUNTS_VARIABLE "ARBISECT_FUZZ_COUNTS" /* the file's path */

enum { AB_SIZE_CLASSES = 16 };

typedef struct {
  atomic_llong mutated;      /* trees that the mutator made */
  atomic_llong has_coverage; /* a solver in a process of its own has written to its map */
  atomic_llong by_size[AB_SIZE_CLASSES]; /* executions on 1, 2, 3 to 4, 5 to 8 vertices and so on */
} ab_fuzz_counts;

/* The counts that the variable names or, without it, some that nobody reads. */
ab_fuzz_counts *ab_fuzz_shared_counts(void);

void ab_fuzz_count_execution(int n);

ab_status ab_fuzz_counts_reset(const char *path, ab_error *error);

/* Zero where there is no file. */
void ab_fuzz_counts_read(const char *path, ab_fuzz_counts *counts);

/* Such as "1: 40, 2: 310, 3-4: 2200". Nothing if there were none. */
void ab_fuzz_counts_describe(const ab_fuzz_counts *counts, ab_text *out);

#endif
