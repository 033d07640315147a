#include "harness/suite/large_trees.h"

#include "harness/judge/attempt.h"
#include "harness/trees/confine.h"
#include "harness/trees/generate.h"

/* The first two only gauge the solver. The last fills a stack of 8 MB at 32 bytes a call. */
static const int sizes[] = {2, AB_USUAL_SIZE + 1, 2000, 20000, 300000};

typedef struct {
  const char *shape, *family;
  int size; /* an index of `sizes` */
  int degree;
} deep_step;

static const deep_step steps[] = {
    {"path", "path equal", 2, 2},     {"path", "path equal", 3, 2}, {"comb", "comb equal", 3, 3},
    {"star", "star equal", 3, 19999}, {"path", "path equal", 4, 2}, {"comb", "comb equal", 4, 3},
    {"star", "star equal", 4, 299999}};

/* Of those that the limit on the degree leaves. NULL past the last. */
static const deep_step *step_at(const ab_scope *scope, int step) {
  for (int i = 0; i < AB_COUNT(steps); i++)
    if ((!scope->max_degree || steps[i].degree <= scope->max_degree) && !step--)
      return &steps[i];
  return NULL;
}

int ab_large_tree_steps(const ab_scope *scope) {
  int count = 0;
  while (step_at(scope, count))
    count++;
  return count;
}

/* Of processor time beyond its start, on the size before. */
#define QUICK_SECONDS 0.3

bool ab_takes_large_trees(const ab_subject *subject) {
  const ab_scope scope = ab_subject_generated_scope(subject);
  /* Exact answers take exponential time, except on paths and on equal weights. */
  const bool may_scale = subject->claim.kind != AB_CLAIM_EXACT || scope.max_degree == 2 ||
                         (scope.max_weight && scope.max_weight == scope.min_weight);
  return subject->has_usual_sizes && may_scale && subject->anytime <= 0 &&
         !ab_subject_is(subject, AB_INTERACTIVE);
}

static ab_status make_tree(ab_pool *pool, const ab_scope *scope, const char *shape, int n,
                           ab_instance *instance) {
  ab_random random = {0};
  ab_tree tree;
  AB_TRY(ab_generate(pool, &random, strcmp(shape, "comb") ? ab_shape_find(shape) : &ab_comb,
                     ab_weighting_find("equal"), n, &tree));
  return ab_confined_instance(pool, scope, tree, AB_MODEL_VERTEX, instance);
}

const char *ab_deep_family(const ab_scope *scope, int step) {
  return step_at(scope, step)->family;
}

ab_status ab_deep_tree(ab_pool *pool, const ab_scope *scope, int step, ab_instance *instance) {
  return make_tree(pool, scope, step_at(scope, step)->shape, sizes[step_at(scope, step)->size],
                   instance);
}

typedef enum { FALLS_BEHIND, ANSWERS, OVERFLOWS } showing;

/* A program that reads past a fixed table may crash, or may as well print a wrong number. */
static showing try_shallow(const ab_subject *subject, const ab_scope *scope, int n,
                           const volatile sig_atomic_t *interrupt, double *seconds) {
  const ab_judge_options options = {AB_WORK_SECOND / 100, .interrupt = interrupt, .quick = true};
  ab_pool scratch = {0};
  ab_instance instance;
  ab_outcome outcome;
  ab_error ignored;
  ab_truth truth;
  const bool ran =
      make_tree(&scratch, scope, "binary", AB_MAX(n, subject->min_n), &instance) == AB_OK &&
      ab_judge_truth(&instance, &options, &truth, &ignored) == AB_OK &&
      ab_judge_once(&instance, subject, &truth, &options, &outcome, &ignored) == AB_OK;
  ab_pool_release(&scratch);
  if (!ran)
    return FALLS_BEHIND;
  *seconds = outcome.cpu_seconds;
  if (outcome.cost != AB_UNKNOWN && outcome.verdict != AB_FAILED)
    return ANSWERS;
  return ab_signature_is_overflow(ab_failure_signature(&outcome, ab_check_find("crash")).text)
             ? OVERFLOWS
             : FALLS_BEHIND;
}

bool ab_admit_large_tree(ab_subject *subject, ab_gauge *gauge, const ab_scope *scope, int step,
                         const volatile sig_atomic_t *interrupt) {
  const int size = step_at(scope, step)->size;
  if (!ab_takes_large_trees(subject))
    return false;
  subject->max_n = 0;
  subject->on_large_trees = true;
  subject->running.session = NULL;
  while (gauge->sizes_passed <= size && !gauge->is_over) {
    double seconds = 0;
    const showing shown =
        try_shallow(subject, scope, sizes[gauge->sizes_passed], interrupt, &seconds);
    gauge->start_seconds = gauge->sizes_passed ? gauge->start_seconds : seconds;
    /* Where only paths are allowed there is no shallow tree, and an overflow speaks for itself. */
    gauge->sizes_passed += shown == ANSWERS || (shown == OVERFLOWS && scope->max_degree == 2);
    gauge->is_over = shown != ANSWERS || seconds - gauge->start_seconds > QUICK_SECONDS;
  }
  return gauge->sizes_passed > size;
}
