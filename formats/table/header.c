#include "formats/table/header.h"

#include <string.h>

enum { TITLE_ROWS = 100 };

int ab_usual_width(const ab_cells *cells, int first, int *votes) {
  const int end = AB_MIN(cells->rows.count, first + AB_SAMPLE_ROWS);
  int width = 0;
  *votes = 0;
  for (int row = first; row < end; row++) {
    const int count = cells->rows.at[row].count;
    int alike = 0;
    for (int other = row; other < end && count >= 2 && count != width; other++)
      alike += cells->rows.at[other].count == count && !cells->rows.at[other].hashed;
    if (alike > *votes) {
      *votes = alike;
      width = count;
    }
  }
  return width;
}

bool ab_row_stands_apart(const ab_cells *cells, int row) {
  bool has_company = false;
  for (int other = 0; other < cells->rows.count; other++) {
    if (other == row || cells->rows.at[other].hashed)
      continue;
    has_company = true;
    for (int i = 0; i < 4; i++)
      if (ab_cell(cells, row, i / 2)[0] &&
          !strcmp(ab_cell(cells, row, i / 2), ab_cell(cells, other, i % 2)))
        return false;
  }
  return has_company;
}

static bool says(const ab_read_options *options, const char *answer) {
  return options->header && !strcmp(options->header, answer);
}

/* Columns that are both given by number tell nothing about a row, so it takes --header yes. */
static ab_certainty rate_row(const ab_read_options *options, const ab_cells *cells, int row,
                             ab_pairings *pairings) {
  if (says(options, "no") || (!says(options, "yes") && ab_column_number(options->node) != AB_NONE &&
                              ab_column_number(options->parent) != AB_NONE))
    return AB_UNRELATED;
  ab_pairings_find(options->node, options->parent, cells, row, pairings);
  return pairings->count ? pairings->at[0].match.certainty : AB_UNRELATED;
}

static bool holds_a_number(const ab_cells *cells, int row) {
  for (int column = 0; column < cells->rows.at[row].count; column++)
    if (ab_spelling_is_number(ab_cell(cells, row, column)))
      return true;
  return false;
}

int ab_find_sure_header(const ab_read_options *options, const ab_cells *cells,
                        ab_pairings *pairings) {
  for (int row = 0; row < AB_MIN(cells->rows.count, TITLE_ROWS); row++)
    if (!cells->rows.at[row].hashed && rate_row(options, cells, row, pairings) == AB_SURE)
      return row;
  return AB_NONE;
}

static int find_likely_header(const ab_read_options *options, const ab_cells *cells,
                              ab_pairings *pairings) {
  enum { ROWS_ABOVE = 10 };
  for (int row = 0, tried = 0; row < cells->rows.count && tried <= ROWS_ABOVE; row++) {
    if (cells->rows.at[row].hashed)
      continue;
    if (rate_row(options, cells, row, pairings) != AB_UNRELATED && !holds_a_number(cells, row) &&
        ((!tried && says(options, "yes")) ||
         (cells->rows.count == 1 && cells->rows.at[row].count > 3) ||
         ab_row_stands_apart(cells, row)))
      return row;
    tried++;
  }
  return AB_NONE;
}

/* A header may be written as a comment, as in "# source target weight". */
static int find_hashed_header(const ab_read_options *options, ab_cells *cells, char delimiter,
                              ab_pairings *pairings) {
  int row = 0;
  while (row < cells->rows.count && cells->rows.at[row].hashed)
    row++;
  if (row-- == 0 || options->header)
    return AB_NONE;
  ab_cell_row *header = &cells->rows.at[row];
  const ab_cell_row original = *header;
  if (!strcmp(ab_cell(cells, row, 0), "#") && delimiter == ' ') {
    header->first++;
    header->count--;
  }
  int votes = 0;
  const ab_certainty needed =
      options->node || options->parent || header->count > 3 ? AB_LIKELY : AB_SURE;
  if (header->count == ab_usual_width(cells, row + 1, &votes) &&
      rate_row(options, cells, row, pairings) <= needed)
    return row;
  *header = original;
  return AB_NONE;
}

/* In "node1 node2 / node2 node3" the first line reads like a header, and is an edge. */
static ab_status doubt_ends(const ab_draft *draft, const ab_cells *cells, int *header) {
  const ab_read_options *options = draft->options;
  const int width = cells->rows.at[*header].count;
  if (options->header || options->node || options->parent || width > 3 || cells->rows.count < 2 ||
      (width == 3 && !holds_a_number(cells, *header)) || ab_row_stands_apart(cells, *header))
    return AB_OK;
  bool recurs[2] = {false, false};
  for (int row = *header + 1; row < cells->rows.count; row++)
    for (int i = 0; i < 4; i++)
      recurs[i / 2] |= !strcmp(ab_cell(cells, *header, i / 2), ab_cell(cells, row, i % 2));
  if (width == 2 && !*header && recurs[0] && recurs[1])
    ab_draft_note(draft, cells->rows.at[*header].line,
                  "read as a header, though its names are vertices too");
  else if (width == 2 && !*header)
    return AB_REFUSE(draft, cells->rows.at[*header].line,
                     "this could be the header or an edge; give --header yes or --header no");
  else
    *header = AB_NONE;
  return AB_OK;
}

ab_status ab_find_header(const ab_draft *draft, ab_cells *cells, char delimiter,
                         ab_pairings *pairings, int *header) {
  const ab_read_options *options = draft->options;
  if (options->header && !says(options, "yes") && !says(options, "no"))
    return AB_REFUSE(draft, 0, "--header must be yes or no");
  *header = ab_find_sure_header(options, cells, pairings);
  if (*header != AB_NONE)
    return pairings->at[0].kind == AB_PAIR_ENDS ? doubt_ends(draft, cells, header) : AB_OK;
  *header = find_hashed_header(options, cells, delimiter, pairings);
  if (*header == AB_NONE)
    *header = find_likely_header(options, cells, pairings);
  if (*header == AB_NONE && cells->rows.count == 1 && !options->header &&
      rate_row(options, cells, 0, pairings) == AB_LIKELY)
    ab_draft_note(draft, cells->rows.at[0].line, "read as a row, though it looks like a header");
  return AB_OK;
}
