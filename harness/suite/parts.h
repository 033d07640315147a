/* The parts that suites are made of. */
#ifndef AB_HARNESS_SUITE_PARTS_H
#define AB_HARNESS_SUITE_PARTS_H

#include "harness/suite/suite.h"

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

/* The parameters that a subject runs with on this tree, drawn where the user gave none. False if
 * the subject sits this tree out. */
bool ab_vary_subject(const ab_instance *instance, int64_t work_limit, ab_random *random,
                     ab_subject *subject);

/* Whether a local search has anything to push up for this subject. */
bool ab_is_searchable(const ab_subject *subject);

#endif
