#include "harness/suite/searches.h"

#include <string.h>

void ab_narrow_to_algorithm(const ab_algorithm *algorithm, ab_scope *scope) {
  const int parents[][4] = {{AB_NONE, 0, 0, 0}, {AB_NONE, 0, 1, 2}};
  const ab_cost weights[][4] = {{1, 1, 1, 1}, {1, 2, 3, 4}};
  bool objects[] = {false, false};
  ab_pool scratch = {0};
  for (int i = 0; i < AB_COUNT(objects); i++) {
    ab_tree tree;
    ab_instance instance;
    objects[i] = ab_tree_build(&scratch, 4, parents[i], weights[i], &tree, NULL) == AB_OK &&
                 ab_instance_unnamed(&scratch, &tree, AB_MODEL_VERTEX, &instance) == AB_OK &&
                 ab_algorithm_objection(algorithm, &instance);
  }
  ab_pool_release(&scratch);
  if (objects[0] && scope->max_degree != 1)
    scope->max_degree = 2;
  if (objects[1])
    scope->min_weight = scope->max_weight = AB_MAX(scope->min_weight, 1);
}

/* False if no tree suits the subject. */
static bool limit_trees(const ab_suite_settings *settings, ab_search_plan *plan) {
  enum { USUAL_SIZE = 32, NIGHTLY_SIZE = 128 };
  const ab_subject *subject = &plan->subject;
  const ab_algorithm *algorithm = subject->algorithm;
  plan->scope = ab_subject_generated_scope(subject);
  const ab_model model = plan->scope.has_model ? plan->scope.model : settings->search.model;
  const bool is_doubled = model != AB_MODEL_VERTEX && ab_subject_sees_reduction(subject);
  plan->scope.model = model;
  plan->scope.has_model = true;
  int usual = settings->nightly && !settings->rounds ? NIGHTLY_SIZE : USUAL_SIZE;
  const bool is_slow = algorithm && algorithm->practical_size && !subject->parameters.boxes;
  if (is_slow)
    usual = algorithm->practical_size >> (model != AB_MODEL_VERTEX);
  if (algorithm)
    ab_narrow_to_algorithm(algorithm, &plan->scope);
  const int own = subject->max_n
                      ? (subject->max_n + (is_doubled && model == AB_MODEL_EDGE)) >> is_doubled
                      : AB_LARGEST_SEARCHED;
  const bool is_asked = settings->only_searches && subject->max_n && !subject->has_usual_sizes &&
                        !(is_slow && subject->unasked);
  plan->min_n = AB_MAX(subject->min_n, 1);
  plan->max_n = AB_MIN(
      own, is_asked ? AB_LARGEST_SEARCHED
                    : AB_MAX(usual, is_slow ? 0 : AB_MIN(2 * plan->min_n, AB_LARGEST_SEARCHED)));
  if (!settings->only_searches)
    plan->max_n = AB_MIN(plan->max_n, settings->max_n);
  return plan->min_n <= plan->max_n && !(algorithm && algorithm->objection &&
                                         model == AB_MODEL_EDGE && plan->scope.max_degree != 2);
}

/* An exact algorithm of our own has no ratio to climb. */
static bool is_worth_searching(const ab_subject *subject) {
  const ab_claim_kind claim = subject->claim.kind;
  return !subject->algorithm || (claim != AB_CLAIM_EXACT && claim != AB_CLAIM_CERTIFIED) ||
         subject->claim_given;
}

/* A constant bound on the ratio ranks trees as the ratio does. */
static bool has_varying_bound(const ab_subject *subject) {
  ab_formula formula;
  if (!subject->claim.formula)
    return subject->claim_given && subject->claim.kind == AB_CLAIM_SQRTLOG;
  ab_subject_formula(subject, &formula);
  return !formula.is_ratio || formula.variables;
}

