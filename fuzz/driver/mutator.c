/* The tree-aware custom mutator, a library that afl-fuzz loads. */
#include "core/hash.h"
#include "fuzz/codec.h"
#include "fuzz/counts.h"
#include "fuzz/goals.h"
#include "fuzz/mutation.h"
#include "fuzz/pacing.h"
#include "fuzz/targets.h"
#include "harness/subjects/recipe.h"
#include "harness/trees/confine.h"
#include "oracle/reference.h"

#include <stdlib.h>
#include <sys/shm.h>

/* Where the solver logs its comparisons, the parent changes after each batch: to a goal's input, to
 * the latest child, or back to the queued input. A refused child counts for a part of one. */
enum { BATCH = 96, REFUSALS_TO_A_CHILD = 4 };
#define BATCH_SECONDS 0.03

enum { TURNS_FOR_A_SMALL_TREE = 1024, FEWEST_TURNS = 64, SMALL_TREE = 32 };

/* Where the limits leave few trees, all may have been run. Then a repeat is better than idling. */
enum { REMEMBERED = 1 << 22, REFUSALS_BEFORE_A_REPEAT = 2000 };

typedef struct {
  ab_random random;
  ab_mutation_guide guide;
  int64_t most_subtrees;
  ab_pool lasting;
  ab_subjects subjects; /* none under plain afl-fuzz, unless it names some */
  ab_scope scope;
  int turn_divisor; /* by how much a subject that is slow to run shortens each turn */
  /* The tree that is being mutated, with its comparisons. */
  ab_pool turn;
  ab_fuzz_input parent;
  int effort;             /* on this batch, in refusals */
  bool is_surveyed;       /* it has been run with every comparison logged */
  double batch_began;     /* or was last charged to its goal */
  ab_comparison_log *log; /* or NULL */
  ab_comparison comparisons[AB_LOGGED_PLACES];
  ab_goals goals;
  ab_pool result;
  ab_text child; /* the latest, encoded */
  int child_bulk;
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

/* afl-fuzz starts the target after this, so it inherits the variable. */
static ab_comparison_log *share_log(void) {
  char text[16];
  const int id = shmget(IPC_PRIVATE, sizeof(ab_comparison_log), IPC_CREAT | 0600);
  void *log = shmat(id, NULL, 0);
  shmctl(id, IPC_RMID, NULL);
  ab_format_line(text, sizeof text, "%d", id);
  return (intptr_t)log == -1 || setenv(AB_COMPARISONS_VARIABLE, text, 1) ? NULL : log;
}

void *afl_custom_init(void *afl, unsigned seed) {
  (void)afl;
  mutator *m = calloc(1, sizeof *m);
  char *sizes = getenv(AB_FUZZ_SIZES_VARIABLE);
  if (!m)
    return NULL;
  const long least = sizes ? strtol(sizes, &sizes, 10) : 1;
  const long most = sizes ? strtol(sizes, &sizes, 10) : AB_NARROW_VERTICES;
  const long turn_divisor = sizes ? strtol(sizes, &sizes, 10) : 1;
  m->most_subtrees = sizes ? strtoll(sizes, NULL, 10) : 0;
  m->random.state = seed;
  m->guide.comparisons = m->comparisons;
  m->guide.max_n = (int)AB_MAX(1, AB_MIN(most, AB_WIDE_VERTICES));
  m->guide.min_n = (int)AB_MAX(1, AB_MIN(least, m->guide.max_n));
  m->turn_divisor = (int)AB_MAX(1, AB_MIN(turn_divisor, FEWEST_TURNS));
  const char *recipe = getenv(AB_FUZZ_SUBJECT_VARIABLE);
  ab_error ignored;
  if (recipe && ab_recipe_read_all(&m->lasting, recipe, &m->subjects, &ignored) == AB_OK) {
    m->scope = ab_subject_generated_scope(m->subjects.at);
    if (ab_subject_is(m->subjects.at, AB_COMPILED) || ab_subject_is(&m->subjects.at[0], AB_PYTHON))
      m->log = share_log();
    m->pacing.least_n = ab_subject_is(m->subjects.at, AB_SOLVER) ? m->guide.min_n : 0;
    m->pacing.limits_large = ab_subject_is(&m->subjects.at[0], AB_SOLVER) &&
                             !ab_subject_is(m->subjects.at, AB_LONG_LIVED);
  }
  return m;
}

static ab_status adopt_parent(mutator *m, const void *data, size_t size) {
  ab_pool_release(&m->turn);
  m->parent.tree.n = 0;
  AB_TRY(ab_fuzz_decode(&m->turn, data, size, m->guide.max_n, &m->parent));
  AB_TRY(ab_fuzz_thin(&m->turn, m->most_subtrees, &m->parent.tree));
  return ab_confine(&m->turn, &m->scope, &m->parent.tree);
}

static void charge_batch(mutator *m) {
  const double now = ab_now();
  const double seconds = m->batch_began > 0 ? now - m->batch_began : 0;
  m->batch_began = now;
  ab_goals_charge(&m->goals, seconds);
  ab_pacing_leave_out(&m->pacing, m->goals.pursued ? seconds : 0);
}

/* Mutates the pursued goal's input, or else from this one. */
static void begin_batch(mutator *m, const void *data, size_t size) {
  const ab_goal *goal = m->goals.pursued;
  m->guide.goal = goal && goal->is_open ? &goal->closest : NULL;
  m->guide.comparison_count = m->guide.lead_up.count = m->effort = 0;
  m->is_surveyed = false;
  adopt_parent(m, goal ? goal->input.bytes : data, goal ? goal->input.length : size);
}

static void next_batch(mutator *m, const uint8_t *queued, size_t size) {
  charge_batch(m);
  ab_goals_choose(&m->goals);
  if (m->child.length && m->pacing.was_quick && !ab_random_one_in(&m->random, 4))
    begin_batch(m, m->child.bytes, m->child.length);
  else
    begin_batch(m, queued, size);
}

/* afl-fuzz calls this as each input's turn begins. Large trees run slowly, so they get fewer tries.
 */
unsigned afl_custom_fuzz_count(void *state, const uint8_t *data, size_t size) {
  mutator *m = state;
  ab_pacing_pause(&m->pacing);
  charge_batch(m);
  m->child.length = 0; /* since other inputs may have been run after it */
  if (!m->goals.pursued)
    begin_batch(m, data, size);
  const int n = AB_MAX((int)size / AB_WIDE_RECORD, SMALL_TREE);
  const int turns = TURNS_FOR_A_SMALL_TREE * SMALL_TREE / n;
  return (unsigned)(AB_MAX(turns, FEWEST_TURNS) / m->turn_divisor);
}

static void keep_survey(mutator *m) {
  m->guide.comparison_count = 0;
  for (int i = 0; i < AB_MIN(m->log->count, AB_LOGGED_PLACES); i++)
    if (m->log->at[i].count >= 1 && m->log->at[i].count <= AB_LOGGED_PAIRS)
      m->comparisons[m->guide.comparison_count++] = m->log->at[i];
  m->guide.lead_up = m->log->lead_up;
  m->guide.lead_up.count = AB_MAX(0, AB_MIN(m->guide.lead_up.count, AB_LOGGED_PAIRS));
}

/* The latest child has been run. */
static void read_log(mutator *m) {
  ab_goal *goal = m->goals.pursued;
  const uint64_t record = goal ? goal->record : 0;
  const bool moved = ab_goals_learn(&m->goals, &m->random, m->log, &m->child, m->child_bulk);
  if (m->log->wants_all)
    keep_survey(m);
  if (moved)
    adopt_parent(m, m->child.bytes, m->child.length);
  if (goal && goal->record < record)
    m->is_surveyed = false;
}

/* Of the header, only the model and the shuffle matter to an outside solver. */
static uint64_t hash_case(const mutator *m, const ab_fuzz_input *input) {
  const size_t n = (size_t)input->tree.n;
  const int model = m->scope.has_model ? 0 : input->header[1] % 4 % AB_MODEL_COUNT;
  const uint64_t hash =
      m->subjects.count && ab_subject_is(&m->subjects.at[0], AB_SOLVER)
          ? (uint64_t)(model + AB_MODEL_COUNT * input->is_shuffled * input->header[2])
          : ab_hash_bytes(0, input->header, sizeof input->header);
  return ab_hash_bytes(ab_hash_bytes(hash, input->tree.parent, n * sizeof(int)), input->tree.weight,
                       n * sizeof(ab_cost));
}

static int bulk_of(const mutator *m, const ab_tree *tree) {
  return m->most_subtrees ? (int)AB_MIN(ab_reference_effort(tree), INT32_MAX / 4) : tree->n;
}

static bool has_time_for(mutator *m, const ab_tree *tree, bool insists) {
  if (m->goals.pursued)
    return insists || ab_goal_admits(m->goals.pursued, &m->random, bulk_of(m, tree));
  return ab_pacing_admit(&m->pacing, tree, ab_now(), insists);
}

static bool admit(mutator *m, const ab_fuzz_input *input) {
  const uint64_t hash = hash_case(m, input);
  uint32_t *slot = &m->seen[hash % REMEMBERED];
  const bool overdue = ++m->refusals > REFUSALS_BEFORE_A_REPEAT;
  if ((*slot == hash >> 32 && !overdue) || !has_time_for(m, &input->tree, overdue))
    return false;
  *slot = (uint32_t)(hash >> 32);
  m->refusals = 0;
  m->effort += REFUSALS_TO_A_CHILD - 1;
  ab_fuzz_shared_counts()->mutated++;
  return true;
}

/* Leaves `child` empty if the tree has been run, or is of a kind that has had its share. */
static ab_status mutate_parent(mutator *m, const uint8_t *other, size_t other_size) {
  ab_pool *pool = &m->result;
  ab_fuzz_input input = m->parent;
  ab_fuzz_input donor = m->parent;
  ab_mutation_guide guide = m->guide;
  guide.donor = &donor.tree;
  input.tree.weight = AB_COPY(pool, ab_cost, input.tree.weight, input.tree.n);
  if (!input.tree.n || !input.tree.weight)
    return AB_NO_MEMORY;
  if (other)
    AB_TRY(ab_fuzz_decode(pool, other, other_size, guide.max_n, &donor));
  AB_TRY(ab_mutate_guided(pool, &m->random, &guide, &input.tree));
  AB_TRY(ab_fuzz_thin(pool, m->most_subtrees, &input.tree));
  AB_TRY(ab_confine(pool, &m->scope, &input.tree));
  if (m->scope.has_model && m->scope.model == AB_MODEL_EDGE)
    input.tree.weight[0] = m->scope.min_weight;
  if (ab_random_one_in(&m->random, 8))
    input.header[ab_random_below(&m->random, AB_FUZZ_HEADER)] = (uint8_t)ab_random_next(&m->random);
  input.is_shuffled = m->subjects.count && m->subjects.at[0].layout.text;
  if (input.is_shuffled && ab_random_one_in(&m->random, 4))
    input.header[2] = (uint8_t)ab_random_next(&m->random);
  if (admit(m, &input))
    ab_fuzz_encode(&input, &m->child);
  m->child_bulk = bulk_of(m, &input.tree);
  return ab_text_status(&m->child);
}

size_t afl_custom_fuzz(void *state, uint8_t *data, size_t size, uint8_t **out, const uint8_t *other,
                       size_t other_size, size_t max_size) {
  mutator *m = state;
  ab_pacing_note(&m->pacing, ab_now());
  if (m->log && m->child.length)
    read_log(m);
  if (m->log &&
      (m->effort++ >= BATCH * REFUSALS_TO_A_CHILD || ab_now() - m->batch_began > BATCH_SECONDS))
    next_batch(m, data, size);
  ab_pool_release(&m->result);
  m->child = (ab_text){.pool = &m->result};
  /* Most children of a large tree are large, and making them is not free. */
  const bool in_vain = !m->goals.pursued && ab_pacing_defers(&m->pacing, m->parent.tree.n) &&
                       !ab_random_one_in(&m->random, 16);
  const bool surveys = m->log && !m->is_surveyed && m->parent.tree.n && !in_vain &&
                       has_time_for(m, &m->parent.tree, false);
  if (surveys) {
    m->is_surveyed = true;
    m->child_bulk = bulk_of(m, &m->parent.tree);
    ab_fuzz_encode(&m->parent, &m->child);
  } else if (in_vain || mutate_parent(m, other, other_size) != AB_OK) {
    m->child.length = 0;
  }
  if (m->log) {
    m->log->wants_all = surveys;
    m->log->pursued = m->goals.pursued ? m->goals.pursued->place : -1;
    m->log->count = m->log->lead_up.count = 0;
  }
  *out = m->child.length ? (uint8_t *)m->child.bytes : data;
  return AB_MIN(m->child.length, max_size);
}

void afl_custom_deinit(void *state) {
  mutator *m = state;
  ab_pool_release(&m->turn);
  ab_pool_release(&m->result);
  ab_goals_release(&m->goals);
  ab_pool_release(&m->lasting);
  free(m);
}
