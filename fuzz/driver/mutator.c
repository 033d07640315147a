/* The tree-aware custom mutator, a library that afl-fuzz loads. */
#include "fuzz/codec.h"
#include "harness/trees/generate.h"
#include "harness/trees/mutate.h"

#include <stdlib.h>

typedef struct {
  ab_random random;
  uint8_t out[AB_FUZZ_SIZE];
} mutator;

#pragma GCC visibility push(default)
void *afl_custom_init(void *afl, unsigned seed);
size_t afl_custom_fuzz(void *state, uint8_t *data, size_t size, uint8_t **out, const uint8_t *other,
                       size_t other_size, size_t max_size);
void afl_custom_deinit(void *state);
#pragma GCC visibility pop

void *afl_custom_init(void *afl, unsigned seed) {
  (void)afl;
  mutator *m = calloc(1, sizeof *m);
  if (m)
    m->random.state = seed;
  return m;
}

static ab_status mutate(ab_pool *scratch, ab_random *random, const ab_tree *donor,
                        ab_fuzz_input *input) {
  const ab_mutation_limits limits = {AB_MODEL_VERTEX, AB_FUZZ_VERTICES, AB_HEAVIEST_DRAWN, donor};
  if (ab_random_one_in(random, 8))
    input->header[ab_random_below(random, AB_FUZZ_HEADER)] = (uint8_t)ab_random_next(random);
  if (ab_random_one_in(random, 32))
    ab_weighting_at(ab_random_below(random, ab_weighting_count()))->draw(random, &input->tree);
  for (int changes = 1 << ab_random_below(random, 3); changes > 0; changes--)
    AB_TRY(ab_mutate(scratch, random, limits, &input->tree));
  return AB_OK;
}

size_t afl_custom_fuzz(void *state, uint8_t *data, size_t size, uint8_t **out, const uint8_t *other,
                       size_t other_size, size_t max_size) {
  mutator *m = state;
  ab_pool scratch = {0};
  ab_fuzz_input input;
  ab_fuzz_input donor;
  *out = data;
  if (ab_fuzz_decode(&scratch, data, size, &input) == AB_OK &&
      ab_fuzz_decode(&scratch, other ? other : data, other ? other_size : size, &donor) == AB_OK &&
      mutate(&scratch, &m->random, &donor.tree, &input) == AB_OK) {
    size = ab_fuzz_encode(&input, m->out);
    *out = m->out;
  }
  ab_pool_release(&scratch);
  return AB_MIN(size, max_size);
}

void afl_custom_deinit(void *state) {
  free(state);
}
