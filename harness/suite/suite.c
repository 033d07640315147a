#include "harness/suite/suite.h"

#include "formats/source.h"
#include "harness/suite/large_trees.h"
#include "harness/suite/parts.h"
#include "harness/suite/searches.h"
#include "harness/suite/variation.h"
#include "harness/trees/confine.h"
#include "harness/trees/regressions.h"
#include "oracle/reference.h"

#include <string.h>

enum { QUICK_ROUNDS = 400, QUICK_SOLVER_ROUNDS = 60, LEAST_NIGHTLY_ROUNDS = 400 };
#define ENDLESS_ROUNDS ((int64_t)1 << 40)

static ab_part_share share_of(const ab_suite *suite, const ab_part_kind *kind) {
  if (suite->search_share > 0 && !strcmp(kind->name, "search"))
    return (ab_part_share){1, 1, AB_VERTEX_LIMIT};
  return suite->settings.nightly ? kind->nightly : kind->quick;
}

int64_t ab_suite_part_length(const ab_suite *suite, int part, int64_t rounds) {
  const ab_part *p = &suite->parts[part];
  const ab_part_share share = share_of(suite, p->kind);
  if (rounds == 0 || !share.rounds)
    return rounds ? p->total : 0;
  const int64_t length = 1 + (rounds - 1) * share.cases / share.rounds;
  return p->total ? AB_MIN(length, p->total) : length;
}

int64_t ab_suite_length(const ab_suite *suite, int64_t rounds) {
  int64_t length = 0;
  for (int part = 0; part < suite->part_count; part++)
    length += ab_suite_part_length(suite, part, rounds);
  return length;
}

int ab_suite_locate(const ab_suite *suite, int64_t index, int64_t *number) {
  int64_t round = 0;
  for (int64_t step = (int64_t)1 << ab_floor_log2(AB_MIN(suite->rounds, 256 * (index + 1))); step;
       step /= 2)
    round += ab_suite_length(suite, round + step) <= index ? step : 0;
  index -= ab_suite_length(suite, round);
  for (int part = 0;; part++) {
    *number = ab_suite_part_length(suite, part, round) + index;
    index = *number - ab_suite_part_length(suite, part, round + 1);
    if (index < 0)
      return part;
  }
}

/* All subjects get the same trees, so the narrowest limits hold. */
static ab_status limit_trees(ab_suite *suite, ab_error *error) {
  ab_suite_settings *settings = &suite->settings;
  settings->max_n = settings->max_n ? settings->max_n : AB_VERTEX_LIMIT;
  suite->largest_instance = 2 * AB_VERTEX_LIMIT;
  bool needs_model = false;
  for (int i = 0; i < settings->subjects.count; i++) {
    ab_subject *subject = &settings->subjects.at[i];
    if (ab_subject_is(subject, AB_STRATEGY_FILE))
      return AB_FAIL(error, AB_BAD_INPUT, "a strategy belongs to one tree; use it with 'check'");
    /* A solver that must not see reductions leaves the model to any that names one. */
    ab_scope scope = ab_subject_generated_scope(subject);
    const bool any_unreduced = scope.has_model && ab_subject_sees_reduction(subject);
    needs_model |= any_unreduced;
    scope.has_model &= !any_unreduced;
    if (!ab_scope_narrow(&suite->scope, &scope))
      return AB_FAIL(error, AB_BAD_INPUT,
                     "no tree suits both %s and the subjects before it; give each its own run",
                     subject->name);
    if (!ab_subject_is(subject, AB_SOLVER))
      continue;
    ab_subject_limit_sizes(subject);
    settings->max_n = AB_MIN(settings->max_n, subject->max_n);
    suite->most_subtrees = AB_MAX(suite->most_subtrees, subject->most_subtrees);
    /* An outside solver sees the reduced tree, so its limit must hold for that too. */
    if (ab_subject_sees_reduction(subject))
      suite->largest_instance = AB_MIN(suite->largest_instance, subject->max_n);
    suite->has_outside_solver = true;
    suite->has_slow_outside_solver |= !ab_subject_is(subject, AB_LINKABLE);
  }
  suite->scope.has_model |= needs_model;
  ab_scope taken = suite->scope;
  if (settings->subjects.count == 1 && settings->subjects.at[0].algorithm)
    ab_narrow_to_algorithm(settings->subjects.at[0].algorithm, &taken);
  suite->equal_weights_only = taken.max_weight && taken.min_weight == taken.max_weight;
  suite->paths_only = taken.max_degree && taken.max_degree <= 2;
  return AB_OK;
}

