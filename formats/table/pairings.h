/* The pairs of columns that a header offers for the two vertices of a row. */
#ifndef AB_FORMATS_TABLE_PAIRINGS_H
#define AB_FORMATS_TABLE_PAIRINGS_H

#include "formats/text/cells.h"
#include "formats/vocabulary.h"

typedef enum {
  AB_PAIR_PARENTS,  /* id and parent */
  AB_PAIR_CHILDREN, /* child and parent: an edge list unless some row is a root */
  AB_PAIR_ENDS,     /* source and target */
  AB_PAIR_ASKED,    /* other names, given by flags */
  AB_PAIR_PLACES    /* there is no header */
} ab_pair_kind;

typedef struct {
  int node, parent; /* of an edge, the lower and the upper end */
  ab_pair_kind kind;
  ab_match match;
} ab_pairing;

enum { AB_PAIRING_LIMIT = 16 };

/* Best first. */
typedef struct {
  ab_pairing at[AB_PAIRING_LIMIT];
  int count;
} ab_pairings;

/* `node` and `parent` are the flags, or NULL. */
void ab_pairings_find(const char *node, const char *parent, const ab_cells *cells, int row,
                      ab_pairings *found);

/* The column that a flag gives by number, from 1, or AB_NONE. */
int ab_column_number(const char *flag);

/* The same, or the first one with that name in the header `row`. */
int ab_column_asked(const ab_cells *cells, int row, const char *flag);

#endif
