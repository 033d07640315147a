#include "core/status.h"

#include "core/utf8.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static void format_line(char *line, size_t size, const char *format, va_list arguments) {
  vsnprintf(line, size, format, arguments);
  const size_t length = strlen(line);
  for (size_t at = 0; at < length;) {
    const size_t width = ab_utf8_width(line + at, length - at);
    if (width == 0 || (unsigned char)line[at] < ' ' || line[at] == 0x7f)
      line[at] = '?';
    if (ab_utf8_is_c1(line + at))
      line[at] = line[at + 1] = '?';
    at += AB_MAX(width, 1);
  }
}

void ab_error_set(ab_error *error, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  format_line(error->message, sizeof error->message, format, arguments);
  va_end(arguments);
}

void ab_format_line(char *line, size_t size, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  format_line(line, size, format, arguments);
  va_end(arguments);
}

const char *ab_error_text(ab_status status, const ab_error *error) {
  if (status == AB_NO_MEMORY)
    return "out of memory";
  if (error->message[0])
    return error->message;
  return status == AB_LIMIT ? "a limit was reached before there was a result" : "unknown error";
}
