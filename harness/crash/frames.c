#include "harness/crash/frames.h"

static const char *const runtime_files[] = {
    "libsanitizer",   "compiler-rt",    "libasan",       "libubsan",      "libc.so",
    "libstdc++",      "libc++",         "libgcc",        "sysdeps/",      "nptl/",
    "stdlib/abort",   "assert/assert",  "/usr/include/", "/include/c++/", "/rustc/",
    "/usr/lib/go",    "/usr/local/go/", "/src/runtime/", "/pkg/mod/",     "/lib/python",
    "/lib64/python",  "/lib/pypy",      "-packages/",    "<frozen ",      "node:",
    "/node_modules/", "(<anonymous>)",  "/lib/ruby/",    "<internal:",    ".drivers/host.py"};

static const char *const runtime_functions[] = {
    "__",   "std::", "core::", "alloc::", "rust_begin_unwind", "runtime.", "java.",
    "jdk.", "sun.",  "scala.", "kotlin."};

ab_phrase ab_phrase_until(const char *at, const char *ends) {
  ab_phrase phrase;
  at += strspn(at, " \t");
  size_t length = AB_MIN(strcspn(at, ends), 2 * sizeof phrase.text);
  while (length && at[length - 1] == ' ')
    length--;
  ab_format_line(phrase.text, sizeof phrase.text, "%.*s", (int)length, at);
  return phrase;
}

ab_phrase ab_phrase_of_file(const char *at, const char *ends) {
  const char *slash = memrchr(at, '/', strcspn(at, ends));
  return ab_phrase_until(slash ? slash + 1 : at, ends);
}

bool ab_names_runtime_file(const char *text) {
  for (int i = 0; i < AB_COUNT(runtime_files); i++)
    if (strstr(text, runtime_files[i]))
      return true;
  return false;
}

static bool is_runtime_function(const char *name) {
  for (int i = 0; i < AB_COUNT(runtime_functions); i++)
    if (ab_starts_with(name, runtime_functions[i]))
      return true;
  return false;
}

static const char *indented(const char *line) {
  return line + strspn(line, " \t");
}

/* Drops the return type, the template arguments and the parameters that C++ adds. */
static ab_phrase bare_function(const char *at) {
  static const char anonymous[] = "(anonymous namespace)::";
  ab_phrase name = {""};
  size_t used = 0;
  int depth = 0;
  for (; *at && (depth || *at != '(' || ab_starts_with(at, anonymous)); at++) {
    const bool is_operator = used >= 8 && !strncmp(name.text + used - 8, "operator", 8);
    if (ab_starts_with(at, anonymous)) {
      at += strlen(anonymous) - 1;
    } else if (!depth && is_operator && strchr("<>[", *at)) {
      break;
    } else if (*at == '<' || *at == '>') {
      depth += *at == '<' ? 1 : -1;
    } else if (!depth && *at == ' ') {
      /* Unless parameters follow at once, the word before is the name and a place comes next. */
      const size_t plain = strcspn(at + 1, "(</.?");
      if ((!plain || !at[1 + plain] || !strchr("(<", at[1 + plain])) &&
          !ab_starts_with(at + 1, anonymous))
        break;
      used = 0;
    } else if (!depth && used + 1 < sizeof name.text) {
      name.text[used++] = *at;
    }
  }
  name.text[used] = '\0';
  return name;
}

/* "#1 0x55d0 in solve /src/a.c:12:3", from a sanitizer or from the driver's own handler. */
bool ab_read_native_frame(const ab_strings *lines, int at, ab_frame *frame) {
  const char *line = indented(lines->at[at]);
  const char *name = ab_after(line, " in ");
  char word[sizeof frame->function.text + 2];
  if (line[0] != '#')
    return false;
  if (name && name[0] != '?')
    frame->function = bare_function(name);
  ab_format_line(word, sizeof word, " %s ", frame->function.text);
  frame->is_runtime =
      !frame->function.text[0] || ab_names_runtime_file(line) ||
      is_runtime_function(frame->function.text) ||
      strstr(" malloc calloc realloc free new new[] delete delete[] memcpy memset _start ", word);
  return true;
}

