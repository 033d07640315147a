/* Finds conditions among examples, and puts them into words. The declarations are in conditions.h.
 */
#include "db/conditions.h"

#include <math.h>
#include <stdlib.h>

static const struct {
  const char *name, *before, *after;
} words[AB_TREE_FEATURES] = {{"n", "", " vertices"},
                             {"max_degree", "a greatest degree of ", ""},
                             {"depth", "a depth of ", ""},
                             {"max_weight", "a greatest weight of ", ""},
                             {"weight_sum", "a sum of weights of ", ""},
                             {"zeros", "", " zero weights"},
                             {"ties", "", " weights that repeat another"}};

/* Luck gives so lopsided a split with a chance of e^-12, which leaves under 1 in 1,000 for the best
 * of all the features and limits. */
#define LOG_LIKELIHOOD_RATIO 12

/* A trigger is something that every failure has, so each that a condition misses weighs heavily. */
#define COVERAGE_POWER 8

/* 0 if the condition says too little. */
static double merit(const ab_condition *c) {
  const double failing = ab_quotient(c->failures, c->of_failures);
  const double passing = (c->passes + 0.5) / (c->of_passes + 0.5);
  const double all = ab_quotient(c->failures + c->passes, c->of_failures + c->of_passes);
  if (failing < 0.75 || passing > 0.8 * failing)
    return 0;
  double log_likelihood_ratio = 0;
  const int counts[][2] = {{c->failures, c->of_failures}, {c->passes, c->of_passes}};
  for (int i = 0; i < AB_COUNT(counts); i++) {
    const int inside = counts[i][0];
    const int outside = counts[i][1] - inside;
    log_likelihood_ratio += inside ? inside * log(inside / (all * counts[i][1])) : 0;
    log_likelihood_ratio += outside ? outside * log(outside / ((1 - all) * counts[i][1])) : 0;
  }
  return log_likelihood_ratio < LOG_LIKELIHOOD_RATIO
             ? 0
             : pow(failing, COVERAGE_POWER) * log(failing / passing);
}

typedef struct {
  int64_t value;
  bool fails;
} point;

static int by_value(const void *a, const void *b) {
  const int64_t x = ((const point *)a)->value;
  const int64_t y = ((const point *)b)->value;
  return (x > y) - (x < y);
}

/* Tries each value of a failure as the limit. The points are sorted. */
static void try_limits(const point *points, int count, ab_condition c, ab_condition *best,
                       double *best_merit) {
  const int step = c.at_least ? -1 : 1;
  for (int at = c.at_least ? count - 1 : 0; at >= 0 && at < count;) {
    const int failures = c.failures;
    for (c.limit = points[at].value; at >= 0 && at < count && points[at].value == c.limit;
         at += step)
      if (points[at].fails)
        c.failures++;
      else
        c.passes++;
    if (c.failures > failures && merit(&c) > *best_merit)
      *best_merit = merit(&c), *best = c;
  }
}

static bool meets(const ab_condition *c, const ab_features *features) {
  return c->at_least ? features->of[c->feature] >= c->limit : features->of[c->feature] <= c->limit;
}

static bool is_used(const ab_conditions *conditions, int feature, bool at_least) {
  for (int i = 0; i < conditions->count; i++)
    if (conditions->at[i].feature == feature && conditions->at[i].at_least == at_least)
      return true;
  return false;
}

static bool add_best(const ab_example *examples, int count, point *points, ab_conditions *found) {
  ab_condition best = {0};
  double best_merit = 0;
  int failures = 0;
  for (int i = 0; i < count; i++)
    failures += examples[i].fails;
  for (int feature = 0; feature < AB_TREE_FEATURES && failures && failures < count; feature++) {
    for (int i = 0; i < count; i++)
      points[i] = (point){examples[i].features.of[feature], examples[i].fails};
    qsort(points, (size_t)count, sizeof *points, by_value);
    for (int at_least = 1; at_least >= 0; at_least--)
      if (!is_used(found, feature, at_least))
        try_limits(points, count,
                   (ab_condition){.feature = feature,
                                  .at_least = at_least,
                                  .limit = 0,
                                  .failures = 0,
                                  .of_failures = failures,
                                  .passes = 0,
                                  .of_passes = count - failures},
                   &best, &best_merit);
  }
  if (best_merit > 0)
    found->at[found->count++] = best;
  return best_merit > 0;
}

ab_status ab_separate(ab_example *examples, int count, ab_conditions *conditions) {
  ab_pool scratch = {0};
  point *points = AB_NEW(&scratch, point, count);
  conditions->count = 0;
  while (points && conditions->count < AB_COUNT(conditions->at) &&
         add_best(examples, count, points, conditions)) {
    int kept = 0;
    for (int i = 0; i < count; i++)
      if (meets(&conditions->at[conditions->count - 1], &examples[i].features))
        examples[kept++] = examples[i];
    count = kept;
  }
  return ab_pool_finish(&scratch, points ? AB_OK : AB_NO_MEMORY);
}

void ab_condition_describe(const ab_conditions *conditions, int index, ab_text *out) {
  const ab_condition *c = &conditions->at[index];
  const char *opening = index ? "Of those, " : conditions->is_sample ? "In a sample, " : "";
  if (c->failures == c->of_failures)
    ab_text_printf(out, "%s%s %d", opening, opening[0] ? "all" : "All", c->failures);
  else
    ab_text_printf(out, "%s%d of %d", opening, c->failures, c->of_failures);
  ab_text_printf(out, " failing trees have %s%lld or %s%s; %d of %d passing ones do.",
                 words[c->feature].before, (long long)c->limit,
                 c->at_least                  ? "more"
                 : words[c->feature].after[0] ? "fewer"
                                              : "less",
                 words[c->feature].after, c->passes, c->of_passes);
}

void ab_conditions_json(const ab_conditions *conditions, ab_text *out) {
  ab_text_char(out, '[');
  for (int i = 0; i < conditions->count; i++) {
    const ab_condition *c = &conditions->at[i];
    ab_text_printf(out,
                   "%s{\"feature\": \"%s\", \"%s\": %lld, \"failures\": %d, \"of_failures\": %d,"
                   " \"passes\": %d, \"of_passes\": %d}",
                   i ? ", " : "", words[c->feature].name, c->at_least ? "at_least" : "at_most",
                   (long long)c->limit, c->failures, c->of_failures, c->passes, c->of_passes);
  }
  ab_text_char(out, ']');
}
