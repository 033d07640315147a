/* Names that differ in ways that are hard to see. */
#include "formats/tree_test.h"

#include <string.h>
#include <strings.h>

static const struct {
  const char *bytes, *name;
} unseen[] = {{"\xc2\xa0", "a no-break space"},
              {"\xe2\x80\xaf", "a no-break space"},
              {"\xe2\x80\x8b", "a zero-width space"},
              {"\xe2\x80\x8c", "an invisible character"},
              {"\xe2\x80\x8d", "an invisible character"},
              {"\xe2\x80\x8e", "an invisible character"},
              {"\xe2\x80\x8f", "an invisible character"},
              {"\xe2\x81\xa0", "an invisible character"},
              {"\xef\xbb\xbf", "a byte-order mark"},
              {"\xc2\xad", "a soft hyphen"},
              {"\xe2\x80\x89", "blanks"},
              {"\xe3\x80\x80", "blanks"},
              {"\t", "blanks"},
              {" ", "blanks"}};

static size_t unseen_width(const char *at) {
  for (int i = 0; i < AB_COUNT(unseen) && (*at & 0x80 || *at <= ' '); i++)
    if (!strncmp(at, unseen[i].bytes, strlen(unseen[i].bytes)))
      return strlen(unseen[i].bytes);
  return 0;
}

static const char *fold(const char *name, ab_text *folded) {
  ab_text_clear(folded);
  while (*name && strcmp(name, ".0")) {
    const size_t skipped = unseen_width(name);
    if (!skipped)
      ab_text_char(folded, (char)(*name >= 'A' && *name <= 'Z' ? *name - 'A' + 'a' : *name));
    name += AB_MAX(skipped, 1);
  }
  return ab_text_string(folded);
}

static const char *difference(const char *a, const char *b) {
  if (!strcasecmp(a, b))
    return "case";
  for (int i = 0; i < AB_COUNT(unseen); i++)
    if (strstr(a, unseen[i].bytes) || strstr(b, unseen[i].bytes))
      return unseen[i].name;
  return "a final .0";
}

static void point_out(const ab_draft *draft, const char *name, int other) {
  const char *known = ab_draft_name(draft, other);
  AB_EXTEND(draft->error->message, "; '%.80s' differs only by %s from '%.80s' on line %d", name,
            difference(name, known), known, draft->vertices.at[other].weight.line);
}

void ab_point_out_twins(const ab_draft *draft, const int *component) {
  ab_intern seen = {.keys.pool = draft->pool};
  ab_text folded = {.pool = draft->pool};
  ab_ints first = {0};
  for (int v = 0; v < draft->vertices.count; v++) {
    const char *key = fold(ab_draft_name(draft, v), &folded);
    const int id = ab_intern_add(&seen, key, folded.length);
    if (id < 0 || (id == first.count && !AB_PUSH(draft->pool, first, v)))
      return;
    if (first.at && component[first.at[id]] != component[v]) {
      point_out(draft, ab_draft_name(draft, v), first.at[id]);
      return;
    }
  }
}

void ab_point_out_lookalike(const ab_draft *draft, const char *name) {
  ab_text wanted = {.pool = draft->pool};
  ab_text folded = {.pool = draft->pool};
  fold(name, &wanted);
  for (int v = 0; v < draft->vertices.count; v++)
    if (!strcmp(fold(ab_draft_name(draft, v), &folded), ab_text_string(&wanted))) {
      point_out(draft, name, v);
      return;
    }
}
