/* What a process that gave no answer left behind. */
#ifndef AB_HARNESS_SUBJECTS_DEATH_H
#define AB_HARNESS_SUBJECTS_DEATH_H

#include "harness/subjects/process.h"
#include "harness/subjects/response.h"

/* Sets the ending, the complaint and the remains, for a process that did not succeed. */
void ab_describe_death(const ab_process *process, double timeout, ab_response *response);

/* Keeps the part of its standard error that says why. */
void ab_keep_errors(const ab_process *process, ab_remains *remains);

/* The line of a standard error that best says what went wrong. */
void ab_telling_line(const char *errors, ab_error *line);

#endif
