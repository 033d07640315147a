#include "cli/record/label.h"

#include "harness/subjects/paths.h"
#include "harness/subjects/process.h"

#include <string.h>

static const char *describe_folder(ab_pool *pool, const char *folder) {
  enum { SECONDS = 20 };
  ab_text output = {.pool = pool};
  const ab_command command = {
      "git describe --always --dirty", folder, &output, SECONDS, 1 << 12, false, &cli_interrupted};
  ab_process process;
  ab_error ignored;
  if (ab_process_run(&command, &output, &process, &ignored) != AB_OK ||
      !ab_process_succeeded(&process) || !output.length)
    return NULL;
  output.bytes[strcspn(output.bytes, "\n")] = '\0';
  return output.bytes;
}

const char *cli_label_of(cli *c, const ab_subject *subject) {
  if (c->options.label || subject->kind == AB_SUBJECT_ALGORITHM)
    return c->options.label;
  ab_strings files = {0};
  ab_text words = {.pool = &c->pool};
  (subject->kind == AB_SUBJECT_STRATEGY ? ab_text_shell : ab_text_add)(&words, subject->source);
  ab_files_of_command(&c->pool, ab_text_string(&words), subject->directory, &files);
  /* A script comes after its interpreter, which may lie in a repository too. */
  for (int i = files.count - 1; i >= 0; i--) {
    const char *slash = strrchr(files.at[i], '/');
    const char *label = describe_folder(
        &c->pool,
        slash ? ab_pool_string(&c->pool, files.at[i], (size_t)(slash + 1 - files.at[i])) : ".");
    if (label)
      return label;
  }
  return files.count ? NULL : describe_folder(&c->pool, subject->directory);
}

const char *cli_label_subjects(cli *c, ab_subjects *subjects) {
  ab_text labels = {.pool = &c->pool};
  for (int i = 0; i < subjects->count; i++) {
    const char *label = subjects->at[i].label = cli_label_of(c, &subjects->at[i]);
    for (int earlier = 0; earlier < i && label; earlier++)
      if (subjects->at[earlier].label && !strcmp(subjects->at[earlier].label, label))
        label = NULL;
    if (label)
      ab_text_printf(&labels, "%s%s", labels.length ? ", " : "", label);
  }
  return labels.bytes;
}