/* "  3: solver::best", and with debug information a line "at ./s.rs:4:5". */
bool ab_read_rust_frame(const ab_strings *lines, int at, ab_frame *frame) {
  const char *line = indented(lines->at[at]);
  const size_t digits = strspn(line, "0123456789");
  const char *place = indented(ab_line_at(lines, at + 1));
  if (!digits || !ab_starts_with(line + digits, ": "))
    return false;
  const char *name = line + digits + 2;
  frame->function = ab_phrase_until(name, "{");
  for (size_t end = strlen(frame->function.text); end && frame->function.text[end - 1] == ':';)
    frame->function.text[--end] = '\0';
  frame->is_runtime = is_runtime_function(name + (*name == '<')) || strstr(name, " as core::") ||
                      (ab_starts_with(place, "at ") && ab_names_runtime_file(place));
  return true;
}

/* "main.(*Solver).best(0xc0, 0x3)", and then its file on a line of its own. */
bool ab_read_go_frame(const ab_strings *lines, int at, ab_frame *frame) {
  const char *line = lines->at[at];
  const char *place = ab_line_at(lines, at + 1);
  const char *arguments = strrchr(line, '(');
  if (!arguments || place[0] != '\t' || ab_starts_with(line, "created by "))
    return false;
  ab_format_line(frame->function.text, sizeof frame->function.text, "%.*s", (int)(arguments - line),
                 line);
  frame->is_runtime =
      ab_names_runtime_file(place) || is_runtime_function(line) || ab_starts_with(line, "panic(");
  return true;
}

/* File "s.py", line 4, in best; after a signal, the last comma is missing. */
bool ab_read_python_frame(const ab_strings *lines, int at, ab_frame *frame) {
  const char *line = indented(lines->at[at]);
  const char *number = ab_after(line, "\", line ");
  if (!ab_starts_with(line, "File \"") || !number)
    return false;
  if (ab_after(number, " in "))
    frame->function = ab_phrase_until(ab_after(number, " in "), "");
  frame->file = ab_phrase_of_file(line + strlen("File \""), "\"");
  frame->is_runtime = ab_names_runtime_file(line);
  return true;
}

/* Java's "at Solver.best(Solver.java:3)", and JavaScript's "at best (/s.js:3:7)" or "at /s.js:3:7".
 */
bool ab_read_at_frame(const ab_strings *lines, int at, ab_frame *frame) {
  const char *line = indented(lines->at[at]);
  const char *place = strchr(line, '(');
  if (line == lines->at[at] || !ab_starts_with(line, "at "))
    return false;
  line += strlen(ab_starts_with(line, "at async ") ? "at async " : "at ");
  if (place && !strstr(line, ".<anonymous> "))
    frame->function = ab_phrase_of_file(line, "(");
  frame->file = ab_phrase_of_file(strrchr(line, '/') ? strrchr(line, '/') : line, ":");
  frame->is_runtime = ab_names_runtime_file(line) || is_runtime_function(line);
  return true;
}

/* "s.rb:3:in `block in best'", with a message after it or "from " before it. */
bool ab_read_ruby_frame(const ab_strings *lines, int at, ab_frame *frame) {
  const char *line = lines->at[at];
  const char *name = ab_after(line, ":in ");
  if (!name || !*name || !strchr("`'", *name))
    return false;
  frame->function = ab_phrase_until(name + 1, "'");
  const char *blank = strrchr(frame->function.text, ' ');
  if (blank)
    frame->function = ab_phrase_until(blank, "");
  frame->file =
      ab_phrase_of_file(ab_starts_with(line, "\tfrom ") ? line + strlen("\tfrom ") : line, ":");
  frame->is_runtime = ab_names_runtime_file(line);
  return true;
}
