#include "cli/history/history.h"
#include "cli/output.h"

static ab_status list_runs(cli *c, ab_db *db) {
  int64_t limit = 0;
  ab_rows runs;
  AB_TRY(cli_integer(c, "--limit", c->options.limit, 1, INT32_MAX, &limit));
  AB_TRY(ab_query_runs(&c->pool, db, limit, &runs));
  return cli_print_rows(
      c, &runs,
      " id kind state cases failed inconclusive started seconds seed shard command verdict label ",
      true);
}

ab_status cli_runs(cli *c) {
  return cli_with_history(c, CLI_READ, list_runs);
}
