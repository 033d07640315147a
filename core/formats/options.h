/* How to read a tree file. Zero means "work it out from the contents". */
#ifndef AB_CORE_FORMATS_OPTIONS_H
#define AB_CORE_FORMATS_OPTIONS_H

#include "core/instance.h"

typedef struct {
  const char *format;   /* table, edges, newick, pace, graphml or json */
  const char *model;    /* vertex, edge or treedepth */
  const char *encoding; /* any name that iconv knows */
  const char *root;
  const char *weight; /* a column or attribute; "none" for unit weights */
  const char *node, *parent;
  const char *delimiter; /* comma, semicolon, tab, bar or space */
  const char *header;    /* yes or no */
  const char *decimal;   /* point or comma */
  const char *missing_weight, *negative_weight;
  bool verbatim; /* this program wrote it, so a carriage return is part of a name */
  int64_t skip;  /* lines above the table */
} ab_read_options;

#endif
