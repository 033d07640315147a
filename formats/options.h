/* How to read a tree file. Zero means "work it out from the contents". */
#ifndef AB_FORMATS_OPTIONS_H
#define AB_FORMATS_OPTIONS_H

#include "core/instance.h"

#include <string.h>

typedef struct {
  const char *format; /* table, edges, newick, nexus, swc, pace, graphml or json */
  const char *layout; /* describes the file, in place of a format */
  /* A solver's layout. A file that fits it is read by it, and keeps its text for that solver. */
  const char *solver_layout;
  const char *model;    /* vertex, edge or treedepth */
  const char *encoding; /* any name that iconv knows */
  const char *root;
  const char *weight; /* a column or attribute; "none" for unit weights */
  const char *node, *parent;
  const char *children, *under; /* keys in JSON */
  const char *delimiter;        /* comma, semicolon, tab, bar or space */
  const char *header;           /* yes or no */
  const char *decimal;          /* point or comma */
  const char *missing_weight, *negative_weight;
  bool verbatim; /* this program wrote it, so a carriage return is part of a name */
  int64_t skip;  /* lines above the tree */
} ab_read_options;

/* The options that only some files have a use for. */
enum {
  AB_USES_NODE = 1,
  AB_USES_PARENT = 2,
  AB_USES_CHILDREN = 4,
  AB_USES_UNDER = 8,
  AB_USES_DELIMITER = 16,
  AB_USES_HEADER = 32,
  AB_USES_DECIMAL = 64,
  AB_USES_STAND_INS = 128 /* for missing and negative weights */
};

/* Whether --weight names a column or an attribute. */
static inline bool ab_names_weights(const ab_read_options *options) {
  return options->weight && strcmp(options->weight, "none");
}

static inline bool ab_ignores_weights(const ab_read_options *options) {
  return options->weight && !strcmp(options->weight, "none");
}

#endif
