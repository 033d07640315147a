/* Numbers distinct byte strings 0, 1, 2, ... in order of arrival. */
#ifndef AB_CORE_INTERN_H
#define AB_CORE_INTERN_H

#include "core/text.h"

typedef struct {
  uint32_t hash;
  int id_plus_one;
} ab_intern_slot;

/* Start with {.keys.pool = pool}. */
typedef struct {
  ab_text keys; /* back to back, each followed by a zero byte */
  ab_longs ends;
  ab_intern_slot *slots;
  size_t slot_count;
} ab_intern;

/* The key's number, old or new, or -1 when memory runs out. */
int ab_intern_add(ab_intern *table, const void *key, size_t length);

/* Gives a key the next number without hashing it, so it cannot be found. False without memory. */
bool ab_intern_append(ab_intern *table, const void *key, size_t length);

/* The key's number, or -1 if it was never added. */
int ab_intern_find(const ab_intern *table, const void *key, size_t length);

static inline int ab_intern_count(const ab_intern *table) {
  return table->ends.count;
}

/* Valid until the next add, and not aligned. */
static inline const char *ab_intern_key(const ab_intern *table, int id) {
  return table->keys.bytes + (id ? table->ends.at[id - 1] : 0);
}

static inline size_t ab_intern_length(const ab_intern *table, int id) {
  return (size_t)(table->ends.at[id] - (id ? table->ends.at[id - 1] : 0) - 1);
}

/* Makes room for so many keys in all, which saves growing step by step. */
bool ab_intern_reserve(ab_intern *table, int keys);

#endif
