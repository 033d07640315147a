#include "cli/history/history.h"
#include "cli/output.h"

#include <stdio.h>

static void warn_if_coarse(cli *c, const ab_rows *failure) {
  const char *signature = ab_rows_text(failure, 0, "signature");
  if (ab_signature_is_placed(signature))
    return;
  fflush(stdout);
  if (signature[0])
    fprintf(stderr,
            "arbisect: note: the signature '%s' is coarse: it names no place in the code, so this "
            "also hides any new bug that ends in that way\n",
            cli_visible(&c->pool, signature));
  else
    fprintf(stderr,
            "arbisect: note: this is coarse: it also hides any new bug of this subject that fails "
            "'%s'\n",
            ab_rows_text(failure, 0, "check"));
}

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
  if (!options->undo)
    warn_if_coarse(c, &failure);
  return AB_OK;
}

ab_status cli_ignore(cli *c) {
  return cli_with_history(c, CLI_CHANGE, ignore);
}
