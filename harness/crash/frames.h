/* One line of a stack, in each runtime's spelling. Each reader returns whether line `at` is a
 * frame. */
#ifndef AB_HARNESS_CRASH_FRAMES_H
#define AB_HARNESS_CRASH_FRAMES_H

#include "core/pool.h"

#include <string.h>

typedef struct {
  char text[100];
} ab_phrase;

typedef struct {
  ab_phrase function; /* empty, or in angle brackets, if it has no name */
  ab_phrase file;     /* without its folder */
  bool is_runtime;    /* the code is not the user's own */
  int line;           /* of the text */
} ab_frame;

typedef bool ab_frame_reader(const ab_strings *lines, int at, ab_frame *frame);

ab_frame_reader ab_read_native_frame, ab_read_rust_frame, ab_read_go_frame, ab_read_python_frame,
    ab_read_at_frame, ab_read_ruby_frame;

/* From the first character that is not blank, up to the first of `ends`. */
ab_phrase ab_phrase_until(const char *at, const char *ends);

/* The same, without a folder. */
ab_phrase ab_phrase_of_file(const char *at, const char *ends);

/* Whether the text names a folder of a runtime, a standard library or an installed package. */
bool ab_names_runtime_file(const char *text);

static inline bool ab_starts_with(const char *text, const char *start) {
  return !strncmp(text, start, strlen(start));
}

/* What follows the first `mark`, or NULL. */
static inline const char *ab_after(const char *text, const char *mark) {
  const char *at = strstr(text, mark);
  return at ? at + strlen(mark) : NULL;
}

/* Empty outside the text. */
static inline const char *ab_line_at(const ab_strings *lines, int at) {
  return at >= 0 && at < lines->count ? lines->at[at] : "";
}

#endif
