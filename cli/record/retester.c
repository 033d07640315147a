#include "cli/record/retester.h"

#include "cli/output.h"
#include "cli/record/fuzz_input.h"
#include "core/file.h"
#include "db/queries.h"
#include "fuzz/toolchain.h"
#include "harness/triage/retest.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* What has once come and gone must stay away for longer to count as fixed. */
enum { TRIES = 5, FLAKY_TRIES = 25, FUZZ_SECONDS = 60 };

static ab_retest_result retest_bytes(ab_pool *scratch, const cli_fuzz_input *input,
                                     ab_error *reason) {
  const char *folder = getenv("TMPDIR");
  ab_toolchain toolchain;
  ab_text path = {.pool = scratch};
  ab_text_printf(&path, "%s/arbisect-input-XXXXXX", folder && folder[0] ? folder : "/tmp");
  ab_error_set(reason, "cannot make a temporary file");
  const int file = scratch->failed ? -1 : mkstemp(path.bytes);
  if (file < 0)
    return AB_RETEST_UNDECIDED;
  close(file);
  const ab_replayer replayer = {&toolchain, input->target, input->subject, FUZZ_SECONDS,
                                &cli_interrupted};
  ab_input_result result = AB_INPUT_PASSES;
  int passed = 0;
  const bool ran =
      ab_file_write(path.bytes, &input->bytes, reason) == AB_OK &&
      ab_toolchain_prepare(scratch, true, &cli_interrupted, &toolchain, reason) == AB_OK &&
      ab_replay_inputs(&replayer, (const char *[]){path.bytes}, 1, &passed, &result, reason) ==
          AB_OK;
  unlink(path.bytes);
  return !ran ? AB_RETEST_UNDECIDED : passed ? AB_RETEST_FIXED : AB_RETEST_OPEN;
}

typedef struct {
  cli_recorder *recorder;
  const char *check;
  int tries;
  int64_t *next_number; /* NULL unless the outcomes are recorded */
} retester;

static ab_status retest_witness(ab_pool *scratch, const retester *r, const ab_rows *witnesses,
                                int row, ab_retest_result *result, ab_error *reason) {
  const ab_stored_witness stored = {ab_rows_text(witnesses, row, "model"),
                                    ab_rows_text(witnesses, row, "tree"),
                                    ab_rows_text(witnesses, row, "recipe"), r->check};
  cli_fuzz_input input;
  ab_witness witness;
  ab_outcome outcome;
  *result = AB_RETEST_UNDECIDED;
  if (cli_fuzz_input_read(scratch, stored.recipe, &input))
    *result = retest_bytes(scratch, &input, reason);
  if (!stored.tree[0] || ab_witness_load(scratch, &stored, &witness, reason) != AB_OK)
    return AB_OK;
  const ab_check_need need = ab_check_at(witness.check)->need;
  const ab_judge_options options = {
      3 * AB_WORK_SECOND, .thorough = need == AB_NEEDS_EXACT || need == AB_NEEDS_REDUCTION,
      .isolated = true, .interrupt = &cli_interrupted};
  *result = ab_retest(&witness, &options, r->tries, &outcome, reason);
  if (!r->next_number || outcome.verdict == AB_SKIP)
    return AB_OK;
  const cli_place place = {--*r->next_number, 0, "stored"};
  AB_TRY(cli_record(r->recorder, place, &witness.instance, &witness.subject, &outcome));
  return cli_recorder_save(r->recorder);
}

static void print_result(cli *c, const ab_rows *failures, int row, const char *status,
                         const char *reason) {
  ab_text out = {.pool = &c->pool};
  const char *id = ab_rows_text(failures, row, "id");
  const char *subject = ab_rows_text(failures, row, "subject");
  const char *check = ab_rows_text(failures, row, "check");
  if (!c->options.json) {
    printf("%s  %-5s  %s: %s%s%s%s\n", id, status, cli_visible(&c->pool, subject), check,
           reason ? " (not retested: " : "", reason ? reason : "", reason ? ")" : "");
    return;
  }
  const char *const members[][2] = {
      {"id", id}, {"subject", subject}, {"check", check}, {"status", status}};
  for (int i = 0; i < AB_COUNT(members); i++) {
    ab_text_printf(&out, "%s\"%s\": ", i ? ", " : "{", members[i][0]);
    ab_text_json(&out, members[i][1]);
  }
  ab_text_printf(&out, ", \"retested\": %s, \"reason\": ", reason ? "false" : "true");
  ab_text_json(&out, reason ? reason : "");
  printf("%s}\n", ab_text_string(&out));
}

ab_status cli_retest_failure(cli *c, cli_recorder *recorder, const ab_rows *failures, int row,
                             bool as_cases) {
  static const char *const statuses[] = {
      [AB_RETEST_FIXED] = "fixed", [AB_RETEST_FLAKY] = "flaky", [AB_RETEST_OPEN] = "open"};
  const char *id = ab_rows_text(failures, row, "id");
  const char *before = ab_rows_text(failures, row, "status");
  /* Stored witnesses take negative numbers, which no generated case has. */
  int64_t next_number = -((int64_t)row << 20) - 1;
  const retester r = {recorder, ab_rows_text(failures, row, "check"),
                      strcmp(before, "flaky") ? TRIES : FLAKY_TRIES,
                      as_cases ? &next_number : NULL};
  ab_retest_result worst = AB_RETEST_FIXED;
  ab_error reason = {"interrupted"};
  ab_rows witnesses;
  AB_TRY(ab_query_witnesses(&c->pool, recorder->db, id, &witnesses));
  for (int i = 0; i < witnesses.count && worst < AB_RETEST_FLAKY; i++) {
    ab_pool scratch = {0};
    ab_retest_result result = AB_RETEST_UNDECIDED;
    ab_error cause = {""};
    AB_TRY(ab_pool_finish(&scratch, retest_witness(&scratch, &r, &witnesses, i, &result, &cause)));
    reason = result == AB_RETEST_UNDECIDED ? cause : reason;
    worst = AB_MAX(worst, result);
  }
  if (cli_interrupted)
    worst = AB_RETEST_UNDECIDED;
  const bool decided = worst != AB_RETEST_UNDECIDED;
  if (decided)
    AB_TRY(ab_record_retest(recorder->db, id, recorder->batch.run, statuses[worst]));
  if (!as_cases || (!c->options.json && (worst != AB_RETEST_FIXED || strcmp(before, "fixed"))))
    print_result(c, failures, row, decided ? statuses[worst] : before,
                 decided ? NULL : reason.message);
  if (worst != AB_RETEST_FIXED && (decided || !as_cases))
    cli_raise_exit(c, decided ? EXIT_FAILED : EXIT_UNDECIDED);
  return AB_OK;
}
