/* Finds few earlier trees after which a solver still fails. */
#ifndef AB_HARNESS_JUDGE_SEQUENCE_H
#define AB_HARNESS_JUDGE_SEQUENCE_H

#include "harness/process/session.h"
#include "harness/subjects/subject.h"

typedef struct {
  const ab_subject *subject;
  /* `trees` is in the form of --after. */
  ab_status (*fails_after)(void *context, const char *trees, bool *fails);
  void *context;
  int most_trials;
} ab_sequence_test;

/* Searches among the first `count` trees of the session's log, and leaves the result in its
 * `culprits`. `needed` is their number, or -1 if not even all of them make it fail. */
ab_status ab_shortest_sequence(ab_session *session, int count, const ab_sequence_test *test,
                               int *needed);

#endif
