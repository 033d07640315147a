/* The programs that a run has built or identified. Retests and shrinking take them from here, so
 * that a source file which is edited during a run is not judged in two versions. */
#ifndef AB_CLI_RECORD_PROGRAMS_H
#define AB_CLI_RECORD_PROGRAMS_H

#include "cli/cli.h"

typedef struct {
  ab_pool *pool;
  ab_subjects known;
  ab_strings looked; /* the occasions on which a program has been identified again */
} cli_programs;

/* The subject has been prepared and identified. */
ab_status cli_programs_add(cli_programs *programs, const ab_subject *subject);

/* Gives a stored subject its host and its identity. Unless `afresh`, the last one seen will do. */
ab_status cli_programs_ready(cli_programs *programs, ab_subject *subject, bool afresh,
                             ab_error *error);

/* A command can be edited or committed during a run, so it is identified again on the first of each
 * `occasion`. If it has changed, `before` is what it was, and otherwise the same as the result. */
ab_identity cli_programs_look_again(cli_programs *programs, const ab_subject *subject,
                                    const char *occasion, ab_identity *before);

bool cli_is_listed(const ab_strings *texts, const char *text);

/* Adds a copy. False if there is no memory. */
bool cli_list(ab_pool *pool, ab_strings *texts, const char *text);

#endif
