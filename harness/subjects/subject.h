/* What is being judged: a built-in algorithm, a strategy file or an external solver. */
#ifndef AB_HARNESS_SUBJECTS_SUBJECT_H
#define AB_HARNESS_SUBJECTS_SUBJECT_H

#include "core/identity.h"
#include "formats/layout/layout.h"
#include "harness/claims/formula.h"
#include "harness/crash/signature.h"
#include "harness/process/allowance.h"
#include "harness/process/session.h"
#include "harness/solve/algorithms.h"
#include "harness/subjects/forms.h"

/* Takes the place of ab_process_run for a command. */
typedef struct {
  ab_status (*run)(void *context, const ab_command *command, ab_text *output, ab_process *process,
                   ab_error *error);
  void *context;
} ab_launcher;

typedef int64_t ab_user_function(int n, const int *parents, const int64_t *weights,
                                 int *search_tree);

/* What is started for a solver that is not itself a command, once that is prepared. */
typedef struct {
  const char *command;
  uint64_t hash;                  /* of the program */
  const char *leak_check_trouble; /* why it goes without that, or NULL */
} ab_host;

/* How far a solver has kept up on ever larger balanced trees. */
typedef struct {
  double start_seconds; /* of processor time, on the smallest */
  int sizes_passed;
  bool is_over;
} ab_gauge;

/* How a subject is being run just now. None of it is stored. */
typedef struct {
  ab_host host;
  ab_identity identity;
  ab_aliases aliases;         /* of its crashes */
  ab_session *session;        /* NULL gives each tree a process of its own */
  ab_user_function *function; /* if set, it is called in this very process */
  ab_launcher launcher;
  ab_allowance *allowance; /* if set, it is charged with the solver's own time */
  ab_gauge gauge;
  bool git_refuses; /* its repository is another user's, so it has no label from there */
  bool is_untimed;  /* a built-in algorithm is spared two system calls */
} ab_running;

/* What was asked. The rows of terms.def fill it in. */
typedef struct {
  const ab_form *form;
  const char *name;  /* failures are grouped under it, so it leaves out the parameters */
  const char *label; /* --label, or NULL */
  ab_claim claim;
  const char *assignments; /* of --param, as NAME=VALUE between blanks; or NULL */
  double timeout;          /* seconds; 0 for the default */
  double startup_timeout;  /* likewise */
  int64_t work_limit;      /* 0 for none */
  int64_t memory_limit;    /* megabytes; 0 for the default */
  int min_n, max_n;        /* of the trees it may be given; 0 for no limit */
  int64_t most_subtrees;   /* of generated ones; 0 for any number */
  ab_scope scope;          /* with what its layout implies */
  ab_layout layout;        /* of its input; it has no text for the table, or for a function */
  bool has_usual_sizes;    /* the user set no limit, so a few far larger trees may be tried */
  bool on_large_trees;     /* it is being given those, and may be slow or full on them */

  const ab_algorithm *algorithm;
  ab_parameters parameters;

  const char *source; /* the command, the paths of the files, or the algorithm's name */
  const char *directory;
  const char *strategy_text;
  const char *compiler_flags;
  double anytime;
  const char *after;   /* trees that its process is given first, as the words of their tables */
  const char *input;   /* its stored tree as that was written for it, unless tidily */
  int rounded_weights; /* in the file that its stored tree came from */
  bool claim_given, unsanitized, cost_only;
  bool unasked; /* one of "every algorithm that applies" */

  ab_running running;
} ab_subject;

typedef AB_LIST(ab_subject) ab_subjects;

/* Gives each long-lived solver a session, and ends them. */
ab_status ab_subjects_open_sessions(ab_pool *pool, ab_subjects *subjects);
void ab_subjects_close_sessions(ab_subjects *subjects);

/* Why the subject does not take this instance, or NULL if it does. */
const char *ab_subject_objection(const ab_subject *subject, const ab_instance *instance);

/* The number of vertices that the subject is shown, which is what `max_n` limits. */
int ab_subject_size(const ab_subject *subject, const ab_instance *instance);

/* Whether its form has any of these traits. */
static inline bool ab_subject_is(const ab_subject *subject, unsigned traits) {
  return subject->form->traits & traits;
}

/* A whole program that arbisect builds. */
static inline bool ab_subject_is_program(const ab_subject *subject) {
  return ab_subject_is(subject, AB_COMPILED) && ab_subject_is(subject, AB_PER_TREE);
}

/* Whether it is given the vertex instance in the other two models, and not the user's tree. */
static inline bool ab_subject_sees_reduction(const ab_subject *subject) {
  return ab_subject_is(subject, AB_SOLVER) && !ab_subject_is(subject, AB_SPEAKS_PACE) &&
         !subject->scope.has_model;
}

/* The tree as it is put to a subject that has a layout, named by the numbers that it sees. The seed
 * chooses whatever the layout leaves free; with 0, and for other subjects, nothing changes. */
ab_status ab_subject_shuffle(ab_pool *pool, const ab_subject *subject, const ab_instance *instance,
                             uint64_t seed, ab_instance *shown);

/* The instance's text for this subject, or NULL if that is the tidy one or there is none. */
const char *ab_untidy_input(const ab_subject *subject, const ab_instance *instance);

/* The trees to generate for it. They are unreduced wherever a reduction would break its limits. */
ab_scope ab_subject_generated_scope(const ab_subject *subject);

enum { AB_USUAL_SIZE = 200 };

/* Whether it is no failure to run out of time or memory on this tree, which nobody asked for. */
static inline bool ab_subject_is_lenient(const ab_subject *subject, const ab_instance *instance) {
  return subject->on_large_trees && instance->user.n > AB_USUAL_SIZE;
}

/* Sets the sizes of the generated trees that an outside solver gets, where the user set none. True
 * if --min-n was above the usual limit, which is then lifted. */
bool ab_subject_limit_sizes(ab_subject *subject);

/* For a claim that is a formula: that, and the facts of the tree as the subject sees it. */
void ab_subject_formula(const ab_subject *subject, ab_formula *formula);
ab_facts ab_subject_facts(const ab_subject *subject, const ab_formula *formula,
                          const ab_instance *instance);

/* With the algorithm's defaults filled in. */
ab_parameters ab_subject_parameters(const ab_subject *subject);

/* 0 unless it is long-lived. */
double ab_subject_startup(const ab_subject *subject);

double ab_subject_timeout(const ab_subject *subject, const ab_instance *instance);

#endif
