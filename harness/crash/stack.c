/* Each runtime's reader says only where its stack is and what the error is called. What makes a
 * signature of those is the same for all, in signature.c. */
#include "harness/crash/stack.h"

#include "core/file.h"

#include <stdlib.h>
#include <sys/stat.h>

enum { NOWHERE = -1, LARGEST_SOURCE = 16 << 20 };

typedef struct {
  ab_pool *pool;
  const ab_strings *lines;
  const char *directory;
  ab_error_report *report;
} reading;

static const char *line_at(const reading *r, int at) {
  return ab_line_at(r->lines, at);
}

/* `step` is 1 or -1. */
static int find_from(const reading *r, int at, int step, const char *mark) {
  for (; at >= 0 && at < r->lines->count; at += step)
    if (strstr(r->lines->at[at], mark))
      return at;
  return NOWHERE;
}

static int find_first(const reading *r, const char *mark) {
  return find_from(r, 0, 1, mark);
}

static int find_last(const reading *r, const char *mark) {
  return find_from(r, r->lines->count - 1, -1, mark);
}

static int find_frame(const reading *r, int at, int step, ab_frame_reader *read) {
  for (; at >= 0 && at < r->lines->count; at += step)
    if (read(r->lines, at, &(ab_frame){0}))
      return at;
  return NOWHERE;
}

/* A stack is its frames and the indented lines between them. Returns the first line beyond it. */
static int take_stack(const reading *r, int at, int step, ab_frame_reader *read) {
  for (; at >= 0 && at < r->lines->count; at += step) {
    ab_frame frame = {.line = at};
    if (read(r->lines, at, &frame))
      (void)AB_PUSH(r->pool, r->report->frames, frame);
    else if (!strspn(line_at(r, at), " \t"))
      break;
  }
  return at;
}

/* A message without the words that hold a digit, which would be its data. */
static ab_phrase gist(const char *at, const char *ends) {
  const ab_phrase whole = ab_phrase_until(at, ends);
  ab_phrase kept = {""};
  for (const char *word = whole.text; *word; word += strspn(word, " ")) {
    const size_t length = strcspn(word, " ");
    const size_t used = strlen(kept.text);
    if (strcspn(word, "0123456789") >= length)
      ab_format_line(kept.text + used, sizeof kept.text - used, "%s%.*s", used ? " " : "",
                     (int)length, word);
    word += length;
  }
  return kept;
}

/* A line's text stands in for its number, which any edit above it would change. */
static ab_phrase source_line(const reading *r, const char *file, size_t length,
                             const char *number) {
  const char *name = ab_pool_string(r->pool, file, length);
  const char *path = name && r->directory ? ab_path_from(r->pool, r->directory, name) : "";
  ab_text source = {.pool = r->pool};
  struct stat about;
  ab_error ignored;
  if (!stat(path, &about) && S_ISREG(about.st_mode) && about.st_size < LARGEST_SOURCE)
    ab_file_read(path, &source, &ignored);
  const char *at = ab_text_string(&source);
  for (long line = strtol(number, NULL, 10); line > 1 && at; line--)
    at = ab_after(at, "\n");
  return ab_phrase_until(at ? at : "", "\r\n");
}

/* For a report that has no stack, or none that names the user's code. */
static void add_file(const reading *r, ab_phrase file) {
  (void)AB_PUSH(r->pool, r->report->frames, (ab_frame){.file = file, .line = r->report->heading});
}

static void set_heading(const reading *r, int at, ab_phrase type) {
  r->report->start = r->report->heading = at;
  r->report->type = type;
}

static ab_phrase sanitizer_error(const char *kind, const char *access) {
  static const char *const names[][2] = {{"detected memory leaks", "memory leak"},
                                         {"attempting double-free", "double-free"},
                                         {"attempting free", "bad-free"},
                                         {"ABRT", "SIGABRT"},
                                         {"ILL", "SIGILL"}};
  for (int i = 0; i < AB_COUNT(names); i++)
    kind = ab_starts_with(kind, names[i][0]) ? names[i][1] : kind;
  ab_phrase type;
  const bool accessed = ab_starts_with(access, "READ ") || ab_starts_with(access, "WRITE ");
  ab_format_line(type.text, sizeof type.text, "%s%s%s",
                 ab_phrase_until(kind, ab_starts_with(kind, "memory leak") ? "" : " :").text,
                 accessed ? " " : "", accessed ? ab_phrase_until(access, " ").text : "");
  return type;
}

