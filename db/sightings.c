#include "db/sightings.h"

#include "formats/table/native.h"

#include <string.h>

enum { SIGHTING, WITNESS, ORIGINAL };

static const char *const statement_sql[] = {
    [SIGHTING] =
        "INSERT INTO stored_sighting (failure, run, subject, check_name, count, first_seen,"
        " last_seen, n, weight, model, tree, recipe, expected, observed, target, queries, key,"
        " errors, signature, label, fingerprint, output, wavered, on_changed_tree, shrunk,"
        " of_solver)"
        " VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?6, ?7, ?8, ?9, ?10, ?11, ?12, ?13, ?14, ?15, ?16, ?17,"
        " ?18, ?19, ?21, ?22, ?23, ?24, ?25, ?26)"
        " ON CONFLICT DO UPDATE SET count = count + ?5, last_seen = ?6, wavered = wavered OR ?23",
    [WITNESS] =
        "UPDATE stored_sighting SET n = ?7, weight = ?8, model = ?9, tree = ?10, recipe = ?11,"
        " expected = ?12, observed = ?13, target = ?14, queries = ?15, key = ?16, errors = ?17,"
        " output = ?22, on_changed_tree = ?24, strategy = NULL, better = NULL, shrunk = ?25"
        " WHERE failure = ?1 AND run = ?2 AND (?7, ?8, ?10, ?11) < (n, weight, tree, recipe)",
    [ORIGINAL] =
        "INSERT OR IGNORE INTO stored_original VALUES (?1, ?2, ?20, ?16, ?7, ?8, ?9, ?10, ?11)"};

ab_status ab_sighting_make(ab_pool *pool, const ab_instance *witness, const ab_failure_row *row,
                           ab_sighting *sighting) {
  *sighting = (ab_sighting){*row, "", .weight = (ab_cost)strlen(row->recipe)};
  if (witness) {
    ab_text tree = {.pool = pool};
    AB_TRY(ab_write_native(witness, &tree));
    *sighting = (ab_sighting){.row = *row,
                              .tree = tree.bytes,
                              .n = witness->user.n,
                              .class = ab_original_class(witness),
                              .model = witness->model,
                              .weight = row->is_untidy};
    for (int v = 0; v < witness->tree.n; v++)
      sighting->weight += witness->tree.weight[v];
  }
  sighting->class = row->flaky ? AB_FLAKY_CLASS : sighting->class;
  ab_failure_row *copy = &sighting->row;
  const char **strings[] = {&copy->subject,        &copy->check,    &copy->signature, &copy->recipe,
                            &copy->expected,       &copy->observed, &copy->errors,    &copy->target,
                            &copy->identity.label, &copy->queries,  &copy->output};
  for (int i = 0; i < AB_COUNT(strings); i++)
    if (*strings[i])
      *strings[i] = ab_pool_string(pool, *strings[i], strlen(*strings[i]));
  return pool->failed ? AB_NO_MEMORY : AB_OK;
}

ab_status ab_sighting_write(ab_sighting_writer *writer, const ab_sighting *sighting, bool counts) {
  const ab_failure_row *row = &sighting->row;
  const ab_failure_id id = ab_failure_id_of(row->subject, row->check, row->signature);
  const char *model = ab_model_name(sighting->model);
  const ab_value *values =
      AB_VALUES(AB_TEXT(id.text), AB_INT(writer->run), AB_TEXT(row->subject), AB_TEXT(row->check),
                AB_INT(counts), AB_REAL(ab_db_now()), AB_INT(sighting->n), AB_INT(sighting->weight),
                AB_TEXT(model), AB_TEXT(sighting->tree), AB_TEXT(row->recipe),
                AB_TEXT(row->expected), AB_TEXT(row->observed), AB_TEXT(row->target),
                AB_TEXT(row->queries), AB_INT(ab_witness_key(model, sighting->tree, row->recipe)),
                AB_TEXT(row->errors), AB_TEXT(row->signature), AB_TEXT(row->identity.label),
                AB_INT(sighting->class), AB_INT(row->identity.fingerprint), AB_TEXT(row->output),
                AB_INT(row->flaky), AB_INT(row->on_changed_tree),
                row->is_shrinkable ? AB_INT(0) : AB_NULL, AB_INT(row->of_solver));
  for (int i = 0; i <= (row->kind == AB_FOUND_AGAIN ? WITNESS : ORIGINAL); i++) {
    if (!writer->statements[i])
      AB_TRY(ab_db_prepare(writer->db, statement_sql[i], NULL, &writer->statements[i]));
    AB_TRY(ab_db_step(writer->db, writer->statements[i], values));
  }
  return AB_OK;
}

ab_status ab_drop_surplus_originals(ab_db *db) {
  return ab_db_execute(db, "DELETE FROM stored_original WHERE rowid IN stored_surplus", NULL);
}

ab_status ab_sightings_finish(ab_sighting_writer *writer, ab_status status) {
  const bool sampled = writer->statements[ORIGINAL];
  for (int i = 0; i < AB_COUNT(writer->statements); i++)
    sqlite3_finalize(writer->statements[i]);
  return status == AB_OK && sampled ? ab_drop_surplus_originals(writer->db) : status;
}
