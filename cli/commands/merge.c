#include "cli/history/history.h"
#include "cli/output.h"
#include "db/upkeep.h"

#include <stdio.h>

static ab_status merge(cli *c, ab_db *db) {
  int64_t new_runs = 0;
  AB_TRY(ab_merge(db, c->arguments, c->argument_count, &new_runs));
  printf("Merged into %s. Histories read: %d. New runs: %lld.\n", cli_visible(&c->pool, db->path),
         c->argument_count, (long long)new_runs);
  return AB_OK;
}

ab_status cli_merge(cli *c) {
  return cli_with_history(c, CLI_CREATE, merge);
}
