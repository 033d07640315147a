#include "cli/history/summary.h"

#include "cli/history/hints.h"
#include "cli/history/reproduction.h"
#include "cli/history/retests.h"
#include "cli/output.h"
#include "db/queries.h"

#include <stdio.h>

int cli_exit_status_of(const ab_runs_verdict *verdict) {
  static const int statuses[] = {EXIT_HELD, EXIT_UNDECIDED, EXIT_ERROR, EXIT_FAILED};
  return statuses[verdict->result];
}

ab_status cli_gather_report(cli *c, ab_db *db, const char *runs, bool whole_history,
                            ab_report *report) {
  const ab_rows *failures = &report->verdict.failures;
  *report = (ab_report){.db = db};
  AB_TRY(ab_verdict_read(&c->pool, db, runs, whole_history, &report->verdict));
  report->commands = AB_NEW(&c->pool, const char *, failures->count);
  report->inputs = AB_NEW(&c->pool, const char *, failures->count);
  for (int row = 0; report->commands && report->inputs && row < failures->count; row++) {
    ab_text command = {.pool = &c->pool};
    const ab_failure failure = ab_failure_in_row(failures, row);
    cli_reproduction(c, db, &failure, &command);
    report->commands[row] = ab_text_string(&command);
    report->inputs[row] = cli_solver_input(&c->pool, &failure);
  }
  return c->pool.failed ? AB_NO_MEMORY : AB_OK;
}

static ab_status print_json(cli *c, const ab_rows *run, const ab_rows *subjects) {
  ab_text out = {.pool = &c->pool};
  ab_text_char(&out, '{');
  cli_row_members(run, 0, &out);
  cli_rows_member("subjects", subjects, &out);
  ab_text_printf(&out, "%s}\n", c->more_json ? c->more_json : "");
  return cli_emit(c, NULL, &out);
}

static void add_failure(const cli *c, const ab_report *report, int row, ab_text *out) {
  const ab_rows *failures = &report->verdict.failures;
  const bool counts = ab_rows_integer(failures, row, "counts");
  const char *signature = ab_rows_text(failures, row, "signature");
  ab_text_printf(out, "\n%s %s: ", counts ? "FAIL" : "ignored", ab_rows_text(failures, row, "id"));
  ab_text_visible(out, ab_rows_text(failures, row, "subject"));
  ab_text_printf(out, " fails '%s'", ab_rows_text(failures, row, "check"));
  const ab_failure failure = ab_failure_in_row(failures, row);
  const char *advice = cli_shrinking_advice(c, out->pool, &failure);
  if (advice[0])
    ab_text_printf(out, "; a witness has n = %s, but %s", ab_rows_text(failures, row, "n"), advice);
  else if (ab_rows_integer(failures, row, "n"))
    ab_text_printf(out, "; the smallest witness has n = %s", ab_rows_text(failures, row, "n"));
  if (ab_rows_text(failures, row, "rate")[0])
    ab_text_printf(out, "\n  flaky      it failed %s tries", ab_rows_text(failures, row, "rate"));
  if (signature[0])
    ab_text_printf(out, "\n  signature  %s", cli_visible(out->pool, signature));
  if (counts && cli_untidiness(out->pool, &failure)[0])
    ab_text_printf(out, "\n  input      %s", cli_untidiness(out->pool, &failure));
  if (counts)
    ab_text_printf(out, "\n  expected   %s\n  observed   %s\n  reproduce  %s",
                   ab_rows_text(failures, row, "expected"), ab_rows_text(failures, row, "observed"),
                   report->commands[row]);
  ab_text_char(out, '\n');
}