/* glibc: "a.out: a.c:10: solve: Assertion `n > 1' failed." */
static void name_assertion(const reading *r, int at) {
  const char *line = r->lines->at[at];
  const char *end = strstr(line, ": Assertion ");
  const char *condition = end + strlen(": Assertion ");
  const char *closing = strstr(condition, "' failed");
  const char *function = end;
  while (function > line && !(function - line > 1 && ab_starts_with(function - 2, ": ")))
    function--;
  const bool placed = r->report->is_placed = !ab_names_runtime_file(line);
  set_heading(r, at, (ab_phrase){""});
  ab_format_line(r->report->type.text, sizeof r->report->type.text, "assertion %.*s%s%.*s",
                 (int)AB_MAX(closing - condition - 1, 0), condition + 1, placed ? " in " : "",
                 placed ? (int)(end - function) : 0, function);
}

/* What was said before a sanitizer's report, or the driver's, tells why the program aborted. */
static bool read_native(const reading *r) {
  const int error = find_first(r, "==ERROR: ");
  const int assertion = find_last(r, ": Assertion ");
  const int thrown = find_last(r, "after throwing an instance of '");
  const char *kind = ab_after(line_at(r, error), "==ERROR: ");
  if (kind && (kind = ab_after(kind, ": "))) {
    const int summary = find_from(r, error, 1, "SUMMARY: ");
    set_heading(r, error, sanitizer_error(kind, line_at(r, error + 1)));
    r->report->heading = summary == NOWHERE ? error : summary;
    take_stack(r, find_frame(r, error, 1, ab_read_native_frame), 1, ab_read_native_frame);
  }
  if (assertion != NOWHERE && strstr(strstr(line_at(r, assertion), ": Assertion "), "' failed"))
    name_assertion(r, assertion);
  else if (thrown != NOWHERE)
    set_heading(r, thrown, ab_phrase_until(ab_after(line_at(r, thrown), "instance of '"), "'"));
  r->report->is_native = true;
  return r->report->type.text[0];
}

/* "a.c:12:5: runtime error: signed integer overflow: 1 + 2 cannot be ..." */
static bool read_undefined_behaviour(const reading *r) {
  const int at = find_last(r, ": runtime error: ");
  if (at == NOWHERE)
    return false;
  set_heading(r, at, gist(ab_after(line_at(r, at), ": runtime error: "), ":'("));
  take_stack(r, find_frame(r, at, 1, ab_read_native_frame), 1, ab_read_native_frame);
  add_file(r, ab_phrase_of_file(line_at(r, at), ":"));
  r->report->is_native = true;
  return true;
}

/* "thread 'main' panicked at src/main.rs:2:5:", with the message on the next line. Before 1.73 the
 * message came first, in quotes. An optimised build inlines, so only the source line is sure. */
static bool read_rust(const reading *r) {
  const int at = find_first(r, " panicked at ");
  const int overflow = find_first(r, " has overflowed its stack");
  if (at == NOWHERE) {
    set_heading(r, overflow, (ab_phrase){"stack-overflow"});
    return overflow != NOWHERE;
  }
  const char *place = ab_after(line_at(r, at), " panicked at ");
  const char *message = *place == '\'' ? place + 1 : line_at(r, at + 1);
  while (message != line_at(r, at + 1) && ab_after(place, "', "))
    place = ab_after(place, "', ");
  const size_t length = strcspn(place, ":");
  set_heading(r, at, (ab_phrase){"panic"});
  if (!ab_names_runtime_file(place))
    r->report->detail = source_line(r, place, length, place + length + (place[length] == ':'));
  if (!r->report->detail.text[0])
    r->report->detail = gist(message, ":'\"");
  const int stack = find_from(r, at, 1, "stack backtrace:");
  if (stack != NOWHERE)
    take_stack(r, stack + 1, 1, ab_read_rust_frame);
  add_file(r, ab_phrase_of_file(place, ":"));
  return true;
}

static bool read_go(const reading *r) {
  int stack = 0;
  while (stack < r->lines->count && !ab_starts_with(line_at(r, stack), "goroutine "))
    stack++;
  int at = stack < r->lines->count ? stack : NOWHERE;
  while (at >= 0 && !ab_starts_with(line_at(r, at), "panic: ") &&
         !ab_starts_with(line_at(r, at), "fatal error: "))
    at--;
  if (at < 0)
    return false;
  const char *line = line_at(r, at);
  const char *cause = ab_after(line, "runtime error: ");
  cause = cause ? cause : line[0] == 'f' ? ab_after(line, ": ") : "panic";
  set_heading(r, at, gist(cause, ":["));
  take_stack(r, stack + 1, 1, ab_read_go_frame);
  return true;
}

/* From the module faulthandler, which lists a hundred frames at most, the innermost first. */
static bool read_python_signal(const reading *r) {
  const int at = find_first(r, "Fatal Python error: ");
  const int stack = at == NOWHERE ? NOWHERE : find_from(r, at, 1, "Current thread ");
  if (stack == NOWHERE)
    return false;
  const char *kind = ab_after(line_at(r, at), "Fatal Python error: ");
  const bool is_cut =
      !strcmp(line_at(r, take_stack(r, stack + 1, 1, ab_read_python_frame) - 1), "  ...");
  if (ab_starts_with(kind, "Segmentation fault"))
    kind = is_cut ? "stack-overflow" : "SIGSEGV";
  set_heading(r, at, gist(ab_starts_with(kind, "Aborted") ? "SIGABRT" : kind, ":"));
  return true;
}

