#include "cli/corpus.h"

#include "cli/input.h"
#include "cli/output.h"
#include "cli/subjects.h"
#include "harness/process/paths.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

/* An exported folder also holds scripts and a fuzzer's bytes, and a kept one its README. */
static bool is_companion(const char *path) {
  const char *ending = strrchr(path, '.');
  return ending && (!strcmp(ending, ".sh") || !strcmp(ending, ".md") || !strcmp(ending, ".bin"));
}

static ab_status read_trees(cli *c, const char *path, ab_read_options options,
                            ab_instances *corpus) {
  options.model = cli_model_in_name(path) ? cli_model_in_name(path) : options.model;
  ab_source source;
  ab_status status = ab_source_open(&source, path, &options, &c->error);
  for (int i = 0; status == AB_OK && i < source.tree_count; i++) {
    ab_instance instance;
    status = ab_source_read(&source, i, &c->pool, &instance, &c->error);
    if (status == AB_OK && !AB_PUSH(&c->pool, *corpus, instance))
      status = AB_NO_MEMORY;
  }
  ab_source_close(&source);
  return status;
}

static void tell_of_misfits(cli *c, ab_subject subject, const ab_instances *corpus) {
  const char *reason = NULL;
  int count = 0;
  for (int i = 0; i < corpus->count && !subject.unasked; i++) {
    const char *objection = ab_subject_objection(&subject, &corpus->at[i]);
    count += objection != NULL;
    reason = reason ? reason : objection;
  }
  if (count)
    fprintf(stderr, "arbisect: note: %s is not given %d of the %d trees of --corpus; for one, %s\n",
            cli_visible(&c->pool, subject.name), count, corpus->count, reason);
}

ab_status cli_read_corpus(cli *c, const ab_subjects *subjects, bool is_strict,
                          ab_instances *corpus) {
  const char *folder = c->options.corpus;
  const char *model = c->options.read.model;
  ab_paths paths = {0};
  struct stat about;
  if (!folder)
    return AB_OK;
  if (is_strict && (stat(folder, &about) || !S_ISDIR(about.st_mode)))
    return AB_FAIL(&c->error, AB_BAD_INPUT, "--corpus %s is not a folder", folder);
  for (int i = 0; i < subjects->count && !model; i++)
    model = subjects->at[i].scope.has_model ? ab_model_name(subjects->at[i].scope.model) : NULL;
  AB_TRY(ab_list_files(&c->pool, folder, "*", &paths));
  const ab_read_options options = {.model = model, .solver_layout = cli_solver_layout(subjects)};
  for (int i = 0; i < paths.count; i++) {
    const ab_status status =
        is_companion(paths.at[i]) ? AB_OK : read_trees(c, paths.at[i], options, corpus);
    AB_TRY(status == AB_BAD_INPUT && !is_strict ? AB_OK : status);
  }
  if (!corpus->count && is_strict)
    fprintf(stderr, "arbisect: note: --corpus %s holds no trees\n", cli_visible(&c->pool, folder));
  for (int i = 0; i < subjects->count; i++)
    tell_of_misfits(c, subjects->at[i], corpus);
  return AB_OK;
}
