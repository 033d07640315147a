#include "harness/judge/judge.h"

#include "harness/judge/sequence.h"
#include "harness/subjects/external.h"
#include <string.h>

/* A solver that keeps state fails again and again, and each trial starts a process. */
enum { PATIENT_SEARCHES = 3, PATIENT_TRIALS = 60, QUICK_TRIALS = 2 };

/* For weighing a sequence. Few will do once the solver is known to keep state, or if each hangs. */
enum { SURE_TRIES = 8, FEW_TRIES = 2 };

typedef struct {
  const ab_instance *instance;
  ab_subject subject;
  const ab_truth *truth;
  const ab_judge_options *options;
  ab_error *error;
  int suspected; /* the check that failed in a used process */
} judgement;

static ab_status attempt(const judgement *h, ab_session *session, ab_outcome *outcome) {
  ab_subject subject = h->subject;
  subject.running.session = session;
  return ab_judge_once(h->instance, &subject, h->truth, h->options, outcome, h->error);
}

static ab_status first_attempt(const judgement *h, ab_session *session, ab_outcome *outcome) {
  if (!h->options->first_call)
    return attempt(h, session, outcome);
  ab_judge_trial(h->options->first_call, h->truth, outcome);
  return AB_OK;
}

static bool hangs(const ab_outcome *outcome) {
  return outcome->verdict == AB_FAILED && outcome->verdicts[ab_check_find("hang")] == AB_FAILED;
}

static void doubt_hang(ab_outcome *outcome) {
  ab_outcome_set(outcome, ab_check_find("hang"), AB_INCONCLUSIVE);
  ab_format_line(outcome->remark, sizeof outcome->remark,
                 "it timed out once, but not when run again");
}

/* One timeout could be the machine's doing, so it takes two to fail it. */
static ab_status confirm_hang(const judgement *h, ab_outcome *outcome) {
  if (!hangs(outcome))
    return AB_OK;
  AB_TRY(attempt(h, NULL, outcome));
  if (!hangs(outcome))
    doubt_hang(outcome);
  return AB_OK;
}

static ab_status attempt_after(const judgement *h, const char *trees, ab_outcome *outcome,
                               int *requests) {
  ab_session session = {0};
  ab_subject subject = h->subject;
  subject.running.session = &session;
  ab_status status = ab_external_warm_up(&subject, trees, h->options->interrupt, h->error);
  if (status == AB_OK)
    status = attempt(h, &session, outcome);
  *requests = session.log_ends.count;
  ab_session_close(&session);
  return status;
}

static int first_failed_check(const ab_outcome *outcome) {
  int check = 0;
  while (outcome->verdicts[check] != AB_FAILED)
    check++;
  return check;
}

static ab_status fails_after(void *context, const char *trees, bool *fails) {
  const judgement *h = context;
  ab_outcome outcome;
  int requests = 0;
  AB_TRY(attempt_after(h, trees, &outcome, &requests));
  *fails = outcome.verdicts[h->suspected] == AB_FAILED;
  return AB_OK;
}

/* A random failure also passes in a fresh process, and now and then follows any sequence. So the
 * trees are blamed only if they bring it back nearly always, and fresh processes never do. */
static ab_status weigh_state(judgement *h, const char *trees, int tries, bool *blamed) {
  const int misses_allowed = tries >= SURE_TRIES;
  int misses = 0;
  for (int i = 1; i < tries && misses <= misses_allowed; i++) {
    bool fails = false;
    AB_TRY(fails_after(h, trees, &fails));
    misses += !fails;
  }
  *blamed = misses <= misses_allowed;
  for (int i = 1; i < tries && *blamed; i++) {
    ab_outcome fresh;
    AB_TRY(attempt(h, NULL, &fresh));
    *blamed = fresh.verdicts[h->suspected] != AB_FAILED;
  }
  return AB_OK;
}

static void note_second_run(ab_outcome *first, const ab_outcome *second) {
  first->repeated = true;
  for (int check = 0; check < ab_check_count(); check++)
    if (first->verdicts[check] == AB_FAILED && ab_outcome_clears(second, check))
      first->flaky |= (uint64_t)1 << check;
}

