#include "db/worst.h"
#include "cli/history/history.h"
#include "cli/output.h"
#include "cli/overwrite.h"
#include "db/queries.h"
#include "harness/process/paths.h"

#include <stdio.h>
#include <string.h>

enum { DEFAULT_LIMIT = 10 };

/* A file cannot say its model, so its name does. */
static ab_status export_tree(cli *c, ab_db *db, const ab_rows *worst, int row, const char **file) {
  ab_text path = {.pool = &c->pool};
  ab_text contents = {.pool = &c->pool};
  ab_model model = AB_MODEL_VERTEX;
  const char *tree = NULL;
  ab_model_parse(ab_rows_text(worst, row, "model"), &model);
  ab_text_printf(&path, "%s/%03d-%s%s%s.txt", c->options.export_to, row + 1,
                 ab_rows_text(worst, row, "tree_hash"), model == AB_MODEL_VERTEX ? "" : ".",
                 model == AB_MODEL_VERTEX ? "" : ab_model_name(model));
  *file = ab_text_string(&path);
  AB_TRY(ab_worst_tree(&c->pool, db, worst, row, &tree));
  ab_text_add(&contents, tree);
  AB_TRY(cli_guard_output(c, "--export", *file));
  return cli_emit(c, *file, &contents);
}

/* The rows gain the column `file`. */
static ab_status export_trees(cli *c, ab_db *db, ab_rows *worst) {
  ab_rows wider = {
      worst->width + 1, worst->count, AB_NEW(&c->pool, const char *, worst->width + 1), {0}};
  if (!wider.names || !AB_RESERVE(&c->pool, wider.fields, (int64_t)wider.width * wider.count))
    return AB_NO_MEMORY;
  memcpy(wider.names, worst->names, (size_t)worst->width * sizeof *wider.names);
  wider.names[worst->width] = "file";
  AB_TRY(ab_make_folders(c->options.export_to, &c->error));
  for (int row = 0; row < worst->count; row++) {
    ab_field file = {0};
    AB_TRY(export_tree(c, db, worst, row, &file.text));
    for (int column = 0; column < wider.width; column++)
      wider.fields.at[wider.fields.count++] =
          column < worst->width ? ab_rows_field(worst, row, column) : file;
  }
  *worst = wider;
  return AB_OK;
}

static ab_status list_worst(cli *c, ab_db *db) {
  const cli_options *options = &c->options;
  ab_worst_filter filter = {ab_measure_find(options->by ? options->by : "ratio"),
                            options->by_subject, .limit = DEFAULT_LIMIT};
  ab_rows worst;
  if (!filter.measure)
    return AB_FAIL(&c->error, AB_BAD_INPUT, "--by must be ratio, time or memory");
  AB_TRY(cli_integer(c, "--limit", options->limit, 1, INT32_MAX, &filter.limit));
  if (filter.limit > filter.measure->kept) {
    fprintf(stderr, "arbisect: note: the history keeps only the %d worst trees by %s\n",
            filter.measure->kept, filter.measure->name);
    filter.limit = filter.measure->kept;
  }
  AB_TRY(options->run ? ab_run_list_parse(&c->pool, db, options->run, &filter.runs) : AB_OK);
  AB_TRY(ab_query_worst(&c->pool, db, &filter, &worst));
  AB_TRY(options->export_to ? export_trees(c, db, &worst) : AB_OK);
  if (worst.count || options->json || options->csv)
    return cli_print_rows(c, &worst, NULL, true);
  printf("No tree has a known %s.\n", filter.measure->name);
  return AB_OK;
}

ab_status cli_worst(cli *c) {
  return cli_with_history(c, CLI_READ, list_worst);
}
