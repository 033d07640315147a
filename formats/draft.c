#include "formats/draft.h"

#include "formats/vocabulary.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void ab_draft_tell(const ab_draft *draft, bool is_refusal, int line, const char *format, ...) {
  ab_error note;
  char cause[sizeof note.message];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(cause, sizeof cause, format, arguments);
  va_end(arguments);
  ab_error_set(is_refusal ? draft->error : &note, "%s%s%.0d: %s", draft->file, line ? ":" : "",
               line, cause);
  if (!is_refusal)
    ab_text_printf(draft->notes, "%s\n", note.message);
}

void ab_extend_line(char *line, size_t size, const char *format, ...) {
  char more[sizeof(ab_error)];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(more, sizeof more, format, arguments);
  va_end(arguments);
  ab_format_line(line + strlen(line), size - strlen(line), "%s", more);
}

void ab_draft_clear(ab_draft *draft) {
  ab_pool_free(draft->pool, draft->names.keys.bytes);
  ab_pool_free(draft->pool, draft->names.ends.at);
  ab_pool_free(draft->pool, draft->names.slots);
  draft->names = (ab_intern){.keys.pool = draft->pool};
  draft->vertices.count = draft->edges.count = 0;
  draft->root = AB_NONE;
  draft->is_tree = false;
}

const char *ab_draft_name(const ab_draft *draft, int vertex) {
  return ab_intern_key(&draft->names, draft->vertices.at[vertex].name);
}

int ab_draft_find(const ab_draft *draft, const char *name) {
  return ab_intern_find(&draft->names, name, strlen(name));
}

ab_status ab_draft_add_vertex(ab_draft *draft, int line, int *vertex) {
  *vertex = draft->vertices.count;
  if (*vertex >= AB_VERTEX_LIMIT)
    return AB_REFUSE(draft, line, "more than the limit of %d vertices", AB_VERTEX_LIMIT);
  const ab_draft_vertex fresh = {.name = AB_NONE, .weight.line = line};
  return AB_PUSH(draft->pool, draft->vertices, fresh) ? AB_OK : AB_NO_MEMORY;
}

ab_status ab_draft_label(ab_draft *draft, int vertex, const char *label) {
  const int name = ab_intern_add(&draft->names, label, strlen(label));
  draft->vertices.at[vertex].name = name;
  return name < 0 ? AB_NO_MEMORY : AB_OK;
}

ab_status ab_draft_mention(ab_draft *draft, const char *name, int line, int *vertex) {
  if (!name[0])
    return AB_REFUSE(draft, line, "a vertex has no name");
  *vertex = ab_intern_add(&draft->names, name, strlen(name));
  if (*vertex < 0)
    return AB_NO_MEMORY;
  if (*vertex == draft->vertices.count) {
    AB_TRY(ab_draft_add_vertex(draft, line, vertex));
    draft->vertices.at[*vertex].name = *vertex;
  }
  return AB_OK;
}

ab_status ab_draft_declare(ab_draft *draft, const char *name, int line, int *vertex) {
  const int known = draft->vertices.count;
  AB_TRY(ab_draft_mention(draft, name, line, vertex));
  if (*vertex < known)
    return AB_REFUSE(draft, line, "repeated name '%.80s', first used on line %d", name,
                     draft->vertices.at[*vertex].weight.line);
  return AB_OK;
}

ab_status ab_draft_add_edge(ab_draft *draft, int from, int to, int line) {
  if (draft->edges.count >= AB_VERTEX_LIMIT)
    return AB_REFUSE(draft, line, "more than the limit of %d edges", AB_VERTEX_LIMIT);
  const ab_draft_edge edge = {from, to, {.line = line}};
  return AB_PUSH(draft->pool, draft->edges, edge) ? AB_OK : AB_NO_MEMORY;
}

ab_status ab_draft_parse_weight(const ab_draft *draft, const char *text, int line,
                                ab_draft_weight *weight) {
  text += strspn(text, " \t\n");
  const size_t length = ab_trimmed_length(text, strlen(text));
  *weight = (ab_draft_weight){.line = line, .present = length && !ab_is_blank(text)};
  if (weight->present && !ab_decimal_parse(text, length, '.', &weight->value))
    return AB_REFUSE(draft, line, "the weight '%.80s' is not a number between 1e-%d and 1e%d", text,
                     AB_EXPONENT_LIMIT, AB_EXPONENT_LIMIT);
  return AB_OK;
}

ab_status ab_draft_find_tops(const ab_draft *draft, int tops[2]) {
  unsigned char *seen = AB_NEW(draft->pool, unsigned char, draft->vertices.count);
  if (!seen)
    return AB_NO_MEMORY;
  for (int i = 0; i < draft->edges.count; i++) {
    seen[draft->edges.at[i].to] |= 1;
    seen[draft->edges.at[i].from] |= 2;
  }
  for (int side = 0; side < 2; side++) {
    tops[side] = AB_NONE;
    for (int v = 0, found = 0; v < draft->vertices.count; v++)
      if (!(seen[v] >> side & 1))
        tops[side] = found++ ? AB_NONE : v;
  }
  ab_pool_free(draft->pool, seen);
  return AB_OK;
}

ab_status ab_draft_root_by_direction(ab_draft *draft) {
  int tops[2];
  AB_TRY(ab_draft_find_tops(draft, tops));
  if (draft->root == AB_NONE)
    draft->root = tops[tops[0] == AB_NONE];
  return AB_OK;
}
