#include "cli/history/reproduction.h"

#include "cli/fuzz/input.h"
#include "formats/table/native.h"
#include "harness/judge/changes.h"
#include "harness/process/paths.h"
#include "harness/subjects/external.h"
#include "harness/subjects/recipe.h"
#include "lifecycle/restate.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LONGEST_LINE = 1200 };

void cli_add_program(ab_text *out) {
  const char *own = ab_own_path(out->pool);
  const char *found = ab_find_program(out->pool, "arbisect");
  char resolved[PATH_MAX];
  ab_text_shell(out,
                found && realpath(found, resolved) && !strcmp(resolved, own) ? "arbisect" : own);
}

void cli_add_history(const ab_db *db, ab_text *out) {
  char resolved[PATH_MAX];
  ab_text_add(out, " --db ");
  ab_text_shell(out, realpath(db->path, resolved) ? resolved : db->path);
}

static void add_history_command(const ab_db *db, const char *command, const char *id,
                                ab_text *out) {
  cli_add_program(out);
  ab_text_printf(out, " %s ", command);
  ab_text_shell(out, id);
  cli_add_history(db, out);
}

static bool fits_on_a_line(const char *tree) {

  for (const char *at = tree; *at; at++)
    if ((unsigned char)*at < ' ' && *at != '\n')
      return false;
  return strlen(tree) <= LONGEST_LINE;
}

