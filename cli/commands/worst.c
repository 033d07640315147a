#include "cli/history/worst.h"
#include "cli/history/history.h"
#include "cli/output.h"

#include <stdio.h>

enum { DEFAULT_LIMIT = 10 };

static ab_status list_worst(cli *c, ab_db *db) {
  const cli_options *options = &c->options;
  ab_worst_filter filter = {ab_measure_find(options->by ? options->by : "ratio"),
                            options->by_subject, .limit = DEFAULT_LIMIT};
  ab_rows worst;
  if (!filter.measure)
    return AB_FAIL(&c->error, AB_BAD_INPUT, "--by must be ratio, time, memory or tightness");
  if (options->per_size && options->limit)
    return AB_FAIL(&c->error, AB_BAD_INPUT,
                   "--per-size lists one tree of each size, and takes no --limit");
  AB_TRY(cli_integer(c, "--limit", options->limit, 1, INT32_MAX, &filter.limit));
  if (filter.limit > filter.measure->kept) {
    fprintf(stderr, "arbisect: note: the history keeps only the %d worst trees by %s\n",
            filter.measure->kept, filter.measure->name);
    filter.limit = filter.measure->kept;
  }
  AB_TRY(options->run ? ab_run_list_parse(&c->pool, db, options->run, &filter.runs) : AB_OK);
  AB_TRY(cli_find_worst(c, db, &filter, options->per_size, &worst));
  if (worst.count || options->json || options->csv)
    return options->per_size ? cli_print_per_size(c, filter.measure, &worst)
                             : cli_print_rows(c, &worst, NULL, true);
  printf("No tree has a known %s.\n", filter.measure->name);
  return AB_OK;
}

ab_status cli_worst(cli *c) {
  return cli_with_history(c, CLI_READ, list_worst);
}
