/* A tree file is refused with a message, or gives a tree that survives being written and read. */
#include "formats/source.h"
#include "formats/table/native.h"
#include "fuzz/targets.h"

#include <string.h>

static void require_round_trip(ab_pool *pool, const ab_instance *instance) {
  ab_text first = {.pool = pool};
  ab_text second = {.pool = pool};
  ab_instance again;
  ab_error error;
  ab_fuzz_require(ab_write_native(instance, &first));
  if (ab_read_native(pool, first.bytes, instance->model, &again, &error) != AB_OK)
    ab_fuzz_abort("the native form is refused: %s", error.message);
  ab_fuzz_require(ab_write_native(&again, &second));
  if (strcmp(first.bytes, second.bytes))
    ab_fuzz_abort("the native form reads back as another tree");
}

static void read_with(const ab_fuzz_run *run, const ab_read_options *options) {
  enum { MOST_TREES = 3 };
  ab_source source;
  ab_error error = {""};
  ab_status status =
      ab_source_open_bytes(&source, "input", (const char *)run->data, run->size, options, &error);
  for (int i = 0; status == AB_OK && i < AB_MIN(source.tree_count, MOST_TREES); i++) {
    ab_instance instance;
    status = ab_source_read(&source, i, run->pool, &instance, &error);
    if (status == AB_OK)
      require_round_trip(run->pool, &instance);
  }
  ab_source_close(&source);
  if (status != AB_OK && (status != AB_BAD_INPUT || strncmp(error.message, "input:", 6)))
    ab_fuzz_abort("a refusal that does not name the file: status %d, '%s'", status, error.message);
}

void ab_fuzz_reader(const ab_fuzz_run *run) {
  read_with(run, &(ab_read_options){.format = run->format});
  read_with(run, &(ab_read_options){.format = run->format,
                                    .model = ab_model_name((ab_model)(run->size % AB_MODEL_COUNT)),
                                    .missing_weight = "2",
                                    .negative_weight = "0.5"});
  static const ab_read_options flags[] = {{.weight = "length", .decimal = "comma"},
                                          {.node = "name", .weight = "none", .skip = 1},
                                          {.node = "2", .parent = "1", .header = "yes"},
                                          {.children = "kids,left", .under = "data.0"}};
  ab_read_options options = flags[run->size % AB_COUNT(flags)];
  options.format = run->size / AB_COUNT(flags) % 2 ? run->format : NULL;
  read_with(run, &options);
  ab_layout layout;
  for (int i = (int)(run->size % 3); !run->format && ab_common_layout(run->pool, i, &layout);
       i += 3)
    read_with(run, &(ab_read_options){.layout = layout.text});
}
