/* The library's side of user_harness.h. */
#include "fuzz/codec.h"
#include "fuzz/counts.h"
#include "fuzz/current.h"
#include "fuzz/fork_server.h"
#include "fuzz/targets.h"
#include "harness/build/driver/user_harness.h"
#include "harness/process/paths.h"
#include "harness/subjects/function.h"
#include "harness/subjects/host.h"
#include "harness/subjects/recipe.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/shm.h>

/* Features are few and coarse, so that they lead toward rare shapes without drowning the solver's
 * own branches. */
enum { SIZE, DEGREE, DEPTH, RATIO, STEPS = AB_FEATURE_COUNT / 4 };

/* A large tree's optimum is seldom worth more of the fuzzer's time than this. */
#define ORACLE_WORK (AB_WORK_SECOND / 200)

enum { LARGEST_RATED = 64 }; /* without a claim */

static ab_pool lasting;
static ab_subjects subjects;
static const ab_user_program *user;

/* The coverage map of a solver that runs in a process of its own. */
static uint8_t *map;
static ab_fork_server server;

/* The sanitizers make a fork ten times as slow. So a whole program is run without them, and again
 * with them on each tree that takes a new branch, or one as often as never before, and on a sample.
 */
enum { SANITIZED_ONE_IN = 32 };
static const char *sanitized;
static ab_fork_server sanitized_server;
static uint8_t counts_met[1 << 16];

/* It is gone with the last process that uses it, however that ends. */
static ab_status share_map(ab_subject *subject, ab_error *error) {
  const char *built = getenv(AB_FUZZ_PROGRAM_VARIABLE);
  const int id = shmget(IPC_PRIVATE, AB_LARGEST_MAP, IPC_CREAT | 0600);
  ab_text own = {.pool = &lasting};
  ab_text command = {.pool = &lasting};
  if (id < 0 || (intptr_t)(map = shmat(id, NULL, 0)) == -1)
    return ab_system_error("share memory", error);
  shmctl(id, IPC_RMID, NULL);
  ab_text careful = {.pool = &lasting};
  const char *checked = getenv(AB_FUZZ_SANITIZED_VARIABLE);
  if (checked && checked[0])
    ab_text_shell(&careful, checked);
  sanitized = careful.bytes;
  if (ab_subject_is_program(subject))
    ab_text_shell(&own, built ? built : "");
  else
    AB_TRY(ab_subject_prepare(&lasting, subject, NULL, error));
  if (!ab_subject_is_program(subject))
    ab_text_add(&own,
                subject->running.host.command ? subject->running.host.command : subject->source);
  if (!ab_subject_is(subject, AB_LONG_LIVED | AB_INTERACTIVE) && !subject->memory_limit &&
      subject->anytime <= 0 && ab_can_be_served(&lasting, ab_text_string(&own), subject->directory))
    subject->running.launcher = (ab_launcher){ab_fork_server_run, &server};
  ab_text_printf(&command, "export __AFL_SHM_ID=%d AFL_MAP_SIZE=%d; %s", id, AB_LARGEST_MAP,
                 ab_text_string(&own));
  subject->running.host.command = command.bytes;
  return ab_text_status(&command);
}

static ab_status set_up(const ab_user_program *program, ab_error *error) {
  const char *recipe = getenv(AB_FUZZ_SUBJECT_VARIABLE);
  AB_TRY(ab_recipe_read_all(&lasting, recipe ? recipe : "", &subjects, error));
  AB_TRY(ab_subjects_open_sessions(&lasting, &subjects));
  ab_subject *subject = subjects.at;
  if (!ab_subject_is(subject, AB_LINKABLE))
    return share_map(subject, error);
  subject->running.function = program->solve;
  program->load(ab_subject_is(subject, AB_SHARED_OBJECT)
                    ? ab_path_from(&lasting, subject->directory, subject->source)
                    : NULL);
  return AB_OK;
}

static void start(const ab_user_program *program) {
  ab_error error = {""};
  const ab_status status = set_up(user = program, &error);
  if (status != AB_OK) {
    fprintf(stderr, "%s\n", ab_error_text(status, &error));
    exit(2);
  }
}

