#include "db/keys.h"

#include "core/hash.h"

ab_failure_id ab_failure_id_of(const char *subject, const char *check, const char *signature) {
  ab_failure_id id;
  uint64_t hash = ab_hash_text(ab_hash_text(0, check), subject);
  if (signature[0])
    hash = ab_hash_text(hash, signature);
  ab_format_line(id.text, sizeof id.text, "f%09llx", (unsigned long long)(hash >> 28));
  return id;
}

int64_t ab_witness_key(const char *model, const char *tree, const char *recipe) {
  return (int64_t)(ab_hash_text(ab_hash_text(ab_hash_text(0, model), tree), recipe) >> 24);
}

int ab_size_class(int n) {
  const int dropped = n > 16 ? ab_floor_log2(n) - 2 : 0;
  return n >> dropped << dropped;
}

int ab_original_class(const ab_instance *instance) {
  static const int largest[] = {2, 4, 6, 8, 16, 64, 1024};
  enum { SUBDIVIDED_SIZE = 64, HEAVY = 1 << 24, HUB_DEGREE = 4 };
  const ab_tree *tree = &instance->user;
  int size = 0;
  while (size < AB_COUNT(largest) && tree->n > largest[size])
    size++;
  bool zero = false;
  bool heavy = false;
  bool hub = false;
  for (int v = 0; v < tree->n && tree->n <= SUBDIVIDED_SIZE; v++) {
    zero |= !tree->weight[v] && (v || instance->model != AB_MODEL_EDGE);
    heavy |= tree->weight[v] >= HEAVY;
    hub |= ab_tree_degree(tree, v) >= HUB_DEGREE;
  }
  return 100 * size + 10 * (heavy ? 2 : zero) + hub;
}

static const char *text_of(sqlite3_value *value) {
  const char *text = (const char *)sqlite3_value_text(value);
  return text ? text : "";
}

static void call_witness_key(sqlite3_context *call, int count, sqlite3_value **values) {
  (void)count;
  sqlite3_result_int64(call,
                       ab_witness_key(text_of(values[0]), text_of(values[1]), text_of(values[2])));
}

static void call_size_class(sqlite3_context *call, int count, sqlite3_value **values) {
  (void)count;
  sqlite3_result_int(call, ab_size_class(sqlite3_value_int(values[0])));
}

static void call_size_rung(sqlite3_context *call, int count, sqlite3_value **values) {
  (void)count;
  sqlite3_result_int(call, ab_size_rung(sqlite3_value_int(values[0])));
}

ab_status ab_keys_register(ab_db *db) {
  const int flags = SQLITE_UTF8 | SQLITE_DETERMINISTIC;
  AB_TRY(ab_db_status(db, sqlite3_create_function(db->handle, "witness_key", 3, flags, NULL,
                                                  call_witness_key, NULL, NULL)));
  AB_TRY(ab_db_status(db, sqlite3_create_function(db->handle, "size_rung", 1, flags, NULL,
                                                  call_size_rung, NULL, NULL)));
  return ab_db_status(db, sqlite3_create_function(db->handle, "size_class", 1, flags, NULL,
                                                  call_size_class, NULL, NULL));
}
