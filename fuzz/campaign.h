/* Runs afl-fuzz on several cores, resuming whatever its folder already holds. */
#ifndef AB_FUZZ_CAMPAIGN_H
#define AB_FUZZ_CAMPAIGN_H

#include "fuzz/toolchain.h"

typedef struct {
  int64_t executions; /* since it was last started */
  int queue, crashes, hangs;
  double seconds;
} ab_campaign_progress;

typedef struct {
  ab_replayer replayer;
  const char *folder;
  bool uses_mutator;
  int64_t seed; /* -1 for a random one */
  int jobs;
  double seconds;
  bool fail_fast;
  void (*show)(const ab_campaign_progress *progress, double seconds);
} ab_campaign;

ab_status ab_campaign_run(const ab_campaign *campaign, ab_campaign_progress *progress,
                          ab_error *error);

/* Every crash and hang in the folder, those from before a resumption included. */
ab_status ab_campaign_findings(ab_pool *pool, const ab_campaign *campaign, ab_paths *paths);

/* Shortens an input that crashes, in place, with afl-tmin. On any trouble it is left as it is. */
void ab_campaign_minimise(const ab_campaign *campaign, const char *path);

#endif
