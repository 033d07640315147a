/* Reads a tree by its layout, and a solver's answer in the same numbers. */
#include "formats/layout/layout.h"

#include <stdlib.h>

#define BLANKS " \t\r\n"

typedef struct {
  ab_draft *draft;
  const ab_layout *layout;
  const char *at;
  int line;
  bool wants_break; /* before the next word */
  bool weighs_edges;
  int n; /* 0 until it is known */
  ab_layout_fit fit;
} reader;

static int count_words(const char *text) {
  int count = 0;
  for (; *(text += strspn(text, BLANKS)); text += strcspn(text, BLANKS))
    count += count < INT32_MAX;
  return count;
}

static void skip_blanks(reader *in) {
  const int line = in->line;
  for (; *in->at && strchr(BLANKS, *in->at); in->at++)
    in->line += *in->at == '\n';
  in->fit.keeps_lines &= !*in->at || in->wants_break == (in->line > line);
  in->wants_break = false;
}

static ab_status refuse(const reader *in, const char *wanted) {
  if (!*in->at)
    return AB_REFUSE(in->draft, AB_MAX(in->line - (in->at[-1] == '\n'), 1),
                     "expected %s, but the text ends", wanted);
  return AB_REFUSE(in->draft, in->line, "expected %s, not '%.*s'", wanted,
                   (int)AB_MIN(strcspn(in->at, BLANKS), 40), in->at);
}

static ab_status read_number(reader *in, const char *what, int64_t least, int64_t most,
                             int64_t *number) {
  char *end = NULL;
  char wanted[120];
  skip_blanks(in);
  *number = strtoll(in->at, &end, 10);
  if (end != in->at && *end != '.' && *number >= least && *number <= most) {
    in->at = end;
    return AB_OK;
  }
  ab_format_line(wanted, sizeof wanted, least == most ? "%s, %lld" : "%s, from %lld to %lld", what,
                 (long long)least, (long long)most);
  return refuse(in, wanted);
}

static ab_status read_vertex(reader *in, const char *what, int count, int *vertex) {
  const int base = in->layout->base;
  int64_t number = 0;
  AB_TRY(read_number(in, what, base, base + count - 1, &number));
  *vertex = (int)number - base;
  return AB_OK;
}

static ab_status read_weight(reader *in, ab_draft_weight *weight) {
  skip_blanks(in);
  const size_t length = strspn(in->at, "0123456789.eE+-");
  *weight = (ab_draft_weight){.line = in->line, .present = true};
  if (!ab_decimal_parse(in->at, length, '.', &weight->value))
    return refuse(in, "a weight");
  in->fit.has_whole_weights &= strspn(in->at, "0123456789") == length;
  in->at += length;
  return AB_OK;
}

/* Each vertex but one takes a byte at least, which bounds a false count. */
static ab_status add_vertices(reader *in, int64_t n) {
  ab_draft *draft = in->draft;
  if (n < 1 || n > AB_VERTEX_LIMIT || n > (int64_t)strlen(in->at) + 1)
    return AB_REFUSE(draft, in->line, "the rest of the text cannot hold %lld vertices",
                     (long long)n);
  in->n = (int)n;
  for (int v = 0, added = 0; v < n; v++) {
    AB_TRY(
        ab_draft_declare(draft, ab_format_units(v + in->layout->base, 0).text, in->line, &added));
    AB_TRY(v ? ab_draft_add_edge(draft, v - 1, v, in->line) : AB_OK);
  }
  return AB_OK;
}

static ab_status read_count(reader *in, ab_layout_field field) {
  const int less = field == AB_FIELD_M;
  int64_t count = 0;
  AB_TRY(read_number(in, less ? "the number of edges" : "the number of vertices",
                     AB_MAX(in->n, 1) - less, (in->n ? in->n : AB_VERTEX_LIMIT) - less, &count));
  return in->n ? AB_OK : add_vertices(in, count + less);
}

/* Where a list comes before any count, the number of words that are left gives it. */
static ab_status infer_count(reader *in, const char *rest) {
  int per_vertex = 0;
  int fixed = 0;
  char literal = ' ';
  bool in_word = false;
  for (ab_layout_field field; (field = ab_layout_next(&rest, &literal));) {
    const bool is_text = field == AB_FIELD_LITERAL && !strchr(BLANKS, literal);
    const bool is_weights = field == AB_FIELD_WEIGHTS || field == AB_FIELD_PATH;
    const int words = field == AB_FIELD_WEIGHTED_EDGES ? 3 : 1 + (field == AB_FIELD_EDGES);
    fixed += (is_text && !in_word) || field == AB_FIELD_N || field == AB_FIELD_M;
    in_word = is_text;
    per_vertex += field >= AB_FIELD_WEIGHTS ? words : 0;
    fixed -= field >= AB_FIELD_WEIGHTS && (!is_weights || in->weighs_edges) ? words : 0;
  }
  return add_vertices(in, ((int64_t)count_words(in->at) - fixed) / AB_MAX(per_vertex, 1));
}

