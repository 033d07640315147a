/* Brings what a campaign found into the history. */
#ifndef AB_CLI_FUZZ_IMPORT_H
#define AB_CLI_FUZZ_IMPORT_H

#include "cli/cli.h"
#include "core/intern.h"
#include "fuzz/campaign.h"
#include "lifecycle/recorder.h"

/* It must not move once used. */
typedef struct {
  cli *c;
  ab_recorder *recorder;
  const ab_campaign *campaign;
  const ab_subjects *subjects; /* the campaign's own; NULL if the target's inputs are not trees */
  const ab_subjects *rivals;   /* all those named, which are judged on the same trees; or NULL */
  int64_t cases;
  ab_intern imported; /* paths */
  bool fails_run;     /* it has recorded a failure that is not ignored */
  bool met_state, minimised;
} cli_importer;

/* Each is recorded as a failed check on a tree where it is one, and else as its bytes. One that has
 * been imported before is passed over. */
ab_status cli_import_findings(cli_importer *importer, const ab_paths *paths);

/* Judges the inputs queued since `time`, which is how each algorithm's worst tree gets recorded. */
ab_status cli_import_queue(cli_importer *importer, double time);

/* Judges the trees of --corpus as they are. */
ab_status cli_import_corpus(cli_importer *importer, const ab_instances *corpus);

/* The sizes of the trees in the queue; both are 0 if it is empty. */
ab_status cli_queue_sizes(const cli_importer *importer, int *least, int *most);

/* Gives a solver that keeps up the few far larger trees that a suite would. */
ab_status cli_import_deep_trees(cli_importer *importer);

#endif
