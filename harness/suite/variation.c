#include "harness/suite/variation.h"

enum { ORACLE_REACH = 2000, GUARANTEED_SIZE = 10, COARSE_GRID_SIZE = 16, GIVEN_GRID_SIZE = 24 };

static void vary_eps(int n, ab_random *random, ab_parameters *parameters) {
  static const ab_ratio choices[] = {{1, 1},   {5, 10},   {25, 100},   {1, 10},
                                     {5, 100}, {1, 1000}, {1, 1000000}};
  /* The finest make the DP decide at the optimum itself, where one slot matters. */
  const int count = n <= 20 ? 7 : n <= 100 ? 5 : n <= 1000 ? 4 : 2;
  parameters->eps = choices[ab_random_below(random, count)];
}

/* Guaranteed grids are so fine that the lemmas hold with room to spare; coarse ones strain them. */
static bool vary_grid(int n, ab_random *random, ab_parameters *parameters) {
  static const int grids[][2] = {{1, 1}, {1, 2}, {1, 3}, {1, 4}, {2, 2}, {2, 3}, {3, 2}, {1, 6}};
  if (parameters->boxes)
    return n <= GIVEN_GRID_SIZE;
  if (parameters->eps.den || parameters->c)
    return n <= GUARANTEED_SIZE;
  if (n < GUARANTEED_SIZE && ab_random_one_in(random, 3)) {
    parameters->eps = (ab_ratio){1, 1 + ab_random_below(random, 2)};
    return true;
  }
  const int *grid = grids[ab_random_below(random, AB_COUNT(grids))];
  parameters->c = grid[0];
  parameters->boxes = grid[1];
  return n <= COARSE_GRID_SIZE;
}

bool ab_vary_subject(const ab_instance *instance, int64_t work_limit, ab_random *random,
                     ab_subject *subject) {
  const ab_algorithm *algorithm = subject->algorithm;
  const int n = instance->tree.n;
  subject->unasked = false;
  if (ab_subject_objection(subject, instance))
    return false;
  if (!algorithm)
    return true;
  if (!(algorithm->traits & AB_SCALES) && instance->user.n >= ORACLE_REACH)
    return false;
  /* Counted work, not the clock, ends a hard case, so that a seed always gives the same results. */
  if (!subject->work_limit)
    subject->work_limit = work_limit;
  if (algorithm->traits & AB_TAKES_GRID)
    return vary_grid(n, random, &subject->parameters);
  if (algorithm->claim == AB_CLAIM_EPS && !subject->parameters.eps.den)
    vary_eps(n, random, &subject->parameters);
  return true;
}

ab_subject ab_subject_for_given_trees(const ab_subject *subject, int64_t work_limit) {
  ab_subject own = *subject;
  own.max_n = own.has_usual_sizes ? 0 : own.max_n;
  own.work_limit = own.work_limit || !own.algorithm ? own.work_limit : work_limit;
  return own;
}