static ab_status load_regressions(ab_pool *pool, ab_suite *suite, ab_error *error) {
  for (const ab_regression *r = ab_regressions; r->name; r++) {
    ab_instance instance;
    AB_TRY(ab_read_native(pool, r->text, r->model, &instance, error));
    if (suite->scope.has_model || ab_scope_has_limits(&suite->scope))
      AB_TRY(ab_confined_instance(pool, &suite->scope, instance.user, r->model, &instance));
    if (instance.user.n >= suite->settings.min_n && instance.user.n <= suite->settings.max_n &&
        instance.tree.n <= suite->largest_instance &&
        (!suite->most_subtrees || ab_reference_effort(&instance.tree) <= suite->most_subtrees) &&
        !AB_PUSH(pool, suite->regressions, instance))
      return AB_NO_MEMORY;
  }
  return AB_OK;
}

static bool has_use_for(const ab_suite *suite, const ab_part_kind *kind) {
  const ab_suite_settings *settings = &suite->settings;
  if (!strcmp(kind->name, "corpus"))
    return true;
  if (settings->only_part && strcmp(settings->only_part, kind->name))
    return false;
  if (!strcmp(kind->name, "search"))
    return suite->searches.count;
  if (!strcmp(kind->name, "tight") &&
      (suite->paths_only || suite->equal_weights_only || suite->most_subtrees))
    return false;
  if (!strcmp(kind->name, "hubs") &&
      (suite->most_subtrees || ab_scope_has_limits(&suite->scope) ||
       (suite->scope.has_model && suite->scope.model != AB_MODEL_EDGE) ||
       2 * AB_MAX(kind->min_n, settings->min_n) > suite->largest_instance))
    return false;
  bool used = false;
  for (int i = 0; i < settings->subjects.count; i++) {
    const ab_subject *subject = &settings->subjects.at[i];
    used |= !strcmp(kind->name, "deep") ? ab_takes_large_trees(subject)
            : kind->min_n > 1000 ? !subject->algorithm || subject->algorithm->traits & AB_SCALES
                                 : true;
  }
  return used;
}

static void add_part(ab_suite *suite, const ab_part_kind *kind) {
  const ab_suite_settings *settings = &suite->settings;
  ab_part part = {.kind = kind,
                  .name = kind->name,
                  .min_n = AB_MAX(kind->min_n, settings->min_n),
                  .max_n = AB_MIN(share_of(suite, kind).max_n, settings->max_n),
                  .total = 0};
  if ((part.min_n > part.max_n && strcmp(kind->name, "deep")) || !has_use_for(suite, kind))
    return;
  part.total = kind->count ? kind->count(suite, &part) : 0;
  if (part.total || !kind->count)
    suite->parts[suite->part_count++] = part;
}

static int64_t default_rounds(const ab_suite *suite) {
  const ab_suite_settings *settings = &suite->settings;
  if (settings->only_searches)
    return ENDLESS_ROUNDS;
  if (!settings->nightly)
    return suite->has_slow_outside_solver ? QUICK_SOLVER_ROUNDS : QUICK_ROUNDS;
  if (settings->open_ended)
    return ENDLESS_ROUNDS;
  int64_t rounds = LEAST_NIGHTLY_ROUNDS;
  for (int i = 0; i < suite->part_count; i++)
    while (ab_suite_part_length(suite, i, rounds) < suite->parts[i].total)
      rounds++;
  return rounds;
}

