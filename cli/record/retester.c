#include "cli/record/retester.h"

#include "cli/output.h"
#include "cli/record/fuzz_input.h"
#include "cli/record/label.h"
#include "cli/record/shrinker.h"
#include "core/file.h"
#include "db/failures.h"
#include "fuzz/replay.h"
#include "harness/subjects/host.h"
#include "harness/subjects/recipe.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* What has once come and gone must stay away for longer to count as fixed. */
enum { TRIES = 5, FLAKY_TRIES = 25, FUZZ_SECONDS = 60, SHRINK_SECONDS = 10 };

/* After this many trees that settle nothing, the rest would only take time. */
enum { MOST_UNSETTLED = 3 };

static ab_retest_result retest_bytes(ab_pool *scratch, const cli_fuzz_input *input,
                                     const char *signature, ab_error *reason) {
  const char *folder = getenv("TMPDIR");
  ab_toolchain toolchain;
  ab_text path = {.pool = scratch};
  ab_text_printf(&path, "%s/arbisect-input-XXXXXX", folder && folder[0] ? folder : "/tmp");
  ab_error_set(reason, "cannot make a temporary file");
  const int file = scratch->failed ? -1 : mkstemp(path.bytes);
  if (file < 0)
    return AB_RETEST_UNDECIDED;
  close(file);
  const ab_replayer replayer = {&toolchain,   input->target,    input->subject,
                                FUZZ_SECONDS, &cli_interrupted, 0};
  ab_subjects subjects;
  ab_replay_ending ending;
  int passed = 0;
  const bool ran = ab_file_write(path.bytes, &input->bytes, reason) == AB_OK &&
                   ab_recipe_read_all(scratch, input->subject, &subjects, reason) == AB_OK &&
                   ab_toolchain_prepare(scratch, subjects.at, true, &cli_interrupted, &toolchain,
                                        reason) == AB_OK &&
                   ab_replay_inputs(&replayer, (const char *[]){path.bytes}, 1, &passed, &ending,
                                    reason) == AB_OK;
  unlink(path.bytes);
  if (!ran || passed)
    return ran ? AB_RETEST_FIXED : AB_RETEST_UNDECIDED;
  ab_error_set(reason, "the input now fails otherwise: %s", ending.summary.message);
  return !signature[0] || ab_signature_refines(ending.remains.signature.text, signature)
             ? AB_RETEST_OPEN
             : AB_RETEST_MASKED;
}

/* One failure's retest. */
typedef struct {
  const cli_retester *retester;
  const ab_rows *failures;
  int row;
  ab_rows trees;
  const char *label;
  bool labelled;
  ab_session session; /* for the originals, which are many */
  bool recorded;      /* a witness that is still to be shrunk */
} retrial;

static const char *field(const retrial *r, const char *column) {
  return ab_rows_text(r->failures, r->row, column);
}

static void substitute(ab_pool *scratch, retrial *r, ab_witness *witness) {
  const cli_retester *retester = r->retester;
  const ab_subject *stand_in = retester->stand_in;
  ab_subject *subject = &witness->subject;
  if (stand_in && subject->kind == AB_SUBJECT_SOLVER) {
    subject->source = stand_in->source;
    subject->directory = stand_in->directory;
    /* A command speaks as the stored one did, unless it is said not to. */
    if (retester->c->options.subject.solver_format || ab_subject_is_function(stand_in) ||
        ab_subject_is_function(subject)) {
      subject->form = stand_in->form;
      subject->speaks_pace = stand_in->speaks_pace;
    }
    if (stand_in->compiler_flags || stand_in->form != AB_FORM_SOURCE)
      subject->compiler_flags = stand_in->compiler_flags;
  }
  if (retester->directory)
    ab_witness_move(scratch, witness, retester->directory);
  if (retester->timeout > 0)
    subject->timeout = retester->timeout;
  if (!r->labelled && !r->label)
    r->label = cli_label_of(retester->c, subject);
  r->labelled = true;
  subject->label = r->label;
}

