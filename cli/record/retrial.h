/* Runs the trees that are stored for one failure, and records what each did. */
#ifndef AB_CLI_RECORD_RETRIAL_H
#define AB_CLI_RECORD_RETRIAL_H

#include "cli/record/retester.h"
#include "db/observations.h"

/* In rising order of weight. */
typedef enum {
  CLI_ALL_PASSED,
  CLI_TOO_FEW_PASSES,
  CLI_NOT_RUN, /* a tree could not be run, or its check could not be reached */
  CLI_MASKED,  /* a tree fails, but in another way */
  CLI_REPRODUCED
} cli_retrial_result;

typedef struct {
  cli_retrial_result result;
  ab_error reason; /* for the three in the middle */
  ab_observer observer;
  int trees, tries;
  bool wavered;  /* the tree that reproduced it passed too */
  bool recorded; /* a witness, which is still to be shrunk */
} cli_retrial;

ab_status cli_run_retrial(ab_pool *pool, const cli_retester *retester, const ab_rows *failures,
                          int row, cli_retrial *retrial);

#endif