/* A solver that does not announce its map's size is taken to have at most so many branches. */
static size_t map_size(void) {
  enum { USUAL_MAP = 1 << 16 };
  return server.map_size ? AB_MIN(server.map_size, AB_LARGEST_MAP) : USUAL_MAP;
}

static bool wants_sanitizers(void) {
  static int runs;
  bool is_new = false;
  for (size_t i = 0; i < map_size(); i++)
    if (map[i]) {
      const uint8_t order = (uint8_t)(1 << ab_floor_log2(map[i]));
      is_new |= !(counts_met[i % sizeof counts_met] & order);
      counts_met[i % sizeof counts_met] |= order;
    }
  runs = (runs + 1) % SANITIZED_ONE_IN;
  return is_new || !runs;
}

static void run_sanitized(ab_fuzz_case c) {
  ab_outcome outcome;
  ab_error error = {""};
  c.subject.running.host.command = sanitized;
  c.subject.running.launcher.context = &sanitized_server;
  ab_fuzz_require_pass(&c.subject,
                       ab_judge_leanly(&c.instance, &c.subject, &c.options, &outcome, &error),
                       &error, &outcome);
}

/* Two steps to each doubling. */
static void reach_amount(int feature, int amount) {
  user->reach(feature * STEPS + ab_floor_log2((int64_t)amount * amount + 1));
}

static void reach_shape(ab_pool *scratch, const ab_tree *tree) {
  int *depth = AB_NEW(scratch, int, tree->n);
  int deepest = 0;
  int degree = 0;
  for (int v = 0; depth && v < tree->n; v++) {
    depth[v] = v ? depth[tree->parent[v]] + 1 : 0;
    deepest = AB_MAX(deepest, depth[v]);
    degree = AB_MAX(degree, ab_tree_degree(tree, v));
  }
  reach_amount(SIZE, tree->n);
  reach_amount(DEGREE, degree);
  reach_amount(DEPTH, deepest);
}

static void judge_case(ab_pool *scratch, ab_fuzz_case *c) {
  ab_outcome outcome;
  ab_error error = {""};
  /* Most trees are far below the best level so far, which is quick to see. */
  static int best_level = 1;
  c->options.least_ratio =
      c->instance.tree.n <= LARGEST_RATED ? ab_level_ratio(best_level, STEPS) : 0;
  c->options.oracle_work = ORACLE_WORK;
  if (c->subject.running.session)
    ab_session_begin_case(c->subject.running.session);
  ab_fuzz_count_execution(ab_subject_size(&c->subject, &c->instance));
  const ab_status status =
      ab_judge_leanly(&c->instance, &c->subject, &c->options, &outcome, &error);
  const bool runs_again = sanitized && wants_sanitizers();
  /* Most bytes of a map are zero, so it is searched only until some coverage has been seen. */
  for (size_t i = 0; map && !ab_fuzz_shared_counts()->has_coverage && i < map_size(); i++)
    if (map[i])
      ab_fuzz_shared_counts()->has_coverage = 1;
  if (map)
    user->absorb(map, map_size());
  ab_fuzz_require_pass(&c->subject, status, &error, &outcome);
  if (runs_again)
    run_sanitized(*c);
  reach_shape(scratch, ab_function_tree(&c->subject, &c->instance));
  const int level = ab_ratio_level(ab_outcome_least_ratio(&outcome), STEPS);
  best_level = AB_MAX(best_level, level);
  user->reach(RATIO * STEPS + level);
}

static void judge(const uint8_t *data, size_t size) {
  ab_pool scratch = {0};
  ab_fuzz_case c;
  ab_fuzz_note_input(data, size);
  ab_fuzz_require(ab_fuzz_make_case(&scratch, &subjects, data, size, &c));
  if (c.applies)
    judge_case(&scratch, &c);
  ab_pool_release(&scratch);
}

__attribute__((visibility("default"))) const ab_user_harness arbisect_user_harness = {start, judge};
