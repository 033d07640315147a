/* Plays every target against an interactive program, and rebuilds its strategy from what it asks.
 */
#ifndef AB_HARNESS_SUBJECTS_DIALOGUE_H
#define AB_HARNESS_SUBJECTS_DIALOGUE_H

#include "formats/layout/layout.h"
#include "harness/subjects/response.h"

#define AB_DIALOGUE_START "(the target is "

typedef struct {
  const ab_instance *written; /* in the layout */
  const ab_layout *layout;
  const ab_command *command;
  ab_text *transcript; /* receives the dialogue that went wrong, or else the costliest */
  ab_process *process; /* receives the last one's ending, with the time of all */
} ab_dialogue;

/* `answered` is false if a process died or hung, which is left for the caller to describe. The cost
 * in the response is that of the costliest target, needless queries included. */
ab_status ab_play_targets(const ab_dialogue *dialogue, ab_response *response, bool *answered,
                          ab_error *error);

#endif
