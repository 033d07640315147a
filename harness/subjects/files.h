/* The files behind an outside subject. */
#ifndef AB_HARNESS_SUBJECTS_FILES_H
#define AB_HARNESS_SUBJECTS_FILES_H

#include "harness/build/compile.h"
#include "harness/subjects/subject.h"

/* Source, unless --no-sanitizers was given, and a library that was built so. */
bool ab_subject_is_sanitized(const ab_subject *subject);

typedef struct {
  const char *file, *function;
} ab_python_name;

/* $PYTHON, or else python3. */
const char *ab_python_interpreter(void);

/* The two parts of FILE.py[:NAME]. */
ab_python_name ab_python_function(ab_pool *pool, const ab_subject *subject);

/* Appends the files that make up an outside subject; of a command, the words that name one. */
void ab_subject_files(ab_pool *pool, const ab_subject *subject, ab_strings *files);

/* What is compiled for it, which is no file at all unless it was given as source. */
ab_sources ab_subject_sources(ab_pool *pool, const ab_subject *subject);

/* Whether it is a shared object that names this symbol. */
bool ab_library_needs(const ab_subject *subject, const char *symbol);

#endif
