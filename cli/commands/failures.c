#include "cli/history/history.h"
#include "cli/history/reproduction.h"
#include "cli/output.h"
#include "cli/overwrite.h"
#include "harness/process/paths.h"

#include <stdio.h>
#include <string.h>

static ab_status export_file(cli *c, const char *id, const char *ending, const ab_text *text) {
  ab_text path = {.pool = &c->pool};
  /* An id from a merged history is somebody else's text, so it must not steer the path. */
  ab_text_printf(&path, "%s/%.*s.%s", c->options.export_to, (int)strspn(id, "0123456789abcdef"), id,
                 ending);
  AB_TRY(cli_guard_output(c, "--export", ab_text_string(&path)));
  return cli_emit(c, ab_text_string(&path), text);
}

static ab_status export_failures(cli *c, const ab_db *db, const ab_rows *failures) {
  AB_TRY(ab_make_folders(c->options.export_to, &c->error));
  for (int row = 0; row < failures->count; row++) {
    const ab_failure failure = ab_failure_in_row(failures, row);
    ab_text witness = {.pool = &c->pool};
    ab_text script = {.pool = &c->pool};
    cli_witness(&failure, &witness);
    ab_text_add(&script, "#!/bin/sh\n");
    cli_reproduction(c, db, &failure, &script);
    ab_text_char(&script, '\n');
    AB_TRY(export_file(c, failure.id, failure.witness.tree[0] ? "txt" : "bin", &witness));
    AB_TRY(export_file(c, failure.id, "sh", &script));
  }
  return AB_OK;
}

/* The rarer columns appear only when some row has something in them. */
static const char *shown_columns(cli *c, const ab_rows *failures) {
  static const char *const rare[] = {"signature", "rate",    "masked_by", "broken_in",
                                     "fixed_in",  "ignored", "why"};
  ab_text shown = {.pool = &c->pool};
  ab_text_add(&shown, " id subject check status count first_seen last_seen n ");
  for (int i = 0; i < AB_COUNT(rare); i++) {
    bool used = false;
    for (int row = 0; row < failures->count; row++) {
      const char *text = ab_rows_text(failures, row, rare[i]);
      used |= text[0] && strcmp(text, "0");
    }
    if (used)
      ab_text_printf(&shown, "%s ", rare[i]);
  }
  return shown.bytes;
}

static ab_status list_failures(cli *c, ab_db *db) {
  ab_failure_filter filter;
  ab_rows failures;
  AB_TRY(cli_failure_filter(c, &filter));
  AB_TRY(ab_query_failures(&c->pool, db, &filter, &failures));
  if (c->options.export_to)
    AB_TRY(export_failures(c, db, &failures));
  if (failures.count || c->options.json || c->options.csv)
    return cli_print_rows(c, &failures, shown_columns(c, &failures), true);
  puts("No failures.");
  return AB_OK;
}

ab_status cli_failures(cli *c) {
  return cli_with_history(c, CLI_READ, list_failures);
}
