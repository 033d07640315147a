#include "harness/triage/diagnosis.h"

#include "core/file.h"
#include "harness/judge/attempt.h"
#include "harness/process/paths.h"
#include "harness/subjects/files.h"
#include "harness/subjects/host.h"
#include "harness/subjects/terms.h"
#include "harness/trees/confine.h"
#include "harness/trees/generate.h"

#include <string.h>

enum { PATIENCE = 2, SMALL_PATH = 4 };

typedef const volatile sig_atomic_t *interrupt_flag;

typedef struct {
  const char *shape, *weighting;
  int n;
} sample;

/* The first few tell the models apart, and are too small for most other bugs to show. */
enum { MODEL_SAMPLES = 4 };
static const sample samples[] = {
    {"path", "wide", 3},   {"path", "wide", 2},  {"star", "narrow", 5},
    {"path", "equal", 4},  {"path", "huge", 6},  {"uniform", "zero", 8},
    {"binary", "huge", 7}, {"path", "zero", 7},  {"uniform", "wide", 7},
    {"path", "wide", 1},   {"spider", "log", 7}, {"uniform", "tied", 6},
    {"path", "log", 8},    {"star", "zero", 6},  {"recursive", "vast", 9},
    {"broom", "wide", 8}};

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

typedef enum { UNENDED, HUNG, SILENT, EMPTY, INVALID, VALID } reply;

static reply reply_in(const ab_trial *trial) {
  const ab_response *response = &trial->response;
  const int *returned = response->returned.search_tree;
  if (response->ending == AB_HANG && response->has_open_line)
    return UNENDED;
  if (response->ending != AB_ANSWERED && response->ending != AB_GARBAGE)
    return response->ending == AB_HANG ? HUNG : SILENT;
  if (trial->cost != AB_UNKNOWN)
    return VALID;
  const bool is_unset = returned && returned[response->returned.n - 1] == AB_UNLISTED;
  return response->ending == AB_GARBAGE || is_unset ? EMPTY : INVALID;
}

static reply ask_path(ab_subject subject, int n, interrupt_flag interrupt) {
  ab_pool scratch = {0};
  ab_instance instance;
  ab_error ignored;
  make_impatient(&subject);
  ab_trial trial = {&scratch, &instance, &instance.tree, &subject, .interrupt = interrupt};
  const bool ran =
      make_sample(&scratch, &subject, (sample){"path", "equal", n}, &instance) == AB_OK &&
      ab_trial_run(&trial, &ignored) == AB_OK;
  const reply got = ran ? reply_in(&trial) : SILENT;
  ab_pool_release(&scratch);
  return got;
}

bool ab_answers_path(ab_subject subject, int n, const volatile sig_atomic_t *interrupt) {
  return ask_path(subject, n, interrupt) == VALID;
}

/* Up to the first that it fails. */
static int count_passes(ab_subject subject, interrupt_flag interrupt) {
  const ab_judge_options options = {AB_WORK_SECOND / 10, .interrupt = interrupt};
  ab_session session = {0};
  int passed = 0;
  make_impatient(&subject);
  subject.running.session = &session;
  for (int i = 0; i < AB_COUNT(samples) && passed == i; i++) {
    ab_pool scratch = {0};
    ab_instance instance;
    ab_truth truth;
    ab_outcome outcome;
    ab_error ignored;
    passed += make_sample(&scratch, &subject, samples[i], &instance) == AB_OK &&
              ab_judge_truth(&instance, &options, &truth, &ignored) == AB_OK &&
              ab_judge_once(&instance, &subject, &truth, &options, &outcome, &ignored) == AB_OK &&
              outcome.verdict == AB_PASS;
    ab_pool_release(&scratch);
  }
  ab_session_close(&session);
  return passed;
}

static bool passes_samples(ab_subject subject, interrupt_flag interrupt) {
  return count_passes(subject, interrupt) == AB_COUNT(samples);
}

/* An answer that holds no strategy may be a cost. */
static bool speaks(ab_subject *subject, interrupt_flag interrupt) {
  const reply got = ask_path(*subject, SMALL_PATH, interrupt);
  if (got != EMPTY)
    return got > SILENT;
  subject->cost_only = !subject->cost_only;
  const bool answers = ask_path(*subject, SMALL_PATH, interrupt) >= INVALID;
  subject->cost_only ^= !answers;
  return answers;
}

