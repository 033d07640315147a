#include "harness/crash/report.h"

#include "harness/crash/frames.h"

#include <signal.h>

enum { KEPT_FRAMES = 8, LONGEST_LINE = 300 };

/* Cleans one line in place, of colour codes and of the margin that Python draws beside a group of
 * exceptions. */
static const char *clean(char *line, bool has_margin) {
  char *kept = line;
  for (const char *at = line; *at; at++)
    if (at[0] == '\x1b' && at[1] == '[')
      at += 1 + strspn(at + 2, "0123456789;") + !!at[2 + strspn(at + 2, "0123456789;")];
    else if (*at != '\r')
      *kept++ = *at;
  *kept = '\0';
  const char *margin = line + strspn(line, " ");
  return has_margin && (*margin == '|' || *margin == '+') ? margin + 1 + (margin[1] == ' ') : line;
}

static ab_strings split(ab_pool *pool, const char *errors) {
  const bool has_margin = strstr(errors, "Exception Group Traceback");
  ab_strings lines = {0};
  char *at = ab_pool_string(pool, errors, strlen(errors));
  while (at && *at) {
    char *line = strsep(&at, "\n");
    (void)AB_PUSH(pool, lines, clean(line, has_margin));
  }
  return lines;
}

/* The shell adds a line when a signal kills its child, and Node adds its version. */
static bool is_afterword(const char *line) {
  for (int number = 1; number <= SIGSYS; number++) {
    const char *notice = strsignal(number);
    if (ab_starts_with(line, notice) && strchr(" ", line[strlen(notice)]))
      return true;
  }
  return !line[strspn(line, " \t")] || ab_starts_with(line, "Node.js v") ||
         ab_starts_with(line, "(Use `node ");
}

typedef struct {
  const ab_strings *lines;
  bool *kept;
  size_t room;
} excerpt;

static bool keep(excerpt *e, int at) {
  /* Each line may bring a mark for what is left out before it. */
  const size_t size = AB_MIN(strlen(ab_line_at(e->lines, at)), LONGEST_LINE) + sizeof "\n ...";
  if (at < 0 || at >= e->lines->count || (!e->kept[at] && size > e->room))
    return false;
  e->room -= e->kept[at] ? 0 : size;
  return e->kept[at] = true;
}

/* The heading and the user's innermost frames come first, however long the rest may be. */
static void choose_lines(excerpt *e, const ab_error_report *report) {
  if (!report->type.text[0]) {
    for (int at = e->lines->count - 1; keep(e, at);)
      at--;
    return;
  }
  keep(e, report->heading);
  keep(e, report->start);
  keep(e, report->start + 1);
  int own = 0;
  for (int i = 0; i < report->frames.count && own < KEPT_FRAMES; i++)
    if (!report->frames.at[i].is_runtime && keep(e, report->frames.at[i].line)) {
      keep(e, report->frames.at[i].line + 1);
      own++;
    }
  for (int at = report->start;
       !ab_starts_with(ab_line_at(e->lines, at), "Shadow bytes") && keep(e, at);)
    at++;
  for (int at = report->start - 1; at >= report->start - KEPT_FRAMES && keep(e, at);)
    at--;
}

static void write_excerpt(const excerpt *e, char *text) {
  char *end = text;
  for (int at = 0; at < e->lines->count; at++) {
    if (!e->kept[at])
      continue;
    const char *line = e->lines->at[at];
    size_t length = strnlen(line, LONGEST_LINE);
    while (length && (line[length] & 0xc0) == 0x80)
      length--;
    /* Indented, so that a stack which it interrupts can still be read. */
    end = stpcpy(end, end > text && !e->kept[at - 1] ? " ...\n" : "");
    end = stpcpy(mempcpy(end, line, length), "\n");
  }
}

void ab_read_crash_report(const char *errors, const char *directory, ab_crash_report *crash_report,
                          ab_error *telling) {
  ab_pool scratch = {0};
  ab_error_report report;
  const ab_strings lines = split(&scratch, errors);
  ab_find_error_report(&scratch, &lines, directory, &report);
  crash_report->signature = ab_signature_of(&report, crash_report->cause);
  int at = report.type.text[0] ? report.heading : lines.count - 1;
  while (at >= 0 && is_afterword(ab_line_at(&lines, at)))
    at--;
  ab_error_set(telling, "%s", ab_line_at(&lines, at));
  excerpt e = {&lines, AB_NEW(&scratch, bool, lines.count), sizeof crash_report->errors - 1};
  crash_report->errors[0] = '\0';
  if (e.kept) {
    choose_lines(&e, &report);
    write_excerpt(&e, crash_report->errors);
  }
  ab_pool_release(&scratch);
}
