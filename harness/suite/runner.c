#include "harness/suite/runner.h"

#include "harness/suite/worker.h"

#include <errno.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* A subject that has crashed once may do so often, and isolation is cheaper than restarts. */
enum { CAREFUL_SPELL = 200, FRUITLESS_DEATHS = 3 };

typedef struct {
  pid_t process; /* 0 once it has ended for good */
  int fruitless_deaths;
} post;

typedef struct {
  const ab_suite *suite;
  const ab_run_options *options;
  const ab_sink *sink;
  ab_workers *workers;
  post *posts;
  ab_status status;
  ab_error *error;
} runner;

static void give_up(runner *r, ab_status status, const ab_error *cause) {
  r->workers->time_is_up = r->workers->interrupted = true;
  r->workers->cut_short = true;
  if (r->status == AB_OK) {
    r->status = status;
    *r->error = *cause;
  }
}

static void start_worker(runner *r, int index) {
  const pid_t supervisor = getpid();
  const pid_t process = fork();
  if (process == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    signal(SIGALRM, SIG_DFL);
    if (getppid() == supervisor)
      ab_worker_run(r->suite, r->options, r->sink, r->workers, &r->workers->workers[index]);
    _exit(0);
  }
  r->posts[index].process = AB_MAX(process, 0);
  if (process < 0) {
    ab_error cause;
    ab_error_set(&cause, "cannot start a worker: %s", strerror(errno));
    give_up(r, AB_IO_ERROR, &cause);
  }
}

static void handle_end(runner *r, int index, int wait_status) {
  ab_worker *worker = &r->workers->workers[index];
  post *p = &r->posts[index];
  p->process = 0;
  if (worker->finished) {
    if (worker->status != AB_OK)
      give_up(r, worker->status, &worker->error);
    return;
  }
  /* Isolation absorbs whatever a subject does, so dying in spite of it is the harness's own fault.
   */
  p->fruitless_deaths = !worker->in_hand.n && (worker->careful_cases > 0 || !worker->unsaved_count)
                            ? p->fruitless_deaths + 1
                            : 0;
  if (p->fruitless_deaths >= FRUITLESS_DEATHS) {
    ab_error cause;
    ab_error_set(&cause, "a worker keeps dying (signal %d) outside any subject",
                 WIFSIGNALED(wait_status) ? WTERMSIG(wait_status) : 0);
    give_up(r, AB_IO_ERROR, &cause);
    return;
  }
  worker->careful_cases = worker->unsaved_count + CAREFUL_SPELL;
  start_worker(r, index);
}

static void read_progress(const ab_workers *workers, ab_progress *progress) {
  *progress = (ab_progress){.cases = workers->cases,
                            .outcomes = workers->outcomes,
                            .failed = workers->failed,
                            .withheld = workers->withheld,
                            .part_cases = {0},
                            .complete = !workers->cut_short};
  for (int part = 0; part < AB_PART_LIMIT; part++)
    progress->part_cases[part] = workers->part_cases[part];
}

static void supervise(runner *r, ab_progress *progress) {
  const ab_run_options *options = r->options;
  for (int busy = 1, tick = 0; busy; tick++) {
    nanosleep(&(struct timespec){0, 10000000}, NULL);
    if (options->interrupt && *options->interrupt)
      r->workers->interrupted = true;
    const double reserve = r->workers->failed ? options->reserve : 0;
    r->workers->time_is_up |= r->workers->interrupted ||
                              (options->deadline > 0 && ab_now() >= options->deadline - reserve);
    busy = 0;
    for (int i = 0; i < options->jobs; i++) {
      int status = 0;
      if (r->posts[i].process && waitpid(r->posts[i].process, &status, WNOHANG))
        handle_end(r, i, status);
      busy += r->posts[i].process != 0;
    }
    read_progress(r->workers, progress);
    if (tick % 20 == 0)
      r->sink->show(r->sink->context, progress);
  }
}

ab_status ab_suite_run(const ab_suite *suite, const ab_run_options *options, const ab_sink *sink,
                       ab_progress *progress, ab_error *error) {
  const size_t size = sizeof(ab_workers) + (size_t)options->jobs * sizeof(ab_worker);
  ab_pool scratch = {0};
  runner r = {suite, options, sink, .posts = AB_NEW(&scratch, post, options->jobs), .error = error};
  *progress = (ab_progress){0};
  r.workers = r.posts ? ab_shared_memory(size) : NULL;
  if (!r.workers)
    return ab_pool_finish(&scratch, AB_NO_MEMORY);
  r.workers->start = ab_now();
  for (int i = 0; i < options->finished_count; i++) {
    int64_t number = 0;
    r.workers->part_cases[ab_suite_locate(suite, options->finished[i], &number)]++;
  }
  for (int i = 0; i < options->jobs; i++)
    start_worker(&r, i);
  supervise(&r, progress);
  munmap(r.workers, size);
  return ab_pool_finish(&scratch, r.status);
}

int64_t ab_shard_share(const ab_suite *suite, const ab_run_options *options, int part) {
  int64_t share = 0;
  for (int64_t round = 0, done = 0; done < suite->parts[part].total; round++) {
    int64_t index = ab_suite_length(suite, round);
    for (int earlier = 0; earlier < part; earlier++)
      index += ab_suite_part_length(suite, earlier, round + 1) -
               ab_suite_part_length(suite, earlier, round);
    for (; done < ab_suite_part_length(suite, part, round + 1); done++)
      share += index++ % options->shard_count == options->shard;
  }
  return share;
}
