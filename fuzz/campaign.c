#include "fuzz/campaign.h"

#include "core/file.h"
#include "fuzz/codec.h"
#include "fuzz/current.h"
#include "fuzz/plot.h"
#include "fuzz/targets.h"
#include "harness/process/child.h"
#include "harness/process/process.h"

#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* Machines that pipe core dumps or scale their clocks are fine for this; afl-fuzz must be told so.
 */
#define AFL_SETTINGS                                                                               \
  "export AFL_NO_UI=1 AFL_AUTORESUME=1 AFL_SKIP_CPUFREQ=1 AFL_NO_AFFINITY=1 AFL_FAST_CAL=1 "       \
  "AFL_I_DONT_CARE_ABOUT_MISSING_CRASHES=1 AFL_ALLOW_TMP=1; "

static void add_path(const ab_campaign *campaign, const char *before, const char *after,
                     ab_text *out) {
  ab_text_add(out, before);
  ab_text_shell(out, campaign->folder);
  ab_text_add(out, after);
}

static void add_target(const ab_campaign *campaign, ab_text *out) {
  ab_text_printf(out, " -m none -t %d -- ", (int)(AB_MIN(campaign->timeout, 100000) * 1000));
  ab_text_shell(out, campaign->replayer.toolchain->target);
  ab_text_printf(out, " %s", campaign->replayer.target);
}

/* Trimming bytes would only cut records in two. */
static void add_mutator(const ab_campaign *campaign, ab_text *script) {
  enum { SLOW_SUBJECT_TURN_DIVISOR = 32, BUILT_IN_TURN_DIVISOR = 4 };
  const ab_toolchain *toolchain = campaign->replayer.toolchain;
  const ab_subject *subject = campaign->subject;
  ab_text_printf(script,
                 "export AFL_DISABLE_TRIM=1 " AB_FUZZ_SIZES_VARIABLE
                 "='%d %d %d %lld' AFL_CUSTOM_MUTATOR_LIBRARY=",
                 subject->min_n, ab_fuzz_max_n(subject),
                 ab_subject_is(subject, AB_LINKABLE) || toolchain->is_served ? 1
                 : ab_subject_is(subject, AB_PER_TREE) ? SLOW_SUBJECT_TURN_DIVISOR
                                                       : BUILT_IN_TURN_DIVISOR,
                 (long long)subject->most_subtrees);
  ab_text_shell(script, toolchain->mutator);
  /* Changes to the bytes would ignore both the tree and what it costs to run. */
  if (toolchain->for_outside_solver || ab_fuzz_max_n(subject) > AB_NARROW_VERTICES)
    ab_text_add(script, " AFL_CUSTOM_MUTATOR_ONLY=1");
  ab_text_add(script, "; ");
}

/* A job that resumes goes on counting from what its statistics say. */
static int64_t execution_limit(ab_pool *pool, const ab_campaign *campaign, int job) {
  ab_text path = {.pool = pool};
  ab_text stats = {.pool = pool};
  ab_error ignored;
  ab_text_printf(&path, "%s/out/job%d/fuzzer_stats", campaign->folder, job);
  ab_file_read(ab_text_string(&path), &stats, &ignored);
  const char *line = strstr(ab_text_string(&stats), "\nexecs_done");
  const int64_t before = line ? strtoll(line + strcspn(line, "0123456789"), NULL, 10) : 0;
  return before + ab_ceil_div(campaign->executions, campaign->jobs);
}

static const char *current_input(ab_pool *pool, const ab_campaign *campaign, int job) {
  ab_text path = {.pool = pool};
  ab_text_printf(&path, "%s/job%d.input", campaign->folder, job);
  return ab_text_string(&path);
}

