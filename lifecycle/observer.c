#include "lifecycle/observer.h"

void ab_tally_one_program(ab_recorder *recorder, ab_witness *witness,
                          const ab_judge_options *options, ab_tally_goal goal, ab_tally *tally,
                          ab_error *reason) {
  const ab_identity before = witness->subject.running.identity;
  ab_error ignored;
  ab_take_tally(witness, *options, goal, tally, reason);
  if (!tally->failed || !tally->passed || *recorder->interrupt)
    return;
  ab_programs_ready(&recorder->programs, &witness->subject, true, &ignored);
  if (!ab_identity_equal(before, witness->subject.running.identity))
    ab_take_tally(witness, *options, goal, tally, reason);
}

ab_status ab_record_tally(ab_recorder *recorder, const ab_observer *observer, int64_t key,
                          const ab_subject *subject, const ab_tally *tally) {
  ab_text masks = {.pool = &recorder->pool};
  for (int check = 0; check < ab_check_count(); check++)
    if (tally->other.verdicts[check] == AB_FAILED)
      ab_text_printf(&masks, "%s\"%s\"", masks.length ? ", " : "[",
                     ab_failure_id_in(subject, &tally->other, check).text);
  if (masks.length)
    ab_text_char(&masks, ']');
  AB_TRY(ab_text_status(&masks));
  const ab_observation seen = {key, tally->passed, tally->failed, masks.bytes};
  return seen.passed || seen.failed || seen.masked_by
             ? ab_record_observation(recorder->db, observer, &seen)
             : AB_OK;
}
