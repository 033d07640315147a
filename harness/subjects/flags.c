#include "harness/subjects/flags.h"

#include "harness/solve/algorithms.h"

#include <string.h>

#define AT(member) offsetof(ab_subject_flags, member)

const ab_flag ab_flags[] = {
    {"algo", AT(algo), true},
    {"eps", AT(eps), false},
    {"c", AT(c), false},
    {"boxes", AT(boxes), false},
    {"effort", AT(effort), false},
    {"literal", AT(literal), false},
    {"strategy", AT(strategy), true},
    {"solver", AT(solver), true},
    {"solver-source", AT(solver_source), true},
    {"solver-library", AT(solver_library), true},
    {"solver-python", AT(solver_python), true},
    {"solver-format", AT(solver_format), false},
    {"solver-flags", AT(solver_flags), false},
    {"no-sanitizers", AT(no_sanitizers), false},
    {"anytime", AT(anytime), false},
    {"after", AT(after), false},
    {"claim", AT(claim), false},
    {"case-timeout", AT(case_timeout), false},
    {"work-limit", AT(work_limit), false},
    {"memory-limit", AT(memory_limit), false},
    {"min-n", AT(min_n), false},
    {"max-n", AT(max_n), false},
    {"solver-model", AT(solver_model), false},
    {"cost-only", AT(cost_only), false},
    {"min-weight", AT(min_weight), false},
    {"max-weight", AT(max_weight), false},
    {"max-degree", AT(max_degree), false},
    {"stretched", AT(stretched), false},
    {"rounded-weights", AT(rounded_weights), false},
    {"directory", AT(directory), false},
    {"strategy-text", AT(strategy_text), false},
    {0},
};

const char *ab_flag_get(const ab_subject_flags *flags, size_t offset) {
  const char *value = NULL;
  memcpy(&value, (const char *)flags + offset, sizeof value);
  return value;
}

void ab_flag_set(ab_subject_flags *flags, size_t offset, const char *value) {
  memcpy((char *)flags + offset, &value, sizeof value);
}

int ab_flags_subject_count(const ab_subject_flags *flags) {
  int count = 0;
  for (const ab_flag *flag = ab_flags; flag->key; flag++)
    count += flag->names_subject && ab_flag_get(flags, flag->offset);
  return count;
}

static bool has_meaning(const ab_subject_flags *flags, size_t offset) {
  const ab_algorithm *algorithm = flags->algo ? ab_algorithm_find(flags->algo) : NULL;
  const unsigned traits = algorithm ? algorithm->traits : ab_flags_subject_count(flags) ? 0 : ~0U;
  const char *format = flags->solver_format ? flags->solver_format : "";
  const bool streams = flags->solver && !strcmp(format, "stream");
  const bool is_program = flags->solver_source && format[0];
  const bool is_function =
      (flags->solver_source && !is_program) || flags->solver_library || flags->solver_python;
  switch (offset) {
  case AT(eps):
    return traits & AB_TAKES_EPS;
  case AT(c):
  case AT(boxes):
    return traits & AB_TAKES_GRID;
  case AT(effort):
    return traits & AB_TAKES_EFFORT;
  case AT(literal):
    return algorithm && algorithm->solve_as_published;
  case AT(solver_format):
    return flags->solver || flags->solver_source;
  case AT(solver_model):
  case AT(cost_only):
    return flags->solver || is_program || is_function;
  case AT(min_weight):
  case AT(max_weight):
    return strcmp(format, "pace");
  case AT(anytime):
    return (flags->solver && !streams) || is_program;
  case AT(solver_flags):
  case AT(no_sanitizers):
    return flags->solver_source;
  case AT(after):
    return streams || is_function;
  case AT(memory_limit):
    return !flags->strategy;
  default:
    return true;
  }
}

const ab_flag *ab_idle_flag(const ab_subject_flags *flags) {
  for (const ab_flag *flag = ab_flags; flag->key; flag++)
    if (ab_flag_get(flags, flag->offset) && !has_meaning(flags, flag->offset))
      return flag;
  return NULL;
}
