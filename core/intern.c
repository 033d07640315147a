#include "core/intern.h"

#include <string.h>
#include <xxhash.h>

static ab_intern_slot *find_slot(const ab_intern *table, const void *key, size_t length,
                                 uint32_t hash) {
  for (size_t at = hash;; at++) {
    ab_intern_slot *slot = &table->slots[at & (table->slot_count - 1)];
    const int id = slot->id_plus_one - 1;
    if (id < 0 || (slot->hash == hash && ab_intern_length(table, id) == length &&
                   !memcmp(ab_intern_key(table, id), key, length)))
      return slot;
  }
}

bool ab_intern_reserve(ab_intern *table, int keys) {
  size_t count = AB_MAX(table->slot_count, 64);
  while ((size_t)keys * 3 >= count * 2)
    count *= 2;
  if (count == table->slot_count)
    return true;
  ab_intern_slot *slots = AB_NEW(table->keys.pool, ab_intern_slot, (int64_t)count);
  if (!slots)
    return false;
  for (size_t i = 0; i < table->slot_count; i++) {
    if (!table->slots[i].id_plus_one)
      continue;
    size_t at = table->slots[i].hash & (count - 1);
    while (slots[at].id_plus_one)
      at = (at + 1) & (count - 1);
    slots[at] = table->slots[i];
  }
  ab_pool_free(table->keys.pool, table->slots);
  table->slots = slots;
  table->slot_count = count;
  return true;
}

int ab_intern_find(const ab_intern *table, const void *key, size_t length) {
  if (!table->slot_count)
    return -1;
  return find_slot(table, key, length, (uint32_t)XXH3_64bits(key, length))->id_plus_one - 1;
}

bool ab_intern_append(ab_intern *table, const void *key, size_t length) {
  ab_text_bytes(&table->keys, key, length);
  ab_text_char(&table->keys, '\0');
  return !table->keys.pool->failed &&
         AB_PUSH(table->keys.pool, table->ends, (int64_t)table->keys.length);
}

int ab_intern_add(ab_intern *table, const void *key, size_t length) {
  if ((size_t)table->ends.count * 3 >= table->slot_count * 2 &&
      !ab_intern_reserve(table, table->ends.count))
    return -1;
  const uint32_t hash = (uint32_t)XXH3_64bits(key, length);
  ab_intern_slot *slot = find_slot(table, key, length, hash);
  if (!slot->id_plus_one) {
    if (!ab_intern_append(table, key, length))
      return -1;
    *slot = (ab_intern_slot){hash, table->ends.count};
  }
  return slot->id_plus_one - 1;
}
