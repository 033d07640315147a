#include "harness/subjects/function.h"

#include <string.h>

void ab_function_request(const ab_tree *tree, ab_text *request) {
  ab_text_bytes(request, (const char *)&tree->n, sizeof tree->n);
  ab_text_bytes(request, (const char *)tree->weight, (size_t)tree->n * sizeof *tree->weight);
  ab_text_bytes(request, (const char *)tree->parent, (size_t)tree->n * sizeof *tree->parent);
}

size_t ab_function_reply_size(const ab_tree *tree) {
  return sizeof(int64_t) + (size_t)tree->n * sizeof(int);
}

void ab_function_describe_input(const ab_tree *tree, ab_text *out) {
  ab_text_printf(out, "int n = %d;\nint parents[] = {", tree->n);
  for (int v = 0; v < tree->n; v++)
    ab_text_printf(out, "%s%d", v ? ", " : "", tree->parent[v]);
  ab_text_add(out, "};\nint64_t weights[] = {");
  for (int v = 0; v < tree->n; v++)
    ab_text_printf(out, "%s%lld", v ? ", " : "", (long long)tree->weight[v]);
  ab_text_add(out, "};\n");
}

const char *ab_response_output(ab_pool *pool, const ab_response *response) {
  const int *search_tree = response->returned.search_tree;
  ab_text text = {.pool = pool};
  if (!search_tree)
    return response->output ? response->output : "";
  ab_text_printf(&text, "returned %lld\nsearch_tree = {", (long long)response->returned.cost);
  for (int v = 0; v < response->returned.n; v++)
    ab_text_printf(&text, search_tree[v] == AB_UNLISTED ? "%sunset" : "%s%d", v ? ", " : "",
                   search_tree[v]);
  ab_text_add(&text, "}\n");
  return ab_text_string(&text);
}

void ab_function_answer(int n, int64_t cost, int *search_tree, ab_response *response) {
  ab_strategy *strategy = &response->result.strategy;
  response->returned.n = n;
  response->returned.cost = cost;
  response->returned.search_tree = search_tree;
  for (int v = 0; v < n; v++)
    if (search_tree[v] < AB_UNLISTED || search_tree[v] >= n) {
      response->ending = AB_GARBAGE;
      ab_error_set(&response->complaint, "search_tree[%d] is %d, which is no vertex", v,
                   search_tree[v]);
      return;
    }
  strategy->search_tree = search_tree;
  strategy->cost = cost < 0 ? AB_UNKNOWN : cost;
  if (cost < AB_UNKNOWN)
    strategy->cost_fault = "a negative cost other than -1";
}
