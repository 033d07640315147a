#include "harness/suite/worker.h"

#include "harness/process/process.h"
#include "harness/suite/searches.h"

#include <stdlib.h>
#include <string.h>

/* Each hang costs a whole timeout. After this many, the subject is spared trees as large. */
enum { HANGS_TOLERATED = 3 };

/* A hang on a tree this small is a missed base case, and says nothing of larger ones. */
enum { TINY = 2 };

#define SECONDS_BETWEEN_SAVES 0.3
#define PATIENCE_FOR_A_TREE 300

typedef struct {
  const ab_suite *suite;
  const ab_run_options *options;
  const ab_sink *sink;
  ab_workers *workers;
  ab_worker *self;
  int judged; /* how many of the unsaved cases */
  ab_progress batch;
  double last_save;
  ab_case search; /* the latest case of that part */
  ab_judged_case *outcomes;
} worker;

static ab_status save(worker *w) {
  ab_workers *workers = w->workers;
  ab_worker *self = w->self;
  AB_TRY(w->sink->save(w->sink->context, &self->error));
  self->unsaved_count -= w->judged;
  memmove(self->unsaved, self->unsaved + w->judged, (size_t)self->unsaved_count * sizeof(int64_t));
  workers->cases += w->judged;
  workers->outcomes += w->batch.outcomes;
  workers->failed += w->batch.failed;
  workers->withheld += w->batch.withheld;
  for (int part = 0; part < AB_PART_LIMIT; part++)
    workers->part_cases[part] += w->batch.part_cases[part];
  w->batch = (ab_progress){0};
  w->judged = 0;
  w->last_save = ab_now();
  return AB_OK;
}

static int slot_of(const worker *w, const ab_subject *subject) {
  int slot = 0;
  while (w->suite->settings.subjects.at[slot].name != subject->name)
    slot++;
  return slot;
}

static bool is_spared(ab_workers *workers, int slot, int n) {
  return n <= TINY ? workers->tiny_hangs[slot] >> n & 1
                   : workers->hangs[slot] >= HANGS_TOLERATED && n >= workers->smallest_hang[slot];
}

static void note_hang(ab_workers *workers, int slot, int n) {
  if (n <= TINY)
    workers->tiny_hangs[slot] |= 1 << n;
  else if (!workers->hangs[slot]++ || n < workers->smallest_hang[slot])
    workers->smallest_hang[slot] = n;
}

static ab_status judge_subjects(ab_pool *scratch, worker *w, ab_case *c) {
  ab_workers *workers = w->workers;
  ab_judged_case *outcomes = w->outcomes;
  ab_truth truth;
  ab_process_alarm(c->options.isolated ? 0 : ab_judge_oracle_patience(&c->instance, &c->options));
  /* The time limit ends the oracle's work, and keeps a subject from starting. A call that has begun
   * gets its timeout, or else a hang would pass unseen. What a search has found is always judged.
   */
  ab_judge_options of_oracle = c->options;
  of_oracle.interrupt = c->is_search ? c->options.interrupt : c->options.time_is_up;
  if (c->subjects.count)
    AB_TRY(ab_judge_truth(&c->instance, &of_oracle, &truth, &w->self->error));
  for (int i = 0; i < c->subjects.count; i++) {
    if (*of_oracle.interrupt) {
      c->subjects.count = i;
      return i ? AB_OK : AB_LIMIT;
    }
    const ab_subject *subject = &c->subjects.at[i];
    const int slot = slot_of(w, subject);
    const int n = ab_subject_size(subject, &c->instance);
    ab_outcome_reset(&outcomes[i].outcome);
    outcomes[i].shown = c->instance;
    outcomes[i].change.exists = false;
    if (is_spared(workers, slot, n) && !c->options.first_call)
      continue;
    const bool unguarded = subject->algorithm && !c->options.isolated;
    ab_process_alarm(unguarded ? ab_judge_patience(&c->instance, subject) : 0);
    AB_TRY(ab_judge_case(scratch, &c->instance, subject, &truth, &c->options, &outcomes[i],
                         &w->self->error));
    const ab_outcome *outcome = ab_case_outcome(&outcomes[i]);
    if (outcome->verdict == AB_FAILED && outcome->verdicts[ab_check_find("hang")] == AB_FAILED)
      note_hang(workers, slot, n);
  }
  return AB_OK;
}

