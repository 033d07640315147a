#include "core/pool.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

struct ab_block {
  _Alignas(max_align_t) ab_block *older;
  ab_block *newer;
  size_t bytes;
};

/* The size of a block with its header, or 0 if it may not be had. */
static size_t block_bytes(ab_pool *pool, size_t replaced, int64_t count, size_t size) {
  size_t bytes = 0;
  if (count < 0 || __builtin_mul_overflow((size_t)count, size, &bytes) || bytes > SIZE_MAX / 4)
    return 0;
  bytes += sizeof(ab_block);
  if (!pool->byte_limit || pool->bytes - replaced + bytes <= pool->byte_limit)
    return bytes;
  pool->over_limit = true;
  return 0;
}

static void point_neighbours(ab_pool *pool, const ab_block *block, ab_block *from_older,
                             ab_block *from_newer) {
  if (block->older)
    block->older->newer = from_older;
  if (block->newer)
    block->newer->older = from_newer;
  else
    pool->newest = from_newer;
}

static bool is_in_arena(const ab_pool *pool, const void *block) {
  return (uintptr_t)block - (uintptr_t)pool->arena < pool->arena_size;
}

static void *resize_on_heap(ab_pool *pool, void *block, int64_t count, size_t size) {
  ab_block *old = block ? (ab_block *)block - 1 : NULL;
  const ab_block before = old ? *old : (ab_block){.older = pool->newest};
  const size_t bytes = block_bytes(pool, before.bytes, count, size);
  ab_block *fresh = !bytes ? NULL : old ? realloc(old, bytes) : malloc(bytes);
  if (!fresh) {
    pool->failed = true;
    return NULL;
  }
  *fresh = (ab_block){before.older, before.newer, bytes};
  pool->bytes += bytes - before.bytes;
  point_neighbours(pool, fresh, fresh, fresh);
  return fresh + 1;
}

static void *take_from_arena(ab_pool *pool, int64_t count, size_t size) {
  const size_t bytes = pool->arena ? block_bytes(pool, 0, count, size) : 0;
  if (!bytes || bytes + sizeof(ab_block) >= pool->arena_size - pool->arena_used)
    return NULL;
  ab_block *header = (ab_block *)(pool->arena + pool->arena_used);
  header->bytes = bytes;
  pool->arena_used += (bytes + sizeof *header - 1) / sizeof *header * sizeof *header;
  return header + 1;
}

static inline void *take(ab_pool *pool, int64_t count, size_t size) {
  void *block = take_from_arena(pool, count, size);
  return block ? block : resize_on_heap(pool, NULL, count, size);
}

void *ab_pool_resize(ab_pool *pool, void *block, int64_t count, size_t size) {
  if (block && !is_in_arena(pool, block))
    return resize_on_heap(pool, block, count, size);
  void *fresh = take(pool, count, size);
  if (fresh && block)
    memcpy(fresh, block,
           AB_MIN(((ab_block *)block - 1)->bytes - sizeof(ab_block), (size_t)count * size));
  return fresh;
}

void *ab_pool_alloc(ab_pool *pool, int64_t count, size_t size) {
  void *block = take(pool, count, size);
  return block ? memset(block, 0, (size_t)count * size) : NULL;
}

void *ab_pool_copy(ab_pool *pool, const void *items, int64_t count, size_t size) {
  void *block = take(pool, count, size);
  return block && count ? memcpy(block, items, (size_t)count * size) : block;
}

char *ab_pool_string(ab_pool *pool, const char *text, size_t length) {
  char *copy = AB_NEW(pool, char, (int64_t)length + 1);
  return copy && length ? memcpy(copy, text, length) : copy;
}

void ab_pool_free(ab_pool *pool, void *block) {
  if (!block || is_in_arena(pool, block))
    return;
  ab_block *header = (ab_block *)block - 1;
  point_neighbours(pool, header, header->newer, header->older);
  pool->bytes -= header->bytes;
  free(header);
}

void ab_pool_release(ab_pool *pool) {
  for (ab_block *block = pool->newest; block;) {
    ab_block *older = block->older;
    free(block);
    block = older;
  }
  *pool = (ab_pool){
      .byte_limit = pool->byte_limit, .arena = pool->arena, .arena_size = pool->arena_size};
}

bool ab_list_grow(ab_pool *pool, void *items, int *room, int64_t needed, size_t size) {
  const int64_t wanted = AB_MAX(needed, AB_MIN((int64_t)*room * 3 / 2 + 4, INT_MAX));
  void *block = NULL;
  memcpy(&block, items, sizeof block);
  block = ab_pool_resize(pool, block, wanted > INT_MAX ? -1 : wanted, size);
  if (!block)
    return false;
  memcpy(items, &block, sizeof block);
  *room = (int)wanted;
  return true;
}
