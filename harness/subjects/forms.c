#include "harness/subjects/forms.h"

#include <string.h>

enum {
  COMMAND = AB_SOLVER | AB_SHELL_COMMAND,
  PROGRAM = AB_SOLVER | AB_COMPILED | AB_PER_TREE,
  FUNCTION = AB_SOLVER | AB_FUNCTION | AB_LONG_LIVED
};

static const ab_form forms[] = {
    {"algo", NULL, AB_BUILT_IN, NULL},
    {"strategy", NULL, AB_STRATEGY_FILE, NULL},
    {"solver", NULL, COMMAND | AB_PER_TREE, NULL},
    {"solver", "pace", COMMAND | AB_PER_TREE | AB_SPEAKS_PACE, NULL},
    {"solver", "stream", COMMAND | AB_LONG_LIVED, NULL},
    {"solver-source", NULL, FUNCTION | AB_COMPILED | AB_LINKABLE, "host.c"},
    {"solver-source", "native", PROGRAM, "program.c"},
    {"solver-source", "pace", PROGRAM | AB_SPEAKS_PACE, "program.c"},
    {"solver-library", NULL, FUNCTION | AB_SHARED_OBJECT | AB_LINKABLE, "host.c"},
    {"solver-python", NULL, FUNCTION | AB_PYTHON, "host.py"},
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
