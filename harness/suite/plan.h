/* A planned suite and one of its cases, as plain data. */
#ifndef AB_HARNESS_SUITE_PLAN_H
#define AB_HARNESS_SUITE_PLAN_H

#include "harness/judge/case.h"
#include "harness/refute/search.h"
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
  ab_instances corpus; /* the user's own trees */

  bool only_searches; /* as `refute` does: nothing else but the corpus, and without end */
  struct {
    ab_objective by;
    bool is_by_given;
    ab_model model;     /* for subjects that name none */
    int64_t executions; /* for each subject; 0 for no limit */
  } search;
} ab_suite_settings;

typedef struct ab_part_kind ab_part_kind;

typedef struct {
  const ab_part_kind *kind;
  const char *name;
  int min_n, max_n;
  int64_t total; /* of an exhaustive part; else 0 */
} ab_part;

typedef struct {
  ab_suite_settings settings;
  ab_part parts[AB_PART_LIMIT];
  int part_count;
  int64_t rounds;

  /* What the subjects can take. */
  ab_scope scope;
  bool paths_only, equal_weights_only;
  bool has_outside_solver;
  bool has_slow_outside_solver; /* one that cannot be called directly */
  int largest_instance;         /* vertices after the reduction */
  int64_t most_subtrees;        /* 0 for any number */

  ab_trees shapes;
  ab_instances regressions;

  AB_LIST(ab_search) searches;
  /* If above 0, they get this share of the time, and go on from one case to the next. Otherwise
   * each case of that part is a search of its own, which no clock or other case affects. */
  double search_share;
} ab_suite;

typedef struct {
  int64_t index;
  int part;
  ab_instance instance;
  char family[64];      /* a shape, a blank and a weighting */
  ab_subjects subjects; /* those that take it, with their parameters for this case */
  bool at_guarantee;    /* the tree was made for qptas-theorem at its default eps */
  bool is_large;        /* it is far above the usual sizes, so an undecided outcome is dropped */
  bool is_search;       /* it has no tree yet, and may yield many */
  int ordinal;          /* among those */
  ab_judge_options options;
} ab_case;

#endif
