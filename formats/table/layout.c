#include "formats/table/layout.h"

#include "formats/attributes.h"
#include "formats/table/choice.h"
#include "formats/table/header.h"

#include <string.h>

static bool is_remark(const ab_cells *cells, int row) {
  const char *first = ab_cell(cells, row, 0);
  return cells->rows.at[row].hashed && (!first[1] || first[1] == ' ' || first[1] == '#');
}

static bool has_shape_of_row(const ab_layout *layout, int row) {
  return layout->cells.rows.at[row].count == layout->width &&
         (layout->weight == AB_NONE ||
          ab_spelling_is_number(ab_cell(&layout->cells, row, layout->weight)));
}

/* Between blanks any sentence has the shape of a row, so "# " there is plainly a comment. */
static bool could_be_row(const ab_layout *layout, int row) {
  const int count = layout->cells.rows.at[row].count;
  if (is_remark(&layout->cells, row))
    return layout->delimiter != ' ' && has_shape_of_row(layout, row);
  return layout->delimiter != ' ' && count >= 2 && count < layout->width;
}

/* A line such as "#7,a,3" may be a row or a comment. It is kept only if it has the shape of a row
 * and no blank after its mark. Either way the user is told. */
static void drop_comments(const ab_draft *draft, ab_layout *layout) {
  ab_cells *cells = &layout->cells;
  const int first = layout->sheet.first_row;
  int kept = first;
  bool told[2] = {false, false};
  for (int row = layout->sheet.header + 1; row < cells->rows.count; row++) {
    const ab_cell_row at = cells->rows.at[row];
    const bool stays =
        row >= first && (!at.hashed || (!is_remark(cells, row) && has_shape_of_row(layout, row)));
    if (at.hashed && !told[stays] && (stays || could_be_row(layout, row))) {
      ab_draft_note(draft, at.line,
                    stays ? "read as a row; to make it a comment, put a space after '#'"
                          : "read as a comment; if it is a row, put its first cell in quotes");
      told[stays] = true;
    }
    if (stays)
      cells->rows.at[kept++] = at;
  }
  cells->rows.count = kept;
}

static int find_dictionaries(const ab_layout *layout) {
  const ab_cells *cells = &layout->cells;
  int row = layout->sheet.first_row;
  while (row < cells->rows.count && cells->rows.at[row].hashed)
    row++;
  const char *last = row < cells->rows.count ? ab_cell(cells, row, layout->width - 1) : "";
  return layout->width > 2 && ab_dictionary_find(last) == last ? layout->width - 1 : AB_NONE;
}

static ab_status use_header(const ab_draft *draft, ab_layout *layout) {
  const ab_cells *cells = &layout->cells;
  const int header = layout->sheet.header;
  const ab_pairing best = layout->pairings.at[0];
  layout->sheet.first_row = header + 1;
  layout->width = cells->rows.at[header].count;
  layout->dictionary = find_dictionaries(layout);
  ab_draft quiet = *draft;
  quiet.error = &(ab_error){""};
  quiet.notes = &(ab_text){.pool = draft->pool};
  if (ab_choose_weight_column(&quiet, &layout->sheet,
                              (ab_links){best.node, best.parent, false, false},
                              &layout->weight) == AB_NO_MEMORY)
    return AB_NO_MEMORY;
  for (int row = 0; row < header; row++)
    if (!cells->rows.at[row].hashed && has_shape_of_row(layout, row))
      return AB_REFUSE(draft, cells->rows.at[row].line,
                       "this looks like a row, but line %d below it looks like the header; give "
                       "--skip %d, or --header no",
                       cells->rows.at[header].line, cells->rows.at[header].line - 1);
  return AB_OK;
}

static int column_or(const char *flag, int otherwise) {
  const int number = ab_column_number(flag);
  return number == AB_NONE ? otherwise : number;
}