/* Keeps what the history does not yet show: another tree for this failure, or another failure. A
 * solver that has stopped answering altogether leaves the retest undecided instead. */
static ab_status record_news(retrial *r, int tree, const ab_witness *witness,
                             const ab_outcome *outcome) {
  const bool answered = outcome->verdicts[ab_check_find("valid")] != AB_SKIP;
  const bool reached = answered || outcome->verdicts[witness->check] == AB_FAILED;
  for (int check = 0; reached && check < ab_check_count(); check++) {
    const bool same =
        check == witness->check && ab_outcome_shows(outcome, check, witness->signature);
    const bool accompanies = !same && ab_outcome_shows(outcome, witness->check, witness->signature);
    if (outcome->verdicts[check] != AB_FAILED || accompanies || (same && tree == 0))
      continue;
    r->recorded = true;
    AB_TRY(cli_record_failure(r->retester->recorder, &witness->instance, &witness->subject, outcome,
                              check, AB_FOUND_ASIDE));
  }
  return AB_OK;
}

static ab_status retest_tree(ab_pool *scratch, retrial *r, int tree, ab_retest_result *result,
                             ab_error *reason) {
  const cli_retester *retester = r->retester;
  const ab_stored_witness stored = cli_stored_witness(&r->trees, tree, r->failures, r->row);
  const bool original = ab_rows_integer(&r->trees, tree, "original");
  cli_fuzz_input input;
  ab_witness witness;
  ab_outcome outcome;
  *result = AB_RETEST_UNDECIDED;
  if (cli_fuzz_input_read(scratch, stored.recipe, &input))
    *result = retest_bytes(scratch, &input, stored.signature, reason);
  if (!stored.tree[0] || ab_witness_load(scratch, &stored, &witness, reason) != AB_OK)
    return AB_OK;
  substitute(scratch, r, &witness);
  if (witness.subject.kind == AB_SUBJECT_SOLVER && witness.subject.directory &&
      access(witness.subject.directory, F_OK)) {
    ab_error_set(reason, "its folder %s is gone; --dir names the new one",
                 witness.subject.directory);
    return AB_OK;
  }
  if (ab_subject_prepare(scratch, &witness.subject, &cli_interrupted, reason) != AB_OK)
    return AB_OK;
  if (original && witness.subject.form != AB_FORM_COMMAND)
    witness.subject.session = &r->session;
  const ab_judge_options options = {3 * AB_WORK_SECOND,
                                    .thorough = !original || ab_witness_needs_thorough(&witness),
                                    .isolated = true, .interrupt = &cli_interrupted};
  const int tries = original ? 1 : strcmp(field(r, "status"), "flaky") ? TRIES : FLAKY_TRIES;
  *result = ab_retest(&witness, options, tries, &outcome, reason);
  if (retester->stand_in || outcome.verdict == AB_SKIP || cli_interrupted)
    return AB_OK;
  if (!retester->as_cases)
    return record_news(r, tree, &witness, &outcome);
  /* Stored trees take negative numbers, which no generated case has. */
  const cli_place place = {-2 - ab_rows_integer(&r->trees, tree, "key"), 0, "stored"};
  return cli_record(retester->recorder, place, &witness.instance, &witness.subject, &outcome);
}

static void print_result(const retrial *r, const char *status, bool retested, const char *reason) {
  cli *c = r->retester->c;
  ab_text out = {.pool = &c->pool};
  const bool ignored = ab_rows_integer(r->failures, r->row, "ignored");
  const char *signature = field(r, "signature");
  if (!c->options.json) {
    printf("%s  %-5s  %s: %s%s%s%s", field(r, "id"), status,
           cli_visible(&c->pool, field(r, "subject")), field(r, "check"), signature[0] ? ", " : "",
           cli_visible(&c->pool, signature), ignored ? " (ignored)" : "");
    printf("%s%s%s\n",
           !reason    ? ""
           : retested ? " ("
                      : " (not retested: ",
           reason ? reason : "", reason ? ")" : "");
    return;
  }
  const char *const members[][2] = {{"id", field(r, "id")},       {"subject", field(r, "subject")},
                                    {"check", field(r, "check")}, {"status", status},
                                    {"signature", signature},     {"reason", reason ? reason : ""}};
  for (int i = 0; i < AB_COUNT(members); i++) {
    ab_text_printf(&out, "%s\"%s\": ", i ? ", " : "{", members[i][0]);
    ab_text_json(&out, members[i][1]);
  }
  printf("%s, \"retested\": %s, \"ignored\": %s, \"trees\": %d}\n", ab_text_string(&out),
         retested ? "true" : "false", ignored ? "true" : "false", r->trees.count);
}

