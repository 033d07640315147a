/* Finds the table in a text: its delimiter, its header, its rows and its columns. */
#ifndef AB_CORE_FORMATS_TABLE_LAYOUT_H
#define AB_CORE_FORMATS_TABLE_LAYOUT_H

#include "core/formats/table/columns.h"

typedef struct {
  ab_cells cells; /* without comments */
  ab_columns columns;
  char delimiter;
  bool has_header;
  int first_row; /* of data */
  int width;
} ab_layout;

ab_status ab_layout_find(const ab_draft *draft, const char *text, ab_layout *layout);

#endif
