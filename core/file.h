/* Whole files in and out. */
#ifndef AB_CORE_FILE_H
#define AB_CORE_FILE_H

#include "core/text.h"

#define AB_FILE_BYTE_LIMIT ((size_t)1 << 31)

/* Appends the file to `out`. The path "-" is standard input. */
ab_status ab_file_read(const char *path, ab_text *out, ab_error *error);

/* Replaces a regular file in one step, so that a failure leaves the old contents. */
ab_status ab_file_write(const char *path, const ab_text *text, ab_error *error);

/* What messages call the path. */
const char *ab_file_label(const char *path);

const char *ab_join_path(ab_pool *pool, const char *folder, const char *name);
const char *ab_folder_of(ab_pool *pool, const char *path);

/* Where a command run in `directory`, which may be NULL, would find the path. */
const char *ab_path_from(ab_pool *pool, const char *directory, const char *path);

#endif
