#include "harness/process/death.h"

static void name_cause(const ab_process *process, char *cause, size_t size) {
  static const char *const names[] = {
      [SIGHUP] = "HUP",   [SIGINT] = "INT",   [SIGQUIT] = "QUIT", [SIGILL] = "ILL",
      [SIGTRAP] = "TRAP", [SIGABRT] = "ABRT", [SIGBUS] = "BUS",   [SIGFPE] = "FPE",
      [SIGKILL] = "KILL", [SIGSEGV] = "SEGV", [SIGPIPE] = "PIPE", [SIGALRM] = "ALRM",
      [SIGTERM] = "TERM", [SIGXCPU] = "XCPU", [SIGXFSZ] = "XFSZ", [SIGSYS] = "SYS"};
  const int code = process->code;
  if (process->end == AB_PROCESS_EXITED)
    ab_format_line(cause, size, "exit status %d", AB_MAX(code, 0));
  else if (code < AB_COUNT(names) && names[code])
    ab_format_line(cause, size, "SIG%s", names[code]);
  else
    ab_format_line(cause, size, "signal %d", code);
}

void ab_describe_death(const ab_process *process, const ab_command *command, ab_death *death) {
  const double timeout = command->anytime + command->timeout;
  ab_error *complaint = &death->complaint;
  ab_crash_report *crash_report = &death->crash_report;
  ab_error line;
  ab_crash_report_clear(crash_report);
  if (process->end <= AB_PROCESS_SIGNALLED)
    name_cause(process, crash_report->cause, sizeof crash_report->cause);
  ab_read_crash_report(ab_text_string(&process->errors),
                       command->directory ? command->directory : ".", crash_report, &line);
  switch (process->end) {
  case AB_PROCESS_TIMED_OUT:
    death->ending = AB_HANG;
    if (process->is_deadlocked && process->has_open_line)
      ab_error_set(complaint, "a missing line end: it began a line, and then waited for a reply");
    else if (process->is_deadlocked)
      ab_error_set(complaint, "a missing flush: it waits for a reply to a query that has not come, "
                              "or else for more input than the layout gives");
    else
      ab_error_set(complaint, "no answer after %.3g s of its own time%s", timeout,
                   process->has_open_line ? "; what it wrote has no line end" : "");
    break;
  case AB_PROCESS_STARVED:
    death->ending = AB_NO_ANSWER;
    ab_error_set(complaint, "the machine was too busy to give it %.3g s", timeout);
    break;
  case AB_PROCESS_FLOODED:
    death->ending = AB_FLOOD;
    ab_error_set(complaint, "more than 16 MiB of output");
    break;
  case AB_PROCESS_OUTGREW:
    death->ending = AB_MEMORY;
    ab_error_set(complaint, "at least %lld MB in use, which is over --memory-limit",
                 (long long)process->peak_kb >> 10);
    break;
  case AB_PROCESS_INTERRUPTED:
    death->ending = AB_NO_ANSWER;
    ab_error_set(complaint, "interrupted");
    break;
  default:
    death->ending = AB_CRASH;
    ab_error_set(complaint, "%s%s%s%s", process->end == AB_PROCESS_SIGNALLED ? "killed by " : "",
                 crash_report->cause, line.message[0] ? ": " : "", line.message);
  }
}
