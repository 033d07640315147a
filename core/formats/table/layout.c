#include "core/formats/table/layout.h"

#include "core/formats/text/spelling.h"

#include <string.h>

enum { SAMPLE_ROWS = 200, TITLE_ROWS = 100 };

static const struct {
  const char *name;
  char character;
} delimiters[] = {{"tab", '\t'}, {"semicolon", ';'}, {"comma", ','}, {"bar", '|'}, {"space", ' '}};

static bool is_remark(const ab_cells *cells, int row) {
  const char *first = ab_cell(cells, row, 0);
  return cells->rows.at[row].hashed && (!first[1] || first[1] == ' ' || first[1] == '#');
}

static int find_header(const ab_read_options *options, const ab_cells *cells, ab_columns *columns) {
  const bool denied = options->header && !strcmp(options->header, "no");
  for (int row = 0; row < AB_MIN(cells->rows.count, TITLE_ROWS) && !denied; row++)
    if (!cells->rows.at[row].hashed && ab_columns_from_header(options, cells, row, columns))
      return row;
  return AB_NONE;
}

/* The commonest width of two or more among the rows from `first` on; `votes` counts its rows. */
static int usual_width(const ab_cells *cells, int first, int *votes) {
  const int end = AB_MIN(cells->rows.count, first + SAMPLE_ROWS);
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

/* A delimiter that reveals a header beats any that does not; then regular rows decide. */
static int rate_split(const ab_read_options *options, const ab_cells *cells) {
  ab_columns columns;
  const int header = find_header(options, cells, &columns);
  int votes = 0;
  if (header == AB_NONE) {
    usual_width(cells, 0, &votes);
    /* A root row may be short of cells: one stray row must not favour a later delimiter. */
    int rows = 0;
    for (int row = 0; row < cells->rows.count; row++)
      rows += !cells->rows.at[row].hashed;
    return votes && votes + 1 >= rows ? SAMPLE_ROWS : votes;
  }
  for (int row = header + 1; row < cells->rows.count; row++)
    votes -= cells->rows.at[row].count > cells->rows.at[header].count ||
             (cells->rows.at[row].count < 2 && !cells->rows.at[row].hashed);
  return 3 * SAMPLE_ROWS + votes;
}

static ab_status choose_delimiter(const ab_draft *draft, const char *text, ab_layout *layout) {
  const char *asked = draft->options->delimiter;
  int best = -1;
  for (int i = 0; i < AB_COUNT(delimiters); i++) {
    const char character = delimiters[i].character;
    if (asked && strcmp(asked, delimiters[i].name) && (asked[0] != character || asked[1]))
      continue;
    AB_TRY(ab_cells_split(&layout->cells, text, 1, character, SAMPLE_ROWS));
    const int rating = rate_split(draft->options, &layout->cells);
    if (rating > best) {
      best = rating;
      layout->delimiter = character;
    }
  }
  if (best < 0)
    return AB_REFUSE(draft, 0, "--delimiter must be comma, semicolon, tab, bar or space");
  return AB_OK;
}

/* A header may be written as a comment, as in "# source target weight". */
static int find_hashed_header(const ab_read_options *options, ab_layout *layout) {
  ab_cells *cells = &layout->cells;
  int row = 0;
  while (row < cells->rows.count && cells->rows.at[row].hashed)
    row++;
  if (row-- == 0 || options->header)
    return AB_NONE;
  ab_cell_row *header = &cells->rows.at[row];
  const ab_cell_row original = *header;
  if (!strcmp(ab_cell(cells, row, 0), "#") && layout->delimiter == ' ') {
    header->first++;
    header->count--;
  }
  int votes = 0;
  if (header->count == usual_width(cells, row + 1, &votes) &&
      ab_columns_from_header(options, cells, row, &layout->columns))
    return row;
  *header = original;
  return AB_NONE;
}

static bool looks_like_data(const ab_layout *layout, int row) {
  return layout->cells.rows.at[row].count == layout->width && !is_remark(&layout->cells, row) &&
         (layout->columns.weight == AB_NONE ||
          ab_spelling_is_number(ab_cell(&layout->cells, row, layout->columns.weight)));
}

/* A line such as "#7,a,3" in the body may be a row or a comment. It is kept only if it has the
 * shape of a row, and the user is told. */
static void drop_comments(const ab_draft *draft, ab_layout *layout) {
  ab_cells *cells = &layout->cells;
  int kept = layout->first_row;
  bool told = false;
  for (int row = kept; row < cells->rows.count; row++) {
    const ab_cell_row at = cells->rows.at[row];
    if (at.hashed && !looks_like_data(layout, row))
      continue;
    if (at.hashed && !told)
      ab_draft_note(draft, at.line, "read as a row; to make it a comment, put a space after '#'");
    told |= at.hashed;
    cells->rows.at[kept++] = at;
  }
  cells->rows.count = kept;
}

static ab_status use_header(const ab_draft *draft, ab_layout *layout, int header) {
  const ab_cells *cells = &layout->cells;
  layout->has_header = true;
  layout->first_row = header + 1;
  layout->width = cells->rows.at[header].count;
  AB_TRY(ab_columns_choose_weight(draft, cells, header, &layout->columns));
  for (int row = 0; row < header; row++)
    if (!cells->rows.at[row].hashed && looks_like_data(layout, row))
      return AB_REFUSE(draft, cells->rows.at[row].line,
                       "this looks like a row, but line %d below it looks like the header; give "
                       "--skip %d, or --header no",
                       cells->rows.at[header].line, cells->rows.at[header].line - 1);
  return AB_OK;
}

static int column_or(const char *flag, int otherwise) {
  const int number = ab_columns_number(flag);
  return number == AB_NONE ? otherwise : number;
}

static ab_status use_positions(const ab_draft *draft, ab_layout *layout) {
  const ab_read_options *options = draft->options;
  const ab_cells *cells = &layout->cells;
  int first = 0;
  int votes = 0;
  while (first < cells->rows.count &&
         (is_remark(cells, first) || !strncmp(ab_cell(cells, first, 0), "sep=", 4)))
    first++;
  if (first == cells->rows.count)
    return AB_REFUSE(draft, 1, "empty: the file holds no rows");
  const int line = cells->rows.at[first].line;
  const char *const flags[] = {options->node, options->parent, options->weight};
  const bool unweighted = options->weight && !strcmp(options->weight, "none");
  for (int i = 0; i < AB_COUNT(flags) - unweighted; i++)
    if (flags[i] && ab_columns_number(flags[i]) == AB_NONE)
      return AB_REFUSE(draft, line,
                       "found no header with '%.80s' and both vertex columns; --node, --parent and "
                       "--weight take a column's name or number",
                       flags[i]);
  layout->width = usual_width(cells, first, &votes);
  if (layout->width < 2)
    return AB_REFUSE(draft, line,
                     "not a tree file: expected columns such as 'node parent weight', or Newick, "
                     "PACE, GraphML or JSON");
  layout->first_row = first + (options->header && !strcmp(options->header, "yes"));
  layout->columns = (ab_columns){
      column_or(options->node, 0), column_or(options->parent, 1),
      unweighted ? AB_NONE : column_or(options->weight, layout->width > 2 ? 2 : AB_NONE), false,
      false};
  const char *weight = ab_cell(cells, first, layout->columns.weight);
  if (!options->header && !cells->rows.at[first].hashed && weight[0] != '{' &&
      !ab_spelling_is_number(weight) && !ab_spelling_is_blank(weight))
    return AB_REFUSE(draft, line,
                     "the weight '%.40s' is not a number; if this line is a header, name its "
                     "columns with --node, --parent and --weight; if a title, give --skip %d",
                     weight, line);
  return AB_OK;
}

ab_status ab_layout_find(const ab_draft *draft, const char *text, ab_layout *layout) {
  const ab_read_options *options = draft->options;
  if (options->header && strcmp(options->header, "yes") && strcmp(options->header, "no"))
    return AB_REFUSE(draft, 0, "--header must be yes or no");
  *layout = (ab_layout){.cells.text.pool = draft->pool};
  int line = 1;
  for (; line <= options->skip && *text; text++)
    line += *text == '\n';
  const int row_limit = AB_VERTEX_LIMIT + 100000; /* leaves room for comments */
  AB_TRY(choose_delimiter(draft, text, layout));
  AB_TRY(ab_cells_split(&layout->cells, text, line, layout->delimiter, row_limit));
  if (layout->cells.rows.count == row_limit)
    return AB_REFUSE(draft, layout->cells.rows.at[row_limit - 1].line,
                     "more rows than the limit of %d vertices", AB_VERTEX_LIMIT);
  if (layout->cells.open_quote_line)
    return AB_REFUSE(draft, layout->cells.open_quote_line, "a quote is never closed");
  int header = find_header(options, &layout->cells, &layout->columns);
  if (header == AB_NONE)
    header = find_hashed_header(options, layout);
  AB_TRY(header == AB_NONE ? use_positions(draft, layout) : use_header(draft, layout, header));
  drop_comments(draft, layout);
  return AB_OK;
}
