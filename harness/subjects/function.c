#include "harness/subjects/function.h"

#include "harness/subjects/unreduced.h"

#include <string.h>

enum { COMPLAINT_SIZE = 200 }; /* as in driver/host.py */

void ab_function_request(const ab_tree *tree, ab_text *request) {
  ab_text_bytes(request, (const char *)&tree->n, sizeof tree->n);
  ab_text_bytes(request, (const char *)tree->weight, (size_t)tree->n * sizeof *tree->weight);
  ab_text_bytes(request, (const char *)tree->parent, (size_t)tree->n * sizeof *tree->parent);
}

size_t ab_function_request_size(int n) {
  return sizeof n + (size_t)n * (sizeof(ab_cost) + sizeof(int));
}

void ab_function_recall(const char *request, ab_text *out) {
  int n = 0;
  memcpy(&n, request, sizeof n);
  const char *weights = request + sizeof n;
  const char *parents = weights + (size_t)n * sizeof(ab_cost);
  ab_text_add(out, "node parent weight ");
  for (int v = 0; v < n; v++) {
    ab_cost weight = 0;
    int parent = 0;
    memcpy(&weight, weights + (size_t)v * sizeof weight, sizeof weight);
    memcpy(&parent, parents + (size_t)v * sizeof parent, sizeof parent);
    if (v)
      ab_text_printf(out, "v%d v%d %lld ", v, parent, (long long)weight);
    else
      ab_text_printf(out, "v0 - %lld ", (long long)weight);
  }
}

size_t ab_function_reply_size(const ab_subject *subject, const ab_tree *tree) {
  return sizeof(int64_t) + (size_t)tree->n * sizeof(int) +
         (ab_subject_is(subject, AB_PYTHON) ? COMPLAINT_SIZE : 0);
}

void ab_function_describe_input(const ab_subject *subject, const ab_tree *tree, ab_text *out) {
  const bool python = ab_subject_is(subject, AB_PYTHON);
  if (!python)
    ab_text_printf(out, "int n = %d;\n", tree->n);
  ab_text_add(out, python ? "parents = [" : "int parents[] = {");
  for (int v = 0; v < tree->n; v++)
    ab_text_printf(out, "%s%d", v ? ", " : "", tree->parent[v]);
  ab_text_add(out, python ? "]\nweights = [" : "};\nint64_t weights[] = {");
  for (int v = 0; v < tree->n; v++)
    ab_text_printf(out, "%s%lld", v ? ", " : "", (long long)tree->weight[v]);
  ab_text_add(out, python ? "]\n" : "};\n");
}

const char *ab_response_output(ab_pool *pool, const ab_response *response) {
  const int *search_tree = response->returned.search_tree;
  ab_text text = {.pool = pool};
  if (!response->returned.n)
    return response->output ? response->output : "";
  ab_text_printf(&text, "returned %lld\n", (long long)response->returned.cost);
  for (int v = 0; search_tree && v < response->returned.n; v++) {
    ab_text_add(&text, v ? ", " : "search_tree = {");
    ab_text_printf(&text, search_tree[v] == AB_UNLISTED ? "unset" : "%d", search_tree[v]);
  }
  ab_text_add(&text, search_tree ? "}\n" : "");
  return ab_text_string(&text);
}

ab_status ab_function_answer(ab_pool *pool, const ab_subject *subject, const ab_instance *instance,
                             int64_t cost, int *search_tree, ab_response *response) {
  ab_strategy *strategy = &response->result.strategy;
  const int n = ab_function_tree(subject, instance)->n;
  const bool translated = !ab_subject_sees_reduction(subject) && instance->model != AB_MODEL_VERTEX;
  response->returned.n = n;
  response->returned.cost = cost;
  strategy->cost = cost < 0 ? AB_UNKNOWN : cost;
  if (cost < AB_UNKNOWN)
    strategy->cost_fault = "a negative cost other than -1";
  if (subject->cost_only) {
    response->ending = cost < 0 ? AB_GARBAGE : AB_ANSWERED;
    if (cost < 0)
      ab_error_set(&response->complaint, "it returned %lld, which is no cost", (long long)cost);
    return AB_OK;
  }
  response->returned.search_tree = search_tree;
  for (int v = translated && instance->model == AB_MODEL_EDGE; v < n; v++)
    if (search_tree[v] < AB_UNLISTED || search_tree[v] >= n) {
      response->ending = AB_GARBAGE;
      ab_error_set(&response->complaint, "search_tree[%d] is %d, which is no vertex", v,
                   search_tree[v]);
      return AB_OK;
    }
  strategy->search_tree =
      translated ? ab_search_tree_from_own_terms(pool, instance, search_tree) : search_tree;
  return strategy->search_tree ? AB_OK : AB_NO_MEMORY;
}

ab_status ab_function_read_reply(ab_pool *pool, const ab_subject *subject,
                                 const ab_instance *instance, const char *reply,
                                 ab_response *response) {
  const int n = ab_function_tree(subject, instance)->n;
  const char *complaint = reply + sizeof(int64_t) + (size_t)n * sizeof(int);
  int64_t cost = 0;
  if (ab_subject_is(subject, AB_PYTHON) && complaint[0]) {
    response->ending = AB_GARBAGE;
    ab_error_set(&response->complaint, "%.*s", COMPLAINT_SIZE, complaint);
    return AB_OK;
  }
  int *search_tree = AB_COPY(pool, int, reply + sizeof cost, n);
  memcpy(&cost, reply, sizeof cost);
  return search_tree ? ab_function_answer(pool, subject, instance, cost, search_tree, response)
                     : AB_NO_MEMORY;
}
