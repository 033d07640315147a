/* The part of the page that sets several subjects side by side. */
#ifndef AB_DB_REPORT_RIVALS_H
#define AB_DB_REPORT_RIVALS_H

#include "core/text.h"
#include "db/database.h"

ab_status ab_report_rivals(ab_pool *pool, ab_db *db, const char *runs, ab_text *out);

#endif
