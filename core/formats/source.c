#include "core/formats/source.h"

#include "core/file.h"
#include "core/formats/text/encoding.h"

#include <string.h>
#include <strings.h>

static const struct {
  const char *name;
  ab_format format;
} format_names[] = {
    {"table", AB_FORMAT_TABLE}, {"native", AB_FORMAT_TABLE},    {"csv", AB_FORMAT_TABLE},
    {"edges", AB_FORMAT_TABLE}, {"newick", AB_FORMAT_NEWICK},   {"nhx", AB_FORMAT_NEWICK},
    {"pace", AB_FORMAT_PACE},   {"graphml", AB_FORMAT_GRAPHML}, {"json", AB_FORMAT_JSON}};

static ab_draft start_draft(ab_source *source, ab_pool *pool, ab_error *error) {
  return (ab_draft){.pool = pool,
                    .file = source->file,
                    .options = source->options,
                    .notes = &source->notes,
                    .error = error,
                    .names.keys.pool = pool,
                    .root = AB_NONE};
}

static ab_format detect(const char *text) {
  const char *start = text + strspn(text, " \t\n");
  if (*start == '<')
    return AB_FORMAT_GRAPHML;
  if (ab_looks_like_newick(text))
    return AB_FORMAT_NEWICK;
  if (*start == '{' || (*start == '[' && strchr("{]", start[1 + strspn(start + 1, " \t\n")])))
    return AB_FORMAT_JSON;
  return ab_looks_like_pace(text) ? AB_FORMAT_PACE : AB_FORMAT_TABLE;
}

/* Blanks the comment lines above a document that has no such comments of its own. */
static void blank_leading_comments(char *text) {
  char *start = text + strspn(text, " \t\n");
  while ((*start == '#' && strncasecmp(start, "#NEXUS", 6)) || !strncmp(start, "//", 2)) {
    start += strcspn(start, "\n");
    start += strspn(start, " \t\n");
  }
  for (char *at = text; *start && strchr("{[(<", *start) && at < start; at++)
    *at = *at == '\n' ? '\n' : ' ';
}

static ab_status choose_format(ab_source *source, const ab_draft *draft) {
  const char *asked = source->options->format;
  if (!asked) {
    source->format = source->options->skip ? AB_FORMAT_TABLE : detect(source->text.bytes);
    return AB_OK;
  }
  for (int i = 0; i < AB_COUNT(format_names); i++)
    if (!strcmp(asked, format_names[i].name)) {
      source->format = format_names[i].format;
      return AB_OK;
    }
  return AB_REFUSE(draft, 0, "--format must be table, edges, newick, pace, graphml or json");
}

static ab_status prepare(ab_source *source, ab_error *error) {
  const ab_draft draft = start_draft(source, &source->pool, error);
  AB_TRY(ab_text_status(&source->text));
  AB_TRY(ab_decode_text(&draft, &source->text));
  const char *text = ab_text_string(&source->text);
  if (!text[strspn(text, " \t\n")])
    return AB_REFUSE(&draft, 1, "the file is empty");
  blank_leading_comments(source->text.bytes);
  AB_TRY(choose_format(source, &draft));
  source->tree_count = 1;
  if (source->format == AB_FORMAT_NEWICK) {
    AB_TRY(ab_newick_index(&draft, text, &source->newick_trees));
    source->tree_count = source->newick_trees.count;
  }
  return ab_text_status(&source->notes);
}

static void start(ab_source *source, const char *label, const ab_read_options *options) {
  *source = (ab_source){.file = label, .options = options};
  source->text.pool = source->notes.pool = &source->pool;
}

ab_status ab_source_open(ab_source *source, const char *path, const ab_read_options *options,
                         ab_error *error) {
  start(source, ab_file_label(path), options);
  AB_TRY(ab_file_read(path, &source->text, error));
  return prepare(source, error);
}

ab_status ab_source_open_bytes(ab_source *source, const char *label, const char *bytes,
                               size_t length, const ab_read_options *options, ab_error *error) {
  start(source, label, options);
  if (length > AB_FILE_BYTE_LIMIT)
    return AB_FAIL(error, AB_BAD_INPUT, "%s: larger than the limit of 2 GiB", label);
  ab_text_bytes(&source->text, bytes, length);
  return prepare(source, error);
}

static ab_status fill_draft(const ab_source *source, int index, ab_draft *draft) {
  const char *text = source->text.bytes;
  if (index < 0 || index >= source->tree_count)
    return AB_REFUSE(draft, 0, "there is no tree %d: the file holds %d", index + 1,
                     source->tree_count);
  switch (source->format) {
  case AB_FORMAT_NEWICK:
    return ab_read_newick(draft, text, source->newick_trees.at[index]);
  case AB_FORMAT_PACE:
    return ab_read_pace(draft, text);
  case AB_FORMAT_GRAPHML:
    return ab_read_graphml(draft, text);
  case AB_FORMAT_JSON:
    return ab_read_json_tree(draft, text);
  default:
    return ab_read_table(draft, text);
  }
}

ab_status ab_source_read(ab_source *source, int index, ab_pool *pool, ab_instance *instance,
                         ab_error *error) {
  ab_pool scratch = {0};
  ab_draft draft = start_draft(source, &scratch, error);
  ab_status status = fill_draft(source, index, &draft);
  if (status == AB_OK)
    status = ab_draft_finish(&draft, pool, instance);
  if (scratch.failed || source->pool.failed)
    status = AB_NO_MEMORY;
  return ab_pool_finish(&scratch, status);
}

void ab_source_close(ab_source *source) {
  ab_pool_release(&source->pool);
}

ab_status ab_read_native(ab_pool *pool, const char *text, ab_model model, ab_instance *instance,
                         ab_error *error) {
  const ab_read_options options = {
      .format = "table", .delimiter = "space", .model = ab_model_name(model), .verbatim = true};
  ab_source source;
  ab_status status =
      ab_source_open_bytes(&source, "stored tree", text, strlen(text), &options, error);
  if (status == AB_OK)
    status = ab_source_read(&source, 0, pool, instance, error);
  ab_source_close(&source);
  return status;
}
