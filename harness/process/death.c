#include "harness/process/death.h"

#include <stdlib.h>
#include <string.h>

enum { KEPT_FRAMES = 8 };

/* These reports open with what matters, the gravest kind first. Others, such as Python's, close
 * with it. */
static const char *const report_openings[] = {"==ERROR: ", "Exception in thread ", " panicked at ",
                                              "panic: "};

static const char *start_of_line(const char *text, const char *within) {
  while (within > text && within[-1] != '\n')
    within--;
  return within;
}

static const char *last_match(const char *text, const char *mark) {
  const char *last = NULL;
  for (const char *at = text; (at = strstr(at, mark)); at++)
    last = at;
  return last;
}

static const char *find_report(const char *errors) {
  for (int i = 0; i < AB_COUNT(report_openings); i++) {
    const char *opening = strstr(errors, report_openings[i]);
    if (opening)
      return start_of_line(errors, opening);
  }
  /* UBSan may only have warned, and then something later was fatal. */
  const char *undefined = last_match(errors, ": runtime error: ");
  return undefined && strstr(undefined, "SUMMARY: Undefined") ? start_of_line(errors, undefined)
                                                              : NULL;
}

static bool is_deep_frame(const char *line) {
  line += strspn(line, " ");
  return line[0] == '#' && strtol(line + 1, NULL, 10) >= KEPT_FRAMES;
}

static void keep_report(const char *report, char *kept, size_t size) {
  size_t used = 0;
  for (const char *line = report; *line && strncmp(line, "Shadow bytes", 12);) {
    const size_t length = strcspn(line, "\n") + (strchr(line, '\n') != NULL);
    const size_t taken = is_deep_frame(line) ? 0 : AB_MIN(length, size - 1 - used);
    memcpy(kept + used, line, taken);
    used += taken;
    line += length;
  }
  kept[used] = '\0';
}

static void keep_excerpt(const char *errors, char *kept, size_t size) {
  const char *report = find_report(errors);
  const size_t length = strlen(errors);
  const size_t taken = AB_MIN(length, size - 1);
  if (report)
    keep_report(report, kept, size);
  else
    memcpy(kept, errors + length - taken, taken + 1);
}

/* The shell adds a line of its own when a signal kills its child. */
static bool is_signal_notice(const char *line) {
  for (int number = 1; number <= SIGSYS; number++) {
    const char *notice = strsignal(number);
    if (!strncmp(line, notice, strlen(notice)) && strchr("\n ", line[strlen(notice)]))
      return true;
  }
  return false;
}

void ab_telling_line(const char *errors, ab_error *line) {
  const char *found = last_match(errors, ": runtime error: ");
  if (!found || strstr(found, "==ERROR: "))
    found = last_match(errors, "SUMMARY: ");
  found = found ? start_of_line(errors, found) : find_report(errors);
  for (const char *end = errors + strlen(errors); !found && end > errors;) {
    end = start_of_line(errors, end - 1);
    if (end[strspn(end, " \t\r")] != '\n' && !is_signal_notice(end))
      found = end;
  }
  ab_error_set(line, "%.*s", found ? (int)strcspn(found, "\r\n") : 0, found ? found : "");
}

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

static void describe_crash(const ab_process *process, ab_death *death) {
  ab_remains *remains = &death->remains;
  ab_error line;
  name_cause(process, remains->cause, sizeof remains->cause);
  ab_telling_line(ab_text_string(&process->errors), &line);
  death->ending = AB_CRASH;
  ab_error_set(&death->complaint, "%s%s%s%s",
               process->end == AB_PROCESS_SIGNALLED ? "killed by " : "", remains->cause,
               line.message[0] ? ": " : "", line.message);
}

void ab_keep_errors(const ab_process *process, ab_remains *remains) {
  keep_excerpt(ab_text_string(&process->errors), remains->errors, sizeof remains->errors);
}

void ab_describe_death(const ab_process *process, double timeout, ab_death *death) {
  ab_error *complaint = &death->complaint;
  ab_remains_clear(&death->remains);
  ab_keep_errors(process, &death->remains);
  switch (process->end) {
  case AB_PROCESS_TIMED_OUT:
    death->ending = AB_HANG;
    ab_error_set(complaint, "no answer after %.3g s of its own time", timeout);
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
    describe_crash(process, death);
  }
}
