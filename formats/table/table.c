/* Parent tables and edge lists. */
#include "formats/readers.h"

#include "formats/attributes.h"
#include "formats/table/choice.h"
#include "formats/table/layout.h"

#include <string.h>
#include <strings.h>

static ab_status read_column(ab_draft *draft, const ab_layout *layout, bool edges) {
  const ab_cells *cells = &layout->cells;
  const ab_sheet *sheet = &layout->sheet;
  char mark = '.';
  AB_TRY(ab_spelling_decimal_mark(draft, cells, sheet->first_row, layout->weight, layout->delimiter,
                                  &mark));
  draft->used |= AB_USES_DECIMAL;
  draft->weights_on_edges = edges;
  for (int row = sheet->first_row, i = 0; row < cells->rows.count; row++, i++) {
    const int column = layout->weight - (!edges && ab_row_is_shifted(draft, sheet, row));
    ab_draft_weight *weight = edges ? &draft->edges.at[i].weight : &draft->vertices.at[i].weight;
    AB_TRY(ab_spelling_read(draft, ab_cell(cells, row, column), mark, cells->rows.at[row].line,
                            weight));
    draft->weighted |= weight->present || sheet->header != AB_NONE || draft->options->weight;
  }
  if (sheet->header == AB_NONE)
    AB_EXTEND(draft->account.weights, "column %d", layout->weight + 1);
  else
    AB_EXTEND(draft->account.weights, "'%.80s'", ab_cell(cells, sheet->header, layout->weight));
  return AB_OK;
}

static ab_status read_dictionaries(ab_draft *draft, const ab_layout *layout, bool edges) {
  const ab_cells *cells = &layout->cells;
  ab_attributes attributes = ab_attributes_of(draft);
  if (ab_column_number(attributes.asked) != AB_NONE)
    attributes.asked = NULL;
  for (int row = layout->sheet.first_row, i = 0; row < cells->rows.count; row++, i++)
    AB_TRY(ab_dictionary_read(
        &attributes, ab_cell(cells, row, layout->dictionary),
        (ab_attribute){edges ? AB_OF_EDGE : AB_OF_VERTEX, i, .line = cells->rows.at[row].line}));
  return ab_attributes_settle(&attributes);
}

static ab_status read_weights(ab_draft *draft, ab_layout *layout, ab_links links) {
  const ab_sheet *sheet = &layout->sheet;
  const char *asked = draft->options->weight;
  const bool by_key = layout->dictionary != AB_NONE && sheet->header != AB_NONE && asked &&
                      ab_column_asked(sheet->cells, sheet->header, asked) == AB_NONE;
  if (by_key)
    layout->weight = AB_NONE;
  else if (sheet->header != AB_NONE)
    AB_TRY(ab_choose_weight_column(draft, sheet, links, &layout->weight));
  else if (sheet->is_wide && !asked && layout->dictionary == AB_NONE)
    return AB_REFUSE(
        draft, sheet->cells->rows.at[sheet->first_row].line,
        "%d columns and no header; give the weights' column with --weight NUMBER, or --weight none",
        layout->width);
  if (layout->weight != AB_NONE)
    return read_column(draft, layout, links.edges);
  return layout->dictionary == AB_NONE ? AB_OK : read_dictionaries(draft, layout, links.edges);
}

static ab_status require_whole_rows(const ab_draft *draft, const ab_layout *layout) {
  const ab_cells *cells = &layout->cells;
  const int first = layout->sheet.first_row;
  for (int column = 0; column < 2 && layout->sheet.header == AB_NONE; column++)
    if (strstr(ab_cell(cells, first, column), "{'") && strstr(ab_cell(cells, first, column), "':"))
      return AB_REFUSE(draft, cells->rows.at[first].line,
                       "a dictionary such as {'weight': 3} must come whole, after the two names, "
                       "at the end of its line");
  for (int row = first; row < cells->rows.count; row++)
    if (cells->rows.at[row].count > layout->width)
      return AB_REFUSE(
          draft, cells->rows.at[row].line,
          "%d fields where the table has %d; quote a name or a number that holds the delimiter%s",
          cells->rows.at[row].count, layout->width,
          row == first && cells->rows.at[row].count == layout->width + 1
              ? ", or if the rows begin with R's row names, give those a title too"
              : "");
  return AB_OK;
}

static void note_total(const ab_draft *draft, const ab_layout *layout, ab_links links) {
  const int last = layout->cells.rows.count - 1;
  const char *label = ab_cell(&layout->cells, last, 0);
  if (links.node && links.parent && (!strcasecmp(label, "total") || !strcasecmp(label, "sum")))
    ab_draft_note(draft, layout->cells.rows.at[last].line,
                  "the row '%s' is read as part of the tree", label);
}

ab_status ab_read_table(ab_draft *draft, const char *text) {
  ab_layout layout;
  ab_links links;
  draft->used |= AB_USES_NODE | AB_USES_PARENT | AB_USES_DELIMITER | AB_USES_HEADER;
  AB_TRY(ab_layout_find(draft, text, &layout));
  const ab_cell_row *rows = layout.cells.rows.at;
  if (layout.sheet.first_row >= layout.cells.rows.count)
    return AB_OK;
  AB_TRY(require_whole_rows(draft, &layout));
  AB_TRY(ab_links_choose(draft, &layout.sheet, &layout.pairings, &links));
  AB_TRY(read_weights(draft, &layout, links));
  note_total(draft, &layout, links);
  draft->account.format = links.edges ? "edges" : "table";
  AB_EXTEND(draft->account.structure, ", delimiter %s", layout.delimiter_name);
  if (layout.sheet.header > 0)
    AB_EXTEND(draft->account.structure, ", header on line %d", rows[layout.sheet.header].line);
  ab_cells_free(&layout.cells);
  return AB_OK;
}
