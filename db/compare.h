/* What changed between two lists of runs. */
#ifndef AB_DB_COMPARE_H
#define AB_DB_COMPARE_H

#include "db/rows.h"

/* Rows of change, subject, detail, before, after, id, ignored. */
ab_status ab_query_changes(ab_pool *pool, ab_db *db, const char *before, const char *after,
                           ab_rows *rows);

#endif