static ab_status retest_trees(retrial *r, ab_retest_result *worst, ab_error *reason) {
  for (int i = 0, unsettled = 0; i < r->trees.count && *worst < AB_RETEST_FLAKY &&
                                 unsettled < MOST_UNSETTLED && !cli_interrupted;
       i++) {
    ab_pool scratch = {0};
    ab_retest_result result = AB_RETEST_UNDECIDED;
    ab_error cause = {""};
    AB_TRY(ab_pool_finish(&scratch, retest_tree(&scratch, r, i, &result, &cause)));
    unsettled += result != AB_RETEST_FIXED;
    if (result > *worst) {
      *worst = result;
      *reason = cause;
    }
  }
  if (cli_interrupted) {
    *worst = AB_RETEST_UNDECIDED;
    ab_error_set(reason, "interrupted");
  }
  return AB_OK;
}

static ab_status retest_and_store(ab_pool *scratch, retrial *r) {
  static const char *const statuses[] = {[AB_RETEST_FIXED] = "fixed",
                                         [AB_RETEST_MASKED] = "masked",
                                         [AB_RETEST_FLAKY] = "flaky",
                                         [AB_RETEST_OPEN] = "open"};
  const cli_retester *retester = r->retester;
  cli_recorder *recorder = retester->recorder;
  ab_retest_result worst = AB_RETEST_FIXED;
  ab_error reason = {""};
  AB_TRY(ab_query_witnesses(scratch, recorder->db, field(r, "id"),
                            ab_witness_key(field(r, "model"), field(r, "tree"), field(r, "recipe")),
                            &r->trees));
  AB_TRY(retest_trees(r, &worst, &reason));
  AB_TRY(r->recorded ? cli_shrink_failures(recorder, SHRINK_SECONDS) : cli_recorder_save(recorder));
  ab_retest_row stored = {field(r, "id"),
                          recorder->batch.run,
                          statuses[worst],
                          r->label,
                          retester->stand_in ? retester->stand_in->source : NULL,
                          0};
  for (int i = 0; i < r->trees.count; i++)
    stored.keys += ab_rows_integer(&r->trees, i, "key");
  if (worst != AB_RETEST_UNDECIDED)
    AB_TRY(ab_record_retest(recorder->db, &stored));
  const bool unsettled = worst == AB_RETEST_UNDECIDED || worst == AB_RETEST_MASKED;
  if (unsettled && !retester->as_cases && !ab_rows_integer(r->failures, r->row, "ignored"))
    cli_note_doubt(recorder, "%s is not shown to be fixed: %s", field(r, "id"), reason.message);
  const char *before = field(r, "status");
  if (!retester->as_cases ||
      (!retester->c->options.json && (worst != AB_RETEST_FIXED || strcmp(before, "fixed"))))
    print_result(r,
                 worst == AB_RETEST_MASKED ? "open"
                 : unsettled               ? before
                                           : statuses[worst],
                 !unsettled || (worst == AB_RETEST_MASKED && r->recorded),
                 unsettled ? reason.message : NULL);
  return AB_OK;
}

ab_status cli_retest_failure(const cli_retester *retester, const ab_rows *failures, int row) {
  ab_pool scratch = {0};
  retrial r = {retester, failures, row, .label = retester->label};
  const ab_status status = retest_and_store(&scratch, &r);
  ab_session_close(&r.session);
  return ab_pool_finish(&scratch, status);
}
