#include "cli/history/history.h"
#include "cli/output.h"

/* Rows are printed in chunks, so a large result needs little memory. */
static ab_status print_result(cli *c, ab_db *db, sqlite3_stmt *statement) {
  enum { CHUNK = 5000 };
  ab_status status = AB_OK;
  for (bool more = true, first = true; more && status == AB_OK; first = false) {
    ab_pool scratch = {0};
    ab_rows rows;
    status = ab_rows_fetch(&scratch, db, statement, CHUNK, &rows, &more);
    if (status == AB_OK)
      status = cli_print_rows(c, &rows, NULL, first);
    ab_pool_release(&scratch);
  }
  return status;
}

static ab_status run_query(cli *c, ab_db *db) {
  sqlite3_stmt *statement = NULL;
  ab_status status = ab_prepare_read_only(db, c->arguments[0], &statement);
  if (status == AB_OK)
    status = print_result(c, db, statement);
  sqlite3_finalize(statement);
  return status;
}

ab_status cli_sql(cli *c) {
  return cli_with_history(c, CLI_READ, run_query);
}