/* `whole` says whether every subject had its say. */
static ab_status record_outcomes(worker *w, const ab_case *c, bool *whole) {
  *whole = !c->is_large || c->subjects.count;
  for (int i = 0; i < c->subjects.count; i++) {
    const ab_verdict verdict = w->outcomes[i].outcome.verdict;
    const bool withheld = verdict == AB_SKIP;
    bool fails = false;
    if (c->is_large && verdict != AB_PASS && verdict != AB_FAILED) {
      *whole = false;
      continue;
    }
    AB_TRY(w->sink->record(w->sink->context, c, i, &w->outcomes[i], &fails));
    *whole &= !withheld;
    w->batch.withheld += withheld;
    w->batch.outcomes += !withheld;
    w->batch.failed += fails;
  }
  if (w->options->fail_fast && w->batch.failed)
    w->workers->time_is_up = w->workers->interrupted = true;
  return AB_OK;
}

static ab_status judge_found(void *context, const ab_subject *subject, const ab_search_case *found,
                             ab_verdict *verdict) {
  enum { THOROUGH_ONE_IN = 8 };
  worker *w = context;
  ab_pool scratch = {0};
  ab_subject own = *subject;
  ab_case c = w->search;
  bool whole = false;
  own.running.is_untimed = false;
  c.ordinal = ++w->search.ordinal;
  c.instance = *found->instance;
  c.subjects = (ab_subjects){&own, 1, 1};
  c.options.first_call = subject->algorithm ? NULL : found->first_call;
  c.options.trees_before = found->trees_before;
  c.options.isolated = subject->algorithm;
  c.options.quick = true;
  c.options.oracle_work = AB_WORK_SECOND / 4;
  c.options.thorough =
      !found->first_call &&
      c.instance.user.n % (w->suite->has_slow_outside_solver ? THOROUGH_ONE_IN : 1) == 0;
  ab_format_line(c.family, sizeof c.family, "%s", found->family);
  ab_status status = judge_subjects(&scratch, w, &c);
  ab_process_alarm(0);
  *verdict = ab_case_outcome(w->outcomes)->verdict;
  if (found->cpu_seconds > 0 && !w->outcomes->outcome.work)
    w->outcomes->outcome.cpu_seconds = found->cpu_seconds;
  if (status == AB_OK && !*c.options.interrupt)
    status = record_outcomes(w, &c, &whole);
  return ab_pool_finish(&scratch, *c.options.interrupt ? AB_OK : status);
}

static bool is_spared_in_search(void *context, const ab_subject *subject, int n) {
  const worker *w = context;
  return is_spared(w->workers, slot_of(w, subject), n);
}

static ab_search_host search_host(worker *w) {
  return (ab_search_host){.context = w,
                          .judge = judge_found,
                          .is_spared = is_spared_in_search,
                          .interrupt = &w->workers->interrupted,
                          .time_is_up = &w->workers->time_is_up,
                          .session = NULL,
                          .in_hand = &w->self->in_hand,
                          .error = &w->self->error};
}

/* The tree on which the last worker died takes the place of the rest of its case. */
static ab_status judge_tree_in_hand(ab_pool *scratch, worker *w) {
  ab_tree_in_hand *held = &w->self->in_hand;
  const ab_search *search = w->suite->searches.at;
  ab_tree tree;
  ab_instance instance;
  ab_verdict verdict = AB_PASS;
  while (search->plan.subject.name != held->subject)
    search++;
  AB_TRY(ab_tree_build(scratch, held->n, held->parent, held->weight, &tree, NULL));
  held->n = 0;
  AB_TRY(ab_instance_create(scratch, &tree, NULL, held->model, 0, &instance));
  return judge_found(w, &search->plan.subject,
                     &(ab_search_case){&instance, .family = "search search"}, &verdict);
}

static ab_status run_search(ab_pool *scratch, worker *w, const ab_case *c) {
  ab_worker *self = w->self;
  const int ordinal = w->search.ordinal;
  w->search = *c;
  w->search.ordinal = ordinal;
  if (self->in_hand.n && self->case_in_hand == c->index)
    return judge_tree_in_hand(scratch, w);
  self->case_in_hand = c->index;
  AB_TRY(ab_run_searches(w->suite, c->index, (ab_now() - w->workers->start) * w->options->jobs,
                         search_host(w), &w->batch.part_cases[c->part]));
  w->workers->time_is_up |= ab_searches_are_over(w->suite);
  return AB_OK;
}

