/* Shares a fuzzer's time among kinds of tree. A large or bushy one can take a thousand times as
 * long as a small one, and would otherwise leave no time for the rest. */
#ifndef AB_FUZZ_PACING_H
#define AB_FUZZ_PACING_H

#include "core/tree.h"

enum { AB_PACED_KINDS = 28 * 4 };

/* Zero is a fresh one. */
typedef struct {
  double seconds[AB_PACED_KINDS];
  int64_t runs[AB_PACED_KINDS];
  int64_t all_runs, tiny_runs, large_runs;
  bool limits_large; /* to a third of the runs, for a program that parses and prints each vertex */
  int least_n;       /* of the trees that the seeds offer, or 0 if that is not known */
  double began;
  int running; /* the kind of the tree admitted last, plus one; 0 for none */
  double since;
  bool was_quick; /* the tree asked about last */
} ab_pacing;

/* Whether to run this tree now, which it is if `insists`. Trees of up to three vertices have few
 * ways to differ, and get only a small share of the runs. Other quick kinds always run. The slow
 * ones share half of the time, each getting at most twice as much as the average. */
bool ab_pacing_admit(ab_pacing *pacing, const ab_tree *tree, double now, bool insists);

/* Whether trees of this size are refused just now for being large. They also wait until some small
 * ones have been timed, since a kind is slow only beside another. */
bool ab_pacing_defers(const ab_pacing *pacing, int n);

/* The tree admitted last has been run. */
void ab_pacing_note(ab_pacing *pacing, double now);

/* Something else has been done since, so that tree's time is not known. */
void ab_pacing_pause(ab_pacing *pacing);

/* So many seconds were not this one's to share. */
void ab_pacing_leave_out(ab_pacing *pacing, double seconds);

#endif
