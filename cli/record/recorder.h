/* Turns the harness's outcomes into the history's rows. */
#ifndef AB_CLI_RECORD_RECORDER_H
#define AB_CLI_RECORD_RECORDER_H

#include "cli/cli.h"
#include "cli/record/programs.h"
#include "db/batch.h"
#include "db/run.h"
#include "harness/judge/judge.h"

/* Must not move once begun. */
typedef struct {
  ab_db *db;
  ab_batch batch;
  double start;         /* on the clock of ab_now; earlier by the time a resumed run has had */
  int64_t tree_of_case; /* the case whose tree is the batch's last, or -1 */
  ab_pool pool;
  ab_text options, checks, failures;
  int64_t last_peak_kb[32];              /* by position */
  uint8_t last_verdicts[AB_CHECK_LIMIT]; /* those that `checks` spells */
  ab_strings ignored;                    /* the ids of such failures */
  ab_strings shrunk;                     /* the ids of those that have had their turn */
  cli_programs programs;
  const ab_subjects *subjects; /* those that the command named, or NULL */
  bool has_time_limit;         /* so shrinking must keep to the clock */
  ab_run_ending ending;        /* filled in as the run goes */
} cli_recorder;

/* The fields of a run that the command does not choose. It identifies the subjects, if there are
 * any, which must have been prepared. */
ab_status cli_describe_run(cli *c, const char *kind, ab_subjects *subjects, ab_run *run);

/* Records into an existing run, which has had `seconds` so far. */
ab_status cli_recorder_start(cli_recorder *recorder, ab_db *db, int64_t run, double seconds);

/* Begins a new run, and records into it. */
ab_status cli_recorder_begin(cli_recorder *recorder, ab_db *db, const ab_run *run);

/* Names the run's subjects, so that their programs serve for their stored trees too. */
ab_status cli_recorder_adopt(cli_recorder *recorder, const ab_subjects *subjects);

typedef struct {
  int64_t number;
  int position;
  const char *part;
  const char *family; /* a shape, a blank and a weighting */
} cli_place;

ab_status cli_record(cli_recorder *recorder, cli_place place, const ab_instance *instance,
                     const ab_subject *subject, const ab_outcome *outcome);

/* Records one failed check without its outcome. */
ab_status cli_record_failure(cli_recorder *recorder, const ab_instance *instance,
                             const ab_subject *judged, const ab_outcome *outcome, int check,
                             ab_finding_kind kind);

/* Whether the outcome has a failure that is not ignored. */
bool cli_fails_run(const cli_recorder *recorder, const ab_subject *subject,
                   const ab_outcome *outcome);

/* Each keeps the first message for the run's verdict: of an error that the run outlived, or of
 * something that it was asked and could not do. */
void cli_note_trouble(cli_recorder *recorder, const char *message);
void cli_note_doubt(cli_recorder *recorder, const char *format, ...) AB_PRINTF(2, 3);

ab_status cli_recorder_save(cli_recorder *recorder);

/* Saves, stores the run's verdict, and releases the recorder. `status` is that of the work so far,
 * and is returned unless it was AB_OK. */
ab_status cli_recorder_end(cli_recorder *recorder, ab_status status);

ab_failure_id cli_failure_id(const ab_subject *subject, const ab_outcome *outcome, int check);

/* The offending run's queries, as a JSON array. */
void cli_queries_json(const ab_instance *instance, const ab_finding *finding, ab_text *out);

#endif