static pid_t start_fuzzer(ab_pool *pool, const ab_campaign *campaign, int job) {
  const ab_toolchain *toolchain = campaign->replayer.toolchain;
  ab_text script = {.pool = pool};
  /* After 4.21c, afl-fuzz resumes from this file, and aborts if the queue has been edited since. */
  add_path(campaign, "rm -f ", "/out/", &script);
  ab_text_printf(&script, "job%d/fastresume.bin; ", job);
  ab_target_environment(&campaign->replayer, false, &script);
  add_path(campaign, AFL_SETTINGS "export " AB_FUZZ_COUNTS_VARIABLE "=", "/counts; ", &script);
  unlink(current_input(pool, campaign, job));
  ab_text_add(&script, "export " AB_FUZZ_CURRENT_VARIABLE "=");
  ab_text_shell(&script, current_input(pool, campaign, job));
  ab_text_add(&script, "; ");
  if (campaign->subject && toolchain->mutator)
    add_mutator(campaign, &script);
  add_path(campaign, "exec afl-fuzz -i ", "/seeds", &script);
  add_path(campaign, " -o ", "/out", &script);
  ab_text_printf(
      &script, " -%c job%d -G %d", job ? 'S' : 'M', job,
      campaign->subject
          ? AB_MAX(AB_WIDE_START + AB_WIDE_RECORD * ab_fuzz_max_n(campaign->subject), 128)
          : 4096);
  if (toolchain->uses_cmplog && !job) {
    ab_text_add(&script, " -l 1 -c ");
    ab_text_shell(&script, toolchain->target);
  }
  if (campaign->executions)
    ab_text_printf(&script, " -E %lld", (long long)execution_limit(pool, campaign, job));
  if (campaign->seed >= 0)
    ab_text_printf(&script, " -s %lld", (long long)campaign->seed + job);
  add_target(campaign, &script);
  add_path(campaign, " </dev/null >", "", &script);
  ab_text_printf(&script, "/job%d.log 2>&1", job);
  char **environment = ab_child_environment(pool);
  const pid_t process = pool->failed ? -1 : fork();
  if (process == 0) {
    setpgid(0, 0);
    /* Five processes take turns at each input. A batch job is not preempted by those it wakes. */
    if (toolchain->is_served && sched_getscheduler(0) == SCHED_OTHER)
      sched_setscheduler(0, SCHED_BATCH, &(struct sched_param){0});
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    execle("/bin/sh", "sh", "-c", script.bytes, (char *)NULL, environment);
    _exit(127);
  }
  return process;
}

static int count_files(ab_pool *pool, const ab_campaign *campaign, const char *pattern) {
  ab_paths paths = {0};
  ab_list_files(pool, campaign->folder, pattern, &paths);
  return paths.count;
}

static int64_t count_executions(ab_pool *pool, const ab_campaign *campaign) {
  ab_paths plots = {0};
  int64_t total = 0;
  ab_list_files(pool, campaign->folder, "out/*/plot_data", &plots);
  for (int i = 0; i < plots.count; i++) {
    ab_text text = {.pool = pool};
    ab_error ignored;
    if (ab_file_read(plots.at[i], &text, &ignored) == AB_OK)
      total += ab_plot_figure(ab_text_string(&text), "total_execs");
  }
  return total;
}

static void count_findings(const ab_campaign *campaign, ab_campaign_progress *progress) {
  ab_pool scratch = {0};
  progress->crashes = count_files(&scratch, campaign, "out/*/crashes/id:*");
  progress->hangs = count_files(&scratch, campaign, "out/*/hangs/id:*");
  ab_pool_release(&scratch);
}

static void read_progress(const ab_campaign *campaign, double start, int64_t before,
                          ab_campaign_progress *progress) {
  ab_pool scratch = {0};
  const int64_t executions = count_executions(&scratch, campaign) - before;
  progress->executions = AB_MAX(executions, 0);
  progress->queue = count_files(&scratch, campaign, "out/job0/queue/id:*");
  progress->seconds = ab_now() - start;
  count_findings(campaign, progress);
  ab_pool_release(&scratch);
}

static void pause_briefly(void) {
  nanosleep(&(struct timespec){0, 100000000}, NULL);
}

typedef enum { RUNNING, FINISHED, DIED } job_state;

/* The fuzzer is left unreaped until its group has been ended, so its number stays its own. */
static job_state state_of(pid_t process) {
  siginfo_t info = {0};
  if (process < 0 || waitid(P_PID, (id_t)process, &info, WEXITED | WNOHANG | WNOWAIT))
    return DIED;
  return !info.si_pid ? RUNNING : info.si_code == CLD_EXITED && !info.si_status ? FINISHED : DIED;
}

static void stop_fuzzers(const pid_t *processes, int count) {
  enum { GRACE = 100 };
  for (int i = 0; i < count; i++)
    if (processes[i] > 0)
      kill(processes[i], SIGINT);
  for (int i = 0, waited = 0; i < count; i++) {
    while (state_of(processes[i]) == RUNNING && waited++ < GRACE)
      pause_briefly();
    if (processes[i] > 0) {
      kill(-processes[i], SIGKILL);
      waitpid(processes[i], NULL, 0);
    }
  }
}

