/* The whole harness on one tree and one subject. A failed check is a crash. */
#include "fuzz/codec.h"
#include "fuzz/counts.h"
#include "fuzz/current.h"
#include "fuzz/targets.h"

#include <math.h>

/* The last slots are for sizes. */
enum { LEVELS = 100, RATIO_SLOTS = 1000 };

/* Each slot is a branch of its own, so the fuzzer keeps an input that reaches a new one. The empty
 * assembly stops the compiler from merging them. */
#define SLOT(k)                                                                                    \
  case (k):                                                                                        \
    __asm__ volatile("" : : "i"(k));                                                               \
    break;
#define SLOTS_4(k) SLOT(4 * (k)) SLOT(4 * (k) + 1) SLOT(4 * (k) + 2) SLOT(4 * (k) + 3)
#define SLOTS_16(k) SLOTS_4(4 * (k)) SLOTS_4(4 * (k) + 1) SLOTS_4(4 * (k) + 2) SLOTS_4(4 * (k) + 3)
#define SLOTS_64(k)                                                                                \
  SLOTS_16(4 * (k)) SLOTS_16(4 * (k) + 1) SLOTS_16(4 * (k) + 2) SLOTS_16(4 * (k) + 3)
#define SLOTS_256(k)                                                                               \
  SLOTS_64(4 * (k)) SLOTS_64(4 * (k) + 1) SLOTS_64(4 * (k) + 2) SLOTS_64(4 * (k) + 3)

static void reach_slot(int slot) {
  switch (slot) { SLOTS_256(0) SLOTS_256(1) SLOTS_256(2) SLOTS_256(3) default : break; }
}

int ab_ratio_level(double ratio, int levels) {
  return ratio <= 1 ? 0 : (int)(levels * (1 - 1 / sqrt(AB_MIN(ratio, 1e9))));
}

double ab_level_ratio(int level, int levels) {
  return pow(1 - (double)level / levels, -2);
}

void ab_fuzz_require_pass(const ab_subject *subject, ab_status status, const ab_error *error,
                          const ab_outcome *outcome) {
  if (status != AB_OK)
    ab_fuzz_abort("%s: %s", subject->name, ab_error_text(status, error));
  for (int i = 0; outcome->verdict == AB_FAILED && i < ab_check_count(); i++)
    if (outcome->verdicts[i] == AB_FAILED)
      ab_fuzz_abort("%s fails %s: %s", subject->name, ab_check_at(i)->name,
                    outcome->findings[i].observed);
}

void ab_fuzz_solver(const ab_fuzz_run *run) {
  ab_fuzz_case c;
  ab_outcome outcome;
  ab_error error = {""};
  ab_fuzz_note_input(run->data, run->size);
  ab_fuzz_require(ab_fuzz_make_case(run->pool, run->subjects, run->data, run->size, &c));
  if (!c.applies)
    return;
  ab_fuzz_count_execution(ab_subject_size(&c.subject, &c.instance));
  ab_fuzz_require_pass(&c.subject,
                       ab_judge_afresh(&c.instance, &c.subject, &c.options, &outcome, &error),
                       &error, &outcome);
  reach_slot(RATIO_SLOTS + ab_floor_log2((int64_t)c.instance.user.n * c.instance.user.n) * 3 / 4);
  if (!outcome.stopped)
    reach_slot(
        (c.subject_index * LEVELS + ab_ratio_level(ab_outcome_least_ratio(&outcome), LEVELS)) %
        RATIO_SLOTS);
}
