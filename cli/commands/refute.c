#include "cli/history/worst.h"
#include "cli/output.h"
#include "cli/suite/session.h"
#include "lifecycle/records.h"

#include <string.h>

enum { DEFAULT_SECONDS = 60 };

static ab_status list_records(cli_suite_session *s) {
  cli *c = s->c;
  char run[32];
  ab_rows records;
  ab_format_line(run, sizeof run, "[%lld]", (long long)s->recorder.batch.run);
  if (!s->suite.searches.count)
    return AB_OK;
  ab_objective by = s->suite.searches.at[0].plan.by;
  for (int i = 1; i < s->suite.searches.count; i++)
    by = AB_MIN(by, s->suite.searches.at[i].plan.by);
  const ab_worst_filter filter = {ab_measure_of(by), .runs = run};
  AB_TRY(ab_recorder_save(&s->recorder));
  AB_TRY(cli_find_worst(c, &s->db, &filter, true, &records));
  if (c->options.json) {
    ab_text members = {.pool = &c->pool};
    cli_rows_member("records", &records, &members);
    c->more_json = ab_text_string(&members);
    return ab_text_status(&members);
  }
  AB_TRY(records.count ? cli_print_per_size(c, filter.measure, &records) : AB_OK);
  return cli_emit(c, NULL, &(ab_text){&c->pool, "\n", 1, 0});
}

static ab_status parse_search(cli *c, ab_suite_settings *settings) {
  const cli_options *options = &c->options;
  if (options->by && strcmp(options->by, "ratio") && strcmp(options->by, "time"))
    return AB_FAIL(&c->error, AB_BAD_INPUT, "--by must be ratio or time");
  settings->search.is_by_given = options->by;
  settings->search.by = options->by && !strcmp(options->by, "time") ? AB_BY_TIME : AB_BY_RATIO;
  if (options->read.model && !ab_model_parse(options->read.model, &settings->search.model))
    return AB_FAIL(&c->error, AB_BAD_INPUT, "--model must be vertex, edge or treedepth");
  for (int i = 0; i < settings->subjects.count; i++) {
    const ab_subject *subject = &settings->subjects.at[i];
    const ab_scope scope = ab_subject_generated_scope(subject);
    if (options->read.model && scope.has_model && scope.model != settings->search.model)
      return AB_FAIL(&c->error, AB_BAD_INPUT,
                     "%s gets only trees of the %s model; see --solver-model", subject->name,
                     ab_model_name(scope.model));
    if (subject->max_n > AB_LARGEST_SEARCHED)
      return AB_FAIL(&c->error, AB_BAD_INPUT,
                     "refute takes trees of at most %d vertices; see --max-n", AB_LARGEST_SEARCHED);
  }
  return cli_integer(c, "--executions", options->executions, 1, INT64_MAX / 4,
                     &settings->search.executions);
}

ab_status cli_refute(cli *c) {
  cli_suite_session s = {c,
                         {.only_searches = true, .only_part = "search"},
                         .seconds = c->options.executions ? 0 : DEFAULT_SECONDS,
                         .conclude = list_records};
  ab_run run;
  AB_TRY(cli_suite_options(&s, "refute", &run));
  AB_TRY(parse_search(c, &s.settings));
  return cli_suite_run(&s, &run);
}
