/* Lists of vertices that name their parents, and lists of edges. They are read as tables are. */
#include "formats/json/document.h"

#include "formats/table/choice.h"

#include <string.h>

/* Records that have no name are known by their places. */
static ab_status list_keys(const ab_draft *draft, json_t *records, ab_cells *cells,
                           ab_pairings *pairings) {
  const ab_read_options *options = draft->options;
  AB_TRY(ab_json_header(records, cells));
  ab_pairings_find(options->node, options->parent, cells, 0, pairings);
  if (!options->node && (!pairings->count || pairings->at[0].match.certainty == AB_DOUBTFUL)) {
    const ab_pairings doubtful = *pairings;
    if (!ab_cells_add(cells, "id"))
      return AB_NO_MEMORY;
    ab_pairings_find(NULL, options->parent, cells, 0, pairings);
    for (int i = 0; i < doubtful.count && pairings->count < AB_PAIRING_LIMIT; i++)
      pairings->at[pairings->count++] = doubtful.at[i];
  }
  if (pairings->count)
    return AB_OK;
  return AB_REFUSE(
      draft, cells->rows.at[0].line,
      options->node || options->parent
          ? "the records lack a key that --node or --parent names"
          : "a list of objects that name neither a parent nor two ends; give their "
            "keys with --node and --parent, or take the first as a tree with --under 0");
}

static ab_status add_cell(const ab_draft *draft, json_t *record, size_t place, const char *key,
                          bool names_vertex, ab_cells *cells) {
  const char *name = NULL;
  /* The key is in the cells, which may move. */
  const bool usual = names_vertex && !draft->options->node && !strcmp(key, "id");
  if (!json_is_object(ab_json_member(record, key)) && !json_is_true(ab_json_member(record, key)))
    AB_TRY(ab_json_name(draft, record, key, &name));
  else
    name = "?";
  if (!name && usual)
    AB_TRY(ab_json_name(draft, record, ab_json_name_key(record, false), &name));
  const ab_numeral number = ab_format_units((ab_cost)place, 0);
  return ab_cells_add(cells, name ? name : usual ? number.text : "") ? AB_OK : AB_NO_MEMORY;
}

/* Only the keys that some pairing uses become columns. */
static ab_status tabulate(const ab_draft *draft, json_t *records, const ab_cells *keys,
                          ab_pairings *pairings, ab_cells *cells) {
  int key_of[2 * AB_PAIRING_LIMIT];
  bool names_vertex[2 * AB_PAIRING_LIMIT] = {false};
  int count = 0;
  if (!ab_cells_add_row(cells, keys->rows.at[0].line))
    return AB_NO_MEMORY;
  for (int i = 0; i < 2 * pairings->count; i++) {
    ab_pairing *pair = &pairings->at[i / 2];
    int *column = i % 2 ? &pair->parent : &pair->node;
    int place = 0;
    while (place < count && key_of[place] != *column)
      place++;
    if (place == count && !ab_cells_add(cells, ab_cell(keys, 0, key_of[count++] = *column)))
      return AB_NO_MEMORY;
    names_vertex[place] |= i % 2 == 0 && pair->kind != AB_PAIR_ENDS;
    *column = place;
  }
  for (size_t i = 0; i < json_array_size(records); i++) {
    json_t *record = ab_json_element(json_array_get(records, i));
    if (!json_is_object(record))
      return AB_REFUSE(draft, cells->rows.at[cells->rows.count - 1].line,
                       "a record is not an object");
    if (!ab_cells_add_row(cells, ab_json_line(record)))
      return AB_NO_MEMORY;
    for (int column = 0; column < count; column++)
      AB_TRY(add_cell(draft, record, i, ab_cell(keys, 0, key_of[column]), names_vertex[column],
                      cells));
  }
  return AB_OK;
}

ab_status ab_json_read_records(ab_document *document, json_t *records) {
  ab_draft *draft = document->draft;
  ab_cells keys = {.text.pool = draft->pool};
  ab_cells cells = {.text.pool = draft->pool};
  ab_pairings pairings;
  ab_links links;
  draft->used |= AB_USES_NODE | AB_USES_PARENT;
  AB_TRY(list_keys(draft, records, &keys, &pairings));
  AB_TRY(tabulate(draft, records, &keys, &pairings, &cells));
  AB_EXTEND(draft->account.structure, "records, ");
  AB_TRY(ab_links_choose(draft, &(ab_sheet){&cells, .first_row = 1}, &pairings, &links));
  const char *const used[] = {ab_cell(&cells, 0, links.node), ab_cell(&cells, 0, links.parent),
                              NULL};
  for (size_t i = 0; i < json_array_size(records); i++)
    AB_TRY(ab_json_take_rest(
        document, ab_json_element(json_array_get(records, i)),
        (ab_attribute){links.edges ? AB_OF_EDGE : AB_OF_VERTEX, .index = (int)i}, used, ""));
  return links.edges && document->directed ? ab_draft_root_by_direction(draft) : AB_OK;
}
