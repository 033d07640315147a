/* Is linked into a solver that is built for the fuzzer, and fills the log of comparisons.h. */
#ifdef __clang__
#pragma clang attribute push(__attribute__((no_sanitize("coverage", "address", "undefined"))),     \
                             apply_to = function)
#endif

#include "comparisons.h"

#include <stdlib.h>
#include <sys/shm.h>

/* The compiler does not say which operator compared two numbers. So a place counts as settled once
 * they have been equal, and either in both orders too or followed by two different places. The bits
 * from FOLLOWER up hold a part of the first such place. */
enum { LESS = 1, EQUAL = 2, GREATER = 4, FORKED = 8, SETTLED = 16, FOLLOWER = 32 };

static ab_comparison_log *shared;
static int awaits_follower = -1;
static ab_comparison recent; /* the latest first */
static int recent_places[AB_LOGGED_PAIRS];

__attribute__((constructor(101))) static void attach(void) {
  const char *id = getenv(AB_COMPARISONS_VARIABLE);
  void *memory = id ? shmat((int)strtol(id, NULL, 10), NULL, 0) : NULL;
  shared = (intptr_t)memory == -1 ? NULL : memory;
}

/* The solver may have threads, or scribble on the log, so no index in it is trusted. */
static ab_comparison *entry_for(int place, ab_operands first) {
  const int count = (int)shared->count;
  const int slot = shared->places[place].slot % AB_LOGGED_PLACES;
  if (slot < count && shared->at[slot].place == place)
    return &shared->at[slot];
  if (count < 0 || count >= AB_LOGGED_PLACES)
    return NULL;
  shared->at[count] = (ab_comparison){place, 1, .pairs = {first}};
  shared->places[place].slot = (uint16_t)count;
  shared->count = count + 1;
  return &shared->at[count];
}

static int learn(int place, int facts) {
  int known = shared->places[place].known | facts;
  if (!(known & SETTLED) && known & EQUAL &&
      (known & FORKED || (known & LESS && known & GREATER))) {
    ab_comparison *entry = entry_for(place, (ab_operands){0, 0});
    if (entry)
      entry->is_open = 0;
    known |= SETTLED;
  }
  shared->places[place].known = (uint16_t)known;
  return known;
}

static void follow(int earlier, int place) {
  const int follower = 1 + place % (UINT16_MAX / FOLLOWER);
  const int first = shared->places[earlier].known / FOLLOWER;
  learn(earlier, !first ? follower * FOLLOWER : first != follower ? FORKED : 0);
}

static void sample(ab_comparison *entry, ab_operands pair) {
  static uint64_t chance;
  const uint32_t seen = (uint32_t)++entry->unequal;
  chance = chance * 6364136223846793005U + 1442695040888963407U;
  const uint64_t slot = seen < AB_LOGGED_PAIRS ? seen : 1 + ((chance >> 32) * seen >> 32);
  if (slot >= AB_LOGGED_PAIRS)
    return;
  entry->pairs[slot] = pair;
  entry->count += seen < AB_LOGGED_PAIRS;
}

static void remember(int place, ab_operands pair) {
  int at = 0;
  while (at < recent.count && recent_places[at] != place)
    at++;
  at = at < AB_LOGGED_PAIRS ? at : AB_LOGGED_PAIRS - 1;
  recent.count += at == recent.count;
  for (; at > 0; at--) {
    recent.pairs[at] = recent.pairs[at - 1];
    recent_places[at] = recent_places[at - 1];
  }
  recent.pairs[0] = pair;
  recent_places[0] = place;
}

__attribute__((noinline)) static void study(int place, ab_operands pair) {
  if (awaits_follower >= 0)
    follow(awaits_follower, place);
  const int known = learn(place, pair.left < pair.right   ? LESS
                                 : pair.left > pair.right ? GREATER
                                                          : EQUAL);
  awaits_follower = known & (SETTLED | FORKED) ? -1 : place;
  /* Sides that have always been equal give no hint of how to part them. */
  if (!(known & (LESS | GREATER)) || (known & SETTLED && !shared->wants_all))
    return;
  ab_comparison *entry = entry_for(place, pair);
  if (!entry)
    return;
  entry->is_open = !(known & SETTLED);
  if (ab_distance(pair) <= ab_distance(entry->pairs[0])) {
    entry->pairs[0] = pair;
    if (shared->wants_all && place == shared->pursued)
      shared->lead_up = recent;
  }
  if (pair.left != pair.right && shared->wants_all) {
    sample(entry, pair);
    remember(place, pair);
  }
}

/* A call is at least four bytes long. */
static inline void note(uintptr_t address, int64_t left, int64_t right) {
  const int place = (int)(address / 4 % AB_PLACES);
  if (shared &&
      (!(shared->places[place].known & SETTLED) || awaits_follower >= 0 || shared->wants_all))
    study(place, (ab_operands){left, right});
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the compiler's hooks, which AFL++'s runtime defines
 * too, under the names that the linker's --wrap gives them */
#define HOOK(name, type)                                                                           \
  void __wrap___sanitizer_cov_trace_##name(type left, type right) {                                \
    note((uintptr_t)__builtin_return_address(0), left, right);                                     \
  }

HOOK(cmp1, int8_t)
HOOK(cmp2, int16_t)
HOOK(cmp4, int32_t)
HOOK(cmp8, int64_t)
HOOK(const_cmp1, int8_t)
HOOK(const_cmp2, int16_t)
HOOK(const_cmp4, int32_t)
HOOK(const_cmp8, int64_t)

/* The flag that asks for these hooks asks for a table of addresses too. From 4.10c, AFL++'s runtime
 * has no function to receive it, and only a sanitizer's would. */
__attribute__((weak)) void __sanitizer_cov_pcs_init(const uintptr_t *start, const uintptr_t *end) {
  (void)start, (void)end;
}

/* Each case is a place, far from those of the code nearby. */
void __wrap___sanitizer_cov_trace_switch(int64_t value, const int64_t *cases) {
  enum { MOST_CASES = 16, STRIDE = 4 * 4099 };
  for (int64_t i = 0; i < cases[0] && i < MOST_CASES; i++)
    note((uintptr_t)__builtin_return_address(0) + (uintptr_t)i * STRIDE, cases[2 + i], value);
}
/* NOLINTEND(bugprone-reserved-identifier) */

#ifdef __clang__
#pragma clang attribute pop
#endif
