#include "harness/suite/worker.h"

#include "harness/process/process.h"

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
  ab_crew *crew;
  ab_worker *self;
  int judged; /* how many of the unsaved cases */
  ab_progress batch;
  double last_save;
} worker;

static ab_status save(worker *w) {
  ab_crew *crew = w->crew;
  ab_worker *self = w->self;
  AB_TRY(w->sink->save(w->sink->context, &self->error));
  self->unsaved_count -= w->judged;
  memmove(self->unsaved, self->unsaved + w->judged, (size_t)self->unsaved_count * sizeof(int64_t));
  crew->cases += w->judged;
  crew->outcomes += w->batch.outcomes;
  crew->failed += w->batch.failed;
  crew->withheld += w->batch.withheld;
  for (int part = 0; part < AB_PART_LIMIT; part++)
    crew->part_cases[part] += w->batch.part_cases[part];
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

static bool is_spared(ab_crew *crew, int slot, int n) {
  return n <= TINY ? crew->tiny_hangs[slot] >> n & 1
                   : crew->hangs[slot] >= HANGS_TOLERATED && n >= crew->smallest_hang[slot];
}

static void note_hang(ab_crew *crew, int slot, int n) {
  if (n <= TINY)
    crew->tiny_hangs[slot] |= 1 << n;
  else if (!crew->hangs[slot]++ || n < crew->smallest_hang[slot])
    crew->smallest_hang[slot] = n;
}

static ab_status judge_subjects(ab_pool *scratch, worker *w, ab_case *c, ab_judged_case *outcomes) {
  ab_crew *crew = w->crew;
  ab_truth truth;
  ab_process_alarm(c->options.isolated ? 0 : ab_judge_oracle_patience(&c->instance, &c->options));
  /* The time limit ends the oracle's work, and keeps a subject from starting. A call that has begun
   * gets its timeout, or else a hang would pass unseen. */
  ab_judge_options of_oracle = c->options;
  of_oracle.interrupt = c->was_tried ? c->options.interrupt : c->options.time_is_up;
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
    outcomes[i].change.exists = false;
    if (is_spared(crew, slot, n))
      continue;
    const bool unguarded = subject->algorithm && !c->options.isolated;
    ab_process_alarm(unguarded ? ab_judge_patience(&c->instance, subject) : 0);
    AB_TRY(ab_judge_case(scratch, &c->instance, subject, &truth, &c->options, &outcomes[i],
                         &w->self->error));
    const ab_outcome *outcome = ab_case_outcome(&outcomes[i]);
    if (outcome->verdict == AB_FAILED && outcome->verdicts[ab_check_find("hang")] == AB_FAILED)
      note_hang(crew, slot, n);
  }
  return AB_OK;
}

/* AB_LIMIT if the run was stopped meanwhile: the results may then be cut short, and are dropped. */
static ab_status run_case(ab_pool *scratch, worker *w, int64_t index, ab_judged_case *outcomes) {
  const bool first_round = index < ab_suite_length(w->suite, 1);
  const ab_judge_options base = {.isolated = w->self->careful_cases > 0,
                                 .confirms = true,
                                 .interrupt = &w->crew->interrupted,
                                 .time_is_up =
                                     first_round ? &w->crew->interrupted : &w->crew->time_is_up};
  ab_case c;
  if (*base.interrupt || *base.time_is_up)
    return AB_LIMIT;
  ab_process_alarm(base.isolated || w->suite->has_outsider ? 0 : PATIENCE_FOR_A_TREE);
  ab_status status = ab_suite_case(scratch, w->suite, index, &base, &c, &w->self->error);
  if (status == AB_OK)
    status = judge_subjects(scratch, w, &c, outcomes);
  ab_process_alarm(0);
  if (*base.interrupt)
    return AB_LIMIT;
  AB_TRY(status);
  bool whole = !c.is_stretch || c.subjects.count;
  for (int i = 0; i < c.subjects.count; i++) {
    const bool withheld = outcomes[i].outcome.verdict == AB_SKIP;
    bool fails = false;
    if (c.is_stretch && outcomes[i].outcome.verdict != AB_PASS &&
        outcomes[i].outcome.verdict != AB_FAILED) {
      whole = false;
      continue;
    }
    AB_TRY(w->sink->record(w->sink->context, &c, i, &outcomes[i], &fails));
    whole &= !withheld;
    w->batch.withheld += withheld;
    w->batch.outcomes += !withheld;
    w->batch.failed += fails;
  }
  if (w->options->fail_fast && w->batch.failed)
    w->crew->interrupted = true;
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
    const int64_t index = w->crew->next_turn++ * options->shard_count + options->shard;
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

static ab_status work(worker *w, ab_judged_case *outcomes) {
  ab_worker *self = w->self;
  while (w->judged < self->unsaved_count || claim_case(w)) {
    ab_pool scratch = {0};
    const ab_status status =
        ab_pool_finish(&scratch, run_case(&scratch, w, self->unsaved[w->judged], outcomes));
    if (status != AB_OK) {
      const ab_error cause = self->error;
      w->crew->cut_short = true;
      AB_TRY(save(w));
      self->error = cause;
      return status == AB_LIMIT ? AB_OK : status;
    }
    if (++w->judged == AB_BATCH_LIMIT || ab_now() - w->last_save > SECONDS_BETWEEN_SAVES)
      AB_TRY(save(w));
  }
  return save(w);
}

void ab_worker_run(const ab_suite *suite, const ab_run_options *options, const ab_sink *sink,
                   ab_crew *crew, ab_worker *self) {
  worker w = {suite, options, sink, crew, self, .last_save = ab_now()};
  ab_pool scratch = {0};
  ab_judged_case *outcomes = AB_NEW(&scratch, ab_judged_case, suite->settings.subjects.count);
  self->status = outcomes ? sink->open(sink->context, &self->error) : AB_NO_MEMORY;
  /* This process has its own copy of the subjects. */
  ab_subjects subjects = suite->settings.subjects;
  if (self->status == AB_OK)
    self->status = ab_subjects_open_sessions(&scratch, &subjects);
  if (self->status == AB_OK)
    self->status = work(&w, outcomes);
  ab_subjects_close_sessions(&subjects);
  sink->close(sink->context);
  ab_pool_release(&scratch);
  self->finished = true;
}
