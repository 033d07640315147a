#include "cli/record/history.h"

#include "cli/output.h"
#include "cli/record/fuzz_input.h"
#include "cli/record/temporary.h"
#include "fuzz/toolchain.h"
#include "harness/subjects/recipe.h"

#include <errno.h>
#include <limits.h>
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
  if (status && strcmp(status, "open") && strcmp(status, "fixed") && strcmp(status, "flaky"))
    return AB_FAIL(&c->error, AB_BAD_INPUT, "--status must be open, fixed or flaky");
  AB_TRY(cli_integer(c, "--run", options->run, 1, INT64_MAX, &filter->run));
  return cli_integer(c, "--max-n", options->by_size, 1, INT32_MAX, &filter->max_n);
}

/* Plain "arbisect" only if the shell would find this very program. */
static void add_program(ab_text *out) {
  const char *own = ab_own_path(out->pool);
  const char *found = ab_find_program(out->pool, "arbisect");
  char resolved[PATH_MAX];
  ab_text_shell(out,
                found && realpath(found, resolved) && !strcmp(resolved, own) ? "arbisect" : own);
}

static void add_history_command(const ab_db *db, const char *command, const char *id,
                                ab_text *out) {
  char resolved[PATH_MAX];
  add_program(out);
  ab_text_printf(out, " %s ", command);
  ab_text_shell(out, id);
  ab_text_add(out, " --db ");
  ab_text_shell(out, realpath(db->path, resolved) ? resolved : db->path);
}

static bool fits_on_a_line(const char *tree) {
  enum { LONGEST = 1200 };
  for (const char *at = tree; *at; at++)
    if ((unsigned char)*at < ' ' && *at != '\n')
      return false;
  return strlen(tree) <= LONGEST;
}

static void add_tree_source(const cli *c, const ab_db *db, const char *id, const char *tree,
                            ab_text *out) {
  if (!fits_on_a_line(tree) && !c->temporary_db) {
    add_history_command(db, "show", id, out);
    ab_text_add(out, " --witness");
    return;
  }
  ab_text_add(out, "printf '%s\\n'");
  for (const char *line = tree; *line; line += *line == '\n') {
    const char *copy = ab_pool_string(out->pool, line, strcspn(line, "\n"));
    ab_text_char(out, ' ');
    ab_text_shell(out, copy ? copy : "");
    line += strcspn(line, "\n");
  }
}

void cli_reproduction(cli *c, const ab_db *db, const ab_rows *failures, int row, ab_text *out) {
  const char *id = ab_rows_text(failures, row, "id");
  ab_model model = AB_MODEL_VERTEX;
  ab_subject subject;
  ab_error ignored;
  char here[PATH_MAX];
  if (!ab_rows_integer(failures, row, "n") ||
      !ab_model_parse(ab_rows_text(failures, row, "model"), &model) ||
      ab_recipe_read(&c->pool, ab_rows_text(failures, row, "recipe"), &subject, &ignored) !=
          AB_OK) {
    add_history_command(db, "retest", id, out);
    return;
  }
  /* A file cannot say that its weights were rounded, and its carriage returns end lines. */
  if (subject.rounded_weights || strchr(ab_rows_text(failures, row, "tree"), '\r')) {
    add_history_command(db, "retest", id, out);
    return;
  }
  const bool elsewhere = subject.directory && getcwd(here, sizeof here) &&
                         strcmp(here, subject.directory) && !access(subject.directory, X_OK);
  /* A strategy that is no longer at hand is in the history, where retest finds it. */
  if (subject.kind == AB_SUBJECT_STRATEGY &&
      (!strcmp(subject.source, "-") || !strncmp(subject.source, "/dev/", 5) ||
       ((!elsewhere || subject.source[0] == '/') && access(subject.source, R_OK)))) {
    add_history_command(db, "retest", id, out);
    return;
  }
  if (elsewhere) {
    ab_text_add(out, "(cd ");
    ab_text_shell(out, subject.directory);
    ab_text_add(out, " && ");
  }
  add_tree_source(c, db, id, ab_rows_text(failures, row, "tree"), out);
  ab_text_add(out, " | ");
  add_program(out);
  ab_text_add(out, " check -");
  ab_recipe_arguments(&subject, model, out);
  ab_text_add(out, elsewhere ? " --db :memory:)" : " --db :memory:");
}

void cli_witness(const ab_rows *failures, int row, ab_text *out) {
  cli_fuzz_input input;
  if (cli_fuzz_input_read(out->pool, ab_rows_text(failures, row, "recipe"), &input))
    ab_text_bytes(out, ab_text_string(&input.bytes), input.bytes.length);
  else
    ab_text_add(out, ab_rows_text(failures, row, "tree"));
}

ab_status cli_print_run_failures(cli *c, ab_db *db, int64_t run) {
  ab_rows failures;
  ab_text out = {.pool = &c->pool};
  AB_TRY(ab_query_failures(&c->pool, db, &(ab_failure_filter){.run = run}, &failures));
  for (int row = 0; row < failures.count; row++) {
    ab_text_printf(&out, "\nFAIL %s: %s fails '%s'", ab_rows_text(&failures, row, "id"),
                   cli_visible(&c->pool, ab_rows_text(&failures, row, "subject")),
                   ab_rows_text(&failures, row, "check"));
    if (ab_rows_integer(&failures, row, "n"))
      ab_text_printf(&out, "; the smallest witness has n = %s", ab_rows_text(&failures, row, "n"));
    ab_text_printf(&out, "\n  expected   %s\n  observed   %s\n  reproduce  ",
                   ab_rows_text(&failures, row, "expected"),
                   ab_rows_text(&failures, row, "observed"));
    cli_reproduction(c, db, &failures, row, &out);
    ab_text_char(&out, '\n');
  }
  return cli_emit(c, NULL, &out);
}
