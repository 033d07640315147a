/* One tree in Newick or NHX, alone or in a NEXUS file. Annotations are comments here. */
#include "formats/readers.h"

#include "formats/newick/scanner.h"

#include <string.h>

#define DIGITS "0123456789"

typedef struct {
  ab_draft *draft;
  const ab_tree_index *index;
  ab_tree_place place;
  ab_scanner in;
  ab_text token, key;
  ab_intern hybrids;
  ab_intern taxa; /* the tokens that were translated */
  bool told_untranslated;
} reader;

/* Vertex v > 0 is the lower end of edge v - 1. */
static ab_status open_vertex(ab_draft *draft, int parent, int line, int *v) {
  AB_TRY(ab_draft_add_vertex(draft, line, v));
  return parent == AB_NONE ? AB_OK : ab_draft_add_edge(draft, parent, *v, line);
}

/* Extended Newick writes a vertex with several parents once for each, with a tag such as #H1. */
static ab_status refuse_hybrid(reader *r) {
  const char *tag = r->in.quoted ? NULL : strrchr(ab_text_string(&r->token), '#');
  if (!tag)
    return AB_OK;
  const char *number = tag + (tag[1] == 'H' || tag[1] == 'R' ? 2 : strncmp(tag, "#LGT", 4) ? 0 : 4);
  if (!*number || number[strspn(number, DIGITS)])
    return AB_OK;
  const int known = ab_intern_count(&r->hybrids);
  const int id = ab_intern_add(&r->hybrids, tag, strlen(tag));
  const char *length = r->in.at + (*r->in.at == ':');
  if (id >= 0 && (id < known || length[strcspn(length, "(),:;")] == ':'))
    return AB_REFUSE(r->draft, r->in.line,
                     "a phylogenetic network, not a tree: '%.40s' has more than one parent", tag);
  return id < 0 ? AB_NO_MEMORY : AB_OK;
}

/* A number on an inner vertex is its support, and stands for no taxon. */
static ab_status translate(reader *r, bool leaf, const char **label) {
  const bool numeric = **label && !(*label)[strspn(*label, DIGITS ".")];
  if (!r->place.taxa || (numeric && !leaf))
    return AB_OK;
  int id = ab_index_find(r->index, r->place.table, *label, &r->key);
  id = id == AB_NONE ? ab_index_find(r->index, r->place.taxa, *label, &r->key) : id;
  if (id == AB_NONE) {
    if (numeric && !r->told_untranslated)
      ab_draft_note(r->draft, r->in.line, "no taxon has the number %.40s, so that is its name",
                    *label);
    r->told_untranslated |= numeric;
    return AB_OK;
  }
  const int known = ab_intern_count(&r->taxa);
  const int place = ab_intern_add(&r->taxa, &id, sizeof id);
  /* A repeat keeps its token, which spares a copy of a long name for each. */
  if (place == known)
    *label = r->index->meaning.at[id];
  return place < 0 ? AB_NO_MEMORY : AB_OK;
}

/* In "a:0,25)" the 25 is either a fraction or a leaf with no length. */
static ab_status take_decimal_comma(reader *r) {
  const char *asked = r->draft->options->decimal;
  const char *whole = ab_text_string(&r->token);
  const char *at = r->in.at;
  whole += *whole == '-';
  if (*at != ',' || !*whole || whole[strspn(whole, DIGITS)] || !strspn(at + 1, DIGITS))
    return AB_OK;
  size_t length = 1 + strspn(at + 1, DIGITS);
  if (at[length] == 'e' || at[length] == 'E')
    length += 1 + strspn(at + length + 1, "+-" DIGITS);
  if (!strchr(",);", at[length + strspn(at + length, " \t\n")]) ||
      (asked && !strcmp(asked, "point")))
    return AB_OK;
  if (!asked)
    return AB_REFUSE(r->draft, r->in.line,
                     "'%.20s%.*s' looks like a length with a decimal comma; give --decimal comma, "
                     "or --decimal point if it is a length and a leaf",
                     ab_text_string(&r->token), (int)AB_MIN(length, 20), at);
  ab_text_char(&r->token, '.');
  ab_text_bytes(&r->token, at + 1, length - 1);
  r->in.at += length;
  ab_scan_gaps(&r->in);
  return AB_OK;
}

