#include "cli/history/reproduction.h"

#include "cli/fuzz/input.h"
#include "formats/table/native.h"
#include "harness/judge/changes.h"
#include "harness/process/paths.h"
#include "harness/subjects/external.h"
#include "harness/subjects/recipe.h"
#include "lifecycle/stored.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LONGEST_LINE = 1200 };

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

  for (const char *at = tree; *at; at++)
    if ((unsigned char)*at < ' ' && *at != '\n')
      return false;
  return strlen(tree) <= LONGEST_LINE;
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

/* A file cannot say that its weights were rounded, and its carriage returns end lines. A strategy
 * that is no longer at hand is in the history, where retest finds it. */
static bool needs_history(ab_pool *pool, const ab_subject *subject, const char *tree) {
  if (subject->after && strlen(subject->after) > LONGEST_LINE)
    return true;
  if (subject->rounded_weights || strchr(tree, '\r'))
    return true;
  if (!ab_subject_is(subject, AB_STRATEGY_FILE))
    return false;
  return !strncmp(subject->source, "/dev/", 5) ||
         access(ab_path_from(pool, subject->directory, subject->source), R_OK) ||
         (subject->directory && access(subject->directory, X_OK));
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
  /* One run of a flaky failure would most likely pass, and retest repeats it. */
  if (needs_history(&c->pool, &subject, ab_rows_text(failures, row, "tree")) ||
      (!strcmp(ab_rows_text(failures, row, "status"), "flaky") && !c->temporary_db)) {
    add_history_command(db, "retest", id, out);
    return;
  }
  const bool elsewhere =
      subject.directory && (!getcwd(here, sizeof here) || strcmp(here, subject.directory));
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

static bool load(ab_pool *pool, const ab_rows *failures, int row, ab_witness *witness,
                 ab_change *change) {
  const ab_stored_witness stored = ab_witness_in_rows(failures, row, failures, row);
  ab_error ignored;
  return stored.tree[0] && ab_witness_load(pool, &stored, witness, &ignored) == AB_OK &&
         ab_change_tree(pool, &witness->instance, &witness->subject.scope, stored.check, change) ==
             AB_OK;
}

const char *cli_changed_tree(ab_pool *pool, const ab_rows *failures, int row) {
  ab_text tree = {.pool = pool};
  ab_witness witness;
  ab_change change;
  if (load(pool, failures, row, &witness, &change) && change.exists)
    ab_write_native(&change.instance, &tree);
  return ab_text_string(&tree);
}

const char *cli_solver_input(ab_pool *pool, const ab_rows *failures, int row) {
  ab_text input = {.pool = pool};
  ab_witness witness;
  ab_change change;
  if (load(pool, failures, row, &witness, &change) && ab_subject_is(&witness.subject, AB_SOLVER))
    ab_external_input(&witness.subject,
                      change.exists && ab_rows_integer(failures, row, "on_changed_tree")
                          ? &change.instance
                          : &witness.instance,
                      &input);
  return ab_text_string(&input);
}

const char *cli_shrinking_advice(const cli *c, ab_pool *pool, const ab_rows *failures, int row) {
  ab_text advice = {.pool = pool};
  if (!strcmp(ab_rows_text(failures, row, "shrunk"), "0"))
    ab_text_printf(&advice,
                   c->temporary_db ? "shrinking was cut short"
                                   : "shrinking was cut short; 'arbisect shrink %s' goes on",
                   ab_rows_text(failures, row, "id"));
  return ab_text_string(&advice);
}
