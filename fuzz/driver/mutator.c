/* The tree-aware custom mutator, a library that afl-fuzz loads. */
#include "fuzz/breeding.h"
#include "fuzz/codec.h"
#include "fuzz/pacing.h"
#include "fuzz/targets.h"
#include "harness/process/process.h"
#include "harness/subjects/function.h"

#include <stdlib.h>

/* A comparison may come into reach only in a child, which coverage alone would not keep. So the
 * parent changes now and then, to a child or back to the queued input. */
enum { CHILDREN_OF_ONE_PARENT = 96 };

enum { TURNS_FOR_A_SMALL_TREE = 1024, FEWEST_TURNS = 64, SMALL_TREE = 32 };

#define PROBE_SECONDS 0.25

typedef struct {
  ab_random random;
  ab_breeding breeding;
  int64_t most_subtrees;
  const char *probe;
  int haste; /* by how much a subject that is slow to run shortens each turn */
  /* The tree that is being bred from, with its comparisons. */
  ab_pool turn;
  ab_fuzz_input parent;
  int children;
  bool queued_was_quick; /* to probe */
  ab_pool result;
  ab_text child; /* the latest, encoded */
  ab_pacing pacing;
} mutator;

#pragma GCC visibility push(default)
void *afl_custom_init(void *afl, unsigned seed);
unsigned afl_custom_fuzz_count(void *state, const uint8_t *data, size_t size);
size_t afl_custom_fuzz(void *state, uint8_t *data, size_t size, uint8_t **out, const uint8_t *other,
                       size_t other_size, size_t max_size);
void afl_custom_deinit(void *state);
#pragma GCC visibility pop

void *afl_custom_init(void *afl, unsigned seed) {
  (void)afl;
  mutator *m = calloc(1, sizeof *m);
  char *sizes = getenv(AB_FUZZ_SIZES_VARIABLE);
  if (!m)
    return NULL;
  const long least = sizes ? strtol(sizes, &sizes, 10) : 1;
  const long most = sizes ? strtol(sizes, &sizes, 10) : AB_NARROW_VERTICES;
  const long haste = sizes ? strtol(sizes, &sizes, 10) : 1;
  m->most_subtrees = sizes ? strtoll(sizes, NULL, 10) : 0;
  m->random.state = seed;
  m->breeding.max_n = (int)AB_MAX(1, AB_MIN(most, AB_WIDE_VERTICES));
  m->breeding.min_n = (int)AB_MAX(1, AB_MIN(least, m->breeding.max_n));
  m->haste = (int)AB_MAX(1, AB_MIN(haste, FEWEST_TURNS));
  m->probe = getenv(AB_FUZZ_PROBE_VARIABLE);
  return m;
}

static ab_status probe(mutator *m, const ab_tree *tree) {
  ab_text request = {.pool = &m->turn};
  ab_text report = {.pool = &m->turn};
  ab_process process;
  ab_error ignored;
  ab_function_request(tree, &request);
  AB_TRY(ab_text_status(&request));
  AB_TRY(ab_process_run(
      &(ab_command){m->probe, .input = &request, .timeout = PROBE_SECONDS, .output_limit = 1 << 20},
      &report, &process, &ignored));
  return ab_read_comparisons(&m->turn, &report, &m->breeding.comparisons);
}

static ab_status adopt_parent(mutator *m, const uint8_t *data, size_t size) {
  ab_pool_release(&m->turn);
  m->breeding.comparisons = (ab_comparisons){0};
  m->children = 0;
  m->parent.tree.n = 0;
  AB_TRY(ab_fuzz_decode(&m->turn, data, size, m->breeding.max_n, &m->parent));
  AB_TRY(ab_fuzz_thin(&m->turn, m->most_subtrees, &m->parent.tree));
  return m->probe ? probe(m, &m->parent.tree) : AB_OK;
}

/* afl-fuzz calls this as each input's turn begins. Large trees run slowly, so they get fewer tries.
 */
unsigned afl_custom_fuzz_count(void *state, const uint8_t *data, size_t size) {
  mutator *m = state;
  ab_pacing_pause(&m->pacing);
  const double start = ab_now();
  adopt_parent(m, data, size);
  m->queued_was_quick = ab_now() - start < PROBE_SECONDS / 25;
  const int turns = TURNS_FOR_A_SMALL_TREE * SMALL_TREE / AB_MAX(m->parent.tree.n, SMALL_TREE);
  return (unsigned)(AB_MAX(turns, FEWEST_TURNS) / m->haste);
}

/* Leaves `child` empty if the tree is of a kind that has had its share of the time. */
static ab_status breed(mutator *m, const uint8_t *other, size_t other_size) {
  ab_pool *pool = &m->result;
  ab_fuzz_input input = m->parent;
  ab_fuzz_input donor = m->parent;
  ab_breeding breeding = m->breeding;
  breeding.donor = &donor.tree;
  input.tree.weight = AB_COPY(pool, ab_cost, input.tree.weight, input.tree.n);
  if (!input.tree.n || !input.tree.weight)
    return AB_NO_MEMORY;
  if (other)
    AB_TRY(ab_fuzz_decode(pool, other, other_size, breeding.max_n, &donor));
  AB_TRY(ab_breed(pool, &m->random, &breeding, &input.tree));
  AB_TRY(ab_fuzz_thin(pool, m->most_subtrees, &input.tree));
  if (ab_random_one_in(&m->random, 8))
    input.header[ab_random_below(&m->random, AB_FUZZ_HEADER)] = (uint8_t)ab_random_next(&m->random);
  if (ab_pacing_admit(&m->pacing, &input.tree, ab_now()))
    ab_fuzz_encode(&input, &m->child);
  return ab_text_status(&m->child);
}

size_t afl_custom_fuzz(void *state, uint8_t *data, size_t size, uint8_t **out, const uint8_t *other,
                       size_t other_size, size_t max_size) {
  mutator *m = state;
  ab_pacing_note(&m->pacing, ab_now());
  if (m->probe && m->child.length && m->children >= CHILDREN_OF_ONE_PARENT && m->pacing.was_quick) {
    const bool back = ab_random_one_in(&m->random, 4) && m->queued_was_quick;
    adopt_parent(m, back ? data : (const uint8_t *)m->child.bytes, back ? size : m->child.length);
  }
  m->children++;
  ab_pool_release(&m->result);
  m->child = (ab_text){.pool = &m->result};
  if (breed(m, other, other_size) != AB_OK)
    m->child.length = 0;
  *out = m->child.length ? (uint8_t *)m->child.bytes : data;
  return AB_MIN(m->child.length, max_size);
}

void afl_custom_deinit(void *state) {
  mutator *m = state;
  ab_pool_release(&m->turn);
  ab_pool_release(&m->result);
  free(m);
}
