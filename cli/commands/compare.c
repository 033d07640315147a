#include "db/compare.h"
#include "cli/history/history.h"
#include "cli/output.h"

#include <stdio.h>
#include <string.h>

static ab_status compare(cli *c, ab_db *db) {
  const char *before = NULL;
  const char *after = NULL;
  ab_rows changes;
  AB_TRY(ab_run_list_parse(&c->pool, db, c->arguments[0], &before));
  AB_TRY(ab_run_list_parse(&c->pool, db, c->arguments[1], &after));
  AB_TRY(ab_query_changes(&c->pool, db, before, after, &changes));
  for (int row = 0; row < changes.count; row++)
    if (!strcmp(ab_rows_text(&changes, row, "change"), "new failure") &&
        !ab_rows_integer(&changes, row, "ignored"))
      cli_raise_exit(c, EXIT_FAILED);
  if (changes.count || c->options.json || c->options.csv)
    return cli_print_rows(c, &changes, NULL, true);
  puts("No failures in either, and no regressions in what both ran.");
  return AB_OK;
}

ab_status cli_compare(cli *c) {
  return cli_with_history(c, CLI_READ, compare);
}
