/* What the trees of a failure have in common, and those that pass do not. This is a matter of
 * counts: it names no cause. */
#ifndef AB_DB_CONDITIONS_H
#define AB_DB_CONDITIONS_H

#include "core/text.h"
#include "db/features.h"
#include "db/rows.h"

/* Its counts are among the trees that meet the conditions before it. */
typedef struct {
  int feature;
  bool at_least; /* else at most */
  int64_t limit;
  int failures, of_failures, passes, of_passes;
} ab_condition;

/* The most telling first. There are none if nothing tells the two apart better than chance. */
typedef struct {
  ab_condition at[3];
  int count;
  bool is_sample; /* the runs hold more trees than were counted */
  bool own_terms; /* the subject is given trees of any model unreduced */
} ab_conditions;

typedef struct {
  ab_features features;
  bool fails;
} ab_example;

/* It reorders the examples. */
ab_status ab_separate(ab_example *examples, int count, ab_conditions *conditions);

/* From the distinct trees of the newest runs that met a row of the view `failures`. */
ab_status ab_failure_conditions(ab_db *db, const ab_rows *failures, int row,
                                ab_conditions *conditions);

/* One as a sentence, or all as a JSON array. */
void ab_condition_describe(const ab_conditions *conditions, int index, ab_text *out);
void ab_conditions_json(const ab_conditions *conditions, ab_text *out);

#endif
