#include "cli/history/worst.h"

#include "cli/output.h"
#include "cli/overwrite.h"
#include "formats/picture/short_form.h"
#include "formats/source.h"
#include "harness/process/paths.h"

#include <string.h>

/* A file cannot say its model, so its name does. */
static ab_status export_tree(cli *c, ab_db *db, const ab_rows *worst, int row, const char **file) {
  ab_text path = {.pool = &c->pool};
  ab_text contents = {.pool = &c->pool};
  ab_model model = AB_MODEL_VERTEX;
  const char *tree = ab_rows_has(worst, "tree") ? ab_rows_text(worst, row, "tree") : NULL;
  ab_model_parse(ab_rows_text(worst, row, "model"), &model);
  ab_text_printf(&path, "%s/%03d-%s%s%s.txt", c->options.export_to, row + 1,
                 ab_rows_text(worst, row, "tree_hash"), model == AB_MODEL_VERTEX ? "" : ".",
                 model == AB_MODEL_VERTEX ? "" : ab_model_name(model));
  *file = ab_text_string(&path);
  AB_TRY(tree ? AB_OK : ab_worst_tree(&c->pool, db, worst, row, &tree));
  const char *input = NULL;
  AB_TRY(ab_worst_input(&c->pool, db, worst, row, &input));
  ab_text_add(&contents, input[0] ? input : tree);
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

ab_status cli_short_form(ab_pool *pool, const ab_rows *rows, int row, size_t most,
                         const char **form) {
  ab_pool scratch = {0};
  ab_text text = {.pool = pool};
  ab_model model = AB_MODEL_VERTEX;
  ab_instance instance;
  ab_error error;
  ab_model_parse(ab_rows_text(rows, row, "model"), &model);
  ab_status status =
      ab_read_native(&scratch, ab_rows_text(rows, row, "tree"), model, &instance, &error);
  if (status == AB_OK)
    status = ab_write_short_form(&instance, most, &text);
  *form = ab_text_string(&text);
  return ab_pool_finish(&scratch, status == AB_BAD_INPUT ? AB_OK : status);
}

ab_status cli_find_worst(cli *c, ab_db *db, const ab_worst_filter *filter, bool per_size,
                         ab_rows *rows) {
  enum { FOR_PEOPLE = 100, FOR_PROGRAMS = 2000 };
  AB_TRY((per_size ? ab_query_per_size : ab_query_worst)(&c->pool, db, filter, rows));
  const int tree = rows->width - 1;
  AB_TRY(c->options.export_to ? export_trees(c, db, rows) : AB_OK);
  for (int row = 0; row < rows->count && per_size; row++)
    AB_TRY(cli_short_form(&c->pool, rows, row,
                          c->options.json || c->options.csv ? FOR_PROGRAMS : FOR_PEOPLE,
                          &rows->fields.at[row * rows->width + tree].text));
  if (per_size)
    rows->names[tree] = "short_form";
  return AB_OK;
}

static bool varies(const ab_rows *rows, const char *column) {
  for (int row = 1; row < rows->count; row++)
    if (strcmp(ab_rows_text(rows, row, column), ab_rows_text(rows, 0, column)))
      return true;
  return false;
}

static ab_status round_ratios(ab_pool *pool, ab_rows *rows) {
  if (!(rows->fields.at = AB_COPY(pool, ab_field, rows->fields.at, rows->fields.count)))
    return AB_NO_MEMORY;
  for (int i = 0; i < rows->fields.count; i++) {
    const char *name = rows->names[i % rows->width];
    ab_text text = {.pool = pool};
    if (!rows->fields.at[i].text || (strcmp(name, "ratio") && strcmp(name, "tightness")))
      continue;
    ab_text_printf(&text, "%.4f", ab_rows_real(rows, i / rows->width, name));
    rows->fields.at[i].text = text.bytes;
  }
  return pool->failed ? AB_NO_MEMORY : AB_OK;
}

/* A column that says the same in every row would only crowd out the trees. */
ab_status cli_print_per_size(cli *c, const ab_measure *measure, const ab_rows *rows) {
  static const char *const optional[] = {"options", "model", "run", "label"};
  ab_text shown = {.pool = &c->pool};
  ab_text_printf(&shown, " %sn short_form file ",
                 c->judges && !varies(rows, "subject") ? "" : "subject ");
  ab_text_add(&shown, measure == &ab_measures[AB_MEASURE_TIME]     ? "cpu_seconds work "
                      : measure == &ab_measures[AB_MEASURE_MEMORY] ? "peak_mb "
                                                                   : "ratio known ");
  ab_text_add(&shown, measure == &ab_measures[AB_MEASURE_TIGHTNESS] ? "tightness " : "");
  for (int i = 0; i < AB_COUNT(optional); i++)
    if (varies(rows, optional[i]))
      ab_text_printf(&shown, "%s ", optional[i]);
  ab_rows rounded = *rows;
  AB_TRY(c->options.json || c->options.csv ? AB_OK : round_ratios(&c->pool, &rounded));
  return cli_print_rows(c, &rounded, ab_text_string(&shown), true);
}
