/* Shrinks the witnesses that a run has recorded, and measures how reliably they fail. */
#ifndef AB_LIFECYCLE_SHRINKER_H
#define AB_LIFECYCLE_SHRINKER_H

#include "lifecycle/recorder.h"

/* Takes about `seconds` in all. Other failures that it meets are recorded, and shrunk in turn. */
ab_status ab_shrink_failures(ab_recorder *recorder, double seconds);

/* The same, but `id` comes first, even if it is ignored, and has all the time and any number of
 * trials. */
ab_status ab_shrink_further(ab_recorder *recorder, const char *id, double seconds);

#endif
