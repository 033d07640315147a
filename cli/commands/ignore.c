#include "cli/output.h"
#include "cli/record/history.h"

#include <stdio.h>

static ab_status ignore(cli *c, ab_db *db) {
  const cli_options *options = &c->options;
  ab_rows failure;
  if (options->undo && options->why)
    return AB_FAIL(&c->error, AB_BAD_INPUT, "--why does not go with --undo");
  AB_TRY(cli_find_failure(c, db, c->arguments[0], &failure));
  const char *id = ab_rows_text(&failure, 0, "id");
  AB_TRY(ab_record_ignore(db, id, !options->undo, options->why));
  printf("%s  %s: %s  %s\n", id, cli_visible(&c->pool, ab_rows_text(&failure, 0, "subject")),
         ab_rows_text(&failure, 0, "check"),
         options->undo ? "fails runs again"
                       : "is ignored: still recorded and listed, but it fails no run");
  return AB_OK;
}

ab_status cli_ignore(cli *c) {
  return cli_with_history(c, CLI_CHANGE, ignore);
}
