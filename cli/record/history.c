#include "cli/record/history.h"

#include "cli/output.h"
#include "cli/record/temporary.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const char *cli_history_name(const cli *c) {
  const char *variable = getenv("ARBISECT_DB");
  return c->options.db ? c->options.db : variable && variable[0] ? variable : "arbisect.db";
}

ab_status cli_history_path(cli *c, const char **path) {
  *path = cli_history_name(c);
  if (!**path)
    return AB_FAIL(&c->error, AB_BAD_INPUT, "--db needs a file name");
  if (strcmp(*path, ":memory:"))
    return AB_OK;
  if (!c->temporary_db)
    AB_TRY(cli_make_temporary_history(c));
  *path = c->temporary_db;
  return AB_OK;
}

ab_status cli_with_history(cli *c, cli_access access_kind, ab_status (*use)(cli *c, ab_db *db)) {
  const char *path = NULL;
  AB_TRY(cli_history_path(c, &path));
  const bool missing = access(path, F_OK) && errno == ENOENT;
  if (missing && access_kind == CLI_CHANGE)
    return AB_FAIL(&c->error, AB_IO_ERROR, "%s: there is no history here; see --db", path);
  if (missing && access_kind == CLI_READ)
    fprintf(stderr, "arbisect: note: there is no history at %s yet\n", cli_visible(&c->pool, path));
  ab_db db;
  ab_status status = ab_db_open(&db, path,
                                access_kind != CLI_READ ? AB_DB_WRITE
                                : missing               ? AB_DB_EMPTY
                                                        : AB_DB_READ,
                                &c->error);
  if (status == AB_OK)
    status = use(c, &db);
  ab_db_close(&db);
  return status;
}

ab_status cli_find_failure(cli *c, ab_db *db, const char *id, ab_rows *rows) {
  AB_TRY(ab_query_failures(&c->pool, db, &(ab_failure_filter){.id = id}, rows));
  if (rows->count == 1 && id[0])
    return AB_OK;
  return AB_FAIL(&c->error, AB_BAD_INPUT,
                 "%s has %s failure '%.80s'; 'arbisect failures' lists them", db->path,
                 rows->count > 1 ? "more than one" : "no", id);
}

ab_status cli_failure_filter(cli *c, ab_failure_filter *filter) {
  const cli_options *options = &c->options;
  const char *status = options->by_status;
  *filter = (ab_failure_filter){
      NULL, options->by_subject, options->by_check, status, options->since, options->until, 0, 0};
  if (status && strcmp(status, "open") && strcmp(status, "fixed") && strcmp(status, "flaky") &&
      strcmp(status, "ignored"))
    return AB_FAIL(&c->error, AB_BAD_INPUT, "--status must be open, fixed, flaky or ignored");
  AB_TRY(cli_integer(c, "--run", options->run, 1, INT64_MAX, &filter->run));
  return cli_integer(c, "--max-n", options->by_size, 1, INT32_MAX, &filter->max_n);
}
