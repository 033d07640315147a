/* The parts that suites are made of. */
#ifndef AB_HARNESS_SUITE_PARTS_H
#define AB_HARNESS_SUITE_PARTS_H

#include "harness/suite/plan.h"

typedef struct {
  int cases, rounds; /* so many cases every so many rounds */
  int max_n;
} ab_part_share;

/* What a part is given to make one case from. */
typedef struct {
  ab_pool *pool;
  const ab_suite *suite;
  const ab_part *part;
  int64_t number;
  ab_random random;
  ab_case *made;
  ab_error *error;
} ab_draw;

struct ab_part_kind {
  const char *name;
  int min_n;
  ab_part_share quick, nightly;
  int64_t (*count)(const ab_suite *suite, const ab_part *part); /* NULL unless exhaustive */
  ab_status (*make)(ab_draw *draw);                             /* sets the instance */
};

int ab_part_kind_count(void);
const ab_part_kind *ab_part_kind_at(int index);

#endif
