#include "fuzz/seeding.h"

#include "core/file.h"
#include "core/intern.h"
#include "fuzz/codec.h"
#include "harness/trees/generate.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>
#include <xxhash.h>

enum { ENOUGH_HANGS = 2, LEAST_SECONDS = 5 };

typedef struct {
  ab_pool *pool;
  const ab_campaign *campaign;
  ab_seeding *result;
  ab_error *error;
  int hangs;
} seeder;

typedef AB_LIST(ab_text) contents_list;

/* Sorts the paths into the contents of those that pass, and those that do not. With a deadline, it
 * takes ever more at once, but no more than seem to fit. */
static ab_status screen(seeder *s, const ab_paths *paths, double deadline, contents_list *passing,
                        ab_paths *failing) {
  int next = 0;
  for (int batch = deadline > 0 ? 1 : paths->count;
       next < paths->count && s->hangs < ENOUGH_HANGS;) {
    const double began = ab_now();
    int passed = 0;
    ab_replay_ending ending;
    AB_TRY(ab_replay_inputs(&s->campaign->replayer, paths->at + next,
                            AB_MIN(batch, paths->count - next), &passed, &ending, s->error));
    const double each = (ab_now() - began) / AB_MAX(passed, 1);
    if (deadline > 0 && passed) {
      batch = (int)AB_MAX(AB_MIN(2.0 * batch, (deadline - ab_now()) / each), 1);
      if (each > 2 * s->result->seconds_a_seed)
        s->result->first_slow_seed = paths->at[next];
      s->result->seconds_a_seed = each;
    }
    for (; passed > 0; passed--) {
      ab_text bytes = {.pool = s->pool};
      AB_TRY(ab_file_read(paths->at[next++], &bytes, s->error));
      if (!AB_PUSH(s->pool, *passing, bytes))
        return AB_NO_MEMORY;
    }
    if (ending.result != AB_INPUT_PASSES && !AB_PUSH(s->pool, *failing, paths->at[next++]))
      return AB_NO_MEMORY;
    s->hangs += ending.result == AB_INPUT_HANGS;
    s->result->is_late = deadline > 0 && ab_now() >= deadline && ending.result == AB_INPUT_PASSES;
    if (s->result->is_late)
      return AB_OK;
  }
  s->result->untried += paths->count - next;
  return AB_OK;
}

static const char *within_campaign(const seeder *s, const char *name) {
  ab_text path = {.pool = s->pool};
  ab_text_printf(&path, "%s/%s", s->campaign->folder, name);
  return ab_text_string(&path);
}

/* Named by its contents, so that it replaces nothing but itself. */
static ab_status write_input(seeder *s, const char *folder, const char *prefix,
                             const ab_text *bytes) {
  ab_text path = {.pool = s->pool};
  ab_text_printf(&path, "%s/%s%016llx", folder, prefix,
                 (unsigned long long)XXH3_64bits(ab_text_string(bytes), bytes->length));
  AB_TRY(ab_make_folders(folder, s->error));
  return ab_file_write(ab_text_string(&path), bytes, s->error);
}

ab_status ab_campaign_generate(ab_pool *pool, const ab_campaign *campaign, ab_paths *seeds,
                               ab_error *error) {
  seeder s = {.pool = pool, .campaign = campaign, .result = NULL, .error = error, .hangs = 0};
  const ab_subject *subject = campaign->subject;
  const char *folder = within_campaign(&s, "generated");
  const int most = ab_fuzz_max_n(subject);
  ab_random random = {1};
  /* The shipped seeds cover the built-in algorithms on small trees. */
  int n = AB_MAX(subject->min_n, subject->algorithm ? AB_NARROW_VERTICES : 1);
  for (int i = 0, last = 0; last < most; i++, n += 1 + n / 3) {
    ab_fuzz_input input = {.header = {(uint8_t)i, 0, (uint8_t)i},
                           .is_shuffled = subject->layout.text};
    ab_text bytes = {.pool = pool};
    char number[16];
    last = AB_MIN(n, most);
    /* Only a path has few enough subtrees to be as large as a solver for exact answers gets. */
    const ab_shape *shape = last == most && !subject->algorithm ? ab_shape_find("path")
                                                                : ab_shape_at(i % ab_shape_count());
    AB_TRY(ab_generate(pool, &random, shape,
                       ab_weighting_at(i % 2 ? 0 : i / 2 % ab_weighting_count()), last,
                       &input.tree));
    ab_fuzz_encode(&input, &bytes);
    ab_format_line(number, sizeof number, "%05d-", last);
    AB_TRY(write_input(&s, folder, number, &bytes));
  }
  return ab_list_files(pool, folder, "[0-9]*-????????????????", seeds);
}

ab_status ab_campaign_encode(ab_pool *pool, const ab_campaign *campaign, const ab_instances *trees,
                             ab_paths *seeds, ab_error *error) {
  seeder s = {.pool = pool, .campaign = campaign, .result = NULL, .error = error, .hangs = 0};
  const char *folder = within_campaign(&s, "given");
  for (int i = 0; i < trees->count; i++) {
    const ab_fuzz_input input = {.header = {0, (uint8_t)trees->at[i].model, 0},
                                 .tree = trees->at[i].user};
    ab_text bytes = {.pool = pool};
    ab_fuzz_encode(&input, &bytes);
    AB_TRY(input.tree.n <= AB_WIDE_VERTICES ? write_input(&s, folder, "", &bytes) : AB_OK);
  }
  return trees->count ? ab_list_files(pool, folder, "????????????????", seeds) : AB_OK;
}

