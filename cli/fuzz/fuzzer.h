/* One campaign, from its folder and seeds to its findings in the history. */
#ifndef AB_CLI_FUZZ_FUZZER_H
#define AB_CLI_FUZZ_FUZZER_H

#include "cli/cli.h"
#include "fuzz/targets.h"
#include "lifecycle/recorder.h"

typedef struct {
  cli *c;
  ab_recorder *recorder;
  const ab_fuzz_target *target;
  const char *folder; /* that holds the campaigns */
  int64_t seed;       /* -1 for a random one */
  int jobs;
  double seconds;            /* 0 for no limit */
  int64_t executions;        /* likewise */
  const ab_subjects *rivals; /* NULL unless several subjects were named */
  ab_instances corpus;
  int64_t cases; /* judged so far in this run */
  bool fails_run;
  ab_text coverage; /* a line for each campaign */
} cli_fuzzer;

/* `recipe` is the flags that gave the subjects. The same recipe resumes the same campaign. */
ab_status cli_run_campaign(cli_fuzzer *fuzzer, const char *recipe, const ab_subjects *subjects);

#endif
