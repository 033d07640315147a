#include "core/text.h"

#include "core/utf8.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define REPLACEMENT "\xef\xbf\xbd"

const char *ab_text_string(const ab_text *text) {
  return text->bytes ? text->bytes : "";
}

ab_status ab_text_status(const ab_text *text) {
  return text->pool->failed ? AB_NO_MEMORY : AB_OK;
}

void ab_text_clear(ab_text *text) {
  text->length = 0;
  if (text->bytes)
    text->bytes[0] = '\0';
}

static bool reserve(ab_text *text, size_t extra) {
  if (text->bytes && text->length + extra < text->room)
    return true;
  const size_t room = AB_MAX(text->length + extra + 1, text->room * 3 / 2 + 256);
  char *bytes = ab_pool_resize(text->pool, text->bytes, (int64_t)room, 1);
  if (!bytes)
    return false;
  text->bytes = bytes;
  text->room = room;
  return true;
}

size_t ab_trimmed_length(const char *text, size_t length) {
  while (length && strchr(" \t\n", text[length - 1]))
    length--;
  return length;
}

void ab_text_trim(ab_text *text) {
  if (text->length)
    text->bytes[text->length = ab_trimmed_length(text->bytes, text->length)] = '\0';
}

void ab_text_bytes(ab_text *text, const char *bytes, size_t length) {
  if (!reserve(text, length))
    return;
  if (length)
    memcpy(text->bytes + text->length, bytes, length);
  text->length += length;
  text->bytes[text->length] = '\0';
}

void ab_text_add(ab_text *text, const char *string) {
  ab_text_bytes(text, string, strlen(string));
}

void ab_text_char(ab_text *text, char c) {
  ab_text_bytes(text, &c, 1);
}

void ab_text_printf(ab_text *text, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const int length = vsnprintf(NULL, 0, format, arguments);
  va_end(arguments);
  if (length < 0 || !reserve(text, (size_t)length))
    return;
  va_start(arguments, format);
  vsnprintf(text->bytes + text->length, (size_t)length + 1, format, arguments);
  va_end(arguments);
  text->length += (size_t)length;
}

void ab_text_hex(ab_text *text, const char *bytes, size_t length) {
  for (size_t i = 0; i < length; i++)
    ab_text_printf(text, "%02x", (unsigned char)bytes[i]);
}

void ab_text_unhex(ab_text *text, const char *hex) {
  for (; hex[0] && hex[1]; hex += 2)
    ab_text_char(text, (char)strtol((char[]){hex[0], hex[1], '\0'}, NULL, 16));
}

/* Copies `string`, handing control characters and those in `special` to `escape`. */
static void add_escaped(ab_text *text, const char *string, const char *special,
                        void (*escape)(ab_text *, int)) {
  const char *end = string + strlen(string);
  const char *plain = string;
  while (string < end) {
    const size_t width = ab_utf8_width(string, (size_t)(end - string));
    /* XML forbids U+FFFE and U+FFFF, so they go the way of malformed bytes there. */
    const bool forbidden = width == 3 && special[0] == '<' && !memcmp(string, "\xef\xbf", 2) &&
                           (unsigned char)string[2] >= 0xbe;
    const bool control = width == 2 && ab_utf8_is_c1(string);
    if (!forbidden && !control &&
        (width > 1 || (width == 1 && *string >= ' ' && !strchr(special, *string)))) {
      string += width;
      continue;
    }
    ab_text_bytes(text, plain, (size_t)(string - plain));
    if (width == 1 || control)
      escape(text, (unsigned char)string[control]);
    else
      ab_text_add(text, REPLACEMENT);
    string += AB_MAX(width, 1);
    plain = string;
  }
  ab_text_bytes(text, plain, (size_t)(end - plain));
}

static void escape_json(ab_text *text, int c) {
  if (c == '"' || c == '\\' || c == '\n')
    ab_text_printf(text, "\\%c", c == '\n' ? 'n' : c);
  else
    ab_text_printf(text, "\\u%04x", (unsigned)c);
}

void ab_text_json(ab_text *text, const char *string) {
  ab_text_char(text, '"');
  add_escaped(text, string, "\"\\", escape_json);
  ab_text_char(text, '"');
}

static void escape_xml(ab_text *text, int c) {
  if (c >= ' ' || c == '\n' || c == '\t')
    ab_text_printf(text, "&#%d;", c);
  else
    ab_text_add(text, REPLACEMENT);
}

void ab_text_xml(ab_text *text, const char *string) {
  add_escaped(text, string, "<>&\"'", escape_xml);
}

static void escape_visible(ab_text *text, int c) {
  if (c == '\n')
    ab_text_add(text, "\\n");
  else
    ab_text_printf(text, "\\x%02x", (unsigned)c);
}

void ab_text_visible(ab_text *text, const char *string) {
  add_escaped(text, string, "\x7f", escape_visible);
}

void ab_text_shell(ab_text *text, const char *string) {
  static const char safe[] =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=./:,@";
  if (string[0] && !string[strspn(string, safe)]) {
    ab_text_add(text, string);
    return;
  }
  ab_text_char(text, '\'');
  for (size_t width = 0; *string; string++)
    if (ab_utf8_is_c1(string))
      ab_text_printf(text, "'\"$(printf '\\302\\%03o')\"'", (unsigned char)*++string);
    else if ((width = ab_utf8_width(string, strnlen(string, 4))) > 1)
      ab_text_bytes(text, string, width), string += width - 1;
    else if (!width || *string == 0x7f ||
             ((unsigned char)*string < ' ' && *string != '\n' && *string != '\t'))
      ab_text_printf(text, "'\"$(printf '\\%03o')\"'", (unsigned char)*string);
    else if (*string == '\'')
      ab_text_add(text, "'\\''");
    else
      ab_text_char(text, *string);
  ab_text_char(text, '\'');
}
