#include "harness/triage/signature.h"

#include <ctype.h>
#include <string.h>

enum { MOST_FRAMES = 3, PIECE = 100 };

typedef struct {
  char text[PIECE];
} piece;

static bool starts_with(const char *text, const char *start) {
  return !strncmp(text, start, strlen(start));
}

static const char *next_line(const char *at) {
  at += strcspn(at, "\n");
  return at + (*at == '\n');
}

static const char *after_first(const char *text, const char *mark) {
  const char *at = strstr(text, mark);
  return at ? at + strlen(mark) : NULL;
}

static const char *after_last(const char *text, const char *mark) {
  const char *last = NULL;
  while ((text = after_first(text, mark)))
    last = text;
  return last;
}

static const char *after_on_line(const char *line, const char *mark) {
  const char *at = after_first(line, mark);
  return at && at <= line + strcspn(line, "\n") ? at : NULL;
}

/* Up to the first of `ends`, or the end of the line. */
static piece cut(const char *at, const char *ends) {
  piece p;
  at += strspn(at, " \t");
  size_t length = AB_MIN(strcspn(at, ends), strcspn(at, "\r\n"));
  while (length && at[length - 1] == ' ')
    length--;
  ab_format_line(p.text, sizeof p.text, "%.*s", (int)length, at);
  return p;
}

static piece file_name(const char *at, const char *ends) {
  const size_t length = AB_MIN(strcspn(at, ends), strcspn(at, "\n"));
  const char *slash = memrchr(at, '/', length);
  return cut(slash ? slash + 1 : at, ends);
}

/* A message without the words that hold a digit, which would be its data. */
static piece gist(const char *at, const char *ends) {
  const piece whole = cut(at, ends);
  piece p = {""};
  size_t used = 0;
  for (const char *word = whole.text; *word; word += strspn(word, " ")) {
    const size_t length = strcspn(word, " ");
    if (strcspn(word, "0123456789") >= length) {
      ab_format_line(p.text + used, sizeof p.text - used, "%s%.*s", used ? " " : "", (int)length,
                     word);
      used = strlen(p.text);
    }
    word += length;
  }
  return p;
}

static void append(ab_signature *s, const char *joint, const char *text) {
  const size_t used = strlen(s->text);
  if (text[0])
    ab_format_line(s->text + used, sizeof s->text - used, "%s%s", used ? joint : "", text);
}

static bool is_runtime_frame(const char *line, const char *function) {
  static const char *const places[] = {"libsanitizer", "compiler-rt",  "libasan",  "libubsan",
                                       "libc.so",      "libstdc++",    "sysdeps/", "nptl/",
                                       "stdlib/abort", "assert/assert"};
  for (int i = 0; i < AB_COUNT(places); i++)
    if (after_on_line(line, places[i]))
      return true;
  char word[PIECE + 2];
  ab_format_line(word, sizeof word, " %s ", function);
  return strstr(" malloc calloc realloc free new new[] delete delete[] memcpy memset _start ",
                word) ||
         starts_with(function, "__") || starts_with(function, "std::");
}

/* "#1 0x55d0 in solve /src/a.c:12:3". C++ adds a return type and parameters. */
static piece function_of_frame(const char *line) {
  const char *name = after_on_line(line, " in ");
  if (!name)
    return (piece){""};
  piece p = cut(name, "(</");
  char *blank = strrchr(p.text, ' ');
  if (blank && !strpbrk(blank, ".?") && strchr("(<", name[strlen(p.text)]))
    return cut(blank, "");
  p.text[strcspn(p.text, " ")] = '\0';
  return p;
}

/* The top of the first stack. A recursion counts once, since its depth is the input's. */
static int append_frames(ab_signature *s, const char *report) {
  piece seen[MOST_FRAMES];
  int count = 0;
  const char *line = strstr(report, "#0 ");
  for (; line && line[strspn(line, " ")] == '#' && count < MOST_FRAMES; line = next_line(line)) {
    const piece function = function_of_frame(line);
    /* What lies below the entry point is the harness. */
    const bool entry =
        !strcmp(function.text, "main") || !strcmp(function.text, "arbisect_user_solve");
    bool skipped = !function.text[0] || is_runtime_frame(line, function.text);
    for (int i = 0; i < count; i++)
      skipped |= !strcmp(seen[i].text, function.text);
    if (!skipped) {
      append(s, count ? " < " : " in ", function.text);
      seen[count++] = function;
    }
    if (entry)
      break;
  }
  return count;
}

static bool read_sanitizer(const char *errors, ab_signature *s) {
  const char *report = after_first(errors, "==ERROR: ");
  const char *kind = report ? after_on_line(report, "Sanitizer: ") : NULL;
  if (!kind)
    return false;
  append(s, "",
         starts_with(kind, "detected memory leaks")    ? "memory leak"
         : starts_with(kind, "attempting double-free") ? "double-free"
         : starts_with(kind, "attempting free")        ? "bad-free"
                                                       : cut(kind, " :").text);
  const char *access = next_line(report);
  if (starts_with(access, "READ ") || starts_with(access, "WRITE "))
    append(s, " ", cut(access, " ").text);
  /* Which function happens to exhaust the stack is chance. */
  if (!starts_with(kind, "stack-overflow"))
    append_frames(s, report);
  return true;
}

