/* Turns the harness's outcomes into the history's rows. */
#ifndef AB_LIFECYCLE_RECORDER_H
#define AB_LIFECYCLE_RECORDER_H

#include "db/batch.h"
#include "db/run.h"
#include "db/worst.h"
#include "harness/judge/case.h"
#include "lifecycle/programs.h"

/* Must not move once begun. */
typedef struct {
  ab_db *db;
  const volatile sig_atomic_t *interrupt;
  ab_batch batch;
  double start;         /* on the clock of ab_now; earlier by the time a resumed run has had */
  int64_t tree_of_case; /* the case whose tree is the batch's last, or -1 */
  ab_pool pool;
  ab_text options, checks, failures;
  int64_t last_peak_kb[32];                    /* by position */
  double worst_ratios[32][AB_EXPLAINED_TREES]; /* likewise */
  ab_text costliest, recipe;
  uint8_t last_verdicts[AB_CHECK_LIMIT]; /* those that `checks` spells */
  ab_strings ignored;                    /* the ids of such failures */
  ab_strings shrunk;                     /* the ids of those that have had their turn */
  ab_programs programs;
  const ab_subjects *subjects; /* those that the command named, or NULL */
  bool has_time_limit;         /* so shrinking must keep to the clock */
  ab_run_ending ending;        /* filled in as the run goes */
} ab_recorder;

/* Records into an existing run, which has had `seconds` so far. */
ab_status ab_recorder_start(ab_recorder *recorder, ab_db *db,
                            const volatile sig_atomic_t *interrupt, int64_t run, double seconds);

/* Begins a new run, and records into it. */
ab_status ab_recorder_begin(ab_recorder *recorder, ab_db *db,
                            const volatile sig_atomic_t *interrupt, const ab_run *run);

/* Names the run's subjects, so that their programs serve for their stored trees too. */
ab_status ab_recorder_adopt(ab_recorder *recorder, const ab_subjects *subjects);

typedef struct {
  int64_t number;
  int position;
  const char *part;
  const char *family; /* a shape, a blank and a weighting */
  bool is_witness;    /* see ab_outcome_row */
} ab_place;

ab_status ab_record_case(ab_recorder *recorder, ab_place place, const ab_instance *instance,
                         const ab_subject *subject, const ab_outcome *outcome);

/* The same, with the second case if there is one. */
ab_status ab_record_judged(ab_recorder *recorder, ab_place place, const ab_instance *instance,
                           const ab_subject *subject, const ab_judged_case *judged);

/* Records one failed check without its outcome. */
ab_status ab_record_failure(ab_recorder *recorder, const ab_instance *instance,
                            const ab_subject *judged, const ab_outcome *outcome, int check,
                            ab_finding_kind kind);

/* Whether the outcome has a failure that is not ignored. */
bool ab_fails_run(const ab_recorder *recorder, const ab_subject *subject,
                  const ab_outcome *outcome);

/* Each keeps the first message for the run's verdict: of an error that the run outlived, or of
 * something that it was asked and could not do. */
void ab_note_trouble(ab_recorder *recorder, const char *message);
void ab_note_doubt(ab_recorder *recorder, const char *format, ...) AB_PRINTF(2, 3);

ab_status ab_recorder_save(ab_recorder *recorder);

/* Saves, stores the run's verdict, and releases the recorder. `status` is that of the work so far,
 * and is returned unless it was AB_OK. */
ab_status ab_recorder_end(ab_recorder *recorder, ab_status status);

ab_failure_id ab_failure_id_in(const ab_subject *subject, const ab_outcome *outcome, int check);

/* The offending run's queries, as a JSON array. */
void ab_queries_json(const ab_instance *instance, const ab_finding *finding, ab_text *out);

#endif
