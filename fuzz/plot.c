#include "fuzz/plot.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

static const char *next_cell(const char *at) {
  at += strcspn(at, ",\n");
  return *at == ',' ? at + 1 + strspn(at + 1, " ") : NULL;
}

static bool is_named(const char *cell, const char *name) {
  return strcspn(cell, ", \n") == strlen(name) && !strncmp(cell, name, strlen(name));
}

int64_t ab_plot_figure(const char *text, const char *name) {
  const char *header = NULL;
  const char *row = NULL;
  for (const char *line = text; strchr(line, '\n'); line = strchr(line, '\n') + 1)
    if (*line == '#')
      header = line + strspn(line, "# ");
    else
      row = line;
  while (header && row && !is_named(header, name)) {
    header = next_cell(header);
    row = next_cell(row);
  }
  return header && row ? strtoll(row, NULL, 10) : 0;
}
