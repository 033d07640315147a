#include "cli/history/history.h"
#include "cli/history/reproduction.h"
#include "cli/output.h"
#include "core/utf8.h"
#include "db/conditions.h"
#include "db/report/witness.h"
#include "harness/subjects/dialogue.h"

#include <jansson.h>
#include <string.h>

static void add_field(const char *label, const char *value, ab_text *out) {
  ab_text_printf(out, "%-11s ", label);
  ab_text_visible(out, value);
  ab_text_char(out, '\n');
}

static void add_queries(const char *json, ab_text *out) {
  json_t *names = json_loads(json, 0, NULL);
  ab_text_add(out, json_array_size(names) ? "queries     " : "queries     none");
  for (size_t i = 0; i < json_array_size(names); i++) {
    const char *name = json_string_value(json_array_get(names, i));
    ab_text_add(out, i ? ", " : "");
    ab_text_visible(out, name ? name : "...");
  }
  ab_text_char(out, '\n');
  json_decref(names);
}

static void add_block(const char *text, ab_text *out) {
  enum { SHOWN_LINES = 60 };
  for (int shown = 0; *text && shown < SHOWN_LINES; shown++) {
    const size_t length = strcspn(text, "\n");
    const char *copy = ab_pool_string(out->pool, text, length);
    ab_text_printf(out, "  %s\n", cli_visible(out->pool, copy ? copy : ""));
    text += length + (text[length] == '\n');
  }
  if (*text)
    ab_text_add(out, "  ... (--json has all of it, and --witness the whole witness)\n");
}

static void add_witness(const ab_rows *failure, ab_text *out) {
  ab_text witness = {.pool = out->pool};
  const ab_failure typed = ab_failure_in_row(failure, 0);
  cli_witness(&typed, &witness);
  if (ab_rows_integer(failure, 0, "n"))
    ab_text_printf(out, "\nWitness, n = %s, %s model:\n", ab_rows_text(failure, 0, "n"),
                   ab_rows_text(failure, 0, "model"));
  else
    ab_text_printf(out, "\nInput, %zu bytes:\n", witness.length);
  add_block(ab_text_string(&witness), out);
}

static void add_section(const char *heading, const char *text, ab_text *out) {
  if (!text[0])
    return;
  ab_text_printf(out, "\n%s:\n", heading);
  add_block(text, out);
}

/* Row -1 is the title. */
static const char *outline_row(ab_pool *pool, const ab_picture *picture, int row) {
  ab_text line = {.pool = pool};
  if (row < 0)
    ab_text_printf(&line, "%s:", picture->title);
  else if (row < picture->shape.n)
    cli_outline_row(picture, row, &line);
  return ab_text_string(&line);
}

static ab_status add_strategies(cli *c, const ab_rows *failure, ab_text *out) {
  enum { SHOWN_NODES = 30 };
  ab_witness_pictures pictures;
  if (!ab_rows_text(failure, 0, "strategy")[0])
    return AB_OK;
  AB_TRY(ab_picture_witness(&c->pool, failure, 0, SHOWN_NODES, false, &pictures, &c->error));
  const ab_picture *left = &pictures.strategies[0];
  const ab_picture *right = pictures.strategy_count > 1 ? left + 1 : NULL;
  const int rows = pictures.strategy_count ? AB_MAX(left->shape.n, right ? right->shape.n : 0) : -1;
  int width = 0;
  for (int row = -1; row < rows; row++)
    width = AB_MAX(width, ab_utf8_count(outline_row(&c->pool, left, row)));
  ab_text_char(out, '\n');
  for (int row = -1; row < rows; row++) {
    const char *own = outline_row(&c->pool, left, row);
    const char *other = right ? outline_row(&c->pool, right, row) : "";
    ab_text_printf(out, "%s%*s%s\n", own, other[0] ? width + 4 - ab_utf8_count(own) : 0, "", other);
  }
  return AB_OK;
}

