#include "db/report/witness.h"

#include "formats/source.h"
#include "formats/strategy_file.h"

#include <jansson.h>
#include <string.h>

static int vertex_named(const ab_instance *instance, const char *name) {
  for (int v = 0; name && v < instance->tree.n; v++)
    if (!strcmp(instance->name[v], name))
      return v;
  return AB_NONE;
}

static ab_status picture_tree(ab_pool *pool, const ab_instance *instance, const ab_rows *failures,
                              int row, ab_picture *picture) {
  ab_ints queries = {0};
  json_t *names = json_loads(ab_rows_text(failures, row, "queries"), 0, NULL);
  for (size_t i = 0; i < json_array_size(names); i++) {
    const int query = vertex_named(instance, json_string_value(json_array_get(names, i)));
    if (query != AB_NONE)
      (void)AB_PUSH(pool, queries, query);
  }
  json_decref(names);
  AB_TRY(ab_picture_of_tree(pool, instance, queries.at, queries.count,
                            vertex_named(instance, ab_rows_text(failures, row, "target")),
                            picture));
  picture->title = "Witness";
  return AB_OK;
}

/* A history may be someone else's, so the search tree is made anew from an order, which is always
 * valid. AB_BAD_INPUT if the file does not give one. */
static ab_status picture_strategy(ab_pool *pool, const ab_instance *instance, const char *file,
                                  const char *whose, ab_picture *picture) {
  const int n = instance->tree.n;
  int *order = AB_NEW(pool, int, n + 1);
  ab_text title = {.pool = pool};
  ab_strategy strategy;
  ab_error ignored;
  if (!order)
    return AB_NO_MEMORY;
  AB_TRY(ab_read_strategy(pool, "", file, strlen(file), instance, false, &strategy, &ignored));
  for (int v = 0; v < n; v++)
    if (!strategy.search_tree || strategy.search_tree[v] == AB_UNLISTED)
      return AB_BAD_INPUT;
  order[n - 1] = AB_NONE;
  AB_TRY(ab_search_tree_to_order(n, strategy.search_tree, order));
  if (order[n - 1] == AB_NONE)
    return AB_BAD_INPUT;
  AB_TRY(ab_instance_strategy(pool, instance, order, &strategy));
  AB_TRY(ab_picture_of_search(pool, instance, strategy.search_tree, AB_NONE, picture));
  ab_text_printf(&title, "%s strategy, cost %s", whose,
                 ab_instance_cost(instance, strategy.cost).text);
  picture->title = ab_text_string(&title);
  return AB_OK;
}

ab_status ab_picture_witness(ab_pool *pool, const ab_rows *failures, int row, int limit,
                             bool reduced, ab_witness_pictures *pictures, ab_error *error) {
  static const char *const strategies[][2] = {{"strategy", "Its"}, {"better", "A better"}};
  ab_model model = AB_MODEL_VERTEX;
  ab_instance instance;
  ab_model_parse(ab_rows_text(failures, row, "model"), &model);
  AB_TRY(ab_read_native(pool, ab_rows_text(failures, row, "tree"), model, &instance, error));
  if (reduced) {
    const ab_instance user = instance;
    AB_TRY(ab_instance_create(pool, &user.tree, user.name, AB_MODEL_VERTEX, user.scale, &instance));
  }
  AB_TRY(picture_tree(pool, &instance, failures, row, &pictures->tree));
  if (reduced)
    pictures->tree.title = "Witness, reduced to the vertex model";
  pictures->strategy_count = 0;
  for (int i = 0; i < AB_COUNT(strategies); i++) {
    ab_picture *picture = &pictures->strategies[pictures->strategy_count];
    const ab_status status = picture_strategy(
        pool, &instance, ab_rows_text(failures, row, strategies[i][0]), strategies[i][1], picture);
    if (status == AB_BAD_INPUT)
      continue;
    AB_TRY(status);
    AB_TRY(ab_picture_trim(pool, limit, picture));
    pictures->strategy_count++;
  }
  return ab_picture_trim(pool, limit, &pictures->tree);
}
