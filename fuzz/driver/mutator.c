/* The tree-aware custom mutator, a library that afl-fuzz loads. */
#include "core/hash.h"
#include "fuzz/breeding.h"
#include "fuzz/codec.h"
#include "fuzz/counts.h"
#include "fuzz/pacing.h"
#include "fuzz/probe.h"
#include "fuzz/targets.h"
#include "harness/subjects/recipe.h"
#include "harness/trees/confine.h"

#include <stdlib.h>

/* A comparison may come into reach only in a child, which coverage alone would not keep. So the
 * parent changes now and then, to a child or back to the queued input. */
enum { CHILDREN_OF_ONE_PARENT = 96 };

enum { TURNS_FOR_A_SMALL_TREE = 1024, FEWEST_TURNS = 64, SMALL_TREE = 32 };

/* Where the limits leave few trees, all may have been run. Then a repeat is better than idling. */
enum { REMEMBERED = 1 << 22, REFUSALS_BEFORE_A_REPEAT = 2000 };

typedef struct {
  ab_random random;
  ab_breeding breeding;
  int64_t most_subtrees;
  ab_pool lasting;
  ab_subjects subjects; /* none under plain afl-fuzz, unless it names some */
  ab_scope scope;
  ab_probe probe;
  int haste; /* by how much a subject that is slow to run shortens each turn */
  /* The tree that is being bred from, with its comparisons. */
  ab_pool turn;
  ab_fuzz_input parent;
  int children;
  bool queued_was_quick; /* to probe */
  ab_pool result;
  ab_text child; /* the latest, encoded */
  ab_pacing pacing;
  uint32_t seen[REMEMBERED]; /* a part of the hash of the last tree in each slot */
  int refusals;              /* in a row */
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
  const char *recipe = getenv(AB_FUZZ_SUBJECT_VARIABLE);
  ab_error ignored;
  if (recipe && ab_recipe_read_all(&m->lasting, recipe, &m->subjects, &ignored) == AB_OK) {
    m->scope = ab_subject_generated_scope(m->subjects.at);
    m->probe.command = getenv(AB_FUZZ_PROBE_VARIABLE);
    m->pacing.rations_large =
        m->subjects.at[0].kind == AB_SUBJECT_SOLVER && !ab_subject_is_long_lived(m->subjects.at);
  }
  return m;
}

static ab_status adopt_parent(mutator *m, const uint8_t *data, size_t size) {
  ab_pool_release(&m->turn);
  m->breeding.comparisons = (ab_comparisons){0};
  m->children = 0;
  m->parent.tree.n = 0;
  AB_TRY(ab_fuzz_decode(&m->turn, data, size, m->breeding.max_n, &m->parent));
  AB_TRY(ab_fuzz_thin(&m->turn, m->most_subtrees, &m->parent.tree));
  AB_TRY(ab_confine(&m->turn, &m->scope, &m->parent.tree));
  if (!m->probe.command)
    return AB_OK;
  ab_fuzz_case c;
  AB_TRY(ab_fuzz_make_case(&m->turn, &m->subjects, data, size, &c));
  return c.applies
             ? ab_probe_run(&m->turn, &m->probe, &c.subject, &c.instance, &m->breeding.comparisons)
             : AB_OK;
}

/* afl-fuzz calls this as each input's turn begins. Large trees run slowly, so they get fewer tries.
 */
unsigned afl_custom_fuzz_count(void *state, const uint8_t *data, size_t size) {
  mutator *m = state;
  ab_pacing_pause(&m->pacing);
  const double start = ab_now();
  adopt_parent(m, data, size);
  m->queued_was_quick = ab_now() - start < AB_PROBE_SECONDS / 25;
  const int turns = TURNS_FOR_A_SMALL_TREE * SMALL_TREE / AB_MAX(m->parent.tree.n, SMALL_TREE);
  return (unsigned)(AB_MAX(turns, FEWEST_TURNS) / m->haste);
}

/* Of the header, only the model matters to an outside solver. */
static uint64_t hash_case(const mutator *m, const ab_fuzz_input *input) {
  const size_t n = (size_t)input->tree.n;
  const int model = m->scope.has_model ? 0 : input->header[1] % 4 % AB_MODEL_COUNT;
  const uint64_t hash = m->subjects.count && m->subjects.at[0].kind == AB_SUBJECT_SOLVER
                            ? (uint64_t)model
                            : ab_hash_bytes(0, input->header, sizeof input->header);
  return ab_hash_bytes(ab_hash_bytes(hash, input->tree.parent, n * sizeof(int)), input->tree.weight,
                       n * sizeof(ab_cost));
}

static bool admit(mutator *m, const ab_fuzz_input *input) {
  const uint64_t hash = hash_case(m, input);
  uint32_t *slot = &m->seen[hash % REMEMBERED];
  const bool overdue = ++m->refusals > REFUSALS_BEFORE_A_REPEAT;
  if ((*slot == hash >> 32 && !overdue) ||
      !ab_pacing_admit(&m->pacing, &input->tree, ab_now(), overdue))
    return false;
  *slot = (uint32_t)(hash >> 32);
  m->refusals = 0;
  m->children++;
  ab_fuzz_shared_counts()->bred++;
  return true;
}

/* Leaves `child` empty if the tree has been run, or is of a kind that has had its share. */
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
  AB_TRY(ab_confine(pool, &m->scope, &input.tree));
  if (m->scope.has_model && m->scope.model == AB_MODEL_EDGE)
    input.tree.weight[0] = m->scope.min_weight;
  if (ab_random_one_in(&m->random, 8))
    input.header[ab_random_below(&m->random, AB_FUZZ_HEADER)] = (uint8_t)ab_random_next(&m->random);
  if (admit(m, &input))
    ab_fuzz_encode(&input, &m->child);
  return ab_text_status(&m->child);
}

size_t afl_custom_fuzz(void *state, uint8_t *data, size_t size, uint8_t **out, const uint8_t *other,
                       size_t other_size, size_t max_size) {
  mutator *m = state;
  ab_pacing_note(&m->pacing, ab_now());
  /* A whole program's probe takes as long as several runs. */
  const int brood = CHILDREN_OF_ONE_PARENT * (m->pacing.rations_large ? 2 : 1);
  if (m->probe.command && m->child.length && m->children >= brood && m->pacing.was_quick) {
    const bool back = ab_random_one_in(&m->random, 4) && m->queued_was_quick;
    adopt_parent(m, back ? data : (const uint8_t *)m->child.bytes, back ? size : m->child.length);
  }
  ab_pool_release(&m->result);
  m->child = (ab_text){.pool = &m->result};
  /* Most children of a large tree are large, and breeding them is not free. */
  const bool in_vain =
      ab_pacing_rations(&m->pacing, m->parent.tree.n) && !ab_random_one_in(&m->random, 16);
  if (in_vain || breed(m, other, other_size) != AB_OK)
    m->child.length = 0;
  *out = m->child.length ? (uint8_t *)m->child.bytes : data;
  return AB_MIN(m->child.length, max_size);
}

void afl_custom_deinit(void *state) {
  mutator *m = state;
  ab_pool_release(&m->turn);
  ab_pool_release(&m->result);
  ab_session_close(&m->probe.session);
  ab_pool_release(&m->lasting);
  free(m);
}
