#include "cli/output.h"
#include "formats/graph/pace.h"
#include "formats/table/native.h"
#include "harness/trees/edit.h"
#include "harness/trees/generate.h"

#include <stdio.h>

static void list_families(void) {
  puts("shapes:");
  for (int i = 0; i < ab_shape_count(); i++)
    printf("  %-12s %s\n", ab_shape_at(i)->name, ab_shape_at(i)->summary);
  puts("weights:");
  for (int i = 0; i < ab_weighting_count(); i++)
    printf("  %-12s %s\n", ab_weighting_at(i)->name, ab_weighting_at(i)->summary);
}

ab_status cli_gen(cli *c) {
  const cli_options *options = &c->options;
  const ab_shape *shape = ab_shape_find(options->shape ? options->shape : "uniform");
  const ab_weighting *weighting = ab_weighting_find(options->weights ? options->weights : "wide");
  int64_t n = 20;
  int64_t seed = 1;
  if (options->list) {
    list_families();
    return AB_OK;
  }
  if (!shape || !weighting)
    return AB_FAIL(&c->error, AB_BAD_INPUT, "unknown %s '%.80s'; see 'arbisect gen --list'",
                   shape ? "weights" : "shape", shape ? options->weights : options->shape);
  AB_TRY(cli_integer(c, "--n", options->n, 1, AB_VERTEX_LIMIT, &n));
  AB_TRY(cli_integer(c, "--seed", options->seed, 0, INT64_MAX, &seed));
  ab_random random = ab_random_stream((uint64_t)seed, 0);
  ab_tree tree;
  ab_instance instance;
  ab_text out = {.pool = &c->pool};
  AB_TRY(ab_generate(&c->pool, &random, shape, weighting, (int)n, &tree));
  if (!ab_edit_fits(&tree, AB_MODEL_VERTEX))
    return AB_FAIL(&c->error, AB_BAD_INPUT, "so many such weights would not sum in 64 bits");
  AB_TRY(ab_instance_create(&c->pool, &tree, NULL, AB_MODEL_VERTEX, 0, &instance));
  AB_TRY((options->pace ? ab_write_pace_graph : ab_write_native)(&instance, &out));
  return cli_emit(c, options->output, &out);
}