static ab_status read_list(reader *in, ab_layout_field field) {
  ab_draft *draft = in->draft;
  const bool is_weights = field == AB_FIELD_WEIGHTS || field == AB_FIELD_PATH;
  for (int v = 0; is_weights && !in->weighs_edges && v < in->n; v++)
    AB_TRY(read_weight(in, &draft->vertices.at[v].weight));
  for (int i = 0; i < in->n - 1; i++) {
    ab_draft_edge *edge = &draft->edges.at[i];
    if (field == AB_FIELD_PARENTS) {
      AB_TRY(read_vertex(in, "a parent", i + 1, &edge->from));
    } else if (!is_weights) {
      AB_TRY(read_vertex(in, "an end of an edge", in->n, &edge->from));
      AB_TRY(read_vertex(in, "an end of an edge", in->n, &edge->to));
      edge->weight.line = in->line;
    }
    if (field == AB_FIELD_WEIGHTED_EDGES || (is_weights && in->weighs_edges))
      AB_TRY(read_weight(in, &edge->weight));
    in->wants_break |= !is_weights && field != AB_FIELD_PARENTS;
  }
  return AB_OK;
}

static ab_status read_literal(reader *in, char literal, bool begins_word) {
  if (strchr(BLANKS, literal)) {
    in->wants_break |= literal == '\n';
    /* Otherwise "12" would match "1\n{n}". */
    return *in->at >= '0' && *in->at <= '9' ? refuse(in, "a blank") : AB_OK;
  }
  if (begins_word)
    skip_blanks(in);
  if (*in->at != literal)
    return refuse(in, (char[]){'\'', literal, '\'', '\0'});
  in->at++;
  return AB_OK;
}

ab_status ab_read_layout(ab_draft *draft, const ab_layout *layout, const char *text,
                         ab_layout_fit *fit) {
  const char *model = draft->options->model;
  reader in = {draft, layout, text, .line = 1, .fit = {true, true}};
  char literal = ' ';
  if (!*text)
    return AB_REFUSE(draft, 1, "the file is empty");
  in.weighs_edges =
      layout->structure == AB_FIELD_WEIGHTED_EDGES || (model && !strcmp(model, "edge"));
  draft->weighted = layout->has_weights;
  draft->weights_on_edges = in.weighs_edges;
  for (const char *at = layout->text, *start = at; *at; start = at) {
    const bool begins_word = strchr(BLANKS, literal);
    const ab_layout_field field = ab_layout_next(&at, &literal);
    if (field == AB_FIELD_LITERAL) {
      AB_TRY(read_literal(&in, literal, begins_word));
      continue;
    }
    literal = ' ';
    AB_TRY(field >= AB_FIELD_WEIGHTS && !in.n ? infer_count(&in, start) : AB_OK);
    AB_TRY(field >= AB_FIELD_WEIGHTS ? read_list(&in, field) : read_count(&in, field));
  }
  skip_blanks(&in);
  AB_EXTEND(draft->account.structure, "%s", layout->text);
  AB_EXTEND(draft->account.weights, "those of the %s", in.weighs_edges ? "edges" : "vertices");
  *fit = in.fit;
  return *in.at ? refuse(&in, "nothing more") : AB_OK;
}

/* Replaces the vertex that has each number by the lower end of the edge that has it. */
static ab_status list_edges(ab_draft draft, const ab_layout *layout, const ab_instance *written,
                            int **listed) {
  ab_layout_fit fit;
  int *lower = AB_NEW(draft.pool, int, written->user.n);
  if (!lower)
    return AB_NO_MEMORY;
  AB_TRY(ab_read_layout(&draft, layout, written->written.text, &fit));
  for (int i = 0; i < draft.edges.count; i++)
    lower[i] = AB_MAX((*listed)[draft.edges.at[i].from], (*listed)[draft.edges.at[i].to]);
  *listed = lower;
  return AB_OK;
}

ab_status ab_read_layout_answer(ab_pool *pool, const ab_layout *layout, const ab_instance *written,
                                const char *text, int **own, ab_cost *cost, ab_error *error) {
  const bool of_edges = written->model == AB_MODEL_EDGE;
  const int count = written->user.n - of_edges;
  const int words = count_words(text);
  const ab_read_options options = {.model = ab_model_name(written->model)};
  ab_draft draft = {pool, "output", &options, .error = error, .names.keys.pool = pool};
  reader in = {&draft, layout, text, .line = 1};
  int *listed = ab_vertices_by_number(pool, layout, written);
  if (!listed || !(*own = AB_NEW(pool, int, written->user.n)))
    return AB_NO_MEMORY;
  AB_TRY(of_edges ? list_edges(draft, layout, written, &listed) : AB_OK);
  if (words != count && words != count + 1)
    return AB_REFUSE(&draft, 1,
                     "expected the query before each of the %d %s, perhaps after a cost, but there "
                     "%s %d word%s",
                     count, of_edges ? "edges" : "vertices", words == 1 ? "is" : "are", words,
                     words == 1 ? "" : "s");
  AB_TRY(words > count ? read_number(&in, "a cost", 0, AB_COST_LIMIT, cost) : AB_OK);
  for (int i = 0; i < count; i++) {
    int64_t before = 0;
    AB_TRY(read_number(&in, "a query", layout->base - 1, layout->base + count - 1, &before));
    (*own)[listed[i]] = before < layout->base ? AB_NONE : listed[before - layout->base];
  }
  skip_blanks(&in);
  return *in.at ? refuse(&in, "nothing more") : AB_OK;
}