static ab_status find_first_row(const ab_draft *draft, ab_layout *layout) {
  const ab_read_options *options = draft->options;
  const ab_cells *cells = &layout->cells;
  int first = 0;
  while (first < cells->rows.count &&
         (is_remark(cells, first) || !strncmp(ab_cell(cells, first, 0), "sep=", 4)))
    first++;
  if (first == cells->rows.count)
    return AB_REFUSE(draft, 1, "empty: the file holds no rows");
  if (!options->header && ab_is_line_of_counts(cells, first))
    ab_draft_note(draft, cells->rows.at[first++].line,
                  "read as a line of counts; if it is a row, give --header no");
  int votes = 0;
  layout->width = ab_usual_width(cells, first, &votes);
  layout->sheet.first_row = first + (options->header && !strcmp(options->header, "yes"));
  if (layout->width < 2)
    return AB_REFUSE(draft, cells->rows.at[first].line,
                     "not a tree file: expected columns such as 'node parent weight', or Newick, "
                     "NEXUS, SWC, PACE, GraphML or JSON");
  return AB_OK;
}

static ab_status use_positions(ab_draft *draft, ab_layout *layout) {
  const ab_read_options *options = draft->options;
  const ab_cells *cells = &layout->cells;
  draft->starts_oddly = true;
  AB_TRY(find_first_row(draft, layout));
  const bool titled = options->header && !strcmp(options->header, "yes");
  const int first = layout->sheet.first_row - titled;
  const int line = cells->rows.at[first].line;
  layout->sheet.is_wide = layout->width > 3;
  draft->starts_oddly = ab_row_stands_apart(cells, first);
  layout->dictionary = find_dictionaries(layout);
  const bool by_key = layout->dictionary != AB_NONE || !ab_names_weights(options);
  const int named = by_key || !titled ? AB_NONE : ab_column_asked(cells, first, options->weight);
  const char *const flags[] = {options->node, options->parent,
                               by_key || named != AB_NONE ? NULL : options->weight};
  for (int i = 0; i < AB_COUNT(flags); i++)
    if (flags[i] && ab_column_number(flags[i]) == AB_NONE)
      return AB_REFUSE(draft, line,
                       "found no header with '%.80s' and both vertex columns; --node, --parent and "
                       "--weight take a column's name or number",
                       flags[i]);
  layout->pairings = (ab_pairings){
      {{column_or(options->node, 0), column_or(options->parent, 1), AB_PAIR_PLACES, {AB_SURE, 0}}},
      1};
  if (ab_ignores_weights(options))
    layout->weight = AB_NONE;
  else if (named != AB_NONE)
    layout->weight = named;
  else
    layout->weight = column_or(options->weight,
                               layout->width > 2 && layout->dictionary == AB_NONE ? 2 : AB_NONE);
  if (layout->weight == layout->dictionary)
    layout->weight = AB_NONE;
  if (layout->dictionary > 2 && !options->node && !options->weight)
    return AB_REFUSE(draft, line,
                     "%d fields before the dictionary; a name that holds the delimiter must be in "
                     "double quotes",
                     layout->dictionary);
  const char *weight = ab_cell(cells, first, layout->weight);
  if (options->header || cells->rows.at[first].hashed || ab_spelling_is_number(weight) ||
      ab_is_blank(weight) || (layout->width > 3 && !options->weight && !draft->starts_oddly))
    return AB_OK;
  return AB_REFUSE(
      draft, line, "the weight '%.40s' is not a number%s", weight,
      draft->starts_oddly && layout->width > 3
          ? "; if this line is a header, name its columns with --node, --parent and --weight"
          : "");
}

ab_status ab_layout_find(ab_draft *draft, const char *text, ab_layout *layout) {
  *layout = (ab_layout){.cells.text.pool = draft->pool, .sheet = {&layout->cells, .is_text = true}};
  AB_TRY(ab_split_table(draft, text, &layout->cells, &layout->delimiter, &layout->delimiter_name));
  AB_TRY(ab_find_header(draft, &layout->cells, layout->delimiter, &layout->pairings,
                        &layout->sheet.header));
  AB_TRY(layout->sheet.header == AB_NONE ? use_positions(draft, layout)
                                         : use_header(draft, layout));
  layout->sheet.loses_empty_parent = layout->delimiter == ' ' && layout->width == 3 &&
                                     layout->pairings.at[0].parent == 1 && layout->weight == 2;
  drop_comments(draft, layout);
  return AB_OK;
}