static ab_status add_other_terms(cli *c, const ab_report *report, const ab_subjects *judged,
                                 ab_text *out) {
  const ab_rows *failures = &report->verdict.failures;
  ab_failures open = {0};
  for (int row = 0; row < failures->count && judged; row++)
    if (ab_rows_integer(failures, row, "standing") && !ab_rows_integer(failures, row, "met") &&
        !AB_PUSH(&c->pool, open, ab_failure_in_row(failures, row)))
      return AB_NO_MEMORY;
  return cli_tell_of_other_terms(c, report->db, judged, &open, out);
}

static ab_status summarise(cli *c, const ab_report *report, int64_t run, cli_summary_kind kind,
                           const ab_subjects *judged) {
  const ab_runs_verdict *verdict = &report->verdict;
  ab_text out = {.pool = &c->pool};
  ab_rows about;
  ab_rows subjects;
  AB_TRY(ab_rows_query(&c->pool, report->db, "SELECT * FROM runs WHERE id = ?1",
                       AB_VALUES(AB_INT(run)), &about));
  AB_TRY(ab_query_summary(&c->pool, report->db, verdict->runs, &subjects));
  if (c->options.json) {
    AB_TRY(add_other_terms(c, report, judged, &out));
    fputs(ab_text_string(&out), stderr);
    return kind == CLI_WITH_TABLE ? print_json(c, &about, &subjects) : AB_OK;
  }
  if (subjects.count && kind == CLI_WITH_TABLE)
    AB_TRY(cli_print_rows(c, &subjects,
                          " subject cases failed inconclusive mean_ratio worst_ratio bound options "
                          "seconds cpu_seconds peak_mb tightness ",
                          true));
  for (int row = 0; row < verdict->failures.count && kind != CLI_VERDICT_ALONE; row++)
    if (ab_rows_integer(&verdict->failures, row, "met"))
      add_failure(c, report, row, &out);
  AB_TRY(add_other_terms(c, report, judged, &out));
  const char *coverage = ab_rows_text(&about, 0, "coverage");
  ab_text_printf(&out, "\n%s%s%s: run %lld, ", coverage, coverage[0] ? "\n" : "",
                 ab_verdict_word(verdict), (long long)run);
  if (kind != CLI_VERDICT_ALONE) {
    ab_verdict_counts(verdict, &out);
    ab_text_add(&out, ", ");
  }
  ab_text_printf(&out, "%.1f s; %s\n", ab_rows_real(&about, 0, "seconds"),
                 cli_visible(&c->pool, verdict->reason));
  return cli_emit(c, NULL, &out);
}

static ab_status announce(cli *c, ab_db *db, int64_t run, bool with_summary, cli_summary_kind kind,
                          const ab_subjects *subjects) {
  char list[32];
  ab_report report;
  ab_rows summary;
  ab_text xml = {.pool = &c->pool};
  ab_format_line(list, sizeof list, "[%lld]", (long long)run);
  AB_TRY(cli_gather_report(c, db, list, false, &report));
  cli_raise_exit(c, cli_exit_status_of(&report.verdict));
  if (with_summary)
    AB_TRY(summarise(c, &report, run, kind, subjects));
  if (c->options.junit) {
    AB_TRY(ab_report_junit(&report, &xml));
    AB_TRY(cli_emit(c, c->options.junit, &xml));
  }
  if (!with_summary || !subjects || c->exit_status != EXIT_FAILED)
    return AB_OK;
  AB_TRY(ab_query_summary(&c->pool, db, list, &summary));
  fflush(stdout);
  cli_hint(c, subjects, &summary, &report.verdict.failures);
  return AB_OK;
}

ab_status cli_conclude(cli *c, ab_recorder *recorder, ab_status status, cli_summary_kind kind,
                       const ab_subjects *subjects) {
  status = ab_recorder_end(recorder, status);
  const ab_error cause = c->error;
  const ab_status announced = recorder->db->handle ? announce(c, recorder->db, recorder->batch.run,
                                                              status == AB_OK, kind, subjects)
                                                   : status;
  if (status == AB_OK)
    return announced;
  c->error = cause;
  return status;
}
