/* The input that each job is running, in a file that its target maps. afl-fuzz forgets that input
 * when it is stopped, and the solver may have been hanging on it. */
#ifndef AB_FUZZ_CURRENT_H
#define AB_FUZZ_CURRENT_H

#include "core/text.h"

#define AB_FUZZ_CURRENT_VARIABLE "ARBISECT_FUZZ_CURRENT" /* the file's path */

/* Does nothing without the variable. */
void ab_fuzz_note_input(const uint8_t *data, size_t size);

/* Cuts the file down to the last input, as an ordinary file. False if it holds none. */
bool ab_fuzz_settle_input(const char *path);

#endif
