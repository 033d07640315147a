/* Load vectors: how many slots of each box are taken. They are stored by their changes, so that a
 * million boxes cost no more than ten. */
#ifndef AB_SOLVER_QPTAS_LOADS_H
#define AB_SOLVER_QPTAS_LOADS_H

#include "core/number.h"

/* From `box` on the load is `load`. A vector starts at load 0 and ends with a change back to 0. */
typedef struct {
  int64_t box, load;
} ab_change;

typedef struct {
  const ab_change *changes;
  int count;
} ab_loads;

typedef struct {
  int64_t boxes; /* L */
  int64_t box;   /* a, the slots in a box */
} ab_grid;

enum { AB_JOB_CHANGES = 4 };

/* The loads of the slots start..start+length-1, as far as they lie before the horizon. */
ab_loads ab_loads_of_job(ab_grid grid, int64_t start, int64_t length,
                         ab_change out[AB_JOB_CHANGES]);

/* Writes a + b and returns its length, or -1 if some box would hold more than `capacity`. */
int ab_loads_add(ab_loads a, ab_loads b, int64_t capacity, ab_change *out);

/* Whether ab_loads_add would succeed. */
bool ab_loads_fit(ab_loads a, ab_loads b, int64_t capacity);

/* Writes the vector with the boxes from `box` on emptied, and returns its length. */
int ab_loads_before(ab_loads loads, int64_t box, ab_change *out);

/* a <= b in every box. */
bool ab_loads_within(ab_loads a, ab_loads b);

/* A summary with the property that a <= b implies sketch(a) is a subset of sketch(b). */
uint64_t ab_loads_sketch(ab_grid grid, ab_loads loads);

#endif
