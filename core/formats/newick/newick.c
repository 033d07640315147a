/* Newick and NHX. Annotations are comments here. */
#include "core/formats/readers.h"

#include <string.h>
#include <strings.h>

typedef struct {
  const char *at;
  int line;
  int unclosed_line; /* of a comment or quote that runs to the end */
} scanner;

static void advance(scanner *in) {
  in->line += *in->at++ == '\n';
}

static void skip_comment(scanner *in) {
  const int line = in->line;
  for (int64_t depth = 0; *in->at;) {
    depth += (*in->at == '[') - (*in->at == ']');
    advance(in);
    if (!depth)
      return;
  }
  in->unclosed_line = line;
}

static void skip_gaps(scanner *in) {
  while (*in->at && strchr(" \t\n[", *in->at))
    if (*in->at == '[')
      skip_comment(in);
    else
      advance(in);
}

static void read_quoted(scanner *in, ab_text *token) {
  const char quote = *in->at++;
  const int line = in->line;
  for (; *in->at; advance(in)) {
    if (*in->at == quote && *++in->at != quote)
      return;
    ab_text_char(token, *in->at);
  }
  in->unclosed_line = line;
}

/* Programs that wrap long lines break them anywhere, so a line break inside a token vanishes. */
static void read_token(scanner *in, ab_text *token) {
  ab_text_clear(token);
  skip_gaps(in);
  if (*in->at == '\'' || *in->at == '"') {
    read_quoted(in, token);
    skip_gaps(in);
    return;
  }
  while (*in->at && !strchr("(),:;", *in->at)) {
    if (*in->at == '[') {
      skip_comment(in);
      continue;
    }
    if (*in->at != '\n')
      ab_text_char(token, *in->at);
    advance(in);
  }
  while (token->length && strchr(" \t", token->bytes[token->length - 1]))
    token->bytes[--token->length] = '\0';
}

static bool is_nexus(const char *text) {
  return !strncasecmp(text + strspn(text, " \t\n"), "#NEXUS", 6);
}

bool ab_looks_like_newick(const char *text) {
  scanner in = {.at = text};
  skip_gaps(&in);
  if (*in.at == '(' || is_nexus(text))
    return true;
  const char *end = in.at + strcspn(in.at, ",; \t\n");
  return end > in.at && *end == ';' && !end[1 + strspn(end + 1, " \t\n")];
}

ab_status ab_newick_index(const ab_draft *draft, const char *text, ab_places *trees) {
  if (is_nexus(text))
    return AB_REFUSE(draft, 1, "a NEXUS file; export its trees as Newick");
  scanner in = {.at = text, .line = 1};
  ab_text token = {.pool = draft->pool};
  for (skip_gaps(&in); *in.at; skip_gaps(&in)) {
    const ab_place start = {(size_t)(in.at - text), in.line};
    bool structured = false;
    for (read_token(&in, &token); *in.at && *in.at != ';'; read_token(&in, &token)) {
      structured = true;
      advance(&in);
    }
    in.at += *in.at == ';';
    if (!structured && trees->count && token.length)
      ab_draft_note(draft, start.line, "ignored '%.40s' after the tree", ab_text_string(&token));
    else if ((structured || !trees->count) && !AB_PUSH(draft->pool, *trees, start))
      return AB_NO_MEMORY;
  }
  if (in.unclosed_line)
    return AB_REFUSE(draft, in.unclosed_line, "a quote or a [comment] is never closed");
  if (!trees->count)
    return AB_REFUSE(draft, 1, "empty: the file holds no tree");
  return ab_text_status(&token);
}

/* Vertex v > 0 is the lower end of edge v - 1. */
static ab_status open_vertex(ab_draft *draft, int parent, int line, int *v) {
  AB_TRY(ab_draft_add_vertex(draft, line, v));
  return parent == AB_NONE ? AB_OK : ab_draft_add_edge(draft, parent, *v, line);
}

static ab_status read_label_and_length(ab_draft *draft, scanner *in, ab_text *token, int v) {
  ab_draft_weight *weight = v ? &draft->edges.at[v - 1].weight : &draft->vertices.at[0].weight;
  read_token(in, token);
  weight->line = in->line;
  AB_TRY(ab_text_status(token));
  AB_TRY(ab_draft_label(draft, v, ab_text_string(token)));
  if (*in->at != ':')
    return AB_OK;
  advance(in);
  read_token(in, token);
  AB_TRY(ab_text_status(token));
  AB_TRY(ab_draft_parse_weight(draft, ab_text_string(token), weight->line, weight));
  draft->weighted |= weight->present && v;
  return AB_OK;
}

static ab_status refuse_character(const ab_draft *draft, const scanner *in, int v) {
  if (!*in->at || *in->at == ';')
    return AB_REFUSE(draft, in->line, "the tree ends with a '(' still open");
  if (!v && (*in->at == ')' || *in->at == ','))
    return AB_REFUSE(draft, in->line, "a '%c' outside all parentheses", *in->at);
  return AB_REFUSE(draft, in->line,
                   "unexpected '%.20s'; a label that holds ( ) , : or ; must be quoted", in->at);
}

ab_status ab_read_newick(ab_draft *draft, const char *text, ab_place start) {
  scanner in = {.at = text + start.offset, .line = start.line};
  ab_text token = {.pool = draft->pool};
  const char *asked = draft->options->weight;
  if (asked && strcmp(asked, "none") && strcmp(asked, "length"))
    return AB_REFUSE(draft, 0, "in a Newick file --weight is 'length' or 'none'");
  draft->root = 0;
  draft->weights_on_edges = true;
  int v = 0;
  AB_TRY(open_vertex(draft, AB_NONE, in.line, &v));
  for (bool fresh = true;; advance(&in)) {
    skip_gaps(&in);
    if (fresh && *in.at == '(') {
      AB_TRY(open_vertex(draft, v, in.line, &v));
      continue;
    }
    AB_TRY(read_label_and_length(draft, &in, &token, v));
    if (!v && (!*in.at || *in.at == ';'))
      break;
    if (!v || (*in.at != ',' && *in.at != ')'))
      return refuse_character(draft, &in, v);
    v = draft->edges.at[v - 1].from;
    fresh = *in.at == ',';
    if (fresh)
      AB_TRY(open_vertex(draft, v, in.line, &v));
  }
  if (!*in.at)
    ab_draft_note(draft, in.line, "the tree does not end with ';'");
  return AB_OK;
}