static void add_details(cli *c, const ab_rows *failure, const ab_conditions *conditions,
                        const char *input, ab_text *out) {
  static const char *const fields[][2] = {{"failure", "id"},          {"subject", "subject"},
                                          {"check", "check"},         {"signature", "signature"},
                                          {"status", "status"},       {"remark", "remark"},
                                          {"fails", "rate"},          {"masked by", "masked_by"},
                                          {"times seen", "count"},    {"first seen", "first_seen"},
                                          {"last seen", "last_seen"}, {"broken in", "broken_in"},
                                          {"fixed in", "fixed_in"},   {"version", "version"},
                                          {"expected", "expected"},   {"observed", "observed"}};
  for (int i = 0; i < AB_COUNT(fields); i++)
    if (ab_rows_text(failure, 0, fields[i][1])[0])
      add_field(fields[i][0], ab_rows_text(failure, 0, fields[i][1]), out);
  if (ab_rows_integer(failure, 0, "ignored"))
    add_field("ignored",
              ab_rows_text(failure, 0, "why")[0] ? ab_rows_text(failure, 0, "why") : "yes", out);
  if (ab_rows_text(failure, 0, "target")[0]) {
    add_field("target", ab_rows_text(failure, 0, "target"), out);
    add_queries(ab_rows_text(failure, 0, "queries"), out);
  }
  const ab_failure typed = ab_failure_in_row(failure, 0);
  const char *advice = cli_shrinking_advice(c, &c->pool, &typed);
  const char *changed = cli_changed_tree(&c->pool, &typed);
  const bool on_changed_tree = ab_rows_integer(failure, 0, "on_changed_tree");
  if (advice[0])
    add_field("witness", advice, out);
  if (cli_untidiness(&c->pool, &typed)[0])
    add_field("input", cli_untidiness(&c->pool, &typed), out);
  for (int i = 0; i < conditions->count; i++) {
    ab_text_add(out, i ? "  " : "\nWhat the failing trees have in common:\n  ");
    ab_condition_describe(conditions, i, out);
    ab_text_char(out, '\n');
  }
  add_witness(failure, out);
  add_section(on_changed_tree ? "The wrong answer is for the tree that the check makes of it"
                              : "The answer is better for the tree that the check makes of it",
              changed, out);
  if (strcmp(input, on_changed_tree ? changed : ab_rows_text(failure, 0, "tree")))
    add_section("The solver is given", input, out);
  add_section(
      !strncmp(ab_rows_text(failure, 0, "output"), AB_DIALOGUE_START, strlen(AB_DIALOGUE_START))
          ? "The dialogue, with our replies indented"
          : "It answers",
      ab_rows_text(failure, 0, "output"), out);
  add_section("Standard error", ab_rows_text(failure, 0, "stderr"), out);
}

static ab_status show(cli *c, ab_db *db) {
  ab_rows failure;
  ab_text command = {.pool = &c->pool};
  ab_text out = {.pool = &c->pool};
  AB_TRY(cli_find_failure(c, db, c->arguments[0], &failure));
  const ab_failure typed = ab_failure_in_row(&failure, 0);
  cli_reproduction(c, db, &typed, &command);
  const char *input = cli_solver_input(&c->pool, &typed);
  if (c->options.only_input && (!input[0] || c->options.only_tree))
    return AB_FAIL(&c->error, AB_BAD_INPUT,
                   "--input needs the failure of an outside solver, and no --witness");
  ab_conditions conditions = {0};
  if (!c->options.only_input && !c->options.only_tree)
    AB_TRY(ab_failure_conditions(db, &failure, 0, &conditions));
  if (c->options.only_input) {
    ab_text_add(&out, input);
  } else if (c->options.only_tree) {
    cli_witness(&typed, &out);
  } else if (c->options.json) {
    ab_text_char(&out, '{');
    cli_row_members(&failure, 0, &out);
    ab_text_add(&out, ", \"command\": ");
    ab_text_json(&out, ab_text_string(&command));
    ab_text_add(&out, ", \"input\": ");
    ab_text_json(&out, input);
    ab_text_add(&out, ", \"changed_tree\": ");
    ab_text_json(&out, cli_changed_tree(&c->pool, &typed));
    ab_text_add(&out, ", \"conditions\": ");
    ab_conditions_json(&conditions, &out);
    ab_text_add(&out, "}\n");
  } else {
    add_details(c, &failure, &conditions, input, &out);
    AB_TRY(add_strategies(c, &failure, &out));
    ab_text_printf(&out, "\nReproduce:\n  %s\n", ab_text_string(&command));
  }
  return cli_emit(c, NULL, &out);
}

ab_status cli_show(cli *c) {
  return cli_with_history(c, CLI_READ, show);
}
