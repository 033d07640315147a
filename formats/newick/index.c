#include "formats/newick/index.h"

#include "formats/newick/scanner.h"
#include "formats/readers.h"

#include <string.h>

/* PHYLIP and PAML put the number of trees, or of taxa and trees, on a line above. */
static bool skip_counts(ab_scanner *in) {
  ab_scanner after = *in;
  after.at += strspn(after.at, "0123456789 \t");
  if (after.at == in->at || *after.at != '\n')
    return false;
  ab_scan_gaps(&after);
  if (*after.at != '(')
    return false;
  *in = after;
  return true;
}

/* "(old) mill,weir,1" is a row: its parentheses close, more follows, and no ';' ends the file. */
static bool begins_with_row(const char *text) {
  int64_t depth = 0;
  bool parted = false;
  bool separated = false;
  const char *at = text;
  for (; *at && *at != '\n' && depth >= 0; at++) {
    depth += (*at == '(' || *at == '[') - (*at == ')' || *at == ']');
    parted |= !depth && strchr(" ;|", *at) && !strchr("\n", at[1 + strspn(at + 1, " \t")]);
    separated |= !depth && (*at == ',' || *at == '\t') && !strchr("\n", at[1]);
  }
  const char *end = text + ab_trimmed_length(text, strlen(text));
  const char *close = memchr(text, ')', (size_t)(at - text));
  const bool branches = close && memchr(text, ',', (size_t)(close - text));
  return !depth && end[-1] != ';' && (separated || (parted && end > at)) &&
         (!branches || !memchr(text, ';', (size_t)(end - text)));
}

bool ab_looks_like_newick(const char *text) {
  ab_scanner in = {.at = text};
  ab_scan_gaps(&in);
  skip_counts(&in);
  if (*in.at == '(')
    return !begins_with_row(in.at);
  const char *end = in.at + strcspn(in.at, ",; \t\n");
  return end > in.at && *end == ';' && !end[1 + strspn(end + 1, " \t\n")];
}

ab_status ab_index_newick(const ab_draft *draft, const char *text, ab_tree_index *index) {
  ab_scanner in = {.at = text, .line = 1};
  ab_text token = {.pool = draft->pool};
  ab_scan_gaps(&in);
  const int first_line = in.line;
  if (skip_counts(&in))
    ab_draft_note(draft, first_line, "read as a line of counts");
  for (; *in.at; ab_scan_gaps(&in)) {
    const ab_tree_place start = {.offset = (size_t)(in.at - text), .line = in.line};
    const bool structured = ab_scan_tree(&in, &token);
    if (in.unclosed_line && index->trees.count && !strchr(text + start.offset, ';')) {
      ab_draft_note(draft, start.line, "the last tree is cut off, and is not read");
      return AB_OK;
    }
    if (!structured && index->trees.count && token.length)
      ab_draft_note(draft, start.line, "ignored '%.40s' after the tree", ab_text_string(&token));
    else if ((structured || !index->trees.count) && !AB_PUSH(draft->pool, index->trees, start))
      return AB_NO_MEMORY;
  }
  AB_TRY(ab_scan_require_closed(draft, &in));
  if (!index->trees.count)
    return AB_REFUSE(draft, 1, "empty: the file holds no tree");
  return ab_text_status(&token);
}

int ab_index_find(const ab_tree_index *index, int table, const char *token, ab_text *key) {
  ab_text_clear(key);
  ab_text_bytes(key, (const char *)&table, sizeof table);
  ab_text_add(key, token);
  return ab_intern_find(&index->tokens, ab_text_string(key), key->length);
}