static const char *wrap(ab_pool *pool, const char *before, const char *command, const char *after) {
  ab_text text = {.pool = pool};
  ab_text_printf(&text, "%s%s%s", before, command, after);
  return ab_text_string(&text);
}

/* The subject under other flags, with the program that it has. False if they do not go together. */
static bool with_flags(ab_pool *pool, const ab_subject *subject, const ab_subject_flags *flags,
                       ab_subject *changed) {
  ab_subjects made;
  ab_error ignored;
  if (ab_subjects_from_flags(pool, flags, &made, &ignored) != AB_OK)
    return false;
  made.at[0].running = subject->running;
  *changed = made.at[0];
  return true;
}

static bool find_format(ab_pool *pool, ab_diagnosis *d, interrupt_flag interrupt) {
  const ab_subject given = d->corrected;
  if (speaks(&d->corrected, interrupt) || ab_subject_is(&given, AB_FUNCTION))
    return true;
  const bool streams = ab_subject_is(&given, AB_LONG_LIVED);
  for (int correction = !streams; correction < 4 && !ab_subject_is(&given, AB_INTERACTIVE);
       correction++) {
    const bool wants_file = correction & 1;
    const bool pace = ab_subject_is(&given, AB_SPEAKS_PACE) != correction >> 1;
    ab_subject_flags flags = ab_subject_to_flags(pool, &given);
    ab_subject tried;
    flags.solver_format = pace ? "pace" : "native";
    flags.solver_input = pace ? NULL : flags.solver_input;
    if (pace)
      flags.min_weight = flags.max_weight = NULL;
    if (wants_file && flags.solver)
      flags.solver = wrap(pool, "", given.source, " /dev/stdin");
    if ((!wants_file || flags.solver) && with_flags(pool, &given, &flags, &tried) &&
        speaks(&tried, interrupt)) {
      d->corrected = tried;
      return true;
    }
  }
  ab_subject flushed = given;
  flushed.form = ab_form_find("solver", NULL);
  flushed.source = wrap(pool, "{ cat; echo; } | {\n", given.source, "\n}");
  if (streams && speaks(&flushed, interrupt)) {
    d->never_ends_line = ask_path(given, SMALL_PATH, interrupt) == UNENDED;
    d->never_flushes = !d->never_ends_line;
  }
  return false;
}

static bool source_mentions(ab_pool *pool, const ab_subject *subject, const char *word) {
  const ab_strings files = ab_subject_sources(pool, subject).files;
  ab_error ignored;
  for (int i = 0; i < files.count; i++) {
    ab_text text = {.pool = pool};
    if (ab_file_read(ab_path_from(pool, subject->directory, files.at[i]), &text, &ignored) ==
            AB_OK &&
        strstr(ab_text_string(&text), word))
      return true;
  }
  return false;
}

/* Contest programs often read a file of their own unless the judge has defined this. */
static bool build_as_judge(ab_pool *pool, ab_subject *subject, interrupt_flag interrupt) {
  const char *flags = subject->compiler_flags ? subject->compiler_flags : "";
  ab_error ignored;
  if (!ab_subject_is_program(subject) || strstr(flags, "ONLINE_JUDGE") ||
      !source_mentions(pool, subject, "ONLINE_JUDGE"))
    return false;
  subject->compiler_flags = wrap(pool, flags, flags[0] ? " " : "", "-DONLINE_JUDGE");
  subject->running.host = (ab_host){0};
  return ab_subject_prepare(pool, subject, interrupt, &ignored) == AB_OK;
}

