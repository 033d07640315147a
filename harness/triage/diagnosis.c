#include "harness/triage/diagnosis.h"

#include "harness/judge/attempt.h"
#include "harness/trees/confine.h"
#include "harness/trees/generate.h"

#include <string.h>

enum { PATIENCE = 2 };

typedef const volatile sig_atomic_t *interrupt_flag;

typedef struct {
  const char *shape, *weighting;
  int n;
} sample;

/* Those that most often tell two models apart come first, as one failure ends the search. */
static const sample samples[] = {
    {"path", "wide", 3}, {"uniform", "wide", 7}, {"star", "narrow", 5},    {"path", "equal", 4},
    {"path", "huge", 6}, {"uniform", "zero", 8}, {"binary", "huge", 7},    {"path", "zero", 7},
    {"path", "wide", 2}, {"path", "wide", 1},    {"spider", "log", 7},     {"uniform", "tied", 6},
    {"path", "log", 8},  {"star", "zero", 6},    {"recursive", "vast", 9}, {"broom", "wide", 8}};

static ab_status make_sample(ab_pool *pool, const ab_subject *subject, sample s,
                             ab_instance *instance) {
  const ab_scope scope = ab_subject_generated_scope(subject);
  ab_random random = {(uint64_t)s.n};
  ab_tree tree;
  s.n = AB_MAX(subject->max_n ? AB_MIN(subject->max_n, s.n) : s.n, subject->min_n);
  AB_TRY(ab_generate(pool, &random, ab_shape_find(s.shape), ab_weighting_find(s.weighting), s.n,
                     &tree));
  AB_TRY(ab_confined_instance(pool, &scope, tree, AB_MODEL_VERTEX, instance));
  /* The edge model is only a guess, so the solver may well read the root's unused weight. */
  if (instance->model == AB_MODEL_EDGE)
    instance->user.weight[0] = scope.min_weight;
  return AB_OK;
}

static void make_impatient(ab_subject *subject) {
  subject->timeout = subject->timeout > 0 ? AB_MIN(subject->timeout, PATIENCE) : PATIENCE;
  subject->running.session = NULL;
}

typedef enum { SILENT, EMPTY, INVALID, VALID } reply;

static reply ask_path(ab_subject subject, int n, interrupt_flag interrupt) {
  ab_pool scratch = {0};
  ab_instance instance;
  ab_error ignored;
  make_impatient(&subject);
  ab_trial trial = {&scratch, &instance, &instance.tree, &subject, .interrupt = interrupt};
  const bool ran =
      make_sample(&scratch, &subject, (sample){"path", "equal", n}, &instance) == AB_OK &&
      ab_trial_run(&trial, &ignored) == AB_OK;
  const int *returned = trial.response.returned.search_tree;
  const reply got = !ran || (trial.response.ending && trial.response.ending != AB_GARBAGE) ? SILENT
                    : trial.cost != AB_UNKNOWN                                             ? VALID
                    : trial.response.ending ||
                            (returned && returned[trial.response.returned.n - 1] == AB_UNLISTED)
                        ? EMPTY
                        : INVALID;
  ab_pool_release(&scratch);
  return got;
}

bool ab_answers_path(ab_subject subject, int n, const volatile sig_atomic_t *interrupt) {
  return ask_path(subject, n, interrupt) == VALID;
}

static bool passes_samples(ab_subject subject, interrupt_flag interrupt) {
  const ab_judge_options options = {AB_WORK_SECOND / 10, .interrupt = interrupt};
  ab_session session = {0};
  bool passes = true;
  make_impatient(&subject);
  subject.running.session = &session;
  for (int i = 0; i < AB_COUNT(samples) && passes; i++) {
    ab_pool scratch = {0};
    ab_instance instance;
    ab_truth truth;
    ab_outcome outcome;
    ab_error ignored;
    passes = make_sample(&scratch, &subject, samples[i], &instance) == AB_OK &&
             ab_judge_truth(&instance, &options, &truth, &ignored) == AB_OK &&
             ab_judge_once(&instance, &subject, &truth, &options, &outcome, &ignored) == AB_OK &&
             outcome.verdict == AB_PASS;
    ab_pool_release(&scratch);
  }
  ab_session_close(&session);
  return passes;
}

/* An answer that holds no strategy may be a cost. */
static bool speaks(ab_subject *subject, interrupt_flag interrupt) {
  enum { SIZE = 4 };
  const reply got = ask_path(*subject, SIZE, interrupt);
  if (got != EMPTY)
    return got != SILENT;
  subject->cost_only = !subject->cost_only;
  const bool answers = ask_path(*subject, SIZE, interrupt) >= INVALID;
  subject->cost_only ^= !answers;
  return answers;
}

