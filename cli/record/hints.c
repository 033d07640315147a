#include "cli/record/hints.h"

#include "cli/output.h"
#include "harness/triage/probe.h"

#include <stdio.h>
#include <string.h>

typedef struct {
  const char *format;
  bool wants_file;
} cure;

static bool answers(ab_subject subject, cure tried) {
  ab_pool scratch = {0};
  ab_text command = {.pool = &scratch};
  ab_text_printf(&command, "%s%s", subject.source, tried.wants_file ? " /dev/stdin" : "");
  subject.source = ab_text_string(&command);
  subject.speaks_pace = !strcmp(tried.format, "pace");
  subject.form = strcmp(tried.format, "stream") ? AB_FORM_COMMAND : AB_FORM_STREAM;
  const bool valid = ab_answers_path(subject, 4, &cli_interrupted);
  ab_pool_release(&scratch);
  return valid;
}

static void advise(cli *c, const ab_subject *subject) {
  const char *own = subject->speaks_pace              ? "pace"
                    : subject->form == AB_FORM_STREAM ? "stream"
                                                      : "native";
  const cure cures[] = {{own, true}, {"native", false}, {"pace", false}, {"pace", true}};
  if (answers(*subject, (cure){own, false}))
    return;
  for (int i = 0; i < AB_COUNT(cures); i++) {
    const bool other_format = strcmp(cures[i].format, own);
    if ((i && !other_format) || !answers(*subject, cures[i]))
      continue;
    ab_text command = {.pool = &c->pool};
    ab_text options = {.pool = &c->pool};
    ab_text_printf(&command, "%s%s", subject->source, cures[i].wants_file ? " /dev/stdin" : "");
    ab_text_shell(&options, ab_text_string(&command));
    if (strcmp(cures[i].format, "native"))
      ab_text_printf(&options, " --solver-format %s", cures[i].format);
    fprintf(stderr, "arbisect: hint: the solver does answer with --solver %s%s\n",
            cli_visible(&c->pool, ab_text_string(&options)),
            subject->form == AB_FORM_STREAM
                ? "; to stream, it must answer at each empty line, and flush"
                : "");
    return;
  }
}

void cli_hint(cli *c, const ab_subjects *subjects, const ab_rows *summary) {
  for (int i = 0; i < subjects->count; i++) {
    const ab_subject *subject = &subjects->at[i];
    for (int row = 0; row < summary->count && subject->kind == AB_SUBJECT_SOLVER &&
                      !ab_subject_is_function(subject);
         row++)
      if (!strcmp(ab_rows_text(summary, row, "subject"), subject->name) &&
          2 * ab_rows_integer(summary, row, "failed") > ab_rows_integer(summary, row, "cases") &&
          ab_rows_real(summary, row, "worst_ratio") <= 1)
        advise(c, subject);
  }
}
