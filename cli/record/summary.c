#include "cli/record/summary.h"

#include "cli/output.h"
#include "cli/record/history.h"
#include "db/report/report.h"

#include <stdio.h>
#include <string.h>

static ab_status print_json(cli *c, const ab_rows *run, const ab_rows *subjects) {
  ab_text out = {.pool = &c->pool};
  ab_text_char(&out, '{');
  cli_row_members(run, 0, &out);
  ab_text_add(&out, ", \"subjects\": [");
  for (int row = 0; row < subjects->count; row++) {
    ab_text_add(&out, row ? ", {" : "{");
    cli_row_members(subjects, row, &out);
    ab_text_char(&out, '}');
  }
  ab_text_add(&out, "]}\n");
  return cli_emit(c, NULL, &out);
}

ab_status cli_summarise_run(cli *c, ab_db *db, int64_t run, bool fuzzed) {
  char list[32];
  ab_rows about;
  ab_rows subjects;
  ab_format_line(list, sizeof list, "[%lld]", (long long)run);
  AB_TRY(ab_rows_query(&c->pool, db, "SELECT * FROM runs WHERE id = ?1", AB_VALUES(AB_INT(run)),
                       &about));
  AB_TRY(ab_query_summary(&c->pool, db, list, &subjects));
  const long long cases = ab_rows_integer(&about, 0, "cases");
  const long long failed = ab_rows_integer(&about, 0, "failed");
  const long long inconclusive = ab_rows_integer(&about, 0, "inconclusive");
  const long long errors = ab_rows_integer(&about, 0, "errors");
  cli_raise_exit(c, errors                                                  ? EXIT_ERROR
                    : failed                                                ? EXIT_FAILED
                    : (cases == inconclusive && !fuzzed) || cli_interrupted ? EXIT_UNDECIDED
                                                                            : EXIT_HELD);
  if (c->options.junit) {
    ab_text xml = {.pool = &c->pool};
    AB_TRY(ab_report_junit(db, list, &xml));
    AB_TRY(cli_emit(c, c->options.junit, &xml));
  }
  if (c->options.json)
    return print_json(c, &about, &subjects);
  if (subjects.count)
    AB_TRY(cli_print_rows(
        c, &subjects,
        " subject cases failed inconclusive mean_ratio worst_ratio bound options seconds ", true));
  AB_TRY(cli_print_run_failures(c, db, run));
  const char *coverage = ab_rows_text(&about, 0, "coverage");
  printf("\n%s%s%s: run %lld, %lld cases, %lld failed, %lld inconclusive", coverage,
         coverage[0] ? "\n" : "",
         c->exit_status == EXIT_HELD     ? "PASS"
         : c->exit_status == EXIT_FAILED ? "FAIL"
         : c->exit_status == EXIT_ERROR  ? "ERROR"
         : cli_interrupted               ? "INTERRUPTED"
                                         : "NOTHING DECIDED",
         (long long)run, cases, failed, inconclusive);
  if (errors)
    printf(", %lld errors", errors);
  printf(", %.1f s\n", ab_rows_real(&about, 0, "seconds"));
  return AB_OK;
}
