/* Calls the user's function. Like all drivers, this is compiled beside the user's code when that is
 * first run, and so uses nothing of arbisect's own. */
#ifndef AB_HARNESS_BUILD_DRIVER_CALL_H
#define AB_HARNESS_BUILD_DRIVER_CALL_H

#include <stddef.h>
#include <stdint.h>

/* The exit status, as a shell has it for a command that is not found. */
enum { AB_DRIVER_CANNOT_START = 127 };

/* Each driver defines it. The name `main` is left to the user. */
int ab_driver_main(int count, char **arguments);

/* Our own standard input and output. The user's code gets nothing, and standard error. */
extern int ab_driver_input, ab_driver_output;

/* The user's function, once it is loaded. */
extern int64_t (*ab_driver_solve)(int, const int *, const int64_t *, int *);

void *ab_driver_open(const char *library);

/* Takes the function from this shared object or, for NULL, from the program. Exits if it cannot. */
void ab_driver_load(const char *library);

/* The function gets arrays of exactly n items, so that a sanitizer sees it overstep them. An entry
 * that it leaves alone reads -2. A leak ends the process. */
int64_t ab_driver_call(int n, const int *parents, const int64_t *weights, int *search_tree);

/* Ends the process if memory has been lost, or if the sanitizer cannot look here. */
void ab_driver_look_for_leaks(void);

/* Aborts if there is no memory. */
void *ab_driver_allocate(size_t size);

#endif