/* `check` hands a file in the solver's layout over as it is. */
static void add_tree_source(const cli *c, const ab_db *db, const ab_failure *failure,
                            const char *input, ab_text *out) {
  const char *tree = input ? input : failure->witness.tree;
  if (!fits_on_a_line(tree) && !c->temporary_db) {
    add_history_command(db, "show", failure->id, out);
    if (failure->run)
      ab_text_printf(out, " --run %lld", (long long)failure->run);
    ab_text_add(out, input ? " --input" : " --witness");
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

void cli_reproduction(cli *c, const ab_db *db, const ab_failure *failure, ab_text *out) {
  const char *id = failure->id;
  ab_model model = AB_MODEL_VERTEX;
  ab_subject subject;
  ab_error ignored;
  char here[PATH_MAX];
  if (!failure->witness.tree[0] || !ab_model_parse(failure->witness.model, &model) ||
      ab_recipe_read(&c->pool, failure->witness.recipe, &subject, &ignored) != AB_OK) {
    add_history_command(db, "retest", id, out);
    return;
  }
  /* One run of a flaky failure would most likely pass, and retest repeats it. */
  if (needs_history(&c->pool, &subject, failure->witness.tree) ||
      (!strcmp(failure->status, "flaky") && !c->temporary_db)) {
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
  add_tree_source(c, db, failure, subject.input, out);
  ab_text_add(out, " | ");
  cli_add_program(out);
  ab_text_add(out, " check -");
  ab_recipe_arguments(&subject, model, out);
  ab_text_add(out, elsewhere ? " --db :memory:)" : " --db :memory:");
}

/* Appends the way from one folder to another, if the first is inside the second or both are in one
 * repository. */
static bool add_way(const char *from, const char *to, ab_text *out) {
  size_t shared = strlen(to);
  while (shared && (strncmp(from, to, shared) || (from[shared] && from[shared] != '/') ||
                    (to[shared] && to[shared] != '/')))
    shared--;
  bool is_kept_together = !to[shared];
  for (size_t end = shared; end > 0 && !is_kept_together; end--)
    is_kept_together =
        to[end] == '/' &&
        !access(ab_join_path(out->pool, ab_pool_string(out->pool, to, end), ".git"), F_OK);
  if (!is_kept_together)
    return false;
  ab_text_add(out, "cd \"$here\"");
  for (const char *at = from + shared; *at; at++)
    ab_text_add(out, *at == '/' ? "/.." : "");
  if (to[shared])
    ab_text_shell(out, to + shared);
  ab_text_add(out, " || exit 2\n");
  return true;
}

void cli_portable_script(cli *c, const ab_db *db, const ab_failure *failure, const char *folder,
                         const char *file, ab_text *out) {
  ab_model model = AB_MODEL_VERTEX;
  ab_subject subject;
  ab_error ignored;
  char resolved[PATH_MAX];
  ab_text_add(out, "#!/bin/sh\n");
  if (!failure->witness.tree[0] || !ab_model_parse(failure->witness.model, &model) ||
      ab_recipe_read(&c->pool, failure->witness.recipe, &subject, &ignored) != AB_OK ||
      needs_history(&c->pool, &subject, failure->witness.tree) ||
      !strcmp(failure->status, "flaky")) {
    cli_reproduction(c, db, failure, out);
    ab_text_char(out, '\n');
    return;
  }
  ab_text_add(out, "here=$(cd \"$(dirname \"$0\")\" && pwd -P)\n");
  if (subject.directory &&
      !(realpath(folder, resolved) && add_way(resolved, subject.directory, out))) {
    ab_text_add(out, "cd ");
    ab_text_shell(out, subject.directory);
    ab_text_add(out, " 2>/dev/null\n");
  }
  ab_text_add(out, "program=");
  cli_add_program(out);
  ab_text_printf(
      out, "\n[ -x \"$program\" ] || program=arbisect\nexec \"$program\" check \"$here/%s\"", file);
  ab_recipe_arguments(&subject, model, out);
  ab_text_add(out, " --db :memory:\n");
}

const char *cli_untidy_input(ab_pool *pool, const ab_failure *failure) {
  ab_subject subject;
  ab_error ignored;
  return ab_recipe_read(pool, failure->witness.recipe, &subject, &ignored) == AB_OK ? subject.input
                                                                                    : NULL;
}

const char *cli_untidiness(ab_pool *pool, const ab_failure *failure) {
  return !failure->was_cut_short && cli_untidy_input(pool, failure)
             ? "it needs this untidy input: the same tree does not fail so when it is numbered and "
               "listed in preorder, with parents first"
             : "";
}

void cli_witness(const ab_failure *failure, ab_text *out) {
  cli_fuzz_input input;
  if (cli_fuzz_input_read(out->pool, failure->witness.recipe, &input))
    ab_text_bytes(out, ab_text_string(&input.bytes), input.bytes.length);
  else
    ab_text_add(out, failure->witness.tree);
}

static bool load(ab_pool *pool, const ab_failure *failure, ab_witness *witness, ab_change *change) {
  ab_error ignored;
  return failure->witness.tree[0] &&
         ab_load_stored(pool, failure, &failure->witness, witness, &ignored) == AB_OK &&
         ab_change_tree(pool, &witness->instance, &witness->subject.scope, failure->check,
                        change) == AB_OK;
}

const char *cli_changed_tree(ab_pool *pool, const ab_failure *failure) {
  ab_text tree = {.pool = pool};
  ab_witness witness;
  ab_change change;
  if (load(pool, failure, &witness, &change) && change.exists)
    ab_write_native(&change.instance, &tree);
  return ab_text_string(&tree);
}

const char *cli_solver_input(ab_pool *pool, const ab_failure *failure) {
  ab_text input = {.pool = pool};
  ab_witness witness;
  ab_change change;
  if (load(pool, failure, &witness, &change) && ab_subject_is(&witness.subject, AB_SOLVER))
    ab_external_input(
        &witness.subject,
        change.exists && failure->on_changed_tree ? &change.instance : &witness.instance, &input);
  return ab_text_string(&input);
}

const char *cli_shrinking_advice(const cli *c, ab_pool *pool, const ab_failure *failure) {
  ab_text advice = {.pool = pool};
  if (failure->was_cut_short)
    ab_text_printf(&advice,
                   c->temporary_db ? "shrinking was cut short"
                                   : "shrinking was cut short; 'arbisect shrink %s' goes on",
                   failure->id);
  return ab_text_string(&advice);
}
