#include "cli/history/hints.h"

#include "cli/output.h"
#include "harness/subjects/recipe.h"
#include "harness/triage/diagnosis.h"
#include "lifecycle/restate.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

#define HINT "arbisect: hint: "

/* A diagnosis may crash a solver a hundred times, and naming the frames would take most of that. */
static void diagnose_without_symbols(cli *c, const ab_subject *subject, ab_suspicion suspicion,
                                     ab_diagnosis *d) {
  const char *given = getenv("ASAN_OPTIONS");
  const char *kept = given ? ab_pool_string(&c->pool, given, strlen(given)) : NULL;
  ab_text options = {.pool = &c->pool};
  ab_text_printf(&options, "%s:symbolize=0", kept ? kept : "");
  setenv("ASAN_OPTIONS", ab_text_string(&options), true);
  ab_diagnose(&c->pool, subject, suspicion, &cli_interrupted, d);
  if (kept)
    setenv("ASAN_OPTIONS", kept, true);
  else
    unsetenv("ASAN_OPTIONS");
}

static void advise_flags(cli *c, const ab_subject *subject, ab_suspicion suspicion) {
  ab_diagnosis d;
  ab_text flags = {.pool = &c->pool};
  ab_text limits = {.pool = &c->pool};
  diagnose_without_symbols(c, subject, suspicion, &d);
  const ab_subject *corrected = &d.corrected;
  if (d.never_flushes)
    fputs(HINT "the solver answers only once its input has ended; a stream must flush its output "
               "after each answer\n",
          stderr);
  if (d.never_ends_line)
    fputs(HINT "the solver's answer lacks its line end, which a stream must write\n", stderr);
  const ab_subject_flags advised = ab_subject_to_flags(&c->pool, corrected);
  AB_EACH_TERM (term) {
    const bool repeated = d.speaks_otherwise && term->type == &ab_form_type;
    if (ab_flag_get(&advised, term) && (repeated || ab_term_differs(term, subject, corrected)))
      ab_recipe_argument(term, ab_flag_get(&advised, term),
                         term->role == AB_LIMITS_TREES ? &limits : &flags);
  }
  if (cli_interrupted)
    return;
  if (subject->cost_only && !corrected->cost_only)
    fputs(HINT "the solver gives a strategy, so leave out --cost-only\n", stderr);
  if (!flags.length && !limits.length)
    return;
  const bool has_new_layout = corrected->layout.text && !ab_subject_is(corrected, AB_SPEAKS_PACE);
  const bool gets_other_trees =
      limits.length || corrected->scope.model != subject->scope.model || has_new_layout;
  fprintf(stderr, HINT "%s %s with %s%s%s",
          d.speaks_otherwise ? "the solver" : cli_visible(&c->pool, subject->name),
          d.passes && gets_other_trees ? "passes a sample of small trees" : "does answer",
          cli_visible(&c->pool, ab_text_string(&flags)), flags.length && limits.length ? " " : "",
          ab_text_string(&limits));
  if (limits.length)
    fputs("; give such limits only if it is not meant for other trees", stderr);
  if (ab_subject_is(subject, AB_LONG_LIVED) && !ab_subject_is(corrected, AB_LONG_LIVED))
    fputs("; to stream, it must answer at each empty line, and flush", stderr);
  fputc('\n', stderr);
}

/* Children inherit the limit. */
static bool passes_with_larger_stack(const ab_subject *subject, const ab_failure *failure) {
  enum { GIGABYTE = 1 << 30 };
  const ab_judge_options options = {1, .interrupt = &cli_interrupted};
  ab_pool scratch = {0};
  ab_witness witness;
  ab_outcome outcome;
  ab_error ignored;
  struct rlimit given = {0};
  if (getrlimit(RLIMIT_STACK, &given) || given.rlim_cur >= AB_MIN(given.rlim_max, GIGABYTE))
    return false;
  const bool loaded =
      ab_load_stored(&scratch, failure, &failure->witness, &witness, &ignored) == AB_OK;
  witness.subject.running.host = subject->running.host;
  setrlimit(RLIMIT_STACK, &(struct rlimit){AB_MIN(given.rlim_max, GIGABYTE), given.rlim_max});
  const bool passes =
      loaded &&
      ab_judge_afresh(&witness.instance, &witness.subject, &options, &outcome, &ignored) == AB_OK &&
      outcome.cost != AB_UNKNOWN;
  setrlimit(RLIMIT_STACK, &given);
  ab_pool_release(&scratch);
  return passes;
}

static void advise_stack(const ab_subject *subject, const ab_failure *failure) {
  const char *id = failure->id;
  const bool overflows = ab_signature_is_overflow(failure->signature);
  if (strstr(failure->signature, "RecursionError"))
    fprintf(stderr, HINT "%s is Python's limit on recursion, which sys.setrecursionlimit raises\n",
            id);
  else if ((overflows || strstr(failure->signature, "SEGV")) && strcmp(failure->status, "flaky") &&
           passes_with_larger_stack(subject, failure))
    fprintf(stderr, HINT "%s is the limit on the stack: it goes after 'ulimit -s 1048576'\n", id);
}

static void advise(cli *c, const ab_subject *subject, int64_t failed, int64_t cases,
                   const ab_rows *failures) {
  enum { ENOUGH_CASES = 20 };
  bool fails_alone = false;
  bool is_steady = false;
  for (int row = 0; row < failures->count; row++) {
    if (!ab_rows_integer(failures, row, "met") || !ab_rows_integer(failures, row, "counts") ||
        strcmp(ab_rows_text(failures, row, "subject"), subject->name))
      continue;
    const ab_failure failure = ab_failure_in_row(failures, row);
    advise_stack(subject, &failure);
    is_steady |= strcmp(ab_rows_text(failures, row, "status"), "flaky") != 0;
    fails_alone |= ab_rows_integer(failures, row, "n") == 1;
  }
  /* A limit explains fewer failures than a model does, so it takes a suite to suspect one. */
  const bool often = 10 * failed >= cases;
  if (is_steady && (often || fails_alone))
    advise_flags(
        c, subject,
        (ab_suspicion){.of_limits = cases >= ENOUGH_CASES || (fails_alone && failed < cases),
                       .of_input = 2 * failed > cases});
}

void cli_hint(cli *c, const ab_subjects *subjects, const ab_rows *summary,
              const ab_rows *failures) {
  for (int i = 0; i < subjects->count; i++)
    for (int row = 0; row < summary->count && ab_subject_is(&subjects->at[i], AB_SOLVER); row++)
      if (!strcmp(ab_rows_text(summary, row, "subject"), subjects->at[i].name))
        advise(c, &subjects->at[i], ab_rows_integer(summary, row, "failed"),
               ab_rows_integer(summary, row, "cases"), failures);
}