static bool find_model(ab_subject *subject, interrupt_flag interrupt) {
  const int passed = count_passes(*subject, interrupt);
  /* It speaks this model then, and could pass in another only by luck. */
  if (passed >= MODEL_SAMPLES)
    return passed == AB_COUNT(samples);
  for (ab_model model = 0; model < AB_MODEL_COUNT && !ab_subject_is(subject, AB_SPEAKS_PACE) &&
                           subject->layout.structure != AB_FIELD_WEIGHTED_EDGES;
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

/* A program that misreads its input still prints some number, so a layout must pass the samples.
 * They are kept within a contest's usual limits, which find_limits may then name. */
static bool find_layout(ab_pool *pool, ab_subject *subject, interrupt_flag interrupt) {
  enum { MOST_HANGS = 4, MODEST_WEIGHT = 1000 };
  ab_layout layout;
  for (int i = 0, hangs = 0;
       hangs < MOST_HANGS && !*interrupt && ab_common_layout(pool, i, &layout); i++) {
    ab_subject_flags flags = ab_subject_to_flags(pool, subject);
    ab_subject tried;
    flags.solver_input = layout.text;
    flags.solver_format = ab_subject_is(subject, AB_INTERACTIVE) ? flags.solver_format : NULL;
    if (!layout.has_weights)
      flags.min_weight = flags.max_weight = NULL;
    if (!with_flags(pool, subject, &flags, &tried))
      continue;
    ab_subject modest = tried;
    modest.min_n = AB_MAX(modest.min_n, modest.max_n == 1 ? 0 : 2);
    ab_scope_narrow(&modest.scope, &(ab_scope){.min_weight = 1, .max_weight = MODEST_WEIGHT});
    reply got = ask_path(modest, SMALL_PATH, interrupt);
    hangs += got <= HUNG;
    if (got == EMPTY && !ab_subject_is(subject, AB_INTERACTIVE)) {
      modest.cost_only = !modest.cost_only;
      got = ask_path(modest, SMALL_PATH, interrupt);
    }
    if (got > SILENT && find_model(&modest, interrupt)) {
      tried.cost_only = modest.cost_only;
      tried.scope.model = modest.scope.model;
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
static bool find_limits(ab_subject *subject, interrupt_flag interrupt) {
  static const ab_cost heaviest[] = {1000, 1000000, INT32_MAX};
  const ab_scope given = subject->scope;
  ab_subject narrow = *subject;
  narrow.min_n = AB_MAX(narrow.min_n, narrow.max_n == 1 ? 0 : 2);
  narrow.scope.max_degree = 2;
  if (!ab_subject_is(&narrow, AB_SPEAKS_PACE))
    narrow.scope.min_weight = narrow.scope.max_weight = AB_MAX(given.min_weight, 1);
  if (!find_model(&narrow, interrupt))
    return false;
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
  return true;
}

/* False if nothing makes it even answer. */
static bool diagnose(ab_pool *pool, ab_suspicion suspicion, interrupt_flag interrupt,
                     ab_diagnosis *d) {
  ab_subject *corrected = &d->corrected;
  const ab_subject given = *corrected;
  const bool answers = find_format(pool, d, interrupt);
  d->passes = answers && (find_model(corrected, interrupt) ||
                          (suspicion.of_limits && find_limits(corrected, interrupt)));
  ab_subject laid_out = given;
  if (d->passes || !suspicion.of_input || !ab_subject_is(&given, AB_PER_TREE) ||
      given.anytime > 0 ||
      (answers && !corrected->cost_only && ask_path(*corrected, SMALL_PATH, interrupt) == VALID) ||
      !find_layout(pool, &laid_out, interrupt))
    return answers;
  *corrected = laid_out;
  d->passes = passes_samples(*corrected, interrupt) || find_limits(corrected, interrupt);
  return true;
}

void ab_diagnose(ab_pool *pool, const ab_subject *subject, ab_suspicion suspicion,
                 const volatile sig_atomic_t *interrupt, ab_diagnosis *diagnosis) {
  ab_diagnosis as_judged = {.corrected = *subject};
  *diagnosis = as_judged;
  const bool answers = diagnose(pool, suspicion, interrupt, diagnosis);
  if (!diagnosis->passes && suspicion.of_input &&
      build_as_judge(pool, &as_judged.corrected, interrupt) &&
      diagnose(pool, suspicion, interrupt, &as_judged) && (as_judged.passes || !answers))
    *diagnosis = as_judged;
  const ab_subject *corrected = &diagnosis->corrected;
  diagnosis->speaks_otherwise =
      corrected->form != subject->form || strcmp(corrected->source, subject->source);
}
