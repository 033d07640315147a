#include "db/compare.h"

#define SIDES                                                                                      \
  "side AS (SELECT 0 AS later, value AS run FROM json_each(?1)"                                    \
  "   UNION SELECT 1, value FROM json_each(?2)),"

/* A failure is met by a sighting, or by a retest that reproduces it. */
#define MET                                                                                        \
  " met AS (SELECT failure AS id, max(NOT later) AS earlier, max(later) AS later"                  \
  "   FROM stored_blame JOIN side USING (run) GROUP BY 1),"                                        \
  " seen AS MATERIALIZED (SELECT id, subject, \"check\", ignored, earlier, later,"                 \
  "   (SELECT coalesce(sum(count), 0) FROM stored_sighting JOIN side USING (run)"                  \
  "     WHERE failure = id AND NOT side.later) AS before,"                                         \
  "   (SELECT coalesce(sum(count), 0) FROM stored_sighting JOIN side USING (run)"                  \
  "     WHERE failure = id AND side.later) AS after FROM met JOIN failures USING (id)),"

/* It is gone only on evidence: a retest, or a pass by the same subject, under the same claim, on
 * every tree on which it had failed. One pass says nothing of a failure that has wavered. */
#define CLEARED                                                                                    \
  " failed AS MATERIALIZED (SELECT DISTINCT id, o.subject, o.tree, \"check\" FROM seen"            \
  "   CROSS JOIN side ON NOT side.later AND NOT seen.later"                                        \
  "   CROSS JOIN stored_outcome o ON o.run = side.run AND o.verdict = 4"                           \
  "   WHERE seen.subject IN ('harness', (SELECT text FROM stored_label l WHERE l.id = o.subject))" \
  "   AND (SELECT json_extract(text, '$.' || \"check\") FROM stored_label l WHERE l.id = "         \
  "o.checks)"                                                                                      \
  "     = 'fail'),"                                                                                \
  " again AS MATERIALIZED (SELECT o.subject, o.tree, o.verdict, l.text AS checks FROM side"        \
  "   CROSS JOIN stored_outcome o USING (run) CROSS JOIN stored_label l ON l.id = o.checks"        \
  "   WHERE later AND o.tree IN (SELECT tree FROM failed)),"                                       \
  " retried AS (SELECT id, coalesce(max(verdict) = 1 AND max(\"check\" IN"                         \
  "     ('crash', 'hang', 'flood', 'garbage', 'memory', 'cost') OR"                                \
  "     json_extract(checks, '$.' || \"check\") = 'pass'), 0) AS passed"                           \
  "   FROM failed LEFT JOIN again USING (subject, tree) GROUP BY id, subject, tree),"              \
  " retested AS (SELECT failure AS id, min(status = 'fixed') AS passed FROM stored_retest"         \
  "   JOIN side USING (run) WHERE later AND stand_in IS NULL GROUP BY 1),"                         \
  " cleared AS (SELECT id FROM retested WHERE passed UNION SELECT id FROM retried"                 \
  "   WHERE id NOT IN (SELECT failure FROM stored_showing WHERE wavered)"                          \
  "   AND id NOT IN (SELECT id FROM retested) GROUP BY id HAVING min(passed)),"

/* Ratios and times are compared only over the sizes and options that both sides ran, weighted
 * alike. */
#define PAIRS                                                                                      \
  " t AS (SELECT later, subject, options, size, sum(cases) AS cases, sum(seconds) AS seconds,"     \
  "   max(worst_ratio) AS worst, sum(mean_ratio * rated) / sum(rated) AS mean"                     \
  "   FROM totals JOIN side USING (run) GROUP BY 1, 2, 3, 4),"                                     \
  " pair AS (SELECT a.subject, max(a.worst) AS worst_before, max(b.worst) AS worst_after,"         \
  "   sum(a.mean * b.cases) / sum(iif(a.mean AND b.mean, b.cases, 0)) AS mean_before,"             \
  "   sum(b.mean * b.cases) / sum(iif(a.mean AND b.mean, b.cases, 0)) AS mean_after,"              \
  "   sum(a.seconds / a.cases * b.cases) AS time_before, sum(b.seconds) AS time_after"             \
  "   FROM t a JOIN t b USING (subject, options, size)"                                            \
  "   WHERE NOT a.later AND b.later AND (a.mean IS NULL) = (b.mean IS NULL) GROUP BY 1)"

ab_status ab_query_changes(ab_pool *pool, ab_db *db, const char *before, const char *after,
                           ab_rows *rows) {
  return ab_rows_query(
      pool, db,
      "WITH " SIDES MET CLEARED PAIRS
      " SELECT CASE WHEN NOT earlier THEN 'new failure' WHEN later THEN 'still failing'"
      "   WHEN id IN cleared THEN 'fixed' ELSE 'not run' END AS change, subject,"
      "   \"check\" AS detail, before, after, id, ignored FROM seen"
      " UNION ALL SELECT 'ratio regression', subject, 'worst ratio', round(worst_before, 4),"
      "   round(worst_after, 4), NULL, NULL FROM pair WHERE worst_after > 1.05 * worst_before"
      " UNION ALL SELECT 'ratio regression', subject, 'mean ratio', round(mean_before, 4),"
      "   round(mean_after, 4), NULL, NULL FROM pair WHERE mean_after > 1.01 * mean_before"
      " UNION ALL SELECT 'time regression', subject, 'seconds', round(time_before, 3),"
      "   round(time_after, 3), NULL, NULL FROM pair WHERE time_after > 1.5 * time_before + 0.1"
      " ORDER BY 1, 2, 3",
      AB_VALUES(AB_TEXT(before), AB_TEXT(after)), rows);
}
