#include "fuzz/codec.h"

#include "harness/suite/variation.h"
#include "harness/trees/confine.h"
#include "harness/trees/edit.h"
#include "harness/trees/generate.h"
#include "oracle/reference.h"

#include <string.h>

enum {
  NARROW_SOLVER_VERTICES = 12,
  ALGORITHM_VERTICES = 1000,
  LARGEST_DOUBLED = 40,
  CASE_WORK = 20000000
};

/* Past the end, the input reads as zeros. */
static uint64_t read_number(const uint8_t *data, size_t size, size_t at, int width) {
  uint64_t value = 0;
  for (size_t i = at + (size_t)width; i-- > at;)
    value = value << 8 | (i < size ? data[i] : 0);
  return value;
}

static void write_number(uint64_t value, int width, ab_text *out) {
  char bytes[sizeof value];
  for (int i = 0; i < width; i++)
    bytes[i] = (char)(value >> 8 * i);
  ab_text_bytes(out, bytes, (size_t)width);
}

static bool has_mark(const uint8_t *data, size_t size, const char *mark) {
  return size >= strlen(mark) && !memcmp(data, mark, strlen(mark));
}

static bool is_wide(const uint8_t *data, size_t size) {
  return has_mark(data, size, AB_FUZZ_MARK) || has_mark(data, size, AB_FUZZ_SHUFFLED_MARK);
}

ab_status ab_fuzz_decode(ab_pool *pool, const uint8_t *data, size_t size, int max_n,
                         ab_fuzz_input *input) {
  const bool wide = input->wide = is_wide(data, size);
  input->is_shuffled = has_mark(data, size, AB_FUZZ_SHUFFLED_MARK);
  const size_t start = wide ? AB_WIDE_START : AB_FUZZ_HEADER;
  const size_t record = wide ? AB_WIDE_RECORD : AB_NARROW_RECORD;
  const int parent_width = wide ? 2 : 1;
  const size_t records = size > start ? (size - start + record - 1) / record : 1;
  const int n =
      (int)AB_MIN(records, (size_t)AB_MIN(max_n, wide ? AB_WIDE_VERTICES : AB_NARROW_VERTICES));
  int *parent = AB_NEW(pool, int, n);
  ab_cost *weight = AB_NEW(pool, ab_cost, n);
  if (!parent || !weight)
    return AB_NO_MEMORY;
  for (size_t i = 0; i < AB_FUZZ_HEADER; i++)
    input->header[i] = (uint8_t)read_number(data, size, start - AB_FUZZ_HEADER + i, 1);
  for (int v = 0; v < n; v++) {
    const size_t at = start + (size_t)v * record;
    parent[v] = v ? (int)read_number(data, size, at, parent_width) % v : AB_NONE;
    weight[v] =
        (ab_cost)(read_number(data, size, at + (size_t)parent_width, (int)record - parent_width) %
                  (AB_HEAVIEST_DRAWN + 1));
  }
  return ab_tree_build(pool, n, parent, weight, &input->tree, NULL);
}

void ab_fuzz_encode(const ab_fuzz_input *input, ab_text *out) {
  ab_text_add(out, input->is_shuffled ? AB_FUZZ_SHUFFLED_MARK : AB_FUZZ_MARK);
  ab_text_bytes(out, (const char *)input->header, AB_FUZZ_HEADER);
  for (int v = 0; v < input->tree.n; v++) {
    write_number((uint64_t)AB_MAX(input->tree.parent[v], 0), 2, out);
    write_number((uint64_t)input->tree.weight[v], AB_WIDE_RECORD - 2, out);
  }
}

static ab_status instantiate(ab_pool *pool, const ab_tree *tree, ab_model model,
                             ab_instance *instance) {
  if (model == AB_MODEL_EDGE)
    tree->weight[0] = 0;
  return ab_instance_create(pool, tree, NULL, model, 0, instance);
}

static ab_model model_of(const ab_fuzz_input *input, int largest) {
  const int choice = input->header[1] % 4;
  return choice < AB_MODEL_COUNT && 2 * input->tree.n <= largest ? (ab_model)choice
                                                                 : AB_MODEL_VERTEX;
}

ab_status ab_fuzz_instance(ab_pool *pool, const ab_fuzz_input *input, ab_instance *instance) {
  return instantiate(pool, &input->tree, model_of(input, AB_NARROW_VERTICES), instance);
}

