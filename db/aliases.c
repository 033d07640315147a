#include "db/aliases.h"

#define UNALIASED "SELECT failure FROM stored_alias GROUP BY failure HAVING min(kind = 'old')"

ab_status ab_query_unaliased(ab_pool *pool, ab_db *db, const char *subject, ab_failures *failures) {
  const ab_value *values = AB_VALUES(AB_TEXT(subject));
  int64_t any = 0;
  ab_rows rows = {0};
  *failures = (ab_failures){0};
  AB_TRY(ab_db_integer(
      db, "SELECT 1 FROM stored_sighting WHERE failure IN (" UNALIASED ") AND subject = ?1", values,
      &any));
  if (any)
    AB_TRY(ab_rows_query(pool, db,
                         "SELECT * FROM failures WHERE id IN (" UNALIASED ") AND subject = ?1",
                         values, &rows));
  return ab_failures_in_rows(pool, &rows, failures);
}

ab_status ab_record_alias(ab_db *db, const char *failure, const char *signature, bool loose) {
  return ab_db_execute(
      db, "INSERT OR IGNORE INTO stored_alias VALUES (?1, ?2, ?3)",
      AB_VALUES(AB_TEXT(failure), AB_TEXT(signature), AB_TEXT(loose ? "loose" : "exact")));
}

ab_status ab_query_aliases(ab_pool *pool, ab_db *db, const char *subject, const char *favoured,
                           ab_rows *rows) {
  return ab_rows_query(
      pool, db,
      "SELECT a.signature, a.kind = 'loose' AS loose, old.signature AS stored,"
      " (SELECT ignored FROM stored_ignore i WHERE i.failure = a.failure"
      "   ORDER BY time DESC LIMIT 1) AS ignored"
      " FROM stored_alias a JOIN stored_alias old ON old.failure = a.failure AND old.kind = 'old'"
      " WHERE a.kind <> 'old'"
      " AND (SELECT subject FROM stored_sighting s WHERE s.failure = a.failure) = ?1"
      " ORDER BY a.failure IS NOT ?2, loose, ignored IS NOT 1, a.failure",
      AB_VALUES(AB_TEXT(subject), AB_TEXT(favoured)), rows);
}