static const char *wrap(ab_pool *pool, const char *before, const char *command, const char *after) {
  ab_text text = {.pool = pool};
  ab_text_printf(&text, "%s%s%s", before, command, after);
  return ab_text_string(&text);
}

static bool find_format(ab_pool *pool, ab_diagnosis *d, interrupt_flag interrupt) {
  const ab_subject given = d->cured;
  if (speaks(&d->cured, interrupt) || ab_subject_is(&given, AB_FUNCTION))
    return true;
  const bool streams = ab_subject_is(&given, AB_LONG_LIVED);
  for (int cure = !streams; cure < 4; cure++) {
    const bool wants_file = cure & 1;
    const bool pace = ab_subject_is(&given, AB_SPEAKS_PACE) != cure >> 1;
    ab_subject tried = given;
    tried.form = ab_form_find(given.form->flag, pace ? "pace" : "native");
    tried.source = wrap(pool, "", given.source, wants_file ? " /dev/stdin" : "");
    if ((!wants_file || ab_subject_is(&given, AB_SHELL_COMMAND)) && speaks(&tried, interrupt)) {
      d->cured = tried;
      return true;
    }
  }
  ab_subject flushed = given;
  flushed.form = ab_form_find("solver", NULL);
  flushed.source = wrap(pool, "{ cat; echo; } | {\n", given.source, "\n}");
  d->never_flushes = streams && speaks(&flushed, interrupt);
  return false;
}

static bool find_model(ab_subject *subject, interrupt_flag interrupt) {
  if (passes_samples(*subject, interrupt))
    return true;
  for (ab_model model = 0; model < AB_MODEL_COUNT && !ab_subject_is(subject, AB_SPEAKS_PACE);
       model++) {
    ab_subject tried = *subject;
    tried.scope.has_model = true;
    tried.scope.model = model;
    if (model != subject->scope.model && passes_samples(tried, interrupt)) {
      *subject = tried;
      return true;
    }
  }
  return false;
}

static void relax(ab_subject *subject, ab_subject relaxed, interrupt_flag interrupt) {
  if (passes_samples(relaxed, interrupt))
    *subject = relaxed;
}

/* Starts from the narrowest limits, and takes back each that is not needed. */
static void find_limits(ab_subject *subject, interrupt_flag interrupt) {
  static const ab_cost heaviest[] = {1000, 1000000, INT32_MAX};
  const ab_scope given = subject->scope;
  ab_subject narrow = *subject;
  narrow.min_n = AB_MAX(narrow.min_n, narrow.max_n == 1 ? 0 : 2);
  narrow.scope.max_degree = 2;
  if (!ab_subject_is(&narrow, AB_SPEAKS_PACE))
    narrow.scope.min_weight = narrow.scope.max_weight = AB_MAX(given.min_weight, 1);
  if (!find_model(&narrow, interrupt))
    return;
  ab_subject wider = narrow;
  wider.min_n = subject->min_n;
  relax(&narrow, wider, interrupt);
  wider = narrow;
  wider.scope.max_degree = given.max_degree;
  relax(&narrow, wider, interrupt);
  for (int i = 0; i <= AB_COUNT(heaviest) && !ab_subject_is(&narrow, AB_SPEAKS_PACE); i++) {
    wider = narrow;
    wider.scope.max_weight = i < AB_COUNT(heaviest) ? heaviest[i] : given.max_weight;
    if (i == AB_COUNT(heaviest) ||
        (heaviest[i] > given.min_weight && (!given.max_weight || heaviest[i] < given.max_weight)))
      relax(&narrow, wider, interrupt);
  }
  wider = narrow;
  wider.scope.min_weight = given.min_weight;
  relax(&narrow, wider, interrupt);
  *subject = narrow;
}

void ab_diagnose(ab_pool *pool, const ab_subject *subject, bool with_limits,
                 const volatile sig_atomic_t *interrupt, ab_diagnosis *diagnosis) {
  ab_subject *cured = &diagnosis->cured;
  *diagnosis = (ab_diagnosis){.cured = *subject};
  if (!find_format(pool, diagnosis, interrupt))
    return;
  diagnosis->speaks_otherwise = cured->form != subject->form ||

                                strcmp(cured->source, subject->source);
  if (!find_model(cured, interrupt) && with_limits)
    find_limits(cured, interrupt);
}