/* AB_LIMIT if the run was stopped meanwhile: the results may then be cut short, and are dropped. */
static ab_status run_case(ab_pool *scratch, worker *w, int64_t index) {
  const bool first_round = index < ab_suite_length(w->suite, 1);
  const ab_judge_options base = {.isolated = w->self->careful_cases > 0,
                                 .confirms = true,
                                 .interrupt = &w->workers->interrupted,
                                 .time_is_up = first_round ? &w->workers->interrupted
                                                           : &w->workers->time_is_up};
  ab_case c;
  bool whole = false;
  if (*base.interrupt || *base.time_is_up)
    return AB_LIMIT;
  ab_process_alarm(base.isolated || w->suite->has_outside_solver ? 0 : PATIENCE_FOR_A_TREE);
  ab_status status = ab_suite_case(scratch, w->suite, index, &base, &c, &w->self->error);
  if (status == AB_OK)
    status = c.is_search ? run_search(scratch, w, &c) : judge_subjects(scratch, w, &c);
  ab_process_alarm(0);
  if (*base.interrupt)
    return AB_LIMIT;
  AB_TRY(status);
  AB_TRY(c.is_search ? AB_OK : record_outcomes(w, &c, &whole));
  w->batch.part_cases[c.part] += whole;
  w->self->careful_cases -= base.isolated;
  return AB_OK;
}

static int compare_indices(const void *left, const void *right) {
  return (*(const int64_t *)left > *(const int64_t *)right) -
         (*(const int64_t *)left < *(const int64_t *)right);
}

static bool claim_case(worker *w) {
  const ab_run_options *options = w->options;
  const int64_t length = ab_suite_length(w->suite, w->suite->rounds);
  for (;;) {
    const int64_t index = w->workers->next_turn++ * options->shard_count + options->shard;
    if (index >= length)
      return false;
    if (!options->finished_count ||
        !bsearch(&index, options->finished, (size_t)options->finished_count, sizeof index,
                 compare_indices)) {
      w->self->unsaved[w->self->unsaved_count++] = index;
      return true;
    }
  }
}

static ab_status work(worker *w) {
  ab_worker *self = w->self;
  while (w->judged < self->unsaved_count || claim_case(w)) {
    ab_pool scratch = {0};
    const int found = w->search.ordinal;
    const ab_status status =
        ab_pool_finish(&scratch, run_case(&scratch, w, self->unsaved[w->judged]));
    if (status != AB_OK) {
      const ab_error cause = self->error;
      w->workers->cut_short = true;
      AB_TRY(save(w));
      self->error = cause;
      return status == AB_LIMIT ? AB_OK : status;
    }
    /* A search takes it that what it has found is safe. */
    if (++w->judged == AB_BATCH_LIMIT || ab_now() - w->last_save > SECONDS_BETWEEN_SAVES ||
        w->search.ordinal > found)
      AB_TRY(save(w));
  }
  return save(w);
}

void ab_worker_run(const ab_suite *suite, const ab_run_options *options, const ab_sink *sink,
                   ab_workers *workers, ab_worker *self) {
  worker w = {.suite = suite,
              .options = options,
              .sink = sink,
              .workers = workers,
              .self = self,
              .last_save = ab_now()};
  ab_pool scratch = {0};
  w.outcomes = AB_NEW(&scratch, ab_judged_case, suite->settings.subjects.count);
  self->status = w.outcomes ? sink->open(sink->context, &self->error) : AB_NO_MEMORY;
  /* This process has its own copy of the subjects. */
  ab_subjects subjects = suite->settings.subjects;
  if (self->status == AB_OK)
    self->status = ab_subjects_open_sessions(&scratch, &subjects);
  if (self->status == AB_OK)
    self->status = work(&w);
  if (self->status == AB_OK && w.search.is_search)
    self->status = ab_finish_searches(suite, search_host(&w));
  if (self->status == AB_OK && w.search.is_search)
    self->status = save(&w);
  ab_subjects_close_sessions(&subjects);
  sink->close(sink->context);
  ab_pool_release(&scratch);
  self->finished = true;
}
