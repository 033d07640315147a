/* Finds the table in a text: its delimiter, its header, its rows and its columns. */
#ifndef AB_FORMATS_TABLE_LAYOUT_H
#define AB_FORMATS_TABLE_LAYOUT_H

#include "formats/table/links.h"
#include "formats/table/pairings.h"

/* Must not move, since the sheet points at the cells. */
typedef struct {
  ab_cells cells; /* without comments */
  ab_sheet sheet;
  ab_pairings pairings;
  char delimiter;
  const char *delimiter_name;
  int width;
  int weight;     /* the column; under a header, a first guess */
  int dictionary; /* the column of networkx's dictionaries, or AB_NONE */
} ab_layout;

ab_status ab_layout_find(ab_draft *draft, const char *text, ab_layout *layout);

#endif
