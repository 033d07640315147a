#include "cli/record/retester.h"

#include "cli/output.h"
#include "cli/record/retrial.h"
#include "db/failures.h"
#include "lifecycle/shrinker.h"

#include <stdio.h>

enum { SHRINK_SECONDS = 10 };

typedef struct {
  const char *status;
  const char *reason; /* empty if there is nothing to add */
  bool retested;
} conclusion;

static void print_result(cli *c, const ab_rows *failures, int row, const cli_retrial *retrial,
                         conclusion end) {
  const char *id = ab_rows_text(failures, row, "id");
  const char *subject = ab_rows_text(failures, row, "subject");
  const char *check = ab_rows_text(failures, row, "check");
  const char *signature = ab_rows_text(failures, row, "signature");
  const bool ignored = ab_rows_integer(failures, row, "ignored");
  if (!c->options.json) {
    printf("%s  %-5s  %s: %s%s%s%s", id, end.status, cli_visible(&c->pool, subject), check,
           signature[0] ? ", " : "", cli_visible(&c->pool, signature), ignored ? " (ignored)" : "");
    if (end.reason[0])
      printf(" (%s%s)", end.retested ? "" : "not retested: ", end.reason);
    putchar('\n');
    return;
  }
  ab_text out = {.pool = &c->pool};
  const char *const members[][2] = {{"id", id},
                                    {"subject", subject},
                                    {"check", check},
                                    {"status", end.status},
                                    {"signature", signature},
                                    {"reason", end.reason}};
  for (int i = 0; i < AB_COUNT(members); i++) {
    ab_text_printf(&out, "%s\"%s\": ", i ? ", " : "{", members[i][0]);
    ab_text_json(&out, members[i][1]);
  }
  printf("%s, \"retested\": %s, \"ignored\": %s, \"trees\": %d, \"tries\": %d}\n",
         ab_text_string(&out), end.retested ? "true" : "false", ignored ? "true" : "false",
         retrial->trees, retrial->tries);
}

/* The history decides the status. A stand-in changes none, so its trees speak for it. */
static ab_status find_status(ab_pool *pool, const cli_retester *retester, const char *before,
                             const cli_retrial *retrial, conclusion *end) {
  const cli_retrial_result result = retrial->result;
  ab_failure_standing standing;
  *end = (conclusion){before, result == CLI_REPRODUCED ? "" : retrial->reason.message,
                      result != CLI_NOT_RUN && (result != CLI_MASKED || retrial->recorded)};
  if (retester->stand_in) {
    end->status = result == CLI_ALL_PASSED ? "fixed"
                  : retrial->wavered       ? "flaky"
                  : result >= CLI_MASKED   ? "open"
                                           : before;
    return AB_OK;
  }
  AB_TRY(ab_query_standing(pool, retester->recorder->db, retrial->observer.failure, &standing));
  end->status = standing.status;
  if (result == CLI_ALL_PASSED && strcmp(end->status, "fixed"))
    end->reason = "another run has met it since, or its clock was ahead";
  else if (result == CLI_ALL_PASSED && standing.looks_the_same)
    end->reason = "though the program looks the same as when it last failed";
  return AB_OK;
}

static ab_status retest(ab_pool *pool, const cli_retester *retester, const ab_rows *failures,
                        int row) {
  ab_recorder *recorder = retester->recorder;
  const char *before = ab_rows_text(failures, row, "status");
  cli_retrial retrial;
  conclusion end;
  AB_TRY(cli_run_retrial(pool, retester, failures, row, &retrial));
  AB_TRY(retrial.recorded ? ab_shrink_failures(recorder, SHRINK_SECONDS)
                          : ab_recorder_save(recorder));
  AB_TRY(find_status(pool, retester, before, &retrial, &end));
  const cli_retrial_result result = retrial.result;
  const bool fixed = !strcmp(end.status, "fixed");
  if (result >= CLI_MASKED || (result == CLI_ALL_PASSED && fixed))
    AB_TRY(ab_record_retest(recorder->db, &retrial.observer,
                            result == CLI_MASKED ? "masked" : end.status));
  /* What was fixed stays so while another failure hides its trees, which then fails the run. */
  const bool settled =
      result == CLI_REPRODUCED ||
      (fixed && (result == CLI_ALL_PASSED || (end.retested && !retester->stand_in)));
  if (!settled && !retester->as_cases && !ab_rows_integer(failures, row, "ignored"))
    ab_note_doubt(recorder, "%s is not shown to be fixed: %s", retrial.observer.failure,
                  end.reason);
  if (!retester->as_cases ||
      (!retester->c->options.json && (result != CLI_ALL_PASSED || strcmp(before, "fixed"))))
    print_result(retester->c, failures, row, &retrial, end);
  return AB_OK;
}

ab_status cli_retest_failure(const cli_retester *retester, const ab_rows *failures, int row) {
  ab_pool scratch = {0};
  return ab_pool_finish(&scratch, retest(&scratch, retester, failures, row));
}
