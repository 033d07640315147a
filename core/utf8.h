/* UTF-8, the only encoding used past the readers. */
#ifndef AB_CORE_UTF8_H
#define AB_CORE_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Bytes in the well-formed character at the start of `text` (length > 0), or 0. */
size_t ab_utf8_width(const char *text, size_t length);

/* Characters in a string, for lining up columns. */
int ab_utf8_count(const char *text);

/* Whether text, which is not at its end, begins with a C1 control. Terminals obey those too. */
static inline bool ab_utf8_is_c1(const char *text) {
  return text[0] == '\xc2' && (text[1] & 0xe0) == 0x80;
}

#endif