ab_status ab_plan_searches(ab_pool *pool, ab_suite *suite, ab_error *error) {
  const ab_suite_settings *settings = &suite->settings;
  const bool is_timed = settings->nightly && settings->open_ended && !settings->rounds;
  if (settings->only_searches || (is_timed && settings->only_part))
    suite->search_share = 1;
  else
    suite->search_share = is_timed ? 1.0 / 3 : 0;
  for (int i = 0; i < settings->subjects.count; i++) {
    const ab_subject *subject = &settings->subjects.at[i];
    const bool is_named = settings->only_searches && !subject->unasked;
    ab_search search = {.plan = {*subject, settings->search.by,
                                 .executions = settings->search.executions,
                                 .corpus = settings->corpus}};
    ab_search_plan *plan = &search.plan;
    if (!settings->search.is_by_given && has_varying_bound(subject))
      plan->by = AB_BY_BOUND;
    if (!is_named && plan->by != AB_BY_TIME && !is_worth_searching(subject))
      continue;
    if (!limit_trees(settings, plan)) {
      if (!is_named)
        continue;
      return AB_FAIL(error, AB_BAD_INPUT,
                     "no tree of the %s model suits %s; see --min-n, --max-n and --solver-model",
                     ab_model_name(settings->search.model), subject->name);
    }
    plan->subject.unasked = false;
    if (subject->algorithm && !subject->work_limit)
      plan->subject.work_limit = AB_WORK_SECOND / 4;
    if (!AB_PUSH(pool, suite->searches, search))
      return AB_NO_MEMORY;
  }
  if (settings->only_part && strcmp(settings->only_part, "search"))
    suite->searches.count = 0;
  if (!suite->searches.count)
    suite->search_share = 0;
  return AB_OK;
}

void ab_share_time_with_searches(ab_suite *suite) {
  enum { EFFORT_A_ROUND = 2000000, SLOW_FACTOR = 4, QUICK_ROUNDS = 400, NIGHTLY_ROUNDS = 100 };
  const int64_t rounds =
      AB_MIN(suite->rounds, suite->settings.nightly ? NIGHTLY_ROUNDS : QUICK_ROUNDS);
  for (int i = 0; i < suite->searches.count && suite->search_share <= 0; i++)
    suite->searches.at[i].plan.effort =
        rounds * EFFORT_A_ROUND *
        (suite->has_slow_outside_solver || suite->settings.nightly ? SLOW_FACTOR : 1);
}

static ab_search_host with_session(const ab_suite *suite, const ab_search *search,
                                   ab_search_host host) {
  for (int i = 0; i < suite->settings.subjects.count; i++)
    if (suite->settings.subjects.at[i].name == search->plan.subject.name)
      host.session = suite->settings.subjects.at[i].running.session;
  return host;
}

/* Even the shortest run tries one tree, as it does of every other part. */
static bool may_step(const ab_search *search, const ab_search_host *host) {
  return !ab_search_is_over(search) &&
         !*(search->state->executions ? host->time_is_up : host->interrupt);
}

static ab_status search_alone(ab_search *search, const ab_search_host *host, int64_t *executions) {
  AB_TRY(ab_search_open(search));
  while (may_step(search, host))
    AB_TRY(ab_search_step(search, host));
  AB_TRY(ab_search_finish(search, host));
  *executions += search->state->executions;
  return AB_OK;
}

static ab_status search_on(const ab_search *search, double share, const ab_search_host *host) {
  const double end = ab_now() + 0.25; /* so that the records are saved */
  while (search->state->seconds < share && ab_now() < end && may_step(search, host))
    AB_TRY(ab_search_step(search, host));
  return AB_OK;
}

static int count_over(const ab_suite *suite) {
  int count = 0;
  for (int i = 0; i < suite->searches.count && suite->search_share > 0; i++)
    count += ab_search_is_over(&suite->searches.at[i]);
  return count;
}

ab_status ab_run_searches(const ab_suite *suite, int64_t index, double seconds, ab_search_host host,
                          int64_t *executions) {
  /* The head start lets a short run search too, and keeps one that only searches from idling. */
  const double share =
      0.1 + seconds * suite->search_share / AB_MAX(suite->searches.count - count_over(suite), 1);
  for (int i = 0; i < suite->searches.count; i++) {
    ab_search search = suite->searches.at[i];
    host = with_session(suite, &search, host);
    if (suite->search_share > 0) {
      AB_TRY(search_on(&search, share, &host));
      continue;
    }
    search.plan.seed += (uint64_t)index << 32;
    const ab_status status = search_alone(&search, &host, executions);
    ab_search_close(&search);
    AB_TRY(status);
  }
  return AB_OK;
}

ab_status ab_finish_searches(const ab_suite *suite, ab_search_host host) {
  for (int i = 0; i < suite->searches.count && suite->search_share > 0; i++) {
    host = with_session(suite, &suite->searches.at[i], host);
    AB_TRY(ab_search_finish(&suite->searches.at[i], &host));
  }
  return AB_OK;
}

bool ab_searches_are_over(const ab_suite *suite) {
  return suite->search_share >= 1 && count_over(suite) == suite->searches.count;
}
