/* All allocation. A pool owns its blocks and frees them together, so no error path can leak.
 *
 * A function that takes a pool first puts its result there. One that needs working space makes a
 * pool of its own, named `scratch`. */
#ifndef AB_CORE_POOL_H
#define AB_CORE_POOL_H

#include "core/status.h"

#ifdef __has_feature
#if __has_feature(address_sanitizer)
#define AB_SANITIZED
#endif
#endif
#if defined __SANITIZE_ADDRESS__ && !defined AB_SANITIZED
#define AB_SANITIZED
#endif

typedef struct ab_block ab_block;

/* Zero is an empty pool. It may be moved by assignment. */
typedef struct {
  ab_block *newest;
  size_t bytes;
  size_t byte_limit; /* 0 for none; a request past it fails like any other */
  bool failed;       /* stays set, so that one test covers several requests */
  bool over_limit;   /* a failure was due to `byte_limit` */
  /* Memory of the caller's, aligned as malloc's, that is used up first. A loop that makes many
   * small blocks saves most of their cost by it. */
  char *arena;
  size_t arena_size, arena_used;
} ab_pool;

/* An empty pool with an arena on the stack, for a function that a search calls millions of times on
 * small trees. AddressSanitizer would not see the ends of blocks there, so it gets no arena. */
#ifdef AB_SANITIZED
#define AB_QUICK_POOL(name, bytes) ab_pool name = {0}
#else
#define AB_QUICK_POOL(name, bytes)                                                                 \
  _Alignas(max_align_t) char name##_arena[bytes];                                                  \
  ab_pool name = {.arena = name##_arena, .arena_size = (bytes)}
#endif

/* `count` zeroed items, or NULL. A count of 0 gives a valid pointer. */
void *ab_pool_alloc(ab_pool *pool, int64_t count, size_t size);

/* Resizes a block of this pool, or NULL. Added bytes are not zeroed. On failure returns NULL and
 * leaves the block as it was. */
void *ab_pool_resize(ab_pool *pool, void *block, int64_t count, size_t size);

void *ab_pool_copy(ab_pool *pool, const void *items, int64_t count, size_t size);
char *ab_pool_string(ab_pool *pool, const char *text, size_t length);
void ab_pool_free(ab_pool *pool, void *block);
void ab_pool_release(ab_pool *pool);

/* Releases the pool and returns `status`: the last line of a function with a scratch pool. */
static inline ab_status ab_pool_finish(ab_pool *pool, ab_status status) {
  ab_pool_release(pool);
  return status;
}

#define AB_NEW(pool, type, count) ((type *)ab_pool_alloc(pool, count, sizeof(type)))
#define AB_COPY(pool, type, items, count) ((type *)ab_pool_copy(pool, items, count, sizeof(type)))

/* A growable array; zero is empty. Growing moves `at`. */
#define AB_LIST(type)                                                                              \
  struct {                                                                                         \
    type *at;                                                                                      \
    int count, room;                                                                               \
  }

/* Both yield false when memory runs out. */
#define AB_RESERVE(pool, list, extra)                                                              \
  (((list).at && (int64_t)(list).count + (extra) <= (list).room) ||                                \
   ab_list_grow(pool, &(list).at, &(list).room, (int64_t)(list).count + (extra),                   \
                sizeof *(list).at))
#define AB_PUSH(pool, list, ...)                                                                   \
  (AB_RESERVE(pool, list, 1) && ((list).at[(list).count] = (__VA_ARGS__), ++(list).count))

typedef AB_LIST(int) ab_ints;
typedef AB_LIST(int64_t) ab_longs;
typedef AB_LIST(const char *) ab_strings;

bool ab_list_grow(ab_pool *pool, void *items, int *room, int64_t needed, size_t size);

#endif
