/* The library's side of user_harness.h. */
#include "fuzz/codec.h"
#include "fuzz/targets.h"
#include "harness/build/driver/user_harness.h"
#include "harness/process/paths.h"
#include "harness/subjects/recipe.h"

#include <stdio.h>
#include <stdlib.h>

/* Features are few and coarse, so that they lead toward rare shapes without drowning the solver's
 * own branches. */
enum { SIZE, DEGREE, DEPTH, SLACK, STEPS = AB_FEATURE_COUNT / 4, SLACK_STEPS = 20 };

/* A large tree's optimum is seldom worth more of the fuzzer's time than this. */
#define ORACLE_WORK (AB_WORK_SECOND / 200)

static ab_pool lasting;
static ab_subjects subjects;
static const ab_user_program *user;

static void start(const ab_user_program *program) {
  const char *recipe = getenv(AB_FUZZ_SUBJECT_VARIABLE);
  ab_error error = {""};
  ab_status status = ab_recipe_read_all(&lasting, recipe ? recipe : "", &subjects, &error);
  if (status == AB_OK)
    status = ab_subjects_open_sessions(&lasting, &subjects);
  if (status != AB_OK) {
    fprintf(stderr, "%s\n", ab_error_text(status, &error));
    exit(2);
  }
  user = program;
  ab_subject *subject = subjects.at;
  if (!ab_subject_is_function(subject))
    return;
  subject->function = program->solve;
  program->load(subject->form == AB_FORM_LIBRARY
                    ? ab_path_from(&lasting, subject->directory, subject->source)
                    : NULL);
}

/* Two steps to each doubling. */
static void reach_amount(int feature, int amount) {
  user->reach(feature * STEPS + ab_floor_log2((int64_t)amount * amount + 1));
}

static void reach_shape(ab_pool *scratch, const ab_tree *tree) {
  int *depth = AB_NEW(scratch, int, tree->n);
  int deepest = 0;
  int degree = 0;
  for (int v = 0; depth && v < tree->n; v++) {
    depth[v] = v ? depth[tree->parent[v]] + 1 : 0;
    deepest = AB_MAX(deepest, depth[v]);
    degree = AB_MAX(degree, ab_tree_degree(tree, v));
  }
  reach_amount(SIZE, tree->n);
  reach_amount(DEGREE, degree);
  reach_amount(DEPTH, deepest);
}

static void judge_case(ab_pool *scratch, ab_fuzz_case *c) {
  ab_outcome outcome;
  ab_error error = {""};
  c->options.oracle_work = ORACLE_WORK;
  if (c->subject.session)
    ab_session_begin_case(c->subject.session);
  ab_fuzz_require_pass(&c->subject,
                       ab_judge_leanly(&c->instance, &c->subject, &c->options, &outcome, &error),
                       &error, &outcome);
  reach_shape(scratch, &c->instance.tree);
  user->reach(SLACK * STEPS + (int)(ab_slack_used(&outcome) * SLACK_STEPS));
}

static void judge(const uint8_t *data, size_t size) {
  ab_pool scratch = {0};
  ab_fuzz_case c;
  ab_fuzz_require(ab_fuzz_make_case(&scratch, &subjects, data, size, &c));
  if (c.applies)
    judge_case(&scratch, &c);
  ab_pool_release(&scratch);
}

__attribute__((visibility("default"))) const ab_user_harness arbisect_user_harness = {start, judge};
