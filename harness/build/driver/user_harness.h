/* Between the program that afl-fuzz runs for an outside solver, and the library that judges it. The
 * library is not instrumented, so the solver's own coverage is what guides the search. */
#ifndef AB_HARNESS_BUILD_DRIVER_USER_HARNESS_H
#define AB_HARNESS_BUILD_DRIVER_USER_HARNESS_H

#include <stddef.h>
#include <stdint.h>

#define AB_FUZZ_HARNESS_VARIABLE "ARBISECT_FUZZ_HARNESS" /* the library's path */

#define AB_FUZZ_APART_VARIABLE "ARBISECT_FUZZ_APART" /* set if the solver has its own process */

enum { AB_FEATURE_COUNT = 256 };

typedef struct {
  void (*load)(const char *library);
  int64_t (*solve)(int n, const int *parents, const int64_t *weights, int *search_tree);
  void (*reach)(int feature); /* counts as a branch of the solver's */
  /* Adds the coverage of a solver that runs in another process, and clears its map. */
  void (*absorb)(uint8_t *map, size_t size);
} ab_user_program;

typedef struct {
  void (*start)(const ab_user_program *program);   /* exits with 2 if it cannot */
  void (*judge)(const uint8_t *data, size_t size); /* aborts on a failure */
} ab_user_harness;

#endif
