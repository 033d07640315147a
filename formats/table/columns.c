/* Which column of a table holds the weights. */
#include "formats/table/choice.h"

#include <strings.h>

static int width(const ab_sheet *sheet) {
  return sheet->cells->rows.at[sheet->header].count;
}

/* Only the cells that a row has are looked at, since a header may be far wider than the rows. */
static bool *find_numbers(const ab_draft *draft, const ab_sheet *sheet, ab_links links, int taken) {
  const ab_cells *cells = sheet->cells;
  bool *numeric = AB_NEW(draft->pool, bool, width(sheet));
  for (int row = sheet->first_row; row < cells->rows.count && numeric; row++)
    for (int column = 0; column < AB_MIN(cells->rows.at[row].count, width(sheet)); column++)
      if (!numeric[column] && column != links.node && column != links.parent && column != taken)
        numeric[column] = ab_spelling_is_number(ab_cell(cells, row, column));
  return numeric;
}

/* The first column after `after` that could hold the weights, by its name or by its contents. */
static int next_candidate(const ab_sheet *sheet, ab_links links, const bool *numeric, bool by_name,
                          int after) {
  for (int column = after + 1; column < width(sheet); column++) {
    const char *name = ab_title(sheet, column);
    if (column != links.node && column != links.parent && name[0] &&
        (!numeric || numeric[column]) &&
        (by_name ? ab_suggests_weight(name) : !ab_names_vertices(name)))
      return column;
  }
  return AB_NONE;
}

static ab_status take_named(const ab_draft *draft, const ab_sheet *sheet, int *column) {
  const char *asked = draft->options->weight;
  *column = ab_column_asked(sheet->cells, sheet->header, asked ? asked : "weight");
  if (asked && (*column == AB_NONE || *column >= width(sheet)))
    return AB_REFUSE(draft, ab_header_line(sheet),
                     "the header has no column '%.80s', which --weight names", asked);
  const char *chosen = ab_title(sheet, *column);
  for (int other = *column + 1; chosen[0] && other < width(sheet); other++)
    if (ab_column_number(asked) == AB_NONE && !strcasecmp(ab_title(sheet, other), chosen))
      return AB_REFUSE(draft, ab_header_line(sheet),
                       "two columns are called '%.80s'; give --weight %d or %d", chosen,
                       *column + 1, other + 1);
  return AB_OK;
}

static ab_status take_only(const ab_draft *draft, const ab_sheet *sheet, ab_links links,
                           const bool *numeric, int *column) {
  *column = next_candidate(sheet, links, numeric, !numeric, AB_NONE);
  const int second =
      *column == AB_NONE ? AB_NONE : next_candidate(sheet, links, numeric, !numeric, *column);
  if (second != AB_NONE)
    return AB_REFUSE(draft, ab_header_line(sheet),
                     "both '%.40s' and '%.40s' could hold the weights; choose with --weight "
                     "COLUMN, or --weight none",
                     ab_title(sheet, *column), ab_title(sheet, second));
  return AB_OK;
}

ab_status ab_choose_weight_column(const ab_draft *draft, const ab_sheet *sheet, ab_links links,
                                  int *column) {
  *column = AB_NONE;
  if (ab_ignores_weights(draft->options))
    return AB_OK;
  AB_TRY(take_named(draft, sheet, column));
  if (draft->options->weight || (*column != AB_NONE && width(sheet) <= 3))
    return AB_OK;
  const bool plain = *column != AB_NONE;
  if (!plain)
    AB_TRY(take_only(draft, sheet, links, NULL, column));
  const bool *numeric = find_numbers(draft, sheet, links, *column);
  if (!numeric)
    return AB_NO_MEMORY;
  const int rival = next_candidate(sheet, links, numeric, plain, AB_NONE);
  if (rival == AB_NONE)
    return AB_OK;
  if (*column != AB_NONE) {
    ab_draft_note(draft, ab_header_line(sheet),
                  "the weights are from '%.40s', but '%.40s' holds numbers too; see --weight",
                  ab_title(sheet, *column), ab_title(sheet, rival));
    return AB_OK;
  }
  AB_TRY(take_only(draft, sheet, links, numeric, column));
  ab_draft_note(draft, ab_header_line(sheet),
                "the weights are taken from the column '%.80s'; see --weight",
                ab_title(sheet, *column));
  return AB_OK;
}