ab_status ab_suite_plan(ab_pool *pool, const ab_suite_settings *settings, ab_suite *suite,
                        ab_error *error) {
  enum { QUICK_SHAPES = 9, NIGHTLY_SHAPES = 12 };
  *suite = (ab_suite){.settings = *settings};
  if (settings->subjects.count > AB_SUBJECT_LIMIT)
    return AB_FAIL(error, AB_BAD_INPUT, "a suite takes at most %d subjects", AB_SUBJECT_LIMIT);
  AB_TRY(limit_trees(suite, error));
  AB_TRY(ab_plan_searches(pool, suite, error));
  AB_TRY(load_regressions(pool, suite, error));
  AB_TRY(ab_all_shapes(
      pool, AB_MIN(settings->nightly ? NIGHTLY_SHAPES : QUICK_SHAPES, suite->settings.max_n),
      &suite->shapes));
  const ab_scope degrees = {.max_degree = suite->scope.max_degree};
  int kept = 0;
  for (int i = 0; i < suite->shapes.count; i++)
    if (!ab_scope_objection(&degrees, &suite->shapes.at[i], AB_MODEL_VERTEX))
      suite->shapes.at[kept++] = suite->shapes.at[i];
  suite->shapes.count = kept;
  /* The corpus is the last kind, so that it takes no other's random stream, but it is judged first.
   */
  for (int i = 0; i < ab_part_kind_count(); i++)
    add_part(suite, ab_part_kind_at((i + ab_part_kind_count() - 1) % ab_part_kind_count()));
  if (!suite->part_count)
    return AB_FAIL(
        error, AB_BAD_INPUT,
        "no part of the suite is left; see --min-n, --max-n and --part (regression, "
        "shapes, weightings, small, hard, medium, large, known, search, tight, vast, deep, hubs)");
  suite->rounds = settings->rounds ? settings->rounds : default_rounds(suite);
  ab_share_time_with_searches(suite);
  return AB_OK;
}

ab_status ab_suite_case(ab_pool *pool, const ab_suite *suite, int64_t index,
                        const ab_judge_options *base, ab_case *made, ab_error *error) {
  const ab_suite_settings *settings = &suite->settings;
  ab_draw draw = {pool, suite, .made = made, .error = error};
  *made = (ab_case){.index = index, .options = *base};
  made->part = ab_suite_locate(suite, index, &draw.number);
  draw.part = &suite->parts[made->part];
  const uint64_t kind = (uint64_t)(draw.part->kind - ab_part_kind_at(0));
  /* Parts beyond the first twelve take their streams from far away, so a seed keeps its trees. */
  draw.random =
      ab_random_stream(settings->seed, (uint64_t)draw.number * 12 + kind % 12 + (kind / 12 << 60));
  made->options.oracle_work = settings->nightly ? 3 * AB_WORK_SECOND : AB_WORK_SECOND;
  /* A thorough case starts an external solver six times, and starting is most of its cost. */
  made->options.thorough =
      suite->has_slow_outside_solver ? draw.number % 32 == 1 : draw.number % 4 == 0;
  made->options.quick = draw.number % 16 != 0;
  AB_TRY(draw.part->kind->make(&draw));
  /* A part that has no shapes and weightings to draw from is a family of its own. */
  if (!made->family[0])
    ab_format_line(made->family, sizeof made->family, "%s %s", draw.part->name, draw.part->name);
  if (made->is_search || made->is_large || !strcmp(draw.part->name, "corpus"))
    return AB_OK;
  made->options.shuffle = draw.random.state | 1;
  for (int i = 0; i < settings->subjects.count; i++) {
    ab_subject subject = settings->subjects.at[i];
    if (made->at_guarantee && subject.claim.kind == AB_CLAIM_THEOREM && !subject.parameters.c &&
        !subject.parameters.boxes)
      subject.parameters = ab_subject_parameters(&subject);
    if (ab_vary_subject(&made->instance, made->options.oracle_work, &draw.random, &subject) &&
        !AB_PUSH(pool, made->subjects, subject))
      return AB_NO_MEMORY;
  }
  return AB_OK;
}
