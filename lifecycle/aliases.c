#include "lifecycle/aliases.h"

#include "db/aliases.h"
#include "db/failures.h"
#include "lifecycle/restate.h"

enum { MOST_TREES = 40 };

typedef struct {
  ab_recorder *recorder;
  const ab_failure *failure;
  ab_signature stem; /* what today's rule makes of the report that was kept */
} lesson;

/* Where the old rule found no report at all, only the cause is left to compare. */
static bool could_be_same_bug(const lesson *l, const ab_crash_report *now) {
  return ab_signatures_share_type(now->signature.text, l->stem.text) ||
         ab_signatures_share_type(now->signature.text, l->failure->signature) ||
         !strcmp(now->cause, l->failure->signature);
}

static ab_status learn_from_tree(ab_pool *scratch, const lesson *l, const ab_subject *program,
                                 const ab_stored_tree *stored, bool *learnt) {
  const ab_judge_options options = {AB_WORK_SECOND, .isolated = true,
                                    .interrupt = l->recorder->interrupt};
  ab_witness witness;
  ab_outcome outcome;
  ab_error ignored;
  if (ab_load_stored(scratch, l->failure, stored, &witness, &ignored) != AB_OK)
    return AB_OK;
  ab_witness_move(scratch, &witness, program->directory);
  if (ab_programs_ready(&l->recorder->programs, &witness.subject, false, &ignored) != AB_OK ||
      ab_judge_afresh(&witness.instance, &witness.subject, &options, &outcome, &ignored) != AB_OK ||
      outcome.verdicts[witness.check] != AB_FAILED || !could_be_same_bug(l, &outcome.crash_report))
    return AB_OK;
  *learnt = true;
  return ab_record_alias(l->recorder->db, l->failure->id, outcome.crash_report.signature.text,
                         false);
}

static ab_status learn(ab_pool *scratch, lesson *l, const ab_subject *program) {
  ab_db *db = l->recorder->db;
  ab_crash_report kept = {0};
  ab_error unused;
  ab_stored_trees trees;
  bool learnt = false;
  ab_format_line(kept.cause, sizeof kept.cause, "%s", l->failure->signature);
  ab_read_crash_report(l->failure->errors, program ? program->directory : NULL, &kept, &unused);
  ab_format_line(l->stem.text, sizeof l->stem.text, "%s",
                 strcmp(kept.signature.text, kept.cause) ? kept.signature.text
                                                         : l->failure->signature);
  const bool matters = l->failure->is_ignored || strcmp(l->failure->status, "fixed");
  AB_TRY(ab_query_trees(scratch, db, l->failure->id, &trees));
  for (int i = 0; matters && program && i < AB_MIN(trees.count, MOST_TREES); i++)
    AB_TRY(learn_from_tree(scratch, l, program, &trees.at[i], &learnt));
  /* A crash that will not show itself now keeps all that its coarse signature covered. */
  return *l->recorder->interrupt
             ? AB_OK
             : ab_record_alias(db, l->failure->id, l->stem.text, matters && !learnt);
}

ab_status ab_load_aliases(ab_pool *pool, ab_recorder *recorder, const char *subject,
                          const ab_subject *program, const char *favoured, ab_aliases *aliases) {
  ab_rows rows;
  ab_failures unaliased;
  AB_TRY(ab_query_unaliased(pool, recorder->db, subject, &unaliased));
  for (int i = 0; i < unaliased.count && !*recorder->interrupt; i++) {
    ab_pool scratch = {0};
    lesson l = {recorder, &unaliased.at[i], {""}};
    AB_TRY(ab_pool_finish(&scratch, learn(&scratch, &l, program)));
  }
  *aliases = (ab_aliases){0};
  AB_TRY(ab_query_aliases(pool, recorder->db, subject, favoured, &rows));
  for (int row = 0; row < rows.count; row++)
    if (!AB_PUSH(pool, *aliases,
                 (ab_alias){ab_rows_text(&rows, row, "signature"),
                            ab_rows_text(&rows, row, "stored"),
                            ab_rows_integer(&rows, row, "loose")}))
      return AB_NO_MEMORY;
  return AB_OK;
}

ab_status ab_enrol_subjects(ab_pool *pool, ab_recorder *recorder, ab_subjects *subjects) {
  AB_TRY(ab_recorder_adopt(recorder, subjects));
  for (int i = 0; i < subjects->count; i++) {
    ab_subject *subject = &subjects->at[i];
    AB_TRY(
        ab_load_aliases(pool, recorder, subject->name, subject, NULL, &subject->running.aliases));
  }
  return AB_OK;
}
