#include "harness/judge/sequence.h"

#include "harness/subjects/external.h"

#include <string.h>

typedef struct {
  ab_session *session;
  const ab_sequence_test *test;
  int *kept; /* places in the log */
  int count;
  int trials;
} search;

static ab_status write_all_but(search *s, int first, int end) {
  ab_session *session = s->session;
  ab_text *text = &session->culprits;
  text->pool = &session->pool;
  ab_text_clear(text);
  for (int i = 0; i < s->count; i++) {
    const int64_t start = s->kept[i] ? session->log_ends.at[s->kept[i] - 1] : 0;
    if (i < first || i >= end)
      ab_external_recall(s->test->subject, session->log.bytes + start,
                         (size_t)(session->log_ends.at[s->kept[i]] - start), text);
  }
  return ab_text_status(text);
}

/* Drops the range for good if the failure does not need it. */
static ab_status try_without(search *s, int first, int end, bool *fails) {
  s->trials++;
  AB_TRY(write_all_but(s, first, end));
  AB_TRY(s->test->fails_after(s->test->context, ab_text_string(&s->session->culprits), fails));
  if (*fails) {
    memmove(s->kept + first, s->kept + end, (size_t)(s->count - end) * sizeof *s->kept);
    s->count -= end - first;
  }
  return AB_OK;
}

static ab_status shorten(search *s, bool *fails) {
  /* The tree just before is the likeliest culprit. */
  AB_TRY(try_without(s, 0, AB_MAX(s->count - 1, 0), fails));
  if (!*fails && s->count > 1)
    AB_TRY(try_without(s, 0, 0, fails));
  for (int length = (s->count + 1) / 2; *fails && length;
       length = length > 1 ? (length + 1) / 2 : 0)
    for (int first = 0; first < s->count && s->trials < s->test->most_trials;) {
      bool dropped = false;
      AB_TRY(try_without(s, first, AB_MIN(first + length, s->count), &dropped));
      first += dropped ? 0 : length;
    }
  return write_all_but(s, 0, 0);
}

ab_status ab_shortest_sequence(ab_session *session, int count, const ab_sequence_test *test,
                               int *needed) {
  ab_pool scratch = {0};
  search s = {.session = session,
              .test = test,
              .kept = AB_NEW(&scratch, int, count),
              .count = count,
              .trials = 0};
  bool fails = false;
  if (!s.kept)
    return AB_NO_MEMORY;
  for (int i = 0; i < count; i++)
    s.kept[i] = i;
  const ab_status status = shorten(&s, &fails);
  *needed = fails ? s.count : -1;
  return ab_pool_finish(&scratch, status);
}
