#include "harness/suite/stretch.h"

#include "harness/judge/trial.h"
#include "harness/trees/confine.h"
#include "harness/trees/generate.h"

/* The first two only gauge the solver. The last fills a stack of 8 MB at 32 bytes a call. */
enum { GAUGES = 2 };
static const int sizes[GAUGES + AB_STRETCH_STEPS] = {2, AB_USUAL_SIZE + 1, 2000, 20000, 300000};

/* Of processor time beyond its start, on the size before. */
#define QUICK_SECONDS 0.3

bool ab_may_stretch(const ab_subject *subject) {
  const ab_scope scope = ab_subject_generated_scope(subject);
  /* Exact answers take exponential time, except on paths and on equal weights. */
  const bool may_scale = subject->claim.kind != AB_CLAIM_EXACT || scope.max_degree == 2 ||
                         (scope.max_weight && scope.max_weight == scope.min_weight);
  return subject->has_usual_sizes && may_scale && subject->anytime <= 0;
}

static ab_status make_tree(ab_pool *pool, const ab_scope *scope, const char *shape, int n,
                           ab_instance *instance) {
  ab_random random = {0};
  ab_tree tree;
  AB_TRY(ab_generate(pool, &random, ab_shape_find(shape), ab_weighting_find("equal"), n, &tree));
  return ab_confined_instance(pool, scope, tree, AB_MODEL_VERTEX, instance);
}

ab_status ab_deep_tree(ab_pool *pool, const ab_scope *scope, int step, ab_instance *instance) {
  return make_tree(pool, scope, "path", sizes[GAUGES + step], instance);
}

typedef enum { FALLS_BEHIND, ANSWERS, OVERFLOWS } showing;

static showing try_shallow(const ab_subject *subject, const ab_scope *scope, int n,
                           const volatile sig_atomic_t *interrupt, double *seconds) {
  ab_pool scratch = {0};
  ab_instance instance;
  ab_error ignored;
  ab_trial trial = {&scratch, &instance, &instance.tree, subject, .interrupt = interrupt};
  const bool ran =
      make_tree(&scratch, scope, "binary", AB_MAX(n, subject->min_n), &instance) == AB_OK &&
      ab_trial_run(&trial, &ignored) == AB_OK;
  ab_pool_release(&scratch);
  *seconds = trial.response.cpu_seconds;
  if (ran && trial.cost != AB_UNKNOWN)
    return ANSWERS;
  return ran && trial.response.ending == AB_CRASH &&
                 ab_signature_is_overflow(trial.response.remains.signature.text)
             ? OVERFLOWS
             : FALLS_BEHIND;
}

bool ab_stretch(ab_subject *subject, const ab_scope *scope, int step,
                const volatile sig_atomic_t *interrupt) {
  if (!ab_may_stretch(subject))
    return false;
  subject->max_n = 0;
  subject->is_stretched = true;
  subject->running.session = NULL;
  double start = 0;
  for (int i = 0;; i++) {
    double seconds = 0;
    const showing shown = try_shallow(subject, scope, sizes[i], interrupt, &seconds);
    start = i ? start : seconds;
    /* Where only paths are allowed there is no shallow tree, and an overflow speaks for itself. */
    if (i == GAUGES + step)
      return shown == ANSWERS || (shown == OVERFLOWS && scope->max_degree == 2);
    if (shown != ANSWERS || seconds - start > QUICK_SECONDS)
      return false;
  }
}
