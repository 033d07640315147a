/* Brings what a campaign found into the history. */
#ifndef AB_CLI_RECORD_FUZZ_IMPORT_H
#define AB_CLI_RECORD_FUZZ_IMPORT_H

#include "cli/record/recorder.h"
#include "fuzz/campaign.h"

typedef struct {
  cli *c;
  cli_recorder *recorder;
  const ab_campaign *campaign;
  const ab_subjects *subjects; /* NULL if the target's inputs are not trees */
  int64_t cases;
} cli_importer;

/* Each is recorded as a failed check on a tree where it is one, and else as its bytes. */
ab_status cli_import_findings(cli_importer *importer, const ab_paths *paths);

/* Judges the inputs queued since `time`, which is how each algorithm's worst tree gets recorded. */
ab_status cli_import_queue(cli_importer *importer, double time);

#endif