/* An error in a pool's worker comes back as the direct cause of one in the pool. */
static bool read_python(const reading *r) {
  ab_error_report *report = r->report;
  int innermost = find_frame(r, r->lines->count - 1, -1, ab_read_python_frame);
  while (innermost != NOWHERE) {
    int heading = innermost;
    while (strspn(line_at(r, heading), " "))
      heading++;
    set_heading(r, heading, ab_phrase_until(line_at(r, heading), ":"));
    report->frames.count = 0;
    const int above = take_stack(r, innermost, -1, ab_read_python_frame);
    report->start = AB_MAX(above, 0);
    if (!strstr(line_at(r, report->start - 2), "was the direct cause of"))
      break;
    innermost = find_frame(r, report->start - 1, -1, ab_read_python_frame);
  }
  int own = 0;
  while (own < report->frames.count && report->frames.at[own].is_runtime)
    own++;
  if (report->frames.count) {
    const char *source = line_at(r, report->frames.at[own % report->frames.count].line + 1);
    report->detail = ab_phrase_until(ab_starts_with(source, "    ") ? source : "", "");
  }
  return report->frames.count;
}

/* Java and JavaScript: "Type: message", which may run over several lines, and then "at ...". */
static bool read_stack_of_ats(const reading *r) {
  const int last = find_frame(r, r->lines->count - 1, -1, ab_read_at_frame);
  int first = last;
  while (first > 0 && ab_read_at_frame(r->lines, first - 1, &(ab_frame){0}))
    first--;
  if (first <= 0)
    return false;
  const char *type = NULL;
  int at = first;
  while (!type && --at >= 0 && !ab_read_at_frame(r->lines, at, &(ab_frame){0})) {
    const char *line = line_at(r, at) + strspn(line_at(r, at), " \t");
    const char *above = line_at(r, at - 2) + strspn(line_at(r, at - 2), " \t");
    const bool under_caret = above[0] == '^' && !line_at(r, at - 1)[0];
    if (ab_starts_with(line, "Exception in thread "))
      type = ab_after(line, "\" ");
    else if (ab_starts_with(line, "Caused by: ") || ab_starts_with(line, "[cause]: "))
      type = ab_after(line, ": ");
    else if (under_caret)
      type = line;
    else
      type = NULL;
  }
  type = strstr(line_at(r, at), "Maximum call stack size") ? "stack-overflow" : type;
  set_heading(r, type ? at : first - 1, gist(type ? type : line_at(r, first - 1), ":["));
  take_stack(r, first, 1, ab_read_at_frame);
  return true;
}

/* "s.rb:3:in `best': message (Type)", perhaps with an excerpt, and then "from ...". */
static bool read_ruby(const reading *r) {
  const int at = find_frame(r, 0, 1, ab_read_ruby_frame);
  const char *type = strrchr(line_at(r, at), '(');
  if (!type)
    return false;
  set_heading(r, at, ab_phrase_until(type + 1, ")"));
  for (int next = at; next != NOWHERE;)
    next = find_frame(r, take_stack(r, next, 1, ab_read_ruby_frame), 1, ab_read_ruby_frame);
  return true;
}

/* "message at s.pl line 3." */
static bool read_perl(const reading *r) {
  const int at = find_last(r, ".pl line ");
  const char *file = at == NOWHERE ? NULL : line_at(r, at);
  const char *end = file ? strstr(file, ".pl line ") + strlen(".pl") : NULL;
  for (const char *next = file; next && (next = ab_after(next, " at ")) && next < end;)
    file = next;
  if (!file || file == line_at(r, at))
    return false;
  set_heading(r, at, (ab_phrase){"error"});
  r->report->detail = source_line(r, file, (size_t)(end - file), end + strlen(" line "));
  add_file(r, ab_phrase_of_file(ab_phrase_until(file, "").text, " "));
  return true;
}

void ab_find_error_report(ab_pool *pool, const ab_strings *lines, const char *directory,
                          ab_error_report *report) {
  static bool (*const readers[])(const reading *) = {
      read_native,       read_rust, read_go,   read_python_signal,      read_python,
      read_stack_of_ats, read_ruby, read_perl, read_undefined_behaviour};
  const reading r = {pool, lines, directory, report};
  for (int i = 0; i < AB_COUNT(readers); i++) {
    *report = (ab_error_report){0};
    if (readers[i](&r) && report->type.text[0])
      return;
  }
  *report = (ab_error_report){0};
}
