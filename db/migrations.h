/* The SQL that takes a history from each schema version to the next, ending with NULL. The build
 * makes it from db/migrations/NNN-name.sql. A released migration never changes. */
#ifndef AB_DB_MIGRATIONS_H
#define AB_DB_MIGRATIONS_H

extern const char *const ab_migrations[];

#endif
