/* Finding programs, files and folders. */
#ifndef AB_HARNESS_PROCESS_PATHS_H
#define AB_HARNESS_PROCESS_PATHS_H

#include "core/file.h"

typedef ab_strings ab_paths;

/* arbisect's folder in the user's cache. */
const char *ab_cache_folder(ab_pool *pool);

/* The path of a program on the PATH, or NULL. */
const char *ab_find_program(ab_pool *pool, const char *name);

/* This program's own path. */
const char *ab_own_path(ab_pool *pool);

/* Appends the matches of a pattern under a folder whose own name is taken literally, sorted. They
 * are files, or folders if the pattern ends in a slash. */
ab_status ab_list_files(ab_pool *pool, const char *folder, const char *pattern, ab_paths *paths);

ab_status ab_make_folders(const char *path, ab_error *error);

/* Mixes a regular file's contents into a hash. Any other path leaves it as it is. */
uint64_t ab_hash_file(uint64_t hash, const char *path);

/* Appends the words of a shell command that name files, as paths from `directory`, if given. Those
 * that it redirects output to are left out. */
void ab_files_of_command(ab_pool *pool, const char *command, const char *directory,
                         ab_strings *files);

#endif
