#include "lifecycle/retest.h"
#include "cli/fuzz/input.h"
#include "cli/history/history.h"
#include "cli/history/retests.h"
#include "cli/history/summary.h"
#include "cli/subjects.h"
#include "harness/subjects/recipe.h"
#include "lifecycle/shrinker.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SHRINK_SECONDS = 10 };

static ab_status parse_removed(cli *c, ab_subject_flags *removed) {
  for (const char *at = c->options.without; at;) {
    const size_t length = strcspn(at, ",");
    const char *key = ab_pool_string(&c->pool, at, length);
    const ab_term *term = key ? ab_term_find(key + strspn(key, "-")) : NULL;
    if (!term || !ab_is_term(term))
      return AB_FAIL(&c->error, AB_BAD_INPUT,
                     "--without needs terms such as cost-only,max-n, and '%.*s' is none",
                     (int)AB_MIN(length, 80), at);
    ab_flag_set(removed, term, "");
    at = at[length] ? at + length + 1 : NULL;
  }
  return AB_OK;
}

/* The terms are meant for subjects of any kind, so their values are tried on one of each. */
static ab_status check_values(cli *c, const ab_subject_flags *given) {
  const ab_subject_flags kinds[] = {
      {.solver = "stored"}, {.algo = "qptas-theorem"}, {.algo = "beam"}};
  ab_subjects subjects;
  if (ab_flags_subject_count(given))
    return ab_subjects_from_flags(&c->pool, given, &subjects, &c->error);
  for (int i = 0; i < AB_COUNT(kinds); i++) {
    ab_subject_flags flags = kinds[i];
    AB_EACH_TERM (term)
      if (ab_is_term(term) && ab_term_applies(term, &flags))
        ab_flag_set(&flags, term, ab_flag_get(given, term));
    AB_TRY(ab_subjects_from_flags(&c->pool, &flags, &subjects, &c->error));
  }
  return AB_OK;
}

/* A claim may use a parameter that only the stored terms give. */
static ab_status check_terms(cli *c, ab_subject_flags given, const ab_failures *failures) {
  const bool has_own = given.param;
  ab_status status = check_values(c, &given);
  for (int i = 0; status == AB_BAD_INPUT && !has_own && i < failures->count; i++) {
    ab_subject stored;
    ab_error ignored;
    if (ab_recipe_read(&c->pool, failures->at[i].witness.recipe, &stored, &ignored) != AB_OK ||
        !stored.assignments)
      continue;
    given.param = stored.assignments;
    status = check_values(c, &given);
  }
  return status;
}

static ab_status parse_options(cli *c, ab_restatement *restatement) {
  const cli_options *options = &c->options;
  cli_flag_sets sets;
  char folder[PATH_MAX];
  AB_TRY(cli_subject_flags(c, &sets));
  restatement->given = sets.at[0];
  AB_TRY(parse_removed(c, &restatement->removed));
  if (c->argument_count && (options->by_subject || options->by_check || options->by_status))
    return AB_FAIL(&c->error, AB_BAD_INPUT, "give either ids or --subject, --check and --status");
  if (!options->folder)
    return AB_OK;
  if (!realpath(options->folder, folder))
    return AB_FAIL(&c->error, AB_BAD_INPUT, "--dir %s: %s", options->folder, strerror(errno));
  restatement->moved_to = ab_pool_string(&c->pool, folder, strlen(folder));
  return restatement->moved_to ? AB_OK : AB_NO_MEMORY;
}

static ab_status choose_failures(cli *c, ab_db *db, ab_failures *failures) {
  ab_failure_filter filter;
  ab_strings ids = {0};
  ab_rows rows;
  AB_TRY(cli_failure_filter(c, &filter));
  if (!c->argument_count) {
    AB_TRY(ab_query_failures(&c->pool, db, &filter, &rows));
    return ab_failures_in_rows(&c->pool, &rows, failures);
  }
  for (int i = 0; i < c->argument_count; i++) {
    AB_TRY(cli_find_failure(c, db, c->arguments[i], &rows));
    const char *id = ab_rows_text(&rows, 0, "id");
    if (!ab_is_listed(&ids, id) && ab_list_copy(&c->pool, &ids, id))
      AB_TRY(ab_failures_in_rows(&c->pool, &rows, failures));
  }
  return c->pool.failed ? AB_NO_MEMORY : AB_OK;
}

static ab_status check_options_apply(cli *c, const ab_failures *failures) {
  const bool has_stand_in = ab_flags_subject_count(&c->options.subject);
  ab_subject_flags idle = c->options.subject;
  for (int i = 0; i < failures->count; i++) {
    ab_subject subject;
    ab_error ignored;
    const bool is_known =
        ab_recipe_read(&c->pool, failures->at[i].witness.recipe, &subject, &ignored) == AB_OK;
    if (has_stand_in && !(is_known && ab_subject_is(&subject, AB_SOLVER)))
      return AB_FAIL(
          &c->error, AB_BAD_INPUT,
          "--solver cannot stand in for %s, which is no outside solver; choose by id or --subject",
          failures->at[i].subject);
    const ab_subject_flags stored = is_known ? ab_subject_to_flags(&c->pool, &subject) : idle;
    AB_EACH_TERM (term)
      if (is_known && ab_term_applies(term, &stored))
        ab_flag_set(&idle, term, NULL);
  }
  AB_EACH_TERM (term)
    if (ab_is_term(term) && ab_flag_get(&idle, term) && !has_stand_in)
      fprintf(stderr, "arbisect: note: --%s has no meaning for the subjects of these failures\n",
              term->key);
  return AB_OK;
}

static ab_status retest_and_shrink(cli *c, ab_retest_state *retest, const ab_failures *failures) {
  int recorded = 0;
  AB_TRY(ab_retest(&c->pool, retest, failures));
  for (int i = 0; i < retest->results.count; i++)
    recorded += retest->results.at[i].recorded;
  AB_TRY(ab_shrink_failures(retest->recorder, SHRINK_SECONDS * recorded));
  return cli_conclude_retests(c, retest);
}

static ab_status retest(cli *c, ab_db *db) {
  ab_recorder recorder;
  ab_retest_state retest = {&recorder, .is_strict = c->options.time_limit,
                            .replay = cli_fuzz_input_replay};
  ab_failures failures = {0};
  ab_run run;
  double seconds = 0;
  AB_TRY(parse_options(c, &retest.restatement));
  AB_TRY(cli_seconds(c, "--time-limit", c->options.time_limit, &seconds));
  AB_TRY(cli_describe_run(c, "retest", NULL, &run));
  AB_TRY(choose_failures(c, db, &failures));
  AB_TRY(check_terms(c, retest.restatement.given, &failures));
  if (!failures.count) {
    fputs("There are no failures to retest.\n", c->options.json ? stderr : stdout);
    return AB_OK;
  }
  AB_TRY(check_options_apply(c, &failures));
  AB_TRY(ab_recorder_begin(&recorder, db, &cli_interrupted, &run));
  cli_catch_interrupts();
  retest.deadline = retest.waiting_deadline = seconds > 0 ? ab_now() + seconds : 0;
  return cli_conclude(c, &recorder, retest_and_shrink(c, &retest, &failures), CLI_VERDICT_ALONE,
                      NULL);
}

ab_status cli_retest(cli *c) {
  return cli_with_history(c, CLI_CHANGE, retest);
}
