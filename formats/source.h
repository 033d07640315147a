/* A tree file of any format, chosen by its contents. */
#ifndef AB_FORMATS_SOURCE_H
#define AB_FORMATS_SOURCE_H

#include "formats/detect.h"
#include "formats/layout/layout.h"
#include "formats/readers.h"

/* Must not move once opened. Close it whether or not opening worked. */
typedef struct {
  ab_pool pool;
  const char *file;
  const ab_read_options *options;
  ab_text text;
  ab_text notes; /* lines for the user; the caller shows and clears them */
  ab_format format;
  ab_layout layout; /* if that is the format */
  ab_tree_index index;
  int tree_count, read_count;
  ab_account account; /* of the tree last read */
} ab_source;

/* The path "-" is standard input. */
ab_status ab_source_open(ab_source *source, const char *path, const ab_read_options *options,
                         ab_error *error);
ab_status ab_source_open_bytes(ab_source *source, const char *label, const char *bytes,
                               size_t length, const ab_read_options *options, ab_error *error);

/* Reads tree `index`, from 0. The instance does not depend on the source. */
ab_status ab_source_read(ab_source *source, int index, ab_pool *pool, ab_instance *instance,
                         ab_error *error);

void ab_source_close(ab_source *source);

/* Reads native text that this program wrote. */
ab_status ab_read_native(ab_pool *pool, const char *text, ab_model model, ab_instance *instance,
                         ab_error *error);

#endif
