#include "harness/build/cache.h"

#include "core/file.h"
#include "core/hash.h"
#include "harness/build/drivers.h"
#include "harness/process/paths.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>
#include <utime.h>

enum { UNUSED_SECONDS = 30 * 86400 };

/* The folder's name is in what the compiler makes of them, so it must be the same each time. */
static ab_status unpack_drivers(ab_cache *cache, ab_error *error) {
  uint64_t key = 0;
  for (const ab_driver_file *file = ab_driver_files; file->name; file++)
    key = ab_hash_text(key, file->text);
  cache->drivers = ab_cache_path(cache, key, ".drivers");
  AB_TRY(ab_make_folders(cache->drivers, error));
  for (const ab_driver_file *file = ab_driver_files; file->name; file++) {
    const char *path = ab_join_path(cache->pool, cache->drivers, file->name);
    ab_text text = {.pool = cache->pool};
    ab_text_add(&text, file->text);
    AB_TRY(ab_text_status(&text));
    if (access(path, R_OK))
      AB_TRY(ab_file_write(path, &text, error));
  }
  return AB_OK;
}

ab_status ab_cache_open(ab_pool *pool, ab_cache *cache, ab_error *error) {
  ab_text own = {.pool = pool};
  *cache = (ab_cache){.pool = pool, .folder = ab_join_path(pool, ab_cache_folder(pool), "solvers")};
  ab_text_printf(&own, "%s/build.XXXXXX", cache->folder);
  AB_TRY(ab_text_status(&own));
  if (ab_make_folders(cache->folder, error) != AB_OK || !mkdtemp(own.bytes))
    return AB_FAIL(error, AB_IO_ERROR, "%s: cannot write: %s; $XDG_CACHE_HOME names another cache",
                   cache->folder, strerror(errno));
  cache->scratch = ab_join_path(pool, own.bytes, "made");
  return unpack_drivers(cache, error);
}

void ab_cache_close(const ab_cache *cache) {
  ab_paths leftovers = {0};
  const char *own = cache->scratch ? ab_folder_of(cache->pool, cache->scratch) : NULL;
  if (!own || cache->pool->failed)
    return;
  ab_list_files(cache->pool, own, "*", &leftovers);
  for (int i = 0; i < leftovers.count; i++)
    unlink(leftovers.at[i]);
  rmdir(own);
}

const char *ab_cache_path(const ab_cache *cache, uint64_t key, const char *ending) {
  ab_text path = {.pool = cache->pool};
  ab_text_printf(&path, "%s/built-%016llx%s", cache->folder, (unsigned long long)key, ending);
  return ab_text_string(&path);
}

bool ab_cache_holds(const char *path) {
  return !utime(path, NULL);
}

ab_status ab_cache_keep(const ab_cache *cache, const char *path, ab_error *error) {
  ab_paths entries = {0};
  struct stat about;
  if (ab_cache_holds(path))
    return AB_OK;
  ab_list_files(cache->pool, cache->folder, "*-????????????????*", &entries);
  for (int i = 0; i < entries.count; i++)
    if (!stat(entries.at[i], &about) && about.st_mtime < time(NULL) - UNUSED_SECONDS)
      unlink(entries.at[i]);
  if (rename(cache->scratch, path))
    return AB_FAIL(error, AB_IO_ERROR, "%s: cannot write: %s", path, strerror(errno));
  return AB_OK;
}
