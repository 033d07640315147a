/* Gets a campaign ready to start or resume. */
#ifndef AB_FUZZ_SEEDING_H
#define AB_FUZZ_SEEDING_H

#include "fuzz/campaign.h"

typedef struct {
  ab_paths suspects;     /* seeds that do not pass */
  int usable;            /* inputs that the campaign can start from */
  int untried;           /* left out once several had hung */
  bool is_late;          /* an outside solver's seeds took the whole time limit */
  double seconds_a_seed; /* for the last few */
  const char *first_slow_seed;
} ab_seeding;

/* Appends seeds of all the sizes that the campaign's subject takes, which it writes to its folder.
 */
ab_status ab_campaign_generate(ab_pool *pool, const ab_campaign *campaign, ab_paths *seeds,
                               ab_error *error);

/* Appends a seed for each of these trees that the fuzzer's format can hold. */
ab_status ab_campaign_encode(ab_pool *pool, const ab_campaign *campaign, const ab_instances *trees,
                             ab_paths *seeds, ab_error *error);

/* afl-fuzz would only skip an input that crashes, so all are replayed first. The seeds that pass
 * become the campaign's input, or join its queue if it has one. Entries of that queue which no
 * longer pass are moved among its findings. */
ab_status ab_campaign_seed(ab_pool *pool, const ab_campaign *campaign, const ab_paths *seeds,
                           ab_seeding *seeding, ab_error *error);

#endif
