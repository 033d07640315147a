/* Runs afl-fuzz on several cores, resuming whatever its folder already holds. */
#ifndef AB_FUZZ_CAMPAIGN_H
#define AB_FUZZ_CAMPAIGN_H

#include "fuzz/counts.h"
#include "fuzz/replay.h"

typedef struct {
  int64_t executions; /* since it was last started */
  int queue, crashes, hangs;
  double seconds;
  ab_fuzz_counts counts; /* once it has ended */
} ab_campaign_progress;

typedef struct {
  ab_replayer replayer;
  const char *folder;
  const ab_subject *subject; /* whose sizes the trees have; NULL if the inputs are not trees */
  double timeout;            /* for one input under afl-fuzz */
  int64_t seed;              /* -1 for a random one */
  int jobs;
  double seconds;     /* 0 for no limit */
  int64_t executions; /* by all jobs together; likewise */
  /* Called often. True ends the campaign. */
  bool (*watch)(void *context, const ab_campaign_progress *progress);
  void *context;
} ab_campaign;

ab_status ab_campaign_run(const ab_campaign *campaign, ab_campaign_progress *progress,
                          ab_error *error);

/* From 0 to 1, by whichever limit is nearer. */
double ab_campaign_share_done(const ab_campaign *campaign, const ab_campaign_progress *progress);

/* Every crash and hang in the folder, those from before a resumption included. */
ab_status ab_campaign_findings(ab_pool *pool, const ab_campaign *campaign, ab_paths *paths);

/* What each job was running when the campaign ended. Call it once. */
ab_status ab_campaign_last_inputs(ab_pool *pool, const ab_campaign *campaign, ab_paths *paths);

/* Shortens an input that crashes, in place, with afl-tmin. On any trouble it is left as it is. */
void ab_campaign_minimise(const ab_campaign *campaign, const char *path);

#endif