/* "a.c:12:5: runtime error: signed integer overflow: 1 + 2 cannot be ..." */
static bool read_undefined_behaviour(const char *errors, ab_signature *s) {
  const char *message = after_last(errors, ": runtime error: ");
  const char *line = message;
  while (line && line > errors && line[-1] != '\n')
    line--;
  if (!message || starts_with(line, "panic"))
    return false;
  append(s, "", gist(message, ":'(").text);
  if (!append_frames(s, message))
    append(s, " in ", file_name(line, ":").text);
  return true;
}

/* glibc: "a.out: a.c:10: solve: Assertion `n > 1' failed." */
static bool read_assertion(const char *errors, ab_signature *s) {
  const char *condition = after_last(errors, ": Assertion ");
  if (!condition || !after_on_line(condition, " failed"))
    return false;
  const char *end = condition - strlen(": Assertion ");
  const char *function = end;
  while (function > errors && function[-1] != '\n' &&
         !(function[-1] == ' ' && function - errors > 1 && function[-2] == ':'))
    function--;
  piece text = cut(condition + 1, "");
  char *closing = strstr(text.text, "' failed");
  if (closing)
    *closing = '\0';
  ab_format_line(s->text, sizeof s->text, "assertion %s in %.*s", text.text, (int)(end - function),
                 function);
  return true;
}

static bool read_cpp_exception(const char *errors, ab_signature *s) {
  const char *type = after_last(errors, "after throwing an instance of '");
  if (type)
    append(s, "", cut(type, "'").text);
  return type;
}

/* The innermost frame's source line stands in for its number, which any edit above would change. */
static bool read_python(const char *errors, ab_signature *s) {
  const char *frame = after_last(errors, "  File \"");
  if (!frame || !after_on_line(frame, "\", line "))
    return false;
  const char *source = next_line(frame);
  const char *type = source;
  while (*type == ' ')
    type = next_line(type);
  const char *function = after_on_line(frame, ", in ");
  append(s, "", cut(type, ":").text);
  if (starts_with(type, "RecursionError") || starts_with(type, "MemoryError"))
    return true;
  append(s, " in ", function ? cut(function, "").text : file_name(frame, "\"").text);
  if (source != type)
    append(s, ": ", cut(source, "").text);
  return true;
}

/* "thread 'main' panicked at src/main.rs:2:5:", with the message on the next line. */
static bool read_rust(const char *errors, ab_signature *s) {
  const char *place = after_first(errors, " panicked at ");
  if (!place)
    return false;
  const bool old_form = *place == '\'';
  append(s, "", "panic");
  if (!old_form)
    append(s, " in ", file_name(place, ":").text);
  append(s, ": ", gist(old_form ? place + 1 : next_line(place), ":'\"").text);
  return true;
}

static bool read_go(const char *errors, ab_signature *s) {
  const char *stack = strstr(errors, "\ngoroutine ");
  if (!starts_with(errors, "panic: ") || !stack)
    return false;
  const char *message = after_on_line(errors, "runtime error: ");
  const char *frame = next_line(stack + 1);
  while (starts_with(frame, "panic(") || starts_with(frame, "runtime."))
    frame = next_line(next_line(frame));
  append(s, "", message ? gist(message, ":[").text : "panic");
  append(s, " in ", cut(frame, "(").text);
  return true;
}

/* Java and JavaScript: "Type: message", then lines of "at function(file)". */
static bool read_stack_of_ats(const char *errors, ab_signature *s) {
  const char *heading = NULL;
  const char *line = errors;
  for (;
       *line && !(isblank((unsigned char)*line) && starts_with(line + strspn(line, " \t"), "at "));
       line = next_line(line))
    heading = line;
  if (!*line || !heading)
    return false;
  const char *type =
      starts_with(heading, "Exception in thread ") ? after_on_line(heading, "\" ") : heading;
  while (after_on_line(line, "at java.") || after_on_line(line, "(node:"))
    line = next_line(line);
  const char *function = after_on_line(line, "at ");
  append(s, "", gist(type ? type : heading, ":").text);
  if (function && !after_on_line(heading, "StackOverflow"))
    append(s, " in ", file_name(function, "(:").text);
  return true;
}

ab_signature ab_crash_signature(const ab_remains *remains) {
  static bool (*const readers[])(const char *, ab_signature *) = {
      read_assertion, read_cpp_exception, read_sanitizer,    read_rust,
      read_go,        read_python,        read_stack_of_ats, read_undefined_behaviour};
  ab_signature s = {""};
  for (int i = 0; i < AB_COUNT(readers) && !readers[i](remains->errors, &s); i++) {
  }
  if (!s.text[0])
    append(&s, "", remains->cause);
  return s;
}

ab_signature ab_failure_signature(const ab_outcome *outcome, int check) {
  return check == ab_check_find("crash") ? ab_crash_signature(&outcome->remains)
                                         : (ab_signature){""};
}

bool ab_outcome_shows(const ab_outcome *outcome, int check, const char *signature) {
  return outcome->verdicts[check] == AB_FAILED &&
         (!signature || !signature[0] ||
          !strcmp(ab_failure_signature(outcome, check).text, signature));
}
