#include "fuzz/replay.h"

#include "fuzz/targets.h"
#include "harness/build/compile.h"
#include "harness/build/driver/user_harness.h"
#include "harness/process/death.h"

#include <string.h>

void ab_target_environment(const ab_replayer *replayer, bool symbolize, ab_text *out) {
  const ab_toolchain *toolchain = replayer->toolchain;
  /* LeakSanitizer overlooks a block that has no caller on record. */
  const char *leaks = toolchain->finds_leaks ? "leak_check_at_exit=0:malloc_context_size=2"
                                             : "detect_leaks=0:malloc_context_size=0";
  /* afl-fuzz refuses LSAN_OPTIONS without symbolize=0, and from 4.09c fills in slow ones if there
   * are none. ASan reads them last, so they repeat what must hold. */
  ab_text_printf(
      out,
      "export ASAN_OPTIONS=quarantine_size_mb=16:allow_addr2line=1:hard_rss_limit_mb=%lld:"
      "%s:%s:abort_on_error=1:symbolize=%d LSAN_OPTIONS=%s:%s:abort_on_error=1:symbolize=%d "
      "UBSAN_OPTIONS=abort_on_error=1; unset MSAN_OPTIONS; export " AB_FUZZ_SUBJECT_VARIABLE "=",
      (long long)replayer->memory_limit, leaks,
      toolchain->for_outside_solver ? "${ASAN_OPTIONS-}" : "", symbolize,
      toolchain->for_outside_solver ? "${LSAN_OPTIONS-}" : "", toolchain->finds_leaks ? "" : leaks,
      symbolize);
  ab_text_shell(out, replayer->subject);
  if (toolchain->for_outside_solver) {
    ab_text_add(out, " " AB_FUZZ_HARNESS_VARIABLE "=");
    ab_text_shell(out, toolchain->mutator);
  }
  if (toolchain->runs_apart) {
    ab_text_add(out, " " AB_FUZZ_APART_VARIABLE "=1 " AB_FUZZ_PROGRAM_VARIABLE "=");
    ab_text_shell(out, toolchain->program ? toolchain->program : "");
    ab_text_add(out, " " AB_FUZZ_SANITIZED_VARIABLE "=");
    ab_text_shell(out, toolchain->sanitized ? toolchain->sanitized : "");
  }
  ab_text_add(out, toolchain->for_outside_solver ? "; " AB_DEFER_FORK_SERVER : "; ");
}

static void describe_ending(const ab_process *process, const ab_command *command,
                            ab_replay_ending *ending) {
  ab_death death;
  ending->result = ab_process_succeeded(process)          ? AB_INPUT_PASSES
                   : process->end == AB_PROCESS_TIMED_OUT ? AB_INPUT_HANGS
                                                          : AB_INPUT_CRASHES;
  if (ending->result == AB_INPUT_PASSES)
    return;
  ab_describe_death(process, command, &death);
  ending->summary = death.complaint;
  ending->crash_report = death.crash_report;
}

static ab_status replay(ab_pool *scratch, const ab_replayer *replayer, const char *const *paths,
                        int count, int *passed, ab_replay_ending *ending, ab_error *error) {
  ab_text script = {.pool = scratch};
  ab_text output = {.pool = scratch};
  ab_target_environment(replayer, true, &script);
  ab_text_add(&script, "exec ");
  ab_text_shell(&script, replayer->toolchain->target);
  ab_text_printf(&script, " %s", replayer->target);
  for (int i = 0; i < count; i++) {
    ab_text_char(&script, ' ');
    ab_text_shell(&script, paths[i]);
  }
  AB_TRY(ab_text_status(&script));
  const ab_command command = {.command = script.bytes,
                              .directory = NULL,
                              .input = &output,
                              .timeout = replayer->timeout + count * 0.2,
                              .output_limit = 1 << 24,
                              .attended = false,
                              .interrupt = replayer->interrupt};
  ab_process process;
  AB_TRY(ab_process_run(&command, &output, &process, error));
  if (process.end == AB_PROCESS_INTERRUPTED || process.end == AB_PROCESS_STARVED)
    return AB_FAIL(error, AB_LIMIT, "a replay was interrupted");
  describe_ending(&process, &command, ending);
  int begun = 0;
  for (const char *at = ab_text_string(&output); begun < count && (at = strstr(at, paths[begun]));)
    at += strlen(paths[begun++]);
  *passed = begun - (ending->result != AB_INPUT_PASSES);
  /* If it began no input, the program itself does not work. */
  if (!begun || (process.end == AB_PROCESS_EXITED && process.code == 2))
    return AB_FAIL(error, AB_IO_ERROR, "the fuzz target does not run: %s", ending->summary.message);
  return AB_OK;
}

ab_status ab_replay_inputs(const ab_replayer *replayer, const char *const *paths, int count,
                           int *passed, ab_replay_ending *ending, ab_error *error) {
  enum { AT_ONCE = 25 };
  *passed = 0;
  *ending = (ab_replay_ending){.result = AB_INPUT_PASSES};
  while (*passed < count && ending->result == AB_INPUT_PASSES) {
    ab_pool scratch = {0};
    int more = 0;
    AB_TRY(
        ab_pool_finish(&scratch, replay(&scratch, replayer, paths + *passed,
                                        AB_MIN(count - *passed, AT_ONCE), &more, ending, error)));
    *passed += more;
  }
  return AB_OK;
}
