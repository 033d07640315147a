#include "fuzz/codec.h"

#include "harness/suite/variation.h"
#include "harness/trees/generate.h"

enum { SOLVER_VERTICES = 12, CASE_WORK = 20000000 };

ab_status ab_fuzz_decode(ab_pool *pool, const uint8_t *data, size_t size, ab_fuzz_input *input) {
  uint8_t bytes[AB_FUZZ_SIZE] = {0};
  size = AB_MIN(size, sizeof bytes);
  for (size_t i = 0; i < size; i++)
    bytes[i] = data[i];
  for (int i = 0; i < AB_FUZZ_HEADER; i++)
    input->header[i] = bytes[i];
  const int n = AB_MAX(((int)size - AB_FUZZ_HEADER + AB_FUZZ_RECORD - 1) / AB_FUZZ_RECORD, 1);
  int parent[AB_FUZZ_VERTICES];
  ab_cost weight[AB_FUZZ_VERTICES] = {0};
  for (int v = 0; v < n; v++) {
    const uint8_t *record = &bytes[AB_FUZZ_HEADER + v * AB_FUZZ_RECORD];
    parent[v] = v ? record[0] % v : AB_NONE;
    for (int i = AB_FUZZ_RECORD - 1; i > 0; i--)
      weight[v] = weight[v] << 8 | record[i];
    weight[v] %= AB_HEAVIEST_DRAWN + 1;
  }
  return ab_tree_build(pool, n, parent, weight, &input->tree, NULL);
}

size_t ab_fuzz_encode(const ab_fuzz_input *input, uint8_t out[AB_FUZZ_SIZE]) {
  size_t size = 0;
  for (; size < AB_FUZZ_HEADER; size++)
    out[size] = input->header[size];
  for (int v = 0; v < input->tree.n; v++) {
    out[size++] = (uint8_t)AB_MAX(input->tree.parent[v], 0);
    for (int i = 0; i < AB_FUZZ_RECORD - 1; i++)
      out[size++] = (uint8_t)(input->tree.weight[v] >> 8 * i);
  }
  return size;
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
  return instantiate(pool, &input->tree, model_of(input, AB_FUZZ_VERTICES), instance);
}

/* Tries equal weights, then a path with the original ones. */
static ab_status bend(ab_pool *pool, const ab_tree *tree, ab_fuzz_case *made) {
  const ab_model model = made->subject.speaks_pace ? AB_MODEL_TREEDEPTH : made->instance.model;
  int parent[AB_FUZZ_VERTICES];
  ab_cost equal[AB_FUZZ_VERTICES];
  for (int v = 0; v < tree->n; v++) {
    parent[v] = v - 1;
    equal[v] = made->subject.speaks_pace ? 1 : tree->weight[tree->n - 1];
  }
  for (int attempt = 0; attempt < 2 && ab_subject_objection(&made->subject, &made->instance);
       attempt++) {
    ab_tree bent;
    AB_TRY(ab_tree_build(pool, tree->n, attempt ? parent : tree->parent,
                         attempt ? tree->weight : equal, &bent, NULL));
    AB_TRY(instantiate(pool, &bent, model, &made->instance));
  }
  return AB_OK;
}

ab_status ab_fuzz_make_case(ab_pool *pool, const ab_subjects *subjects, const uint8_t *data,
                            size_t size, ab_fuzz_case *made) {
  const int largest = subjects->at[0].algorithm ? AB_FUZZ_VERTICES : SOLVER_VERTICES;
  ab_fuzz_input input;
  AB_TRY(ab_fuzz_decode(pool, data,
                        AB_MIN(size, (size_t)(AB_FUZZ_HEADER + largest * AB_FUZZ_RECORD)), &input));
  *made = (ab_fuzz_case){.subject_index = input.header[0] % subjects->count};
  made->subject = subjects->at[made->subject_index];
  made->subject.unasked = false;
  made->options =
      (ab_judge_options){.oracle_work = AB_WORK_SECOND, .thorough = input.header[1] >= 192};
  AB_TRY(instantiate(pool, &input.tree, model_of(&input, largest), &made->instance));
  AB_TRY(bend(pool, &input.tree, made));
  ab_random random = {input.header[2]};
  made->applies = ab_vary_subject(&made->instance, CASE_WORK, &random, &made->subject);
  return AB_OK;
}
