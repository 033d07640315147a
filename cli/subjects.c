#include "cli/subjects.h"

#include "cli/output.h"
#include "harness/subjects/host.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static bool names_subject(const cli_subject_option *option) {
  return option->term->role == AB_NAMES_SUBJECT;
}

static bool is(const cli_subject_option *option, const char *key) {
  return !strcmp(option->term->key, key);
}

static bool picks_form(const cli_subject_option *option) {
  return is(option, "solver-format") || is(option, "solver-input");
}

static int times_given(const cli *c, const ab_term *term) {
  int count = 0;
  for (int i = 0; i < c->subject_options.count; i++)
    count += c->subject_options.at[i].term == term;
  return count;
}

static ab_status share_option(cli *c, const cli_subject_option *option, cli_flag_sets *sets) {
  bool has_own = false;
  bool has_command = false;
  bool taken = false;
  for (int i = 0; i < sets->count; i++) {
    has_own |= !sets->at[i].algo;
    has_command |= sets->at[i].solver != NULL;
  }
  /* Beside a command, source is a function unless it is given a format of its own. */
  const bool for_commands = has_command && picks_form(option);
  const bool for_own = has_own && (is(option, "claim") || is(option, "label"));
  for (int i = 0; i < sets->count; i++)
    if (ab_term_applies(option->term, &sets->at[i]) && !(for_own && sets->at[i].algo) &&
        (!for_commands || sets->at[i].solver)) {
      ab_flag_set(&sets->at[i], option->term, option->value);
      taken = true;
    }
  return taken || (c->builds_target && is(option, "no-sanitizers"))
             ? AB_OK
             : AB_FAIL(&c->error, AB_BAD_INPUT, "--%s has no meaning for any of the subjects",
                       option->term->key);
}

static ab_status sort_options(cli *c, cli_flag_sets *sets) {
  for (int i = 0; i < c->subject_options.count; i++) {
    const cli_subject_option *option = &c->subject_options.at[i];
    if (names_subject(option) && !AB_PUSH(&c->pool, *sets, (ab_subject_flags){0}))
      return AB_NO_MEMORY;
    if (is(option, "param") || (!names_subject(option) && times_given(c, option->term) == 1))
      continue;
    if (!sets->count || ab_flag_get(&sets->at[sets->count - 1], option->term))
      return AB_FAIL(&c->error, AB_BAD_INPUT,
                     "--%s is given several times, so each must follow a subject of its own",
                     option->term->key);
    ab_flag_set(&sets->at[sets->count - 1], option->term, option->value);
  }
  /* The format comes first, since it decides what the others mean. */
  for (int pass = 0; pass < 2; pass++)
    for (int i = 0; i < c->subject_options.count; i++) {
      const cli_subject_option *option = &c->subject_options.at[i];
      if (!names_subject(option) && times_given(c, option->term) == 1 && picks_form(option) != pass)
        AB_TRY(share_option(c, option, sets));
    }
  return AB_OK;
}

ab_status cli_subject_flags(cli *c, cli_flag_sets *sets) {
  char here[PATH_MAX];
  int named = 0;
  *sets = (cli_flag_sets){0};
  for (int i = 0; i < c->subject_options.count; i++)
    named += names_subject(&c->subject_options.at[i]);
  if (times_given(c, ab_term_find("literal")) > 1 && named < 2 && c->options.as_published)
    return AB_FAIL(&c->error, AB_BAD_INPUT, "give only one of --as-published and --literal");
  if (named > 1 && c->judges)
    AB_TRY(sort_options(c, sets));
  else if (!AB_PUSH(&c->pool, *sets, c->options.subject))
    return AB_NO_MEMORY;
  AB_TRY(c->judges ? cli_sweep(c, sets) : AB_OK);
  if (c->builds_target && !sets->at[0].solver_source)
    sets->at[0].no_sanitizers = NULL;
  if (named > 1 && !c->judges && ab_flags_subject_count(&c->options.subject) == 1)
    fputs("arbisect: note: this command takes one subject, so only the last is used\n", stderr);
  for (int i = 0; i < sets->count; i++)
    if (!sets->at[i].algo && ab_flags_subject_count(&sets->at[i]) && getcwd(here, sizeof here))
      sets->at[i].directory = ab_pool_string(&c->pool, here, strlen(here));
  return c->pool.failed ? AB_NO_MEMORY : AB_OK;
}

/* Two subjects that differ only in their parameters would share their failures and totals. */
static ab_status add_subject(cli *c, ab_subject subject, ab_subjects *subjects) {
  for (int i = 0; i < subjects->count; i++)
    if (!strcmp(subjects->at[i].name, subject.name))
      return AB_FAIL(&c->error, AB_BAD_INPUT,
                     "the subject %s is given twice; give each its own run", subject.name);
  return AB_PUSH(&c->pool, *subjects, subject) ? AB_OK : AB_NO_MEMORY;
}

ab_status cli_subjects(cli *c, ab_subjects *subjects) {
  cli_flag_sets sets;
  *subjects = (ab_subjects){0};
  AB_TRY(cli_subject_flags(c, &sets));
  for (int i = 0; i < sets.count; i++) {
    ab_subjects named;
    AB_TRY(ab_subjects_from_flags(&c->pool, &sets.at[i], &named, &c->error));
    for (int j = 0; j < named.count; j++)
      AB_TRY(add_subject(c, named.at[j], subjects));
  }
  return AB_OK;
}

ab_status cli_prepare_subjects(cli *c, ab_subjects *subjects) {
  for (int i = 0; i < subjects->count; i++) {
    ab_subject *subject = &subjects->at[i];
    AB_TRY(ab_subject_prepare(&c->pool, subject, &cli_interrupted, &c->error));
    if (subject->running.host.leak_check_trouble)
      fprintf(stderr, "arbisect: note: leaks go unchecked, as that check cannot run here (%s)\n",
              subject->running.host.leak_check_trouble);
  }
  return AB_OK;
}

const char *cli_solver_layout(const ab_subjects *subjects) {
  for (int i = 0; i < subjects->count; i++)
    if (subjects->at[i].layout.text)
      return subjects->at[i].layout.text;
  return NULL;
}

void cli_limit_sizes(cli *c, ab_subjects *subjects) {
  for (int i = 0; i < subjects->count; i++)
    if (ab_subject_limit_sizes(&subjects->at[i]))
      fprintf(stderr,
              "arbisect: note: --min-n is above the usual limit for %s, which now gets up to %d "
              "vertices; --max-n sets another\n",
              cli_visible(&c->pool, subjects->at[i].name), subjects->at[i].max_n);
}
