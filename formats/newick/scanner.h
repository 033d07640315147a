/* The tokens that Newick and NEXUS share: words, quoted words and [comments]. */
#ifndef AB_FORMATS_NEWICK_SCANNER_H
#define AB_FORMATS_NEWICK_SCANNER_H

#include "formats/draft.h"

typedef struct {
  const char *at;
  int line;
  int unclosed_line; /* of a comment or quote that runs to the end */
  bool quoted;       /* the last token was */
} ab_scanner;

static inline void ab_scan_advance(ab_scanner *in) {
  in->line += *in->at++ == '\n';
}

/* Moves past blanks and comments. */
void ab_scan_gaps(ab_scanner *in);

/* A label or a length of Newick, up to one of ( ) , : ; */
void ab_scan_label(ab_scanner *in, ab_text *token);

/* A word of NEXUS, up to a blank or one of , = ; or a quote after punctuation. */
void ab_scan_word(ab_scanner *in, ab_text *token);

/* Moves past the next ';' of a tree. False if it had only one token, which is then in `token`. */
bool ab_scan_tree(ab_scanner *in, ab_text *token);

ab_status ab_scan_require_closed(const ab_draft *draft, const ab_scanner *in);

#endif
