#include "formats/source.h"

#include "core/file.h"
#include "formats/graph/pace.h"
#include "formats/text/encoding.h"

#include <string.h>

static ab_draft start_draft(ab_source *source, ab_pool *pool, ab_error *error) {
  return (ab_draft){.pool = pool,
                    .file = source->file,
                    .options = source->options,
                    .notes = &source->notes,
                    .error = error,
                    .names.keys.pool = pool,
                    .root = AB_NONE};
}

/* Whether the text gives a tree in this layout. Running out of memory is left in the source. */
static bool fits(ab_source *source, const ab_layout *layout, ab_layout_fit *fit) {
  ab_pool scratch = {0};
  ab_error ignored;
  ab_text notes = {.pool = &scratch};
  ab_instance instance;
  ab_draft draft = start_draft(source, &scratch, &ignored);
  draft.notes = &notes;
  const bool is_tree = ab_read_layout(&draft, layout, source->text.bytes, fit) == AB_OK &&
                       ab_draft_finish(&draft, &scratch, &instance) == AB_OK;
  source->pool.failed |= scratch.failed;
  ab_pool_release(&scratch);
  return is_tree;
}

static ab_status choose_format(ab_source *source, const ab_draft *draft) {
  const ab_read_options *options = source->options;
  ab_layout_fit fit;
  if (options->layout) {
    AB_TRY(ab_layout_parse("layout", options->layout, &source->layout, draft->error));
  } else if (options->solver_layout && !options->format && !options->skip &&
             strcmp(options->solver_layout, AB_PACE_LAYOUT)) {
    AB_TRY(ab_layout_parse("solver-input", options->solver_layout, &source->layout, draft->error));
    source->format = AB_FORMAT_LAYOUT;
    if (fits(source, &source->layout, &fit))
      return AB_OK;
  }
  return ab_detect_format(draft, source->text.bytes, &source->format);
}

