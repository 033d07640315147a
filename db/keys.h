/* The numbers and names that are worked out from contents. They are stored, so none may change. */
#ifndef AB_DB_KEYS_H
#define AB_DB_KEYS_H

#include "core/instance.h"
#include "db/database.h"

typedef struct {
  char text[12];
} ab_failure_id;

/* The same in every history. Only a crash has a signature; for the rest it is empty. */
ab_failure_id ab_failure_id_of(const char *subject, const char *check, const char *signature);

/* 40 bits, so that SQLite can add up all those of a failure. */
int64_t ab_witness_key(const char *model, const char *tree, const char *recipe);

/* Exact up to 16, then four classes to each doubling. */
int ab_size_class(int n);

/* Sorts a failure's original trees by what tends to tell bugs apart: size, weights and degree. */
int ab_original_class(const ab_instance *instance);

/* The class of those that failed and then passed. */
enum { AB_FLAKY_CLASS = 2000 };

/* Makes witness_key, size_class and size_rung callable from SQL. */
ab_status ab_keys_register(ab_db *db);

#endif
