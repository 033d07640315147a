/* The history's SQL, which the build makes from files. Both lists end with NULL. */
#ifndef AB_DB_SCHEMA_H
#define AB_DB_SCHEMA_H

/* From db/migrations/NNN-name.sql: each takes the tables from one schema version to the next. A
 * released one never changes. A new one must use no view, since it may meet those of any version.
 */
extern const char *const ab_migrations[];

/* From db/views/: each replaces some views by today's, once the tables are up to date. */
extern const char *const ab_views[];

#endif
