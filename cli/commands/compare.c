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
  bool shares = false;
  bool differs = false;
  for (int row = 0; row < changes.count; row++) {
    const char *change = ab_rows_text(&changes, row, "change");
    shares |= !strcmp(change, "paired");
    differs |= strcmp(change, "paired") != 0;
    if ((!strcmp(change, "new failure") && !ab_rows_integer(&changes, row, "ignored")) ||
        (!strcmp(change, "ratio regression") && c->options.gate))
      cli_raise_exit(c, EXIT_FAILED);
  }
  const bool is_for_people = !c->options.json && !c->options.csv;
  AB_TRY(changes.count || !is_for_people ? cli_print_rows(c, &changes, NULL, true) : AB_OK);
  if (!shares)
    fputs("The runs share no tree, or one was pruned, so no costs were compared. Give both the "
          "same --seed.\n",
          is_for_people ? stdout : stderr);
  else if (!differs && is_for_people)
    puts("No failures in either, and no regressions on the trees that they share.");
  cli_raise_exit(c, !shares && c->options.gate ? EXIT_UNDECIDED : EXIT_HELD);
  return AB_OK;
}

ab_status cli_compare(cli *c) {
  return cli_with_history(c, CLI_READ, compare);
}
