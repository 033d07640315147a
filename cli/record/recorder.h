/* Turns the harness's outcomes into the history's rows. */
#ifndef AB_CLI_RECORD_RECORDER_H
#define AB_CLI_RECORD_RECORDER_H

#include "cli/cli.h"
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
  ab_text options, checks;
  uint8_t last_verdicts[AB_CHECK_LIMIT]; /* those that `checks` spells */
} cli_recorder;

/* The fields of a run that the command does not choose. */
ab_run cli_describe_run(const cli *c, const char *kind);

/* Records into an existing run, which has had `seconds` so far. */
void cli_recorder_start(cli_recorder *recorder, ab_db *db, int64_t run, double seconds);

/* Begins a new run, and records into it. */
ab_status cli_recorder_begin(cli_recorder *recorder, ab_db *db, const ab_run *run);

typedef struct {
  int64_t number;
  int position;
  const char *part;
} cli_place;

ab_status cli_record(cli_recorder *recorder, cli_place place, const ab_instance *instance,
                     const ab_subject *subject, const ab_outcome *outcome);

ab_status cli_recorder_save(cli_recorder *recorder);

/* Shrinks the run's witnesses, within about `seconds` in all. */
ab_status cli_recorder_shrink(cli_recorder *recorder, double seconds);

/* Saves, marks the run's end, and releases the recorder. `status` is that of the work so far, and
 * is returned unless it was AB_OK. */
ab_status cli_recorder_end(cli_recorder *recorder, ab_status status, const char *coverage);

/* The name that a failed check is filed under. */
const char *cli_blamed(const ab_subject *subject, int check);

/* The offending run's queries, as a JSON array. */
void cli_queries_json(const ab_instance *instance, const ab_finding *finding, ab_text *out);

#endif