static ab_status prepare(ab_source *source, ab_error *error) {
  const ab_draft draft = start_draft(source, &source->pool, error);
  const char *decimal = source->options->decimal;
  if (decimal && strcmp(decimal, "point") && strcmp(decimal, "comma"))
    return AB_REFUSE(&draft, 0, "--decimal must be point or comma");
  AB_TRY(ab_text_status(&source->text));
  AB_TRY(ab_refuse_archive(&draft, &source->text));
  AB_TRY(ab_decode_text(&draft, &source->text));
  if (!source->text.length)
    return AB_REFUSE(&draft, 1, "the file is empty");
  AB_TRY(choose_format(source, &draft));
  if (source->format == AB_FORMAT_NEWICK)
    AB_TRY(ab_index_newick(&draft, source->text.bytes, &source->index));
  if (source->format == AB_FORMAT_NEXUS)
    AB_TRY(ab_index_nexus(&draft, source->text.bytes, &source->index));
  source->tree_count = AB_MAX(source->index.trees.count, 1);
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

static ab_status fill_draft(const ab_source *source, int index, ab_draft *draft,
                            ab_layout_fit *fit) {
  const char *text = source->text.bytes;
  if (index < 0 || index >= source->tree_count)
    return AB_REFUSE(draft, 0, "there is no tree %d: the file holds %d", index + 1,
                     source->tree_count);
  switch (source->format) {
  case AB_FORMAT_NEWICK:
  case AB_FORMAT_NEXUS:
    return ab_read_newick(draft, text, &source->index, index);
  case AB_FORMAT_SWC:
    return ab_read_swc(draft, text);
  case AB_FORMAT_PACE:
    return ab_read_pace(draft, text);
  case AB_FORMAT_GRAPHML:
    return ab_read_graphml(draft, text);
  case AB_FORMAT_JSON:
    return ab_read_json_tree(draft, text);
  case AB_FORMAT_LAYOUT:
    return ab_read_layout(draft, &source->layout, text, fit);
  default:
    return ab_read_table(draft, text);
  }
}

/* These get a note and no refusal, since one command may read files of several formats. */
static void note_unused_options(const ab_draft *draft) {
  const ab_read_options *o = draft->options;
  const struct {
    const char *flag, *value;
    unsigned use;
  } options[] = {{"node", o->node, AB_USES_NODE},
                 {"parent", o->parent, AB_USES_PARENT},
                 {"children", o->children, AB_USES_CHILDREN},
                 {"under", o->under, AB_USES_UNDER},
                 {"delimiter", o->delimiter, AB_USES_DELIMITER},
                 {"header", o->header, AB_USES_HEADER},
                 {"decimal", o->decimal, AB_USES_DECIMAL},
                 {"missing-weight", o->missing_weight, AB_USES_STAND_INS},
                 {"negative-weight", o->negative_weight, AB_USES_STAND_INS}};
  for (int i = 0; i < AB_COUNT(options); i++)
    if (options[i].value && !(draft->used & options[i].use))
      ab_draft_note(draft, 0, "--%s has no effect on this file, which is read as %s%s",
                    options[i].flag, draft->account.format,
                    options[i].use == AB_USES_STAND_INS ? " with no weights" : "");
}

/* The solver must find in the text the very tree that it is judged on. */
static ab_status keep_text(const ab_source *source, const ab_layout_fit *fit, ab_pool *pool,
                           ab_instance *instance) {
  const char *layout = source->options->solver_layout;
  const bool is_its_own =
      source->format == AB_FORMAT_PACE
          ? !strcmp(layout, AB_PACE_LAYOUT) &&
                ab_is_plain_pace(source->text.bytes, instance->user.n)
          : source->format == AB_FORMAT_LAYOUT && !strcmp(layout, source->layout.text) &&
                fit->has_whole_weights && !instance->scale && !source->options->negative_weight &&
                !(source->layout.has_weights && ab_ignores_weights(source->options));
  if (!is_its_own)
    return AB_OK;
  instance->written.layout = layout;
  instance->written.text = ab_pool_string(pool, source->text.bytes, source->text.length);
  return instance->written.text ? AB_OK : AB_NO_MEMORY;
}

static ab_status read_tree(ab_source *source, int index, ab_pool *pool, ab_instance *instance,
                           ab_error *error, bool *starts_oddly) {
  ab_pool scratch = {0};
  ab_draft draft = start_draft(source, &scratch, error);
  draft.account.format = ab_format_name(source->format);
  ab_layout_fit fit = {0};
  ab_status status = fill_draft(source, index, &draft, &fit);
  if (status == AB_OK)
    status = ab_draft_finish(&draft, pool, instance);
  if (status == AB_OK && source->options->solver_layout)
    status = keep_text(source, &fit, pool, instance);
  if (status == AB_OK && source->read_count++ == 0)
    note_unused_options(&draft);
  if (scratch.failed || source->pool.failed)
    status = AB_NO_MEMORY;
  source->account = draft.account;
  *starts_oddly = draft.starts_oddly;
  return ab_pool_finish(&scratch, status);
}

/* AB_OK if the same text gives a tree with an edge under other options. */
static ab_status try_options(const ab_source *source, ab_read_options options, ab_format *format) {
  ab_source other;
  ab_instance instance;
  ab_error error;
  bool starts_oddly = false;
  options.verbatim = true;
  ab_status status =
      ab_source_open_bytes(&other, "", source->text.bytes, source->text.length, &options, &error);
  if (status == AB_OK)
    status = read_tree(&other, 0, &other.pool, &instance, &error, &starts_oddly);
  if (status == AB_OK && instance.user.n < 2)
    status = AB_BAD_INPUT;
  *format = other.format;
  ab_source_close(&other);
  return status;
}

/* A flag for the first lines is advised only after it was tried. */
static ab_status advise_on_start(const ab_source *source, ab_error *error) {
  enum { MOST_LINES = 5 };
  ab_read_options options = *source->options;
  ab_format format = AB_FORMAT_TABLE;
  ab_status skipping = AB_BAD_INPUT;
  while (skipping == AB_BAD_INPUT && options.skip++ < source->options->skip + MOST_LINES)
    skipping = try_options(source, options, &format);
  const int skip = (int)options.skip;
  if (skipping == AB_OK && format != AB_FORMAT_TABLE)
    return AB_FAIL(error, AB_BAD_INPUT, "%s:1: text stands above what reads as %s; give --skip %d",
                   source->file, ab_format_name(format), skip);
  options = *source->options;
  options.header = "yes";
  const ab_status titled =
      source->options->header ? AB_BAD_INPUT : try_options(source, options, &format);
  if (titled == AB_OK)
    AB_EXTEND(error->message, "; if the first row is a header or a title, give --header yes");
  else if (skipping == AB_OK)
    AB_EXTEND(error->message, "; if the table begins on line %d, give --skip %d", skip + 1, skip);
  return skipping == AB_NO_MEMORY || titled == AB_NO_MEMORY ? AB_NO_MEMORY : AB_BAD_INPUT;
}

/* The text must follow the layout line by line, since many layouts fit the same numbers. */
static bool advise_layout(ab_source *source, ab_error *error) {
  ab_layout layout;
  for (int i = 0; ab_common_layout(&source->pool, i, &layout); i++) {
    ab_layout_fit fit;
    if (!fits(source, &layout, &fit) || !fit.keeps_lines)
      continue;
    AB_EXTEND(error->message, "; it reads as a tree with --layout '%s'", layout.text);
    return true;
  }
  return false;
}

ab_status ab_source_read(ab_source *source, int index, ab_pool *pool, ab_instance *instance,
                         ab_error *error) {
  bool starts_oddly = false;
  const ab_status status = read_tree(source, index, pool, instance, error, &starts_oddly);
  if (status != AB_BAD_INPUT || index)
    return status;
  if (advise_layout(source, error) || !starts_oddly)
    return source->pool.failed ? AB_NO_MEMORY : status;
  return source->pool.failed ? AB_NO_MEMORY : advise_on_start(source, error);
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
