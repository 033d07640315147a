#include "cli/history/history.h"
#include "db/upkeep.h"

#include <stdio.h>

static ab_status prune(cli *c, ab_db *db) {
  const cli_options *options = &c->options;
  int64_t days = options->keep ? 0 : 30;
  int64_t keep = 0;
  ab_pruned pruned;
  AB_TRY(cli_integer(c, "--older-than", options->older_than, 0, 1000000, &days));
  AB_TRY(cli_integer(c, "--keep", options->keep, 0, INT32_MAX, &keep));
  AB_TRY(ab_prune(db, ab_db_now() - (double)days * 86400, keep, options->dry_run, &pruned));
  printf("%s %lld passing outcomes and %lld trees. Totals, records and failures stay.\n",
         options->dry_run ? "Would drop" : "Dropped", (long long)pruned.outcomes,
         (long long)pruned.trees);
  return AB_OK;
}

ab_status cli_prune(cli *c) {
  return cli_with_history(c, CLI_CHANGE, prune);
}
