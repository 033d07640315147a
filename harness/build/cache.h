/* The folder in the user's cache that holds objects and programs, each named by a hash. */
#ifndef AB_HARNESS_BUILD_CACHE_H
#define AB_HARNESS_BUILD_CACHE_H

#include "core/text.h"

typedef struct {
  ab_pool *pool;
  const char *folder;
  const char *drivers; /* a folder with the files of drivers.h */
  const char *scratch; /* a file name of this process's own, to build into */
} ab_cache;

ab_status ab_cache_open(ab_pool *pool, ab_cache *cache, ab_error *error);

/* Removes whatever was built and not kept. */
void ab_cache_close(const ab_cache *cache);

/* `ending` is such as ".o". */
const char *ab_cache_path(const ab_cache *cache, uint64_t key, const char *ending);

/* If it is there, it also counts as used today. */
bool ab_cache_holds(const char *path);

/* Renames the scratch file, and drops what has not been used for a month. */
ab_status ab_cache_keep(const ab_cache *cache, const char *path, ab_error *error);

#endif