static void blame_state(const ab_outcome *used, const char *after, ab_outcome *fresh) {
  const int state = ab_check_find("state");
  char account[sizeof fresh->findings[0].observed];
  const int check = first_failed_check(used);
  ab_format_line(account, sizeof account, "after other trees it fails '%s': %s",
                 ab_check_at(check)->name, used->findings[check].observed);
  fresh->findings[state] = (ab_finding){.target = AB_NONE};
  ab_trial trial = {.left_over = account, .finding = &fresh->findings[state]};
  ab_outcome_set(fresh, state, ab_check_at(state)->run(&trial));
  fresh->crash_report = used->crash_report;
  fresh->repeated = true;
  memcpy(fresh->output, used->output, sizeof fresh->output);
  fresh->after = after && after[0] ? after : NULL;
}

/* `outcome` failed in a used process, and `fresh` did not. */
static ab_status trace_state(judgement *h, ab_session *session, int earlier_trees,
                             ab_outcome *outcome, ab_outcome *fresh) {
  const char *trees = h->subject.after;
  int needed = 0;
  bool blamed = false;
  h->suspected = first_failed_check(outcome);
  if (session) {
    const ab_sequence_test test = {&h->subject, fails_after, h,
                                   session->state_failures < PATIENT_SEARCHES ? PATIENT_TRIALS
                                                                              : QUICK_TRIALS};
    ab_session_stop(session);
    AB_TRY(ab_shortest_sequence(session, earlier_trees, &test, &needed));
    trees = ab_text_string(&session->culprits);
  }
  const bool known = session ? session->state_failures >= PATIENT_SEARCHES : trees != NULL;
  if (needed >= 0)
    AB_TRY(weigh_state(h, trees ? trees : "", known || hangs(outcome) ? FEW_TRIES : SURE_TRIES,
                       &blamed));
  if (session)
    session->state_failures += blamed;
  if (blamed) {
    blame_state(outcome, trees, fresh);
  } else if (hangs(outcome)) {
    doubt_hang(fresh);
  } else {
    note_second_run(outcome,
                    fresh); /* A wrong answer that does not repeat was wrong all the same. */
    return AB_OK;
  }
  *outcome = *fresh;
  return AB_OK;
}

static ab_status judge_long_lived(judgement *h, ab_outcome *outcome) {
  ab_session *session = h->subject.after ? NULL : h->subject.running.session;
  int earlier_trees = 0;
  int requests = 0;
  if (session) {
    if (!h->options->first_call)
      ab_session_begin_case(session);
    earlier_trees = h->options->first_call ? h->options->trees_before : session->log_ends.count;
    AB_TRY(first_attempt(h, session, outcome));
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
    fresh.repeated = !memcmp(fresh.verdicts, outcome->verdicts, sizeof fresh.verdicts);
    *outcome = fresh;
    return twice ? AB_OK : confirm_hang(h, outcome);
  }
  return trace_state(h, session, earlier_trees, outcome, &fresh);
}

static ab_status run_again(const judgement *h, ab_outcome *outcome) {
  ab_outcome second;
  if (outcome->verdict != AB_FAILED || outcome->repeated || hangs(outcome) ||
      !ab_subject_is(&h->subject, AB_SOLVER))
    return AB_OK;
  AB_TRY(attempt(h, NULL, &second));
  note_second_run(outcome, &second);
  return AB_OK;
}

ab_status ab_judge(const ab_instance *instance, const ab_subject *subject, const ab_truth *truth,
                   const ab_judge_options *options, ab_outcome *outcome, ab_error *error) {
  judgement h = {.instance = instance,
                 .subject = *subject,
                 .truth = truth,
                 .options = options,
                 .error = error,
                 .suspected = 0};
  const char *objection = ab_subject_objection(subject, instance);
  ab_outcome_reset(outcome);
  if (objection) {
    ab_format_line(outcome->remark, sizeof outcome->remark, "does not apply: %s", objection);
    return AB_OK;
  }
  if (ab_subject_is(subject, AB_LONG_LIVED)) {
    AB_TRY(judge_long_lived(&h, outcome));
  } else {
    AB_TRY(first_attempt(&h, NULL, outcome));
    AB_TRY(confirm_hang(&h, outcome));
  }
  return options->confirms ? run_again(&h, outcome) : AB_OK;
}

ab_status ab_judge_afresh(const ab_instance *instance, const ab_subject *subject,
                          const ab_judge_options *options, ab_outcome *outcome, ab_error *error) {
  ab_truth truth = {0};
  if (!ab_subject_objection(subject, instance))
    AB_TRY(ab_judge_truth(instance, options, &truth, error));
  return ab_judge(instance, subject, &truth, options, outcome, error);
}
