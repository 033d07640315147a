/* Opening a history safely, and bringing it up to date. */
#ifndef AB_DB_OPEN_H
#define AB_DB_OPEN_H

#include "db/database.h"

typedef enum {
  AB_DB_READ,  /* never changes the file, and refuses a missing one */
  AB_DB_WRITE, /* creates or migrates it */
  AB_DB_EMPTY  /* a history with nothing in it, in memory */
} ab_db_mode;

/* A foreign, corrupt or newer database is refused untouched. Close it even if this fails. */
ab_status ab_db_open(ab_db *db, const char *path, ab_db_mode mode, ab_error *error);
/* The schema version that this program writes. */
int ab_db_version(void);

#endif
