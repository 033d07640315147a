/* UTF-8, the only encoding used past the readers. */
#ifndef AB_CORE_UTF8_H
#define AB_CORE_UTF8_H

#include <stddef.h>
#include <stdint.h>

/* Bytes in the well-formed character at the start of `text` (length > 0), or 0. */
size_t ab_utf8_width(const char *text, size_t length);

/* Characters in a string, for lining up columns. */
int ab_utf8_count(const char *text);

#endif
