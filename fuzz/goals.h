/* Coverage says nothing until a branch is taken, so a rule such as `count > 20` is a plateau to it.
 * A goal is a comparison that has come out only one way, with the input that brought its two sides
 * closest. Mutating that input climbs toward the other way.
 *
 * An input's bulk is any positive measure with which the time of its run grows. */
#ifndef AB_FUZZ_GOALS_H
#define AB_FUZZ_GOALS_H

#include "core/random.h"
#include "core/text.h"
#include "harness/build/driver/comparisons.h"

enum { AB_MOST_GOALS = 1024 };

typedef struct {
  int place;
  ab_pool pool;
  ab_text input;
  int bulk;            /* of that input, or 0 if there is none */
  ab_operands closest; /* on that input */
  uint64_t record;     /* the least distance on any */
  int64_t reached;     /* by runs that pursued no goal */
  double spent;        /* seconds of pursuit, halved by each record */
  bool is_open;
  double encore; /* seconds left for the input that settled it */
} ab_goal;

/* Zero is a fresh one. */
typedef struct {
  ab_goal at[AB_MOST_GOALS];
  int count;
  int64_t runs;                 /* that pursued no goal */
  uint16_t of_place[AB_PLACES]; /* an index plus one, or 0 */
  ab_goal *pursued;             /* or NULL */
  double lead;                  /* seconds spent on goals, less those spent on none */
} ab_goals;

/* Takes in what a run logged. Says whether its input is now the pursued goal's. */
bool ab_goals_learn(ab_goals *goals, ab_random *random, const ab_comparison_log *log,
                    const ab_text *input, int bulk);

/* So long has been spent on the pursued goal, or on none. */
void ab_goals_charge(ab_goals *goals, double seconds);

/* Sets `pursued`, so that goals get half of the time. Each gets time for what it promises: one that
 * few runs reach lies behind other conditions, and promises more. */
void ab_goals_choose(ab_goals *goals);

/* Whether a child of the goal's input is to be run. One that is k times too bulky has one chance in
 * k * k, so such children take little of the time. */
bool ab_goal_admits(const ab_goal *goal, ab_random *random, int bulk);

void ab_goals_release(ab_goals *goals);

#endif
