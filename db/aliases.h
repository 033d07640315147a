/* The signatures that today's program gives to crashes which an earlier version stored. */
#ifndef AB_DB_ALIASES_H
#define AB_DB_ALIASES_H

#include "db/failures.h"

/* A subject's failures whose signature of today is not yet known. */
ab_status ab_query_unaliased(ab_pool *pool, ab_db *db, const char *subject, ab_failures *failures);

/* A loose one stands for every signature that refines it. */
ab_status ab_record_alias(ab_db *db, const char *failure, const char *signature, bool loose);

/* A subject's aliases: signature, loose and stored. Those of `favoured`, which may be NULL, come
 * first, then exact ones, then those of ignored failures. */
ab_status ab_query_aliases(ab_pool *pool, ab_db *db, const char *subject, const char *favoured,
                           ab_rows *rows);

#endif
