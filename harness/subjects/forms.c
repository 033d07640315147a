#include "harness/subjects/forms.h"

#include "formats/layout/layout.h"

enum {
  COMMAND = AB_SOLVER | AB_SHELL_COMMAND,
  PROGRAM = AB_SOLVER | AB_COMPILED | AB_PER_TREE,
  FUNCTION = AB_SOLVER | AB_FUNCTION | AB_LONG_LIVED
};

static const ab_form forms[] = {
    {"algo", .traits = AB_BUILT_IN},
    {"strategy", .traits = AB_STRATEGY_FILE},
    {"solver", .traits = COMMAND | AB_PER_TREE},
    {"solver", "pace", COMMAND | AB_PER_TREE | AB_SPEAKS_PACE, .layout = AB_PACE_LAYOUT},
    {"solver", "interactive", COMMAND | AB_PER_TREE | AB_INTERACTIVE, .layout = AB_USUAL_LAYOUT},
    {"solver", "stream", .traits = COMMAND | AB_LONG_LIVED},
    {"solver-source", .traits = FUNCTION | AB_COMPILED | AB_LINKABLE, .driver = "host.c"},
    {"solver-source", "native", PROGRAM, .driver = "program.c"},
    {"solver-source", "pace", PROGRAM | AB_SPEAKS_PACE, "program.c", AB_PACE_LAYOUT},
    {"solver-source", "interactive", PROGRAM | AB_INTERACTIVE, "program.c", AB_USUAL_LAYOUT},
    {"solver-library", .traits = FUNCTION | AB_SHARED_OBJECT | AB_LINKABLE, .driver = "host.c"},
    {"solver-python", .traits = FUNCTION | AB_PYTHON, .driver = "host.py"},
};

const ab_form *ab_form_find(const char *flag, const char *format) {
  for (int i = 0; i < AB_COUNT(forms); i++) {
    const ab_form *form = &forms[i];
    /* A command that names no format speaks the native one. */
    const char *own = !form->format && form->traits & AB_PER_TREE ? "native" : form->format;
    if (!strcmp(form->flag, flag) && (format ? own && !strcmp(own, format) : !form->format))
      return form;
  }
  return NULL;
}
