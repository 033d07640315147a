/* The table of fuzz targets. A target returns normally, or says what is wrong and aborts. */
#ifndef AB_FUZZ_TARGETS_H
#define AB_FUZZ_TARGETS_H

#include "harness/judge/judge.h"

#define AB_FUZZ_SUBJECT_VARIABLE "ARBISECT_FUZZ_SUBJECT" /* a recipe; unset for every algorithm */

#define AB_FUZZ_SIZES_VARIABLE                                                                     \
  "ARBISECT_FUZZ_SIZES" /* "LEAST MOST [TURN_DIVISOR [SUBTREES]]", for the mutator */
#define AB_FUZZ_PROGRAM_VARIABLE "ARBISECT_FUZZ_PROGRAM" /* a whole program, built for AFL++ */
#define AB_FUZZ_SANITIZED_VARIABLE "ARBISECT_FUZZ_SANITIZED"

typedef struct {
  ab_pool *pool; /* released after each input */
  const uint8_t *data;
  size_t size;
  const ab_subjects *subjects;
  const char *format; /* for a reader */
} ab_fuzz_run;

typedef struct {
  const char *name;
  void (*run)(const ab_fuzz_run *run);
  const char *format;
  bool takes_trees; /* its input is laid out as in fuzz/codec.h */
} ab_fuzz_target;

const ab_fuzz_target *ab_fuzz_target_at(int index); /* NULL past the last */
const ab_fuzz_target *ab_fuzz_target_find(const char *name);

_Noreturn void ab_fuzz_abort(const char *format, ...) AB_PRINTF(1, 2);

/* Aborts unless the status is AB_OK. */
void ab_fuzz_require(ab_status status);

/* Aborts if the judging or any check failed. */
void ab_fuzz_require_pass(const ab_subject *subject, ab_status status, const ab_error *error,
                          const ab_outcome *outcome);

/* A higher ratio is rewarded by a level that no claim affects: 2 is at three tenths of them, and 4
 * at half. The second gives the least ratio of a level. */
int ab_ratio_level(double ratio, int levels);
double ab_level_ratio(int level, int levels);

void ab_fuzz_solver(const ab_fuzz_run *run);
void ab_fuzz_oracle(const ab_fuzz_run *run);
void ab_fuzz_proof(const ab_fuzz_run *run);
void ab_fuzz_rounded(const ab_fuzz_run *run);
void ab_fuzz_hub(const ab_fuzz_run *run);
void ab_fuzz_certificate(const ab_fuzz_run *run);
void ab_fuzz_reader(const ab_fuzz_run *run);
void ab_fuzz_strategy(const ab_fuzz_run *run);
void ab_fuzz_claim(const ab_fuzz_run *run);

#endif
