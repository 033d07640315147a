#include "cli/record/label.h"

#include "harness/process/paths.h"
#include "harness/process/process.h"
#include "harness/subjects/files.h"

#include <string.h>

static const char *describe_folder(ab_pool *pool, const char *folder) {
  enum { SECONDS = 20 };
  ab_text output = {.pool = pool};
  const ab_command command = {
      "git describe --always --dirty", folder, &output, SECONDS, 1 << 12, false,
      .interrupt = &cli_interrupted};
  ab_process process;
  ab_error ignored;
  if (ab_process_run(&command, &output, &process, &ignored) != AB_OK ||
      !ab_process_succeeded(&process) || !output.length)
    return NULL;
  output.bytes[strcspn(output.bytes, "\n")] = '\0';
  return output.bytes;
}

const char *cli_label_of(cli *c, const ab_subject *subject) {
  if (subject->label || subject->kind == AB_SUBJECT_ALGORITHM)
    return subject->label;
  ab_strings files = {0};
  ab_subject_files(&c->pool, subject, &files);
  /* A script comes after its interpreter, which may lie in a repository too. */
  for (int i = files.count - 1; i >= 0; i--) {

    const char *label = describe_folder(
        &c->pool, ab_folder_of(&c->pool, ab_path_from(&c->pool, subject->directory, files.at[i])));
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
