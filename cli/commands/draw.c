#include "cli/input.h"
#include "cli/output.h"
#include "formats/picture/picture.h"

#include <string.h>

static bool wants_dot(const cli_options *options) {
  const char *ending = options->output ? strrchr(options->output, '.') : NULL;
  return options->dot || (ending && (!strcmp(ending, ".dot") || !strcmp(ending, ".gv")));
}

/* The queries made for the costliest target, first to last. */
static ab_status list_queries(ab_pool *pool, int n, const cli_plan *plan, ab_ints *queries) {
  bool hit = false;
  for (int v = 0; v < n; v++)
    hit |= plan->search_tree[v] == plan->costliest_target;
  for (int v = hit ? plan->costliest_target : plan->search_tree[plan->costliest_target];
       v != AB_NONE; v = plan->search_tree[v])
    if (!AB_PUSH(pool, *queries, v))
      return AB_NO_MEMORY;
  for (int i = 0, j = queries->count - 1; i < j; i++, j--) {
    const int first = queries->at[i];
    queries->at[i] = queries->at[j];
    queries->at[j] = first;
  }
  return AB_OK;
}

ab_status cli_draw(cli *c) {
  ab_instance instance;
  cli_plan plan;
  ab_ints queries = {0};
  ab_picture pictures[2];
  ab_text title = {.pool = &c->pool};
  ab_text out = {.pool = &c->pool};
  int64_t limit = 200;
  AB_TRY(cli_integer(c, "--limit", c->options.limit, 1, 100000, &limit));
  AB_TRY(cli_read_tree(c, c->arguments[0], &instance, NULL));
  AB_TRY(cli_get_plan(c, &instance, &plan));
  AB_TRY(list_queries(&c->pool, instance.tree.n, &plan, &queries));
  AB_TRY(ab_picture_of_tree(&c->pool, &instance, queries.at, queries.count, plan.costliest_target,
                            &pictures[0]));
  AB_TRY(ab_picture_of_search(&c->pool, &instance, plan.search_tree, plan.costliest_target,
                              &pictures[1]));
  ab_text_printf(&title, "Tree, n = %d, %s model", instance.user.n, ab_model_name(instance.model));
  pictures[0].title = ab_text_string(&title);
  pictures[1].title = "Decision tree, costliest branch marked";
  for (int i = 0; i < AB_COUNT(pictures); i++)
    AB_TRY(ab_picture_trim(&c->pool, (int)limit, &pictures[i]));
  AB_TRY((wants_dot(&c->options) ? ab_picture_dot : ab_picture_svg)(pictures, AB_COUNT(pictures),
                                                                    &out));
  return cli_emit(c, c->options.output, &out);
}
