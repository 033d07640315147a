#include "cli/history/history.h"
#include "cli/history/reproduction.h"
#include "cli/output.h"
#include "cli/overwrite.h"
#include "harness/process/paths.h"

#include <stdio.h>
#include <string.h>

static ab_status export_file(cli *c, const char *name, const ab_text *text) {
  const char *path = ab_join_path(&c->pool, c->options.export_to, name);
  AB_TRY(cli_guard_output(c, "--export", path));
  return cli_emit(c, path, text);
}

static ab_status export_failures(cli *c, const ab_db *db, const ab_rows *failures) {
  AB_TRY(ab_make_folders(c->options.export_to, &c->error));
  for (int row = 0; row < failures->count; row++) {
    const ab_failure failure = ab_failure_in_row(failures, row);
    /* An id from a merged history is somebody else's text, so it must not steer the path. */
    const int digits = (int)strspn(failure.id, "0123456789abcdef");
    ab_model model = AB_MODEL_VERTEX;
    ab_text witness = {.pool = &c->pool};
    ab_text script = {.pool = &c->pool};
    char name[80];
    ab_model_parse(failure.witness.model, &model);
    ab_format_line(name, sizeof name, "%.*s%s%s.%s", digits, failure.id, model ? "." : "",
                   model ? ab_model_name(model) : "", failure.witness.tree[0] ? "txt" : "bin");
    const char *input = cli_untidy_input(&c->pool, &failure);
    if (input)
      ab_text_add(&witness, input);
    else
      cli_witness(&failure, &witness);
    cli_portable_script(c, db, &failure, c->options.export_to, name, &script);
    AB_TRY(export_file(c, name, &witness));
    ab_format_line(name, sizeof name, "%.*s.sh", digits, failure.id);
    AB_TRY(export_file(c, name, &script));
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
