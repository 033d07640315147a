/* A planned suite and one of its cases, as plain data. */
#ifndef AB_HARNESS_SUITE_PLAN_H
#define AB_HARNESS_SUITE_PLAN_H

#include "harness/judge/case.h"
#include "harness/trees/generate.h"

enum { AB_PART_LIMIT = 16, AB_SUBJECT_LIMIT = 32 };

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
  ab_scope scope;
  bool paths_only, equal_weights_only;
  bool has_outsider;
  bool has_slow_outsider; /* one that cannot be called directly */
  int largest_instance;   /* vertices after the reduction */
  int64_t most_subtrees;  /* 0 for any number */

  ab_trees shapes;
  ab_instances regressions;
} ab_suite;

typedef struct {
  int64_t index;
  int part;
  ab_instance instance;
  char family[64];      /* a shape, a blank and a weighting */
  ab_subjects subjects; /* those that take it, with their parameters for this case */
  bool at_guarantee;    /* the tree was made for qptas-theorem at its default eps */
  bool is_stretch;      /* it is far above the usual sizes, so an undecided outcome is dropped */
  bool was_tried;       /* in making it, so it must be judged whatever the time */
  ab_judge_options options;
} ab_case;

#endif
