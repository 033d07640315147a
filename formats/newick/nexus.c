/* NEXUS: the TREES blocks, with their translation tables, and the TAXA blocks that numbers refer
 * to. Every other command is skipped. */
#include "formats/newick/index.h"

#include "formats/newick/scanner.h"
#include "formats/readers.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

typedef enum { NO_BLOCK, TAXA_BLOCK, TREES_BLOCK, OTHER_BLOCK } block;

typedef struct {
  const ab_draft *draft;
  const char *text;
  ab_tree_index *index;
  ab_scanner in;
  ab_text word, token, key;
  block open;
  int tables, taxa_blocks;
  int table, taxa;     /* those in force */
  ab_intern titles;    /* of TAXA blocks */
  ab_ints titled_taxa; /* for each title */
  int network_line;
} reader;

bool ab_looks_like_nexus(const char *text) {
  return !strncasecmp(text + strspn(text, " \t\n"), "#NEXUS", 6);
}

static bool is(const reader *r, const char *word) {
  return !strcasecmp(ab_text_string(&r->word), word);
}

static bool command_goes_on(const reader *r) {
  return *r->in.at && *r->in.at != ';';
}

static void next_word(reader *r) {
  r->in.at += *r->in.at == ',' || *r->in.at == '=';
  ab_scan_word(&r->in, &r->word);
}

/* The first meaning of a token stands, unless `overrides`. */
static ab_status define(reader *r, int table, const char *token, bool overrides) {
  ab_tree_index *index = r->index;
  ab_pool *pool = r->draft->pool;
  const char *meaning = ab_pool_string(pool, ab_text_string(&r->word), r->word.length);
  const int known = ab_index_find(index, table, token, &r->key);
  if (known != AB_NONE && overrides)
    index->meaning.at[known] = meaning;
  if (known == AB_NONE &&
      ab_intern_add(&index->tokens, ab_text_string(&r->key), r->key.length) >= 0)
    (void)AB_PUSH(pool, index->meaning, meaning);
  return ab_text_status(&r->key);
}

/* A taxon is known by its number, unless another has that number for its name. */
static ab_status read_taxa(reader *r) {
  for (int number = 1; command_goes_on(r); number++) {
    next_word(r);
    AB_TRY(define(r, r->taxa, ab_text_string(&r->word), true));
    AB_TRY(define(r, r->taxa, ab_format_units(number, 0).text, false));
  }
  return AB_OK;
}

static ab_status read_translation(reader *r) {
  r->table = ++r->tables;
  while (command_goes_on(r)) {
    const int line = r->in.line;
    ab_scan_word(&r->in, &r->token);
    const char *token = ab_text_string(&r->token);
    ab_scan_word(&r->in, &r->word);
    if (!r->word.length || (command_goes_on(r) && *r->in.at != ','))
      return AB_REFUSE(r->draft, line,
                       "TRANSLATE expects a token, one name and a comma at '%.40s'; a name with "
                       "blanks must be quoted",
                       token);
    if (ab_index_find(r->index, r->table, token, &r->key) != AB_NONE)
      return AB_REFUSE(r->draft, line, "TRANSLATE gives '%.40s' a second meaning", token);
    AB_TRY(define(r, r->table, token, false));
    r->in.at += *r->in.at == ',';
    ab_scan_gaps(&r->in);
  }
  return AB_OK;
}

static ab_status read_tree(reader *r) {
  const int line = r->in.line;
  ab_text name = {.pool = r->draft->pool};
  while (command_goes_on(r) && *r->in.at != '=') {
    next_word(r);
    if (!is(r, "*"))
      ab_text_printf(&name, "%s%s", name.length ? " " : "", ab_text_string(&r->word));
  }
  if (*r->in.at != '=')
    return AB_REFUSE(r->draft, line, "a TREE command has no '='");
  r->in.at++;
  const ab_tree_place place = {.offset = (size_t)(r->in.at - r->text),
                               .line = r->in.line,
                               .table = r->table,
                               .taxa = r->taxa,
                               .name = name.bytes};
  ab_scan_tree(&r->in, &r->token);
  return AB_PUSH(r->draft->pool, r->index->trees, place) ? AB_OK : AB_NO_MEMORY;
}

/* Mesquite gives each TAXA block a TITLE, and a TREES block says LINK Taxa = that title. Case does
 * not matter, and an underscore is a blank. */
