/* The dictionaries that networkx writes after an edge. */
#include "formats/attributes.h"

#include <string.h>

/* The first character of `stops` outside all quotes and brackets, or the end of the line. */
static const char *skip_value(const char *at, const char *stops) {
  char quote = 0;
  for (int64_t depth = 0; *at && *at != '\n' && (quote || depth || !strchr(stops, *at)); at++) {
    if (quote && *at == '\\' && at[1] && at[1] != '\n')
      at++;
    else if (quote || *at == '\'' || *at == '"')
      quote = (char)(!quote ? *at : quote == *at ? 0 : quote);
    else
      depth += (strchr("([{", *at) != NULL) - (strchr(")]}", *at) != NULL);
  }
  return at;
}

const char *ab_dictionary_find(const char *line) {
  const char *open = line + strcspn(line, "{\n");
  if (*open != '{' || !open[1] || !strchr("'\"}", open[1]))
    return NULL;
  const char *close = skip_value(open + 1, "}");
  if (*close != '}')
    return NULL;
  close += 1 + strspn(close + 1, " \t");
  return !*close || *close == '\n' ? open : NULL;
}

/* Without blanks, quotes, or the np.float64(...) that NumPy puts around a number. */
static const char *bare(const char *from, const char *to, ab_text *out) {
  from += strspn(from, " \t");
  to = from + ab_trimmed_length(from, (size_t)AB_MAX(to - from, 0));
  const char *open = to > from && to[-1] == ')' ? memchr(from, '(', (size_t)(to - from)) : NULL;
  if (open && open > from) {
    from = open + 1;
    to--;
  }
  from += to - from > 2 && from[0] == 'u' && from[1] == '\'';
  const int quoted = to - from >= 2 && strchr("'\"", *from) && to[-1] == *from;
  ab_text_clear(out);
  ab_text_bytes(out, from + quoted, (size_t)(to - from) - 2 * (size_t)quoted);
  return ab_text_string(out);
}

ab_status ab_dictionary_read(ab_attributes *attributes, const char *text, ab_attribute place) {
  ab_pool *pool = attributes->draft->pool;
  ab_text key = {.pool = pool};
  ab_text value = {.pool = pool};
  const char *at = text;
  while (*at == '{' ? at == text : *at == ',') {
    const char *start = at + 1;
    at = skip_value(start, ":,}");
    if (*at != ':')
      break;
    place.key = bare(start, at, &key);
    start = at + 1;
    at = skip_value(start, ",}");
    place.value = bare(start, at, &value);
    AB_TRY(ab_attributes_add(attributes, place));
  }
  ab_pool_free(pool, key.bytes);
  ab_pool_free(pool, value.bytes);
  return *text && *at != '}' ? AB_REFUSE(attributes->draft, place.line,
                                         "'%.80s' is not a dictionary such as {'weight': 3}", text)
                             : AB_OK;
}
