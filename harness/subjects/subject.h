/* What is being judged: a built-in algorithm, a strategy file or an external solver. */
#ifndef AB_HARNESS_SUBJECTS_SUBJECT_H
#define AB_HARNESS_SUBJECTS_SUBJECT_H

#include "harness/solve/algorithms.h"

/* A subject as the user wrote it: the value of each flag, or NULL. */
typedef struct {
  const char *algo, *eps, *c, *boxes, *effort, *literal;
  const char *strategy, *solver, *solver_format;
  const char *claim, *case_timeout, *work_limit;
  const char *min_n, *max_n;
  const char *rounded_weights;
  const char *directory;     /* where the solver's command is run */
  const char *strategy_text; /* in place of the file's contents */
} ab_subject_flags;

typedef enum { AB_SUBJECT_ALGORITHM, AB_SUBJECT_STRATEGY, AB_SUBJECT_SOLVER } ab_subject_kind;

typedef struct {
  ab_subject_kind kind;
  const char *name;  /* failures are grouped under it, so it leaves out the parameters */
  const char *label; /* its revision, or NULL */
  ab_claim claim;
  bool claim_given;
  double timeout;     /* seconds; 0 for the default */
  int64_t work_limit; /* 0 for none */

  int min_n, max_n; /* of the trees it may be given; 0 for no limit */

  const ab_algorithm *algorithm;
  ab_parameters parameters;
  bool unasked; /* one of "every algorithm that applies" */

  const char *source; /* the command, or the file's path */
  const char *directory;
  bool speaks_pace;
  const char *strategy_text;
  int rounded_weights; /* in the file that its stored tree came from */
} ab_subject;

typedef AB_LIST(ab_subject) ab_subjects;

/* The subject that the flags name or, if they name none, every built-in algorithm. */
ab_status ab_subjects_from_flags(ab_pool *pool, const ab_subject_flags *flags,
                                 ab_subjects *subjects, ab_error *error);

/* Why the subject does not take this instance, or NULL if it does. */
const char *ab_subject_objection(const ab_subject *subject, const ab_instance *instance);

/* The number of vertices that the subject is shown, which is what `max_n` limits. */
int ab_subject_size(const ab_subject *subject, const ab_instance *instance);

/* With the algorithm's defaults filled in. */
ab_parameters ab_subject_parameters(const ab_subject *subject);

double ab_subject_timeout(const ab_subject *subject, const ab_instance *instance);

/* The rules of a mask, separated by commas. */
void ab_literal_names(unsigned literal, ab_text *out);

#endif
