/* The forms that a subject can take. Code asks a form for its traits, and never which one it is. */
#ifndef AB_HARNESS_SUBJECTS_FORMS_H
#define AB_HARNESS_SUBJECTS_FORMS_H

#include "core/status.h"

typedef enum {
  AB_BUILT_IN = 1 << 0,
  AB_STRATEGY_FILE = 1 << 1,
  AB_SOLVER = 1 << 2, /* the user's own program */
  AB_SHELL_COMMAND = 1 << 3,
  AB_COMPILED = 1 << 4, /* by arbisect, from a list of files */
  AB_SHARED_OBJECT = 1 << 5,
  AB_PYTHON = 1 << 6,
  AB_FUNCTION = 1 << 7,   /* it is given arrays, through a driver */
  AB_LINKABLE = 1 << 8,   /* it can be called directly, which is far quicker than any other way */
  AB_LONG_LIVED = 1 << 9, /* it stays running from one tree to the next */
  AB_PER_TREE = 1 << 10,  /* it is started for each tree */
  AB_SPEAKS_PACE = 1 << 11,
  AB_INTERACTIVE = 1 << 12, /* it is started for each target, and asks its queries */
  /* These come from the table of algorithms. */
  AB_HAS_EPS = 1 << 13,
  AB_HAS_GRID = 1 << 14,
  AB_HAS_EFFORT = 1 << 15,
  AB_HAS_LITERAL_RULES = 1 << 16
} ab_trait;

typedef struct {
  const char *flag;   /* that names such a subject */
  const char *format; /* its --solver-format, or NULL for none */
  unsigned traits;
  const char *driver; /* the file in harness/build/driver that starts it, or NULL */
  const char *layout; /* of its input, unless --solver-input gives one; NULL for the table */
} ab_form;

/* NULL if the flag takes no such format. */
const ab_form *ab_form_find(const char *flag, const char *format);

#endif
