/* A search for one subject's worst trees, as plain data, and what it needs of its caller. */
#ifndef AB_HARNESS_REFUTE_PLAN_H
#define AB_HARNESS_REFUTE_PLAN_H

#include "harness/judge/judge.h"

enum { AB_LARGEST_SEARCHED = 100000 };

typedef enum {
  AB_BY_RATIO,
  AB_BY_BOUND, /* the cost as a share of the claimed bound */
  AB_BY_TIME
} ab_objective;

typedef struct {
  ab_subject subject;
  ab_objective by;
  ab_scope scope;   /* it names the model */
  int min_n, max_n; /* of the user's tree */
  uint64_t seed;
  int64_t executions;   /* 0 for no limit */
  int64_t effort;       /* in estimated nanoseconds, which no clock decides; 0 for no limit */
  ab_instances records; /* of earlier searches, to be judged again */
  ab_instances corpus;  /* only to start from */
} ab_search_plan;

/* The tree that a built-in algorithm has in hand, where it outlives a crash. */
typedef struct {
  int n;               /* 0 between calls */
  const char *subject; /* its name */
  ab_model model;
  int parent[AB_LARGEST_SEARCHED];
  ab_cost weight[AB_LARGEST_SEARCHED];
} ab_tree_in_hand;

typedef struct {
  const ab_instance *instance;
  const char *family;
  ab_trial *first_call; /* as in ab_judge_options */
  int trees_before;
  double cpu_seconds; /* if above 0, the least of several calls */
} ab_search_case;

typedef struct {
  void *context;
  /* Judges a tree in full, and records the outcome. */
  ab_status (*judge)(void *context, const ab_subject *subject, const ab_search_case *found,
                     ab_verdict *verdict);
  bool (*is_spared)(void *context, const ab_subject *subject, int n);
  const volatile sig_atomic_t *interrupt, *time_is_up;
  ab_session *session;
  ab_tree_in_hand *in_hand;
  ab_error *error;
} ab_search_host;

#endif
