#include "library/private.h"

/* The answer may be slow to get: Python has to wait for its interpreter's lock. */
static void poll_caller(void *context) {
  const double seconds_between = 0.05;
  ab_stopper *s = context;
  if (!s->should_stop || s->has_stopped || ab_now() < s->next_time)
    return;
  s->has_stopped = s->next_time > 0 && s->should_stop(s->context);
  s->next_time = ab_now() + seconds_between;
}

ab_budget ab_stoppable_budget(ab_stopper *stopper) {
  return (ab_budget){
      .interrupt = &stopper->has_stopped, .poll = poll_caller, .poll_context = stopper};
}