static ab_status move_to_findings(seeder *s, const ab_paths *paths) {
  for (int i = 0; i < paths->count; i++) {
    ab_text bytes = {.pool = s->pool};
    AB_TRY(ab_file_read(paths->at[i], &bytes, s->error));
    AB_TRY(write_input(s, within_campaign(s, "out/job0/crashes.queued"), "id:", &bytes));
    unlink(paths->at[i]);
  }
  return AB_OK;
}

/* The jobs share most of their entries, so each is replayed once. A copy of one that fails goes
 * too. */
static ab_status screen_queue(seeder *s, ab_intern *queued) {
  ab_paths entries = {0};
  ab_paths distinct = {0};
  ab_paths failing = {0};
  ab_ints kinds = {0};
  contents_list passing = {0};
  ab_intern seen = {.keys.pool = s->pool};
  /* A start that was cut short leaves the queue under the second name. */
  AB_TRY(ab_list_files(s->pool, s->campaign->folder, "out/*/queue/id:*", &entries));
  AB_TRY(ab_list_files(s->pool, s->campaign->folder, "out/*/_resume/id:*", &entries));
  for (int i = 0; i < entries.count; i++) {
    ab_text bytes = {.pool = s->pool};
    AB_TRY(ab_file_read(entries.at[i], &bytes, s->error));
    const int kind = ab_intern_add(&seen, ab_text_string(&bytes), bytes.length);
    if (kind < 0 || !AB_PUSH(s->pool, kinds, kind) ||
        (kind == distinct.count && !AB_PUSH(s->pool, distinct, entries.at[i])))
      return AB_NO_MEMORY;
  }
  AB_TRY(screen(s, &distinct, 0, &passing, &failing));
  for (int i = 0; i < passing.count; i++)
    if (ab_intern_add(queued, ab_text_string(&passing.at[i]), passing.at[i].length) < 0)
      return AB_NO_MEMORY;
  for (int i = 0, originals = failing.count; i < entries.count; i++)
    for (int j = 0; j < originals; j++)
      if (distinct.at[kinds.at[i]] == failing.at[j] && entries.at[i] != failing.at[j] &&
          !AB_PUSH(s->pool, failing, entries.at[i]))
        return AB_NO_MEMORY;
  return move_to_findings(s, &failing);
}

/* A resumed job reads its own queue and nothing else. */
static ab_status add_to_queues(seeder *s, const ab_text *bytes) {
  ab_paths jobs = {0};
  AB_TRY(ab_list_files(s->pool, s->campaign->folder, "out/*/fuzzer_stats", &jobs));
  for (int i = 0; i < jobs.count; i++) {
    const int length = (int)(strrchr(jobs.at[i], '/') - jobs.at[i]);
    char queue[PATH_MAX];
    snprintf(queue, sizeof queue, "%.*s/_resume", length, jobs.at[i]);
    if (access(queue, F_OK))
      snprintf(queue, sizeof queue, "%.*s/queue", length, jobs.at[i]);
    AB_TRY(write_input(s, queue, "id:999999,orig:", bytes));
  }
  return AB_OK;
}

ab_status ab_campaign_seed(ab_pool *pool, const ab_campaign *campaign, const ab_paths *seeds,
                           ab_seeding *seeding, ab_error *error) {
  seeder s = {.pool = pool, .campaign = campaign, .result = seeding, .error = error, .hangs = 0};
  const char *folder = within_campaign(&s, "seeds");
  ab_intern queued = {.keys.pool = pool};
  contents_list passing = {0};
  ab_paths stale = {0};
  *seeding = (ab_seeding){.usable = 0};
  AB_TRY(screen_queue(&s, &queued));
  /* A short limit should not be used up by the ordinary cost of starting. */
  const bool is_timed = campaign->seconds > 0 && campaign->replayer.toolchain->for_outside_solver;
  const double deadline = is_timed ? ab_now() + AB_MAX(campaign->seconds, LEAST_SECONDS) : 0;
  AB_TRY(screen(&s, seeds, deadline, &passing, &seeding->suspects));
  AB_TRY(ab_list_files(pool, folder, "[0-9][0-9][0-9][0-9][0-9]*", &stale));
  for (int i = 0; i < stale.count; i++)
    unlink(stale.at[i]);
  for (int i = 0; i < passing.count; i++) {
    const ab_text *bytes = &passing.at[i];
    char number[16];
    ab_format_line(number, sizeof number, "%05d-", i);
    AB_TRY(write_input(&s, folder, number, bytes));
    if (ab_intern_find(&queued, ab_text_string(bytes), bytes->length) < 0)
      AB_TRY(add_to_queues(&s, bytes));
  }
  seeding->usable = passing.count + ab_intern_count(&queued);
  /* A job that is new to the campaign needs some seed of its own. */
  if (!passing.count && seeding->usable) {
    ab_text bytes = {.pool = pool};
    ab_text_bytes(&bytes, ab_intern_key(&queued, 0), ab_intern_length(&queued, 0));
    AB_TRY(write_input(&s, folder, "00000-", &bytes));
  }
  return AB_OK;
}
