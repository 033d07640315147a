#include "harness/judge/judge.h"

#include "harness/judge/sequence.h"
#include "harness/subjects/external.h"

/* A solver that keeps state fails again and again, and each trial starts a process. */
enum { PATIENT_SEARCHES = 3, PATIENT_TRIALS = 60, HASTY_TRIALS = 2 };

typedef struct {
  const ab_instance *instance;
  ab_subject subject;
  const ab_truth *truth;
  const ab_judge_options *options;
  ab_error *error;
} hearing;

static ab_status attempt(const hearing *h, ab_session *session, ab_outcome *outcome) {
  ab_subject subject = h->subject;
  subject.session = session;
  return ab_judge_once(h->instance, &subject, h->truth, h->options, outcome, h->error);
}

static bool hangs(const ab_outcome *outcome) {
  return outcome->verdict == AB_FAILED && outcome->verdicts[ab_check_find("hang")] == AB_FAILED;
}

static void doubt_hang(ab_outcome *outcome) {
  ab_outcome_set(outcome, ab_check_find("hang"), AB_INCONCLUSIVE);
  ab_format_line(outcome->remark, sizeof outcome->remark,
                 "it timed out once, but not when run again");
}

/* One timeout could be the machine's doing, so it takes two to accuse. */
static ab_status confirm_hang(const hearing *h, ab_outcome *outcome) {
  if (!hangs(outcome))
    return AB_OK;
  AB_TRY(attempt(h, NULL, outcome));
  if (!hangs(outcome))
    doubt_hang(outcome);
  return AB_OK;
}

static ab_status attempt_after(const hearing *h, const char *trees, ab_outcome *outcome,
                               int *requests) {
  ab_session session = {0};
  ab_subject subject = h->subject;
  subject.session = &session;
  ab_status status = ab_external_warm_up(&subject, trees, h->options->interrupt, h->error);
  if (status == AB_OK)
    status = attempt(h, &session, outcome);
  *requests = session.log_ends.count;
  ab_session_close(&session);
  return status;
}

static ab_status fails_after(void *context, const char *trees, bool *fails) {
  ab_outcome outcome;
  int requests = 0;
  AB_TRY(attempt_after(context, trees, &outcome, &requests));
  *fails = outcome.verdict == AB_FAILED;
  return AB_OK;
}

static void blame_state(const ab_outcome *used, const char *after, ab_outcome *fresh) {
  const int state = ab_check_find("state");
  char account[sizeof fresh->findings[0].observed];
  int check = 0;
  while (used->verdicts[check] != AB_FAILED)
    check++;
  ab_format_line(account, sizeof account, "after other trees it fails '%s': %s",
                 ab_check_at(check)->name, used->findings[check].observed);
  fresh->findings[state] = (ab_finding){.target = AB_NONE};
  ab_trial trial = {.left_over = account, .finding = &fresh->findings[state]};
  ab_outcome_set(fresh, state, ab_check_at(state)->run(&trial));
  fresh->remains = used->remains;
  fresh->after = after && after[0] ? after : NULL;
}

/* `outcome` failed in a used process, and `fresh` did not. */
static ab_status trace_state(hearing *h, int earlier_trees, ab_outcome *outcome,
                             ab_outcome *fresh) {
  ab_session *session = h->subject.session;
  const ab_sequence_test test = {
      fails_after, h, session->state_failures++ < PATIENT_SEARCHES ? PATIENT_TRIALS : HASTY_TRIALS};
  int needed = 0;
  ab_session_stop(session);
  AB_TRY(ab_shortest_sequence(session, earlier_trees, &test, &needed));
  if (needed >= 0)
    blame_state(outcome, ab_text_string(&session->culprits), fresh);
  else if (hangs(outcome))
    doubt_hang(fresh);
  else
    return AB_OK; /* A wrong answer that does not repeat was wrong all the same. */
  *outcome = *fresh;
  return AB_OK;
}

static ab_status judge_long_lived(hearing *h, ab_outcome *outcome) {
  ab_session *session = h->subject.after ? NULL : h->subject.session;
  int earlier_trees = 0;
  int requests = 0;
  if (session) {
    ab_session_begin_case(session);
    earlier_trees = session->log_ends.count;
    AB_TRY(attempt(h, session, outcome));
    requests = session->log_ends.count;
  } else {
    AB_TRY(attempt_after(h, h->subject.after ? h->subject.after : "", outcome, &requests));
  }
  if (outcome->verdict != AB_FAILED || requests <= 1)
    return confirm_hang(h, outcome);
  ab_outcome fresh;
  AB_TRY(attempt(h, NULL, &fresh));
  if (fresh.verdict == AB_FAILED || fresh.stopped) {
    const bool twice = hangs(outcome);
    *outcome = fresh;
    return twice ? AB_OK : confirm_hang(h, outcome);
  }
  if (session)
    return trace_state(h, earlier_trees, outcome, &fresh);
  blame_state(outcome, h->subject.after, &fresh);
  *outcome = fresh;
  return AB_OK;
}

ab_status ab_judge(const ab_instance *instance, const ab_subject *subject, const ab_truth *truth,
                   const ab_judge_options *options, ab_outcome *outcome, ab_error *error) {
  hearing h = {instance, *subject, truth, options, error};
  const char *objection = ab_subject_objection(subject, instance);
  ab_outcome_reset(outcome);
  if (objection) {
    ab_format_line(outcome->remark, sizeof outcome->remark, "does not apply: %s", objection);
    return AB_OK;
  }
  if (subject->form != AB_FORM_COMMAND)
    return judge_long_lived(&h, outcome);
  AB_TRY(attempt(&h, NULL, outcome));
  return confirm_hang(&h, outcome);
}

ab_status ab_judge_afresh(const ab_instance *instance, const ab_subject *subject,
                          const ab_judge_options *options, ab_outcome *outcome, ab_error *error) {
  ab_truth truth = {0};
  if (!ab_subject_objection(subject, instance))
    AB_TRY(ab_judge_truth(instance, options, &truth, error));
  return ab_judge(instance, subject, &truth, options, outcome, error);
}
