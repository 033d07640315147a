/* A suite is a numbered list of cases, each a function of the settings and its number alone. That
 * is what makes sharding, resuming and running in parallel change nothing.
 *
 * The list is made of rounds, and each round takes a few cases from every part, so a run that is
 * cut short has still met every kind. The first round takes one from each. */
#ifndef AB_HARNESS_SUITE_SUITE_H
#define AB_HARNESS_SUITE_SUITE_H

#include "harness/judge/judge.h"
#include "harness/trees/generate.h"

enum { AB_PART_LIMIT = 12 };

typedef struct {
  bool nightly;
  uint64_t seed;
  int min_n, max_n; /* 0 for the default */
  int64_t rounds;   /* 0 for the default */
  bool open_ended;  /* a nightly suite then goes on until its time is up */
  const char *only_part;
  ab_subjects subjects;
} ab_suite_settings;

typedef struct ab_part_kind ab_part_kind;

typedef struct {
  const ab_part_kind *kind;
  const char *name;
  int min_n, max_n;
  int64_t total; /* of an exhaustive part; else 0 */
} ab_part;

typedef AB_LIST(ab_instance) ab_instances;

typedef struct {
  ab_suite_settings settings;
  ab_part parts[AB_PART_LIMIT];
  int part_count;
  int64_t rounds;

  /* What the subjects can take. */
  bool paths_only, equal_weights_only;
  int largest_instance;  /* vertices after the reduction */
  int64_t most_subtrees; /* 0 for any number */

  ab_trees shapes;
  ab_instances regressions;
} ab_suite;

ab_status ab_suite_plan(ab_pool *pool, const ab_suite_settings *settings, ab_suite *suite,
                        ab_error *error);

/* The number of cases in the first `rounds` rounds, and of those from one part. */
int64_t ab_suite_length(const ab_suite *suite, int64_t rounds);
int64_t ab_suite_part_length(const ab_suite *suite, int part, int64_t rounds);

/* The part of a case, and its number within that part. */
int ab_suite_locate(const ab_suite *suite, int64_t index, int64_t *number);

typedef struct {
  int64_t index;
  int part;
  ab_instance instance;
  ab_subjects subjects; /* those that take it, with their parameters for this case */
  ab_judge_options options;
} ab_case;

/* `base` supplies the isolation and the interrupt. */
ab_status ab_suite_case(ab_pool *pool, const ab_suite *suite, int64_t index,
                        const ab_judge_options *base, ab_case *made, ab_error *error);

#endif
