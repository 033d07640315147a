/* From weights as written to whole units. */
#include "formats/draft.h"

#include <string.h>

#define NEVER_ROUNDED 1000000000000LL

static ab_status substitute(const ab_draft *draft, const char *flag, const char *text,
                            ab_draft_weight *weight) {
  weight->present = true;
  if (!ab_decimal_parse(text, strlen(text), '.', &weight->value) || weight->value.negative)
    return AB_REFUSE(draft, 0, "%s needs a number that is not negative, not '%.80s'", flag, text);
  return AB_OK;
}

ab_status ab_units_repair(const ab_draft *draft, const char *what, const char *name,
                          ab_draft_weight *weight) {
  const ab_read_options *options = draft->options;
  if (!weight->present && options->missing_weight)
    return substitute(draft, "--missing-weight", options->missing_weight, weight);
  if (!weight->present)
    return AB_REFUSE(
        draft, weight->line,
        "missing weight for %s '%.80s'; --missing-weight W gives each such one a value", what,
        name);
  if (weight->value.negative && options->negative_weight)
    return substitute(draft, "--negative-weight", options->negative_weight, weight);
  if (weight->value.negative)
    return AB_REFUSE(draft, weight->line,
                     "negative weight -%s for %s '%.80s'; --negative-weight W gives each such one "
                     "a value",
                     ab_format_units(weight->value.digits, -weight->value.exponent).text, what,
                     name);
  return AB_OK;
}

static bool fits(const ab_draft_weight *weights, int count, int scale, ab_cost limit) {
  bool rounded = false;
  for (int i = 0; i < count && limit >= 0; i++)
    limit -= ab_decimal_units(weights[i].value, scale, &rounded);
  return limit >= 0;
}

static bool must_stay_exact(ab_decimal value) {
  bool rounded = false;
  return ab_decimal_units(value, 0, &rounded) <= NEVER_ROUNDED && !rounded;
}

ab_status ab_units_choose(const ab_draft *draft, const ab_draft_weight *weights, int count,
                          ab_cost limit, ab_cost *units, int *scale, int *rounded_count) {
  int finest = 0;
  for (int i = 0; i < count; i++)
    finest = AB_MAX(finest, -weights[i].value.exponent);
  *scale = finest;
  if (!fits(weights, count, finest, limit)) {
    int low = -2 * AB_EXPONENT_LIMIT;
    for (int high = finest; high - low > 1;) {
      const int middle = low + (high - low) / 2;
      *(fits(weights, count, middle, limit) ? &low : &high) = middle;
    }
    *scale = low;
  }
  int changed = 0;
  int first_line = 0;
  for (int i = 0; i < count; i++) {
    bool rounded = false;
    units[i] = ab_decimal_units(weights[i].value, *scale, &rounded);
    if (rounded && must_stay_exact(weights[i].value))
      return AB_REFUSE(draft, weights[i].line,
                       "the weights sum to more than %lld, and a coarser unit would round this "
                       "integer",
                       (long long)limit);
    if (rounded && !changed++)
      first_line = weights[i].line;
  }
  *rounded_count = changed;
  if (changed)
    ab_draft_note(draft, first_line,
                  "more digits than fit in 64 bits: %d weight%s rounded to a multiple of %s",
                  changed, changed == 1 ? " was" : "s were", ab_format_units(1, *scale).text);
  return AB_OK;
}