static ab_status read_label_and_length(reader *r, int v, bool leaf) {
  ab_draft *draft = r->draft;
  ab_draft_weight *weight = v ? &draft->edges.at[v - 1].weight : &draft->vertices.at[0].weight;
  ab_scan_label(&r->in, &r->token);
  weight->line = r->in.line;
  const char *label = ab_text_string(&r->token);
  AB_TRY(ab_text_status(&r->token));
  AB_TRY(refuse_hybrid(r));
  AB_TRY(translate(r, leaf, &label));
  AB_TRY(ab_draft_label(draft, v, label));
  if (*r->in.at != ':')
    return AB_OK;
  ab_scan_advance(&r->in);
  ab_scan_label(&r->in, &r->token);
  AB_TRY(take_decimal_comma(r));
  AB_TRY(ab_text_status(&r->token));
  AB_TRY(ab_draft_parse_weight(draft, ab_text_string(&r->token), weight->line, weight));
  draft->weighted |= weight->present && v;
  return AB_OK;
}

static ab_status refuse_character(const ab_draft *draft, const ab_scanner *in, int v) {
  if (!*in->at || *in->at == ';')
    return AB_REFUSE(draft, in->line, "the tree ends with a '(' still open");
  if (!v && (*in->at == ')' || *in->at == ','))
    return AB_REFUSE(draft, in->line, "a '%c' outside all parentheses", *in->at);
  return AB_REFUSE(draft, in->line,
                   "unexpected '%.20s'; a label that holds ( ) , : or ; must be quoted", in->at);
}

static ab_status read_vertices(reader *r) {
  ab_draft *draft = r->draft;
  ab_scanner *in = &r->in;
  int v = 0;
  AB_TRY(open_vertex(draft, AB_NONE, in->line, &v));
  for (bool fresh = true;; ab_scan_advance(in)) {
    ab_scan_gaps(in);
    if (fresh && *in->at == '(') {
      AB_TRY(open_vertex(draft, v, in->line, &v));
      continue;
    }
    AB_TRY(read_label_and_length(r, v, fresh));
    if (!v && (!*in->at || *in->at == ';'))
      return AB_OK;
    if (!v || (*in->at != ',' && *in->at != ')'))
      return refuse_character(draft, in, v);
    v = draft->edges.at[v - 1].from;
    fresh = *in->at == ',';
    if (fresh)
      AB_TRY(open_vertex(draft, v, in->line, &v));
  }
}

ab_status ab_read_newick(ab_draft *draft, const char *text, const ab_tree_index *index, int tree) {
  const ab_read_options *options = draft->options;
  const ab_tree_place place = index->trees.at[tree];
  const ab_text empty = {.pool = draft->pool};
  reader r = {.draft = draft,
              .index = index,
              .place = place,
              .in = {.at = text + place.offset, .line = place.line},
              .token = empty,
              .key = empty,
              .hybrids.keys = empty,
              .taxa.keys = empty};
  if (ab_names_weights(options) && strcmp(options->weight, "length"))
    return AB_REFUSE(draft, 0, "in a Newick tree --weight is 'length' or 'none'");
  draft->root = 0;
  draft->weights_on_edges = true;
  draft->used |= AB_USES_DECIMAL;
  AB_TRY(read_vertices(&r));
  if (!*r.in.at)
    ab_draft_note(draft, r.in.line, "the tree does not end with ';'");
  if (!draft->weighted &&
      (ab_names_weights(options) || (!options->weight && draft->vertices.at[0].weight.present)))
    ab_draft_note(draft, place.line, "no branch has a length, so every weight is 1");
  AB_EXTEND(draft->account.structure, "tree %d of %d", tree + 1, index->trees.count);
  if (place.name)
    AB_EXTEND(draft->account.structure, ", '%.60s'", place.name);
  if (place.table)
    AB_EXTEND(draft->account.structure, ", names from its translate table");
  AB_EXTEND(draft->account.weights, "the branch lengths");
  return AB_OK;
}
