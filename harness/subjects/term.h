/* One option of a subject: what its row says, and how each type of value is read and spelt. */
#ifndef AB_HARNESS_SUBJECTS_TERM_H
#define AB_HARNESS_SUBJECTS_TERM_H

#include "harness/subjects/subject.h"

typedef enum {
  AB_NAMES_SUBJECT,
  AB_TERM,         /* it changes what the subject is asked, or what counts as right */
  AB_LIMITS_TREES, /* a term too, but it changes nothing for a tree that it admits */
  AB_OF_CASE,      /* it belongs to one stored tree */
  AB_LOCATES_SUBJECT,
  AB_NOT_STORED
} ab_term_role;

typedef struct ab_term ab_term;

typedef struct {
  char text[80];
} ab_term_buffer;

typedef struct {
  const char *name;
  /* NULL where the choice of the form has read it already. */
  ab_status (*parse)(const ab_term *term, const char *text, ab_subject *subject, ab_error *error);
  /* The value in one fixed spelling, or NULL if it is not set. */
  const char *(*format)(const ab_term *term, const ab_subject *subject, ab_term_buffer *buffer);
} ab_term_type;

struct ab_term {
  size_t flag_offset;
  const char *key;
  ab_term_role role;
  const ab_term_type *type;
  size_t offset, size;    /* of its member of ab_subject */
  int64_t least, most;    /* of a count, as it is written */
  int64_t unit;           /* the member holds so many times that; 0 is 1 */
  unsigned needs;         /* the subject must have one of these traits, if any are given */
  unsigned barred_by;     /* and none of these */
  const char *usual;      /* for the user's own subject, this value is as good as none */
  bool stored_if_reached; /* a recipe that lacks it fits any value */
  int listed;             /* its place in an outcome's `options`, from 1; 0 for none */
  const char *commands;   /* that take it, between spaces; NULL if only recipes hold it */
  const char *value;      /* what the help calls it; NULL for a switch */
  const char *choices;    /* some values, between spaces */
  const char *help;
};

#define AB_LITERAL_RULES "grid child-load horizon visibility no-lift resize chains"

extern const ab_term_type ab_switch_type, ab_text_type, ab_count_type, ab_seconds_type, ab_eps_type,
    ab_literal_type, ab_claim_type, ab_model_type, ab_assignments_type, ab_layout_type,
    ab_form_type;

#endif
