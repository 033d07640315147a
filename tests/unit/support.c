#include "tests/unit/support.h"

#include "harness/trees/edit.h"
#include "oracle/reference.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

ab_pool test_pool;

void test_fail(const char *file, int line, const char *format, ...) {
  char message[2000];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  CU_assertImplementation(CU_FALSE, (unsigned)line, message, file, "", CU_TRUE);
  abort();
}

void test_equal(const char *file, int line, const char *what, int64_t actual, int64_t expected) {
  if (actual != expected)
    test_fail(file, line, "%s is %lld, not %lld", what, (long long)actual, (long long)expected);
  CU_PASS(equal);
}

void test_text(const char *file, int line, const char *actual, const char *expected, bool whole) {
  if (!actual || (whole ? strcmp(actual, expected) != 0 : !strstr(actual, expected)))
    test_fail(file, line, "wanted <%s> but got <%s>", expected, actual ? actual : "NULL");
  CU_PASS(text);
}

void *test_alloc(int64_t count, size_t size) {
  void *block = ab_pool_alloc(&test_pool, count, size);
  CHECK(block);
  return block;
}

ab_tree test_tree(const char *parents, const char *weights) {
  int n = 1;
  for (const char *at = parents; *at; at++)
    n += *at == ',';
  int *parent = TEST_NEW(int, n);
  ab_cost *weight = TEST_NEW(ab_cost, n);
  for (int v = 0; v < n; v++) {
    parent[v] = *parents == '-' ? AB_NONE : (int)strtol(parents, NULL, 10);
    weight[v] = weights ? strtoll(weights, NULL, 10) : 1;
    parents += strcspn(parents, ",") + 1;
    weights = weights ? weights + strcspn(weights, ",") + 1 : NULL;
  }
  ab_tree tree;
  int *origin = NULL;
  CHECK_OK(ab_tree_build(&test_pool, n, parent, weight, &tree, &origin));
  for (int v = 0; v < n; v++)
    CHECK_EQUAL(origin[v], v);
  return tree;
}

static ab_instance instance_of(const ab_tree *tree, ab_model model) {
  ab_instance instance;
  if (model == AB_MODEL_EDGE)
    tree->weight[0] = 0;
  CHECK_OK(ab_instance_create(&test_pool, tree, NULL, model, 0, &instance));
  return instance;
}

ab_instance test_instance(const char *parents, const char *weights, ab_model model) {
  const ab_tree tree = test_tree(parents, weights);
  return instance_of(&tree, model);
}

ab_sequences test_sequences(int n, const char *text) {
  ab_sequences sequences = {TEST_NEW(int, n + 1), TEST_NEW(int, (int64_t)strlen(text))};
  for (int v = 0, count = 0; v < n; v++) {
    for (char *end = NULL; *text && *text != ';'; text = end + (*end == ','))
      sequences.entries[count++] = (int)strtol(text, &end, 10);
    text += *text == ';';
    sequences.first[v + 1] = count;
  }
  return sequences;
}

ab_tree test_random_tree(int64_t number, int max_n) {
  ab_random random = ab_random_stream(2017, (uint64_t)number);
  ab_tree tree;
  CHECK_OK(ab_generate(&test_pool, &random, ab_shape_at((int)(number % ab_shape_count())),
                       ab_weighting_at((int)(number % ab_weighting_count())),
                       1 + ab_random_below(&random, max_n), &tree));
  CHECK_OK(ab_edit_reroot(&test_pool, AB_MODEL_VERTEX, ab_random_below(&random, tree.n), &tree));
  return tree;
}

ab_instance test_random_instance(int64_t number, int max_n) {
  const ab_model model = (ab_model)(number % AB_MODEL_COUNT);
  const ab_tree tree =
      test_random_tree(number, model == AB_MODEL_VERTEX ? max_n : (max_n * 2 + 2) / 3);
  return instance_of(&tree, model);
}

int *test_random_order(ab_random *random, int n) {
  int *order = TEST_NEW(int, n);
  ab_random_order(random, n, order);
  return order;
}

ab_cost test_optimum(const ab_tree *tree) {
  ab_cost optimum = 0;
  CHECK_OK(ab_reference_optimum(tree, &optimum));
  return optimum;
}

ab_cost test_order_cost(const ab_tree *tree, const int *order) {
  bool *listed = TEST_NEW(bool, tree->n);
  for (int i = 0; i < tree->n; i++) {
    CHECK(order[i] >= 0 && order[i] < tree->n && !listed[order[i]]);
    listed[order[i]] = true;
  }
  ab_cost cost = 0;
  CHECK_OK(ab_replayed_cost(tree, order, &cost));
  return cost;
}

ab_subject test_subject(ab_subject_flags flags) {
  ab_subjects subjects;
  ab_error error;
  CHECK_OK(ab_subjects_from_flags(&test_pool, &flags, &subjects, &error));
  return subjects.at[0];
}

int64_t test_cases(int64_t usual) {
  const char *asked = getenv("ARBISECT_TEST_CASES");
  return asked ? strtoll(asked, NULL, 10) : usual;
}

ab_result test_run(const ab_instance *instance, ab_subject_flags flags, ab_budget budget) {
  const ab_subject subject = test_subject(flags);
  ab_result result;
  ab_error error;
  CHECK_OK(ab_algorithm_run(&test_pool, instance,
                            (ab_request){subject.algorithm, subject.parameters, false}, &budget,
                            &result, &error));
  CHECK_EQUAL(test_order_cost(&instance->tree, result.solution.order), result.strategy.cost);
  return result;
}

ab_instance test_generated(const char *shape, const char *weights, int n, ab_model model) {
  ab_random random = {(uint64_t)n};
  ab_tree tree;
  ab_instance instance;
  CHECK_OK(
      ab_generate(&test_pool, &random, ab_shape_find(shape), ab_weighting_find(weights), n, &tree));
  CHECK_OK(ab_instance_create(&test_pool, &tree, NULL, model, 0, &instance));
  return instance;
}

ab_cost test_proved_optimum(const ab_instance *instance) {
  ab_budget budget = {0};
  ab_truth truth;
  CHECK_OK(ab_truth_find(&instance->tree, false, &budget, &truth));
  CHECK(!truth.fault[0] && truth.lower == truth.upper);
  return truth.lower;
}

ab_exact test_exact(const ab_tree *tree, ab_budget budget) {
  ab_exact exact;
  ab_error error;
  ab_cost proved = 0;
  CHECK_OK(ab_exact_solve(&test_pool, tree, (ab_exact_goal){0}, &budget, &exact));
  CHECK_OK(ab_proof_check(tree, &exact.proof, "proof", &proved, &error));
  CHECK_EQUAL(proved, exact.lower_bound);
  CHECK_EQUAL(test_order_cost(tree, exact.order), exact.cost);
  return exact;
}