static ab_status read_title_or_link(reader *r, int line) {
  const bool link = is(r, "link");
  for (bool found = !link; !found && command_goes_on(r); found = is(r, "taxa"))
    next_word(r);
  next_word(r);
  ab_text_clear(&r->key);
  for (const char *at = ab_text_string(&r->word); *at; at++)
    ab_text_char(&r->key, (char)(*at == '_' ? ' ' : tolower((unsigned char)*at)));
  const int known = ab_intern_count(&r->titles);
  const int id = (link ? ab_intern_find(&r->titles, ab_text_string(&r->key), r->key.length)
                       : ab_intern_add(&r->titles, ab_text_string(&r->key), r->key.length));
  if (link && id == AB_NONE && r->word.length && (known || r->taxa_blocks > 1))
    return AB_REFUSE(r->draft, line, "LINK names '%.40s', which is the title of no TAXA block",
                     r->word.bytes);
  if (link && id != AB_NONE)
    r->taxa = r->titled_taxa.at[id];
  else if (link && r->word.length && r->taxa_blocks)
    ab_draft_note(r->draft, line, "LINK is taken to name the only TAXA block, which has no title");
  else if (id == known)
    (void)AB_PUSH(r->draft->pool, r->titled_taxa, r->taxa);
  return ab_text_status(&r->key);
}

static void begin_block(reader *r) {
  const int line = r->in.line;
  next_word(r);
  r->open = is(r, "taxa") ? TAXA_BLOCK : is(r, "trees") ? TREES_BLOCK : OTHER_BLOCK;
  r->table = 0;
  r->taxa_blocks += r->open == TAXA_BLOCK;
  if (r->open == TAXA_BLOCK)
    r->taxa = ++r->tables;
  if (!r->network_line && (is(r, "network") || is(r, "networks") || is(r, "splits")))
    r->network_line = line;
}

/* Stray words or a lost ';' must not take a tree with them. */
static ab_status skip_command(reader *r, int line) {
  for (bool after_tree = false; command_goes_on(r);) {
    next_word(r);
    if (after_tree && r->open == TREES_BLOCK && ab_text_string(&r->word)[0] == '(' && !r->in.quoted)
      return AB_REFUSE(r->draft, line,
                       "this command runs into the TREE after it: a ';' is missing");
    after_tree |= is(r, "tree") || is(r, "utree");
  }
  r->in.at += *r->in.at == ';';
  return ab_text_status(&r->word);
}

static ab_status read_command(reader *r) {
  const int line = r->in.line;
  ab_scan_word(&r->in, &r->word);
  if ((is(r, "tree") || is(r, "utree")) && r->open == TREES_BLOCK)
    return read_tree(r);
  if (is(r, "begin"))
    begin_block(r);
  else if (is(r, "end") || is(r, "endblock"))
    r->open = NO_BLOCK;
  else if (is(r, "taxlabels") && r->open == TAXA_BLOCK)
    AB_TRY(read_taxa(r));
  else if (is(r, "translate") && r->open == TREES_BLOCK)
    AB_TRY(read_translation(r));
  else if ((is(r, "title") && r->open == TAXA_BLOCK) || (is(r, "link") && r->open == TREES_BLOCK))
    AB_TRY(read_title_or_link(r, line));
  else if (is(r, "tree") && r->open == NO_BLOCK)
    ab_draft_note(r->draft, line, "ignored a tree outside any TREES block");
  return skip_command(r, line);
}

ab_status ab_index_nexus(const ab_draft *draft, const char *text, ab_tree_index *index) {
  const ab_text empty = {.pool = draft->pool};
  reader r = {.draft = draft,
              .text = text,
              .index = index,
              .in = {.at = text, .line = 1},
              .word = empty,
              .token = empty,
              .key = empty,
              .tables = 1,
              .taxa = 1,
              .titles.keys = empty};
  index->tokens.keys = empty;
  ab_scan_gaps(&r.in);
  if (!ab_looks_like_nexus(r.in.at))
    return AB_REFUSE(draft, r.in.line, "a NEXUS file begins with #NEXUS");
  r.in.at += strlen("#NEXUS");
  for (ab_scan_gaps(&r.in); *r.in.at; ab_scan_gaps(&r.in)) {
    const int line = r.in.line;
    const int trees = index->trees.count;
    const bool is_last = !r.in.at[strcspn(r.in.at, ";")];
    const ab_status status = read_command(&r);
    /* A sampler that is still running has written only a part of its last line. */
    if (trees && is_last && r.open == TREES_BLOCK &&
        (status == AB_BAD_INPUT || r.in.unclosed_line)) {
      index->trees.count = trees;
      ab_draft_note(draft, line, "the last tree is cut off, and is not read");
      return AB_OK;
    }
    AB_TRY(ab_scan_require_closed(draft, &r.in));
    AB_TRY(status);
  }
  AB_TRY(ab_scan_require_closed(draft, &r.in));
  if (!index->trees.count && r.network_line)
    return AB_REFUSE(draft, r.network_line, "a phylogenetic network, not a tree");
  if (!index->trees.count)
    return AB_REFUSE(draft, 1, "this NEXUS file has no TREE command in a TREES block");
  if (r.network_line)
    ab_draft_note(draft, r.network_line, "a block of networks or splits is not read");
  return AB_OK;
}