static ab_status explain_death(ab_pool *pool, const ab_campaign *campaign, int job,
                               ab_error *error) {
  ab_text path = {.pool = pool};
  ab_text log = {.pool = pool};
  ab_text_printf(&path, "%s/job%d.log", campaign->folder, job);
  ab_file_read(ab_text_string(&path), &log, error);
  const char *line = strstr(ab_text_string(&log), "ABORT : ");
  line = line ? line + strlen("ABORT : ") : "";
  line += *line == '\x1b' ? strcspn(line, "m") + 1 : 0;
  return AB_FAIL(error, AB_IO_ERROR, "afl-fuzz stopped early: %.*s; see %s",
                 (int)strcspn(line, "\x1b\n"), line, ab_text_string(&path));
}

ab_status ab_campaign_run(const ab_campaign *campaign, ab_campaign_progress *progress,
                          ab_error *error) {
  const volatile sig_atomic_t *interrupt = campaign->replayer.interrupt;
  ab_pool scratch = {0};
  pid_t *processes = AB_NEW(&scratch, pid_t, campaign->jobs);
  const char *counts = ab_join_path(&scratch, campaign->folder, "counts");
  ab_status status = scratch.failed ? AB_NO_MEMORY : ab_fuzz_counts_reset(counts, error);
  if (status != AB_OK || !processes)
    return ab_pool_finish(&scratch, status);
  const int64_t before = count_executions(&scratch, campaign);
  const double start = ab_now();
  for (int job = 0; job < campaign->jobs; job++)
    processes[job] = start_fuzzer(&scratch, campaign, job);
  *progress = (ab_campaign_progress){0};
  for (bool enough = false; status == AB_OK && !*interrupt && !enough;) {
    pause_briefly();
    int running = 0;
    for (int job = 0; job < campaign->jobs && status == AB_OK; job++) {
      const job_state state = state_of(processes[job]);
      running += state == RUNNING;
      if (state == DIED || (state == FINISHED && !campaign->executions))
        status = explain_death(&scratch, campaign, job, error);
    }
    const bool thorough = ab_now() - start >= progress->seconds + 1;
    if (thorough)
      read_progress(campaign, start, before, progress);
    else
      count_findings(campaign, progress);
    enough = campaign->watch(campaign->context, progress) || !running ||
             (campaign->seconds > 0 && ab_now() - start >= campaign->seconds);
  }
  stop_fuzzers(processes, campaign->jobs);
  read_progress(campaign, start, before, progress);
  ab_fuzz_counts_read(counts, &progress->counts);
  return ab_pool_finish(&scratch, status);
}

double ab_campaign_share_done(const ab_campaign *campaign, const ab_campaign_progress *progress) {
  const double by_time = campaign->seconds > 0 ? progress->seconds / campaign->seconds : 0;
  const double by_count =
      campaign->executions ? ab_quotient(progress->executions, campaign->executions) : 0;
  return AB_MAX(by_time, by_count);
}

ab_status ab_campaign_findings(ab_pool *pool, const ab_campaign *campaign, ab_paths *paths) {
  AB_TRY(ab_list_files(pool, campaign->folder, "out/*/crashes*/id:*", paths));
  return ab_list_files(pool, campaign->folder, "out/*/hangs*/id:*", paths);
}

ab_status ab_campaign_last_inputs(ab_pool *pool, const ab_campaign *campaign, ab_paths *paths) {
  for (int job = 0; job < campaign->jobs; job++) {
    const char *path = current_input(pool, campaign, job);
    if (ab_fuzz_settle_input(path) && !AB_PUSH(pool, *paths, path))
      return AB_NO_MEMORY;
  }
  return AB_OK;
}

void ab_campaign_minimise(const ab_campaign *campaign, const char *path) {
  enum { SECONDS = 15 };
  ab_pool scratch = {0};
  ab_text script = {.pool = &scratch};
  ab_text output = {.pool = &scratch};
  ab_target_environment(&campaign->replayer, false, &script);
  add_path(campaign, AFL_SETTINGS "smaller=", "/smaller; input=", &script);
  ab_text_shell(&script, path);
  ab_text_add(&script, "; rm -f \"$smaller\"; afl-tmin -i \"$input\" -o \"$smaller\"");
  add_target(campaign, &script);
  ab_text_add(&script, " && test -s \"$smaller\" && mv \"$smaller\" \"$input\"");
  const ab_command command = {.command = ab_text_string(&script),
                              .directory = NULL,
                              .input = &output,
                              .timeout = SECONDS,
                              .output_limit = 1 << 24,
                              .attended = false,
                              .interrupt = campaign->replayer.interrupt};
  ab_process process;
  ab_error ignored;
  ab_process_run(&command, &output, &process, &ignored);
  ab_pool_release(&scratch);
}
