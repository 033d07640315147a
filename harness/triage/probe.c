#include "harness/triage/probe.h"

#include "harness/judge/trial.h"
#include "harness/trees/generate.h"

enum { PATIENCE = 2 };

static ab_status make_path(ab_pool *pool, const ab_subject *subject, int n, ab_instance *instance) {
  ab_random random = {0};
  ab_tree tree;
  n = AB_MAX(subject->max_n ? AB_MIN(subject->max_n, n) : n, subject->min_n);
  AB_TRY(ab_generate(pool, &random, ab_shape_find("path"), ab_weighting_find("equal"), n, &tree));
  return ab_instance_create(pool, &tree, NULL, AB_MODEL_VERTEX, 0, instance);
}

bool ab_answers_path(ab_subject subject, int n, const volatile sig_atomic_t *interrupt) {
  ab_pool scratch = {0};
  ab_instance instance;
  ab_error ignored;
  subject.timeout = subject.timeout > 0 ? AB_MIN(subject.timeout, PATIENCE) : PATIENCE;
  subject.session = NULL;
  ab_trial trial = {&scratch, &instance, &instance.tree, &subject, .interrupt = interrupt};
  const bool valid = make_path(&scratch, &subject, n, &instance) == AB_OK &&
                     ab_trial_run(&trial, &ignored) == AB_OK && trial.cost != AB_UNKNOWN;
  ab_pool_release(&scratch);
  return valid;
}
