/* What the names of columns, keys and attributes mean, in every format. Case and punctuation do not
 * matter. */
#ifndef AB_FORMATS_VOCABULARY_H
#define AB_FORMATS_VOCABULARY_H

#include "core/status.h"

enum { AB_WORD_SIZE = 64 };

/* A sure name makes a header by itself. A likely one could also be the name of a vertex. A doubtful
 * one is tried only for want of any other. */
typedef enum { AB_SURE, AB_LIKELY, AB_DOUBTFUL, AB_UNRELATED } ab_certainty;

typedef struct {
  ab_certainty certainty;
  int rank; /* less is better */
} ab_match;

/* One end of an edge, as in from_bus or Bus2. */
typedef struct {
  int family, side, rank; /* among the sure pairs; the family is 0 if it is in none */
  char mark;              /* the upper end's is one less than the lower's; 0 if it has none */
  char stem[AB_WORD_SIZE];
} ab_end_word;

typedef struct {
  ab_match id, parent;
  ab_end_word end;
} ab_word;

ab_word ab_word_of(const char *name);

/* Whether these name the upper and the lower end of an edge. */
ab_match ab_match_ends(const ab_word *upper, const ab_word *lower);

/* Whether it names vertices in some way, and so holds no weights. */
bool ab_names_vertices(const char *name);

/* 0 for "weight" and 1 for "cost", else -1. */
int ab_weight_rank(const char *name);

/* Whether it has a word such as cost, length or time in it. */
bool ab_suggests_weight(const char *name);

/* Whether a value is one of the usual ways to say "nothing": empty, -, NA, null and the like. */
bool ab_is_blank(const char *value);

/* The same, and the numbers that stand for the parent of a root. */
bool ab_means_no_parent(const char *value);

#endif
