#include "formats/text/encoding.h"

#include "core/utf8.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

int ab_line_of(const char *text, size_t offset) {
  int line = 1;
  for (size_t i = 0; i < offset; i++)
    line += text[i] == '\n';
  return line;
}

static bool starts_with(const ab_text *text, const char *mark, size_t length) {
  return text->length >= length && !memcmp(text->bytes, mark, length);
}

static const char *marked_encoding(const ab_text *text) {
  if (starts_with(text, "\xef\xbb\xbf", 3))
    return "UTF-8";
  if (starts_with(text, "\xff\xfe\0\0", 4) || starts_with(text, "\0\0\xfe\xff", 4))
    return text->bytes[0] ? "UTF-32LE" : "UTF-32BE";
  if (starts_with(text, "\xff\xfe", 2) || starts_with(text, "\xfe\xff", 2))
    return text->bytes[0] == '\xff' ? "UTF-16LE" : "UTF-16BE";
  const char *b = text->bytes;
  if (text->length >= 4 && !b[0] != !b[1] && !b[0] == !b[2] && !b[1] == !b[3])
    return b[0] ? "UTF-16LE" : "UTF-16BE";
  return NULL;
}

static const char *declared_encoding(const ab_text *text, char name[32]) {
  if (!starts_with(text, "<?xml", 5))
    return NULL;
  const char *key = strstr(text->bytes, "encoding");
  const char *close = strchr(text->bytes, '>');
  if (!key || !close || key > close || sscanf(key, "encoding%*[ ='\"]%31[-_a-zA-Z0-9]", name) != 1)
    return NULL;
  /* A declaration that can be read as single bytes is wrong to say UTF-16. */
  return strncasecmp(name, "UTF", 3) ? name : NULL;
}

typedef struct {
  size_t first_malformed;
  int64_t malformed, multibyte;
  int longest_run; /* of bytes past ASCII */
} survey;

static survey survey_bytes(const ab_text *text) {
  survey s = {0};
  int run = 0;
  for (size_t at = 0, width = 1; at < text->length; at += AB_MAX(width, 1)) {
    const bool ascii = (unsigned char)text->bytes[at] < 0x80;
    width = ascii ? 1 : ab_utf8_width(text->bytes + at, text->length - at);
    run = ascii ? 0 : run + 1;
    s.longest_run = AB_MAX(s.longest_run, run);
    s.multibyte += width > 1;
    if (!width && !s.malformed++)
      s.first_malformed = at;
  }
  return s;
}

/* Western text has its accents singly or in pairs, and hardly ever forms UTF-8 by chance. */
static ab_status guess_encoding(const ab_draft *draft, const ab_text *text, const char **encoding) {
  const survey s = survey_bytes(text);
  if (!s.malformed)
    return AB_OK;
  const int line = ab_line_of(text->bytes, s.first_malformed);
  if (s.multibyte >= s.malformed || s.longest_run > 3)
    return AB_REFUSE(
        draft, line,
        "neither sound UTF-8 nor, by its look, Windows-1252; name the encoding with --encoding");
  *encoding = "WINDOWS-1252";
  ab_draft_note(draft, line, "not UTF-8, so read as Windows-1252; --encoding names another");
  return AB_OK;
}

static ab_status convert(const ab_draft *draft, const char *encoding, ab_text *text) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if ((intptr_t)converter == -1)
    return errno == ENOMEM ? AB_NO_MEMORY
                           : AB_REFUSE(draft, 1, "unknown encoding '%.40s'", encoding);
  ab_text out = {.pool = text->pool};
  char *in = text->bytes;
  size_t left = text->length;
  bool malformed = false;
  /* Some converters hold a letter back in case an accent follows, so the last call flushes. */
  for (bool flushed = false; !flushed && !malformed;) {
    char chunk[4096];
    char *end = chunk;
    size_t room = sizeof chunk;
    flushed = !left;
    malformed =
        iconv(converter, flushed ? NULL : &in, &left, &end, &room) == (size_t)-1 && errno != E2BIG;
    ab_text_bytes(&out, chunk, (size_t)(end - chunk));
  }
  iconv_close(converter);
  AB_TRY(ab_text_status(&out));
  if (malformed)
    return AB_REFUSE(draft, ab_line_of(ab_text_string(&out), out.length),
                     "this is not %.40s text; name its encoding with --encoding", encoding);
  ab_pool_free(text->pool, text->bytes);
  *text = out;
  return AB_OK;
}

static ab_status normalise(const ab_draft *draft, ab_text *text) {
  size_t from = 0;
  size_t length = 0;
  while (text->length - from >= 3 && !memcmp(text->bytes + from, "\xef\xbb\xbf", 3))
    from += 3;
  for (bool after_return = false; from < text->length; from++) {
    const char c = text->bytes[from];
    if (c == '\0')
      return AB_REFUSE(draft, ab_line_of(text->bytes, length),
                       "a zero byte: this is not a text file, or it needs --encoding");
    const bool end_mark = c == '\x1a' && from + 1 == text->length;
    if (!end_mark && !(after_return && (c == '\n')))
      text->bytes[length++] = (char)(c == '\r' ? '\n' : c);
    after_return = c == '\r';
  }
  text->length = length;
  if (text->bytes)
    text->bytes[length] = '\0';
  return AB_OK;
}

ab_status ab_decode_text(const ab_draft *draft, ab_text *text) {
  if (draft->options->verbatim)
    return AB_OK;
  char declared[32];
  const char *encoding = draft->options->encoding;
  if (!encoding)
    encoding = marked_encoding(text);
  if (!encoding)
    encoding = declared_encoding(text, declared);
  if (!encoding)
    AB_TRY(guess_encoding(draft, text, &encoding));
  if (encoding)
    AB_TRY(convert(draft, encoding, text));
  return normalise(draft, text);
}
