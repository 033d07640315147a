#include "formats/layout/layout.h"

static const char *const field_names[] = {[AB_FIELD_N] = "n",
                                          [AB_FIELD_M] = "m",
                                          [AB_FIELD_WEIGHTS] = "weights",
                                          [AB_FIELD_EDGES] = "edges",
                                          [AB_FIELD_WEIGHTED_EDGES] = "weighted_edges",
                                          [AB_FIELD_PARENTS] = "parents",
                                          [AB_FIELD_PATH] = "path"};

/* AB_FIELD_END if the name after the brace is no field's. */
static ab_layout_field field_at(const char *brace) {
  const size_t length = strcspn(brace + 1, ":}");
  for (ab_layout_field field = AB_FIELD_N; field <= AB_FIELD_PATH; field++)
    if (strlen(field_names[field]) == length && !strncmp(brace + 1, field_names[field], length))
      return field;
  return AB_FIELD_END;
}

ab_layout_field ab_layout_next(const char **at, char *literal) {
  const char *start = *at;
  if (*start == '{') {
    *at = strchr(start, '}') + 1;
    return field_at(start);
  }
  if (!*start)
    return AB_FIELD_END;
  *literal = *(*at)++;
  if (*literal == '\\') {
    *literal = *(*at)++;
    if (*literal == 'n' || *literal == 't')
      *literal = *literal == 'n' ? '\n' : '\t';
  }
  return AB_FIELD_LITERAL;
}

/* Returns what is wrong with the field, or NULL. */
static const char *take_field(const char *brace, ab_layout *layout) {
  const ab_layout_field field = field_at(brace);
  const char *end = brace + strcspn(brace, ":}");
  const bool has_base = !strncmp(end, ":0}", 3) || !strncmp(end, ":1}", 3);
  if (field == AB_FIELD_END || !*end)
    return "the fields are {n}, {m}, {weights}, {edges}, {weighted_edges}, {parents} and {path}";
  if (*end == ':' && (!has_base || field < AB_FIELD_EDGES))
    return "only a field with vertices takes a base, which is 0 or 1, as in {edges:0}";
  if (field >= AB_FIELD_EDGES && layout->structure)
    return "the edges are given twice";
  const bool weighs =
      field == AB_FIELD_WEIGHTS || field == AB_FIELD_WEIGHTED_EDGES || field == AB_FIELD_PATH;
  if (weighs && layout->has_weights)
    return "the weights are given twice";
  layout->has_weights |= weighs;
  layout->structure = field >= AB_FIELD_EDGES ? field : layout->structure;
  layout->base = has_base ? end[1] - '0' : layout->base;
  return NULL;
}

ab_status ab_layout_parse(const char *flag, const char *text, ab_layout *layout, ab_error *error) {
  char literal = 0;
  *layout = (ab_layout){.text = text, .base = 1};
  for (const char *at = text; *at; ab_layout_next(&at, &literal)) {
    const char *fault = *at == '{' ? take_field(at, layout) : NULL;
    if (*at == '\\' && (!at[1] || !strchr("nt\\{", at[1])))
      fault = "the escapes are \\n, \\t, \\\\ and \\{";
    if (fault)
      return AB_FAIL(error, AB_BAD_INPUT, "--%s, at '%.40s': %s", flag, at, fault);
  }
  if (!layout->structure)
    return AB_FAIL(error, AB_BAD_INPUT,
                   "--%s needs {edges}, {weighted_edges}, {parents} or {path}, as in '%s'", flag,
                   AB_USUAL_LAYOUT);
  return AB_OK;
}

ab_scope ab_layout_scope(const ab_layout *layout) {
  const bool weighs_edges = layout->structure == AB_FIELD_WEIGHTED_EDGES;
  return (ab_scope){.has_model = weighs_edges,
                    .model = weighs_edges ? AB_MODEL_EDGE : AB_MODEL_VERTEX,
                    .min_weight = !layout->has_weights,
                    .max_weight = !layout->has_weights,
                    .max_degree = layout->structure == AB_FIELD_PATH ? 2 : 0};
}

bool ab_common_layout(ab_pool *pool, int index, ab_layout *layout) {
  static const char *const starts[] = {"{n}\\n", "1\\n{n}\\n", "{n} {m}\\n"};
  /* The base goes between the two halves. */
  static const char *const bodies[][2] = {{"{edges", "}"},
                                          {"{parents", "}"},
                                          {"{weights}\\n{edges", "}"},
                                          {"{edges", "}\\n{weights}"},
                                          {"{weighted_edges", "}"},
                                          {"{weights}\\n{parents", "}"},
                                          {"{parents", "}\\n{weights}"},
                                          {"{path", "}"}};
  const int start = index / 2 / AB_COUNT(bodies);
  const char *const *body = bodies[index / 2 % AB_COUNT(bodies)];
  ab_text text = {.pool = pool};
  ab_error unused;
  if (start >= AB_COUNT(starts))
    return false;
  ab_text_printf(&text, "%s%s%s%s", starts[start], body[0], index % 2 ? ":0" : "", body[1]);
  return ab_layout_parse("", ab_text_string(&text), layout, &unused) == AB_OK;
}
