/* What came of running a subject on one tree, before anything is judged. */
#ifndef AB_HARNESS_SUBJECTS_RESPONSE_H
#define AB_HARNESS_SUBJECTS_RESPONSE_H

#include "harness/process/death.h"
#include "harness/solve/algorithms.h"

#include <string.h>

typedef struct {
  ab_ending ending;
  ab_result result;
  double seconds, cpu_seconds;
  bool metered; /* a built-in algorithm returned, and the harness has read its budget */
  bool reached_limit;
  bool has_open_line;  /* it gave no answer, but had begun a line */
  bool misses_target;  /* a dialogue ended wrongly, as the complaint says */
  bool is_no_strategy; /* the dialogues were right, but not those of any one strategy */
  int64_t work;
  int64_t peak_kb;    /* 0 if unknown */
  const char *output; /* what a command said */
  struct {
    int n;
    int64_t cost;
    const int *search_tree;
  } returned;         /* by a function */
  ab_error complaint; /* for every ending but the first */
  ab_crash_report crash_report;
} ab_response;

/* It spares the long texts at the end, which would cost more than a quick solver. */
static inline void ab_response_clear(ab_response *response) {
  memset(response, 0, offsetof(ab_response, complaint));
  response->result.strategy = AB_EMPTY_STRATEGY;
  response->complaint.message[0] = '\0';
  ab_crash_report_clear(&response->crash_report);
}

static inline void ab_response_take_death(ab_response *response, const ab_death *death) {
  response->ending = death->ending;
  response->complaint = death->complaint;
  response->crash_report = death->crash_report;
}

#endif
