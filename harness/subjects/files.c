#include "harness/subjects/files.h"

#include "core/file.h"
#include "harness/process/paths.h"

#include <stdlib.h>
#include <string.h>

const char *ab_python_interpreter(void) {
  const char *chosen = getenv("PYTHON");
  return chosen && chosen[0] ? chosen : "python3";
}

ab_python_name ab_python_function(ab_pool *pool, const ab_subject *subject) {
  const char *colon = strrchr(subject->source, ':');
  const char *file = colon && !strchr(colon, '/') && !strstr(colon, ".py")
                         ? ab_pool_string(pool, subject->source, (size_t)(colon - subject->source))
                         : NULL;
  return file ? (ab_python_name){file, colon + 1} : (ab_python_name){subject->source, "solve"};
}

void ab_subject_files(ab_pool *pool, const ab_subject *subject, ab_strings *files) {
  if (ab_subject_is(subject, AB_SHARED_OBJECT | AB_STRATEGY_FILE))
    (void)AB_PUSH(pool, *files, subject->source);
  else if (ab_subject_is(subject, AB_PYTHON))
    (void)AB_PUSH(pool, *files, ab_python_function(pool, subject).file);
  else if (ab_subject_is(subject, AB_SHELL_COMMAND))
    ab_files_of_command(pool, subject->source, subject->directory, files);
  for (const char *at = subject->source; ab_subject_is(subject, AB_COMPILED) && at;) {
    const char *name = ab_pool_string(pool, at, strcspn(at, ","));
    if (name)
      (void)AB_PUSH(pool, *files, name);
    at = strchr(at, ',') ? strchr(at, ',') + 1 : NULL;
  }
}

bool ab_library_needs(const ab_subject *subject, const char *symbol) {
  ab_pool scratch = {0};
  ab_text bytes = {.pool = &scratch};
  ab_error ignored;
  const bool needs = ab_subject_is(subject, AB_SHARED_OBJECT) &&
                     ab_file_read(ab_path_from(&scratch, subject->directory, subject->source),
                                  &bytes, &ignored) == AB_OK &&
                     memmem(ab_text_string(&bytes), bytes.length, symbol, strlen(symbol) + 1);
  ab_pool_release(&scratch);
  return needs;
}

bool ab_subject_is_sanitized(const ab_subject *subject) {
  return ab_subject_is(subject, AB_COMPILED) ? !subject->unsanitized
                                             : ab_library_needs(subject, "__asan_init");
}

ab_sources ab_subject_sources(ab_pool *pool, const ab_subject *subject) {
  ab_sources sources = {subject->name, subject->directory, subject->compiler_flags, {0}};
  if (ab_subject_is(subject, AB_COMPILED))
    ab_subject_files(pool, subject, &sources.files);
  return sources;
}
