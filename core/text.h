/* A growing string, and the quoting that keeps users' text from being read as code. */
#ifndef AB_CORE_TEXT_H
#define AB_CORE_TEXT_H

#include "core/pool.h"

/* Start with {.pool = pool}. A failed append sets pool->failed; test that once, at the end. */
typedef struct {
  ab_pool *pool;
  char *bytes;
  size_t length, room;
} ab_text;

/* Never NULL, and always terminated. */
const char *ab_text_string(const ab_text *text);
ab_status ab_text_status(const ab_text *text);
void ab_text_clear(ab_text *text);

void ab_text_bytes(ab_text *text, const char *bytes, size_t length);
void ab_text_add(ab_text *text, const char *string);
void ab_text_char(ab_text *text, char c);
void ab_text_printf(ab_text *text, const char *format, ...) AB_PRINTF(2, 3);

/* The length of text[0..length) without the blanks and line breaks that end it. */
size_t ab_trimmed_length(const char *text, size_t length);
/* Drops those from the end of a text. */
void ab_text_trim(ab_text *text);

/* Two digits for each byte, and back. */
void ab_text_hex(ab_text *text, const char *bytes, size_t length);
void ab_text_unhex(ab_text *text, const char *hex);

/* A JSON string with its quotes. Bytes that are not UTF-8 become U+FFFD. */
void ab_text_json(ab_text *text, const char *string);
/* Character data or an attribute value, for HTML, SVG and XML. */
void ab_text_xml(ab_text *text, const char *string);
/* One word of a POSIX shell command, which is safe to show too. */
void ab_text_shell(ab_text *text, const char *string);
/* For a terminal: control characters are shown as escapes. */
void ab_text_visible(ab_text *text, const char *string);

#endif