int ab_fuzz_max_n(const ab_subject *subject) {
  ab_subject limited = *subject;
  ab_subject_limit_sizes(&limited);
  return limited.max_n ? limited.max_n
                       : AB_MIN(AB_MAX(ALGORITHM_VERTICES, 2 * subject->min_n), AB_WIDE_VERTICES);
}

/* Tries equal weights, then a path with the original ones. */
static ab_status bend(ab_pool *pool, const ab_tree *tree, ab_fuzz_case *made) {
  const ab_model model = made->instance.model;
  for (int attempt = 0; attempt < 2 && ab_subject_objection(&made->subject, &made->instance);
       attempt++) {
    int *parent = AB_NEW(pool, int, tree->n);
    ab_cost *equal = AB_NEW(pool, ab_cost, tree->n);
    ab_tree bent;
    if (!parent || !equal)
      return AB_NO_MEMORY;
    for (int v = 0; v < tree->n; v++) {
      parent[v] = v - 1;
      equal[v] = tree->weight[tree->n - 1];
    }
    AB_TRY(ab_tree_build(pool, tree->n, attempt ? parent : tree->parent,
                         attempt ? tree->weight : equal, &bent, NULL));
    AB_TRY(instantiate(pool, &bent, model, &made->instance));
  }
  return AB_OK;
}

ab_status ab_fuzz_thin(ab_pool *pool, int64_t most_subtrees, ab_tree *tree) {
  while (most_subtrees && ab_reference_effort(tree) > most_subtrees)
    AB_TRY(ab_edit_remove_range(pool, tree->n - 1 - tree->n / 16, tree->n, tree));
  return AB_OK;
}

/* A tree that is too small gets a tail. */
static ab_status fit_size(ab_pool *pool, const ab_subject *subject, ab_tree *tree) {
  AB_TRY(ab_fuzz_thin(pool, subject->most_subtrees, tree));
  const int n = subject->min_n;
  if (tree->n >= n)
    return AB_OK;
  int *parent = AB_NEW(pool, int, n);
  ab_cost *weight = AB_NEW(pool, ab_cost, n);
  if (!parent || !weight)
    return AB_NO_MEMORY;
  for (int v = 0; v < n; v++) {
    parent[v] = v < tree->n ? tree->parent[v] : v - 1;
    weight[v] = tree->weight[v % tree->n];
  }
  return ab_tree_build(pool, n, parent, weight, tree, NULL);
}

ab_status ab_fuzz_make_case(ab_pool *pool, const ab_subjects *subjects, const uint8_t *data,
                            size_t size, ab_fuzz_case *made) {
  const ab_subject *first = &subjects->at[0];
  const int narrow = first->algorithm ? AB_NARROW_VERTICES : NARROW_SOLVER_VERTICES;
  const int largest =
      is_wide(data, size) ? ab_fuzz_max_n(first) : AB_MIN(ab_fuzz_max_n(first), narrow);
  ab_fuzz_input input;
  AB_TRY(ab_fuzz_decode(pool, data, size, largest, &input));
  *made = (ab_fuzz_case){.subject_index = input.header[0] % subjects->count};
  made->subject = subjects->at[made->subject_index];
  made->subject.unasked = false;
  ab_subject_limit_sizes(&made->subject);
  AB_TRY(fit_size(pool, &made->subject, &input.tree));
  made->options = (ab_judge_options){
      .oracle_work = input.tree.n <= AB_NARROW_VERTICES ? AB_WORK_SECOND : CASE_WORK,
      .thorough = input.header[1] >= 192};
  const int doubled = made->subject.most_subtrees ? narrow : LARGEST_DOUBLED;
  const ab_scope scope = ab_subject_generated_scope(&made->subject);
  AB_TRY(ab_confine(pool, &scope, &input.tree));
  AB_TRY(instantiate(pool, &input.tree,
                     scope.has_model ? scope.model : model_of(&input, AB_MIN(largest, doubled)),
                     &made->instance));
  AB_TRY(bend(pool, &input.tree, made));
  ab_random random = {input.header[2]};
  made->applies = ab_vary_subject(&made->instance, CASE_WORK, &random, &made->subject) &&
                  (!made->subject.most_subtrees ||
                   ab_reference_effort(&input.tree) <= made->subject.most_subtrees);
  const ab_instance tidy = made->instance;
  return ab_subject_shuffle(pool, &made->subject, &tidy,
                            input.is_shuffled ? 1U + input.header[2] : 0, &made->instance);
}
