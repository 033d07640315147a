#include "cli/history/retests.h"

#include "cli/history/reproduction.h"
#include "cli/output.h"
#include "harness/subjects/recipe.h"
#include "lifecycle/retest.h"

#include <stdio.h>

static void print_result(cli *c, const ab_retest_result *result) {
  const ab_failure *failure = result->plan.failure;
  if (!c->options.json) {
    printf("%s  %-5s  %s: %s%s%s%s", failure->id, result->status,
           cli_visible(&c->pool, failure->subject), failure->check,
           failure->signature[0] ? ", " : "", cli_visible(&c->pool, failure->signature),
           failure->is_ignored ? " (ignored)" : "");
    if (result->reason[0])
      printf(" (%s%s)", result->was_run ? "" : "not retested: ", result->reason);
    putchar('\n');
    return;
  }
  ab_text out = {.pool = &c->pool};
  const char *const members[][2] = {
      {"id", failure->id},        {"subject", failure->subject},     {"check", failure->check},
      {"status", result->status}, {"signature", failure->signature}, {"reason", result->reason}};
  for (int i = 0; i < AB_COUNT(members); i++) {
    ab_text_printf(&out, "%s\"%s\": ", i ? ", " : "{", members[i][0]);
    ab_text_json(&out, members[i][1]);
  }
  printf("%s, \"retested\": %s, \"ignored\": %s, \"trees\": %d, \"tries\": %d}\n",
         ab_text_string(&out), result->was_run ? "true" : "false",
         failure->is_ignored ? "true" : "false", result->plan.tree_count, result->tries);
}

ab_status cli_conclude_retests(cli *c, ab_retest_state *retest) {
  AB_TRY(ab_retest_conclude(retest));
  for (int i = 0; i < retest->results.count; i++) {
    const ab_retest_result *result = &retest->results.at[i];
    if (!result->status)
      continue;
    const bool is_news =
        result->finding != AB_ALL_PASSED || strcmp(result->status, result->plan.failure->status);
    if (!retest->restatement.subjects || (is_news && !c->options.json))
      print_result(c, result);
  }
  return AB_OK;
}

static const char *withdrawing_options(ab_pool *pool, const ab_restatement *withdrawal) {
  ab_text options = {.pool = pool};
  ab_text removed = {.pool = pool};
  AB_EACH_TERM (term) {
    if (ab_flag_get(&withdrawal->given, term))
      ab_recipe_argument(term, ab_flag_get(&withdrawal->given, term), &options);
    else if (ab_flag_get(&withdrawal->removed, term))
      ab_text_printf(&removed, "%s%s", removed.length ? "," : "", term->key);
  }
  if (removed.length)
    ab_text_printf(&options, "%s--without %s", options.length ? " " : "", removed.bytes);
  if (withdrawal->moved_to) {
    ab_text_add(&options, " --dir ");
    ab_text_shell(&options, withdrawal->moved_to);
  }
  return ab_text_string(&options);
}

/* Failures that need the same options share a command. */
static void add_commands(const ab_db *db, const ab_failures *open, const char **options,
                         ab_text *out) {
  for (int first = 0; first < open->count; first++) {
    const char *shared = options[first];
    if (!shared)
      continue;
    ab_text_add(out, "  ");
    cli_add_program(out);
    ab_text_add(out, " retest");
    for (int i = first; i < open->count; i++)
      if (options[i] && !strcmp(options[i], shared)) {
        ab_text_char(out, ' ');
        ab_text_shell(out, open->at[i].id);
        options[i] = NULL;
      }
    ab_text_printf(out, " %s", shared);
    cli_add_history(db, out);
    ab_text_char(out, '\n');
  }
}

ab_status cli_tell_of_other_terms(cli *c, ab_db *db, const ab_subjects *subjects,
                                  const ab_failures *open, ab_text *out) {
  ab_programs programs = {&c->pool, .interrupt = &cli_interrupted};
  const char **options = AB_NEW(&c->pool, const char *, open->count);
  ab_occurrences occurrences = {0};
  int count = 0;
  if (!options)
    return AB_NO_MEMORY;
  if (open->count)
    AB_TRY(ab_query_occurrences(&c->pool, db, 0, &occurrences));
  for (int i = 0; i < open->count; i++) {
    ab_retest_plan plan;
    AB_TRY(ab_plan_retest(&c->pool, db, &programs, &(ab_restatement){.subjects = subjects},
                          &open->at[i], &occurrences, &plan));
    options[i] =
        plan.is_open_under_other_terms ? withdrawing_options(&c->pool, &plan.withdrawal) : NULL;
    count += plan.is_open_under_other_terms;
  }
  if (count)
    ab_text_printf(out,
                   "\n%d failure%s open under other terms than this run's. If those were a "
                   "mistake, this withdraws %s:\n",
                   count, count > 1 ? "s are" : " is", count > 1 ? "them" : "it");
  add_commands(db, open, options, out);
  return ab_text_status(out);
}
