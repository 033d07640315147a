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
 * every tree on which it had failed. One pass says nothing of a failure that is flaky. */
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

/* clang-format off */

/* Two subjects are set side by side if they have one name, or if each is alone on its side. Trees that
 * were searched for or stored were chosen against one of them, and are left out. Where a subject ran
 * with several options, a tree is paired only under the same ones. */
#define PAIRS                                                                                      \
  " ran AS MATERIALIZED (SELECT later, l.text AS subject, count(DISTINCT l.detail) AS variants,"   \
  "   min(l.detail) AS options FROM side JOIN stored_total t USING (run)"                          \
  "   JOIN stored_label l ON l.id = t.subject GROUP BY 1, 2),"                                     \
  " rivals AS MATERIALIZED (SELECT a.subject AS earlier, b.subject, a.variants + b.variants > 2 AS varies," \
  "   a.options AS options_before, b.options AS options_after FROM ran a JOIN ran b"               \
  "   ON NOT a.later AND b.later AND (a.subject = b.subject OR (SELECT count(*) FROM ran) = 2)),"  \
  " result AS (SELECT later, r.subject, iif(varies, l.detail, '') AS options, tree, cost, optimum," \
  "   verdict = 4 AS failed, iif(verdict = 1, microseconds, NULL) AS time"                         \
  "   FROM side CROSS JOIN stored_outcome o USING (run) CROSS JOIN stored_label l ON l.id = o.subject" \
  "   CROSS JOIN rivals r ON l.text = iif(later, r.subject, r.earlier) WHERE NOT coalesce(stopped, 0)" \
  "   AND part NOT IN (SELECT id FROM stored_label WHERE text IN ('search', 'stored'))),"          \
  " shared AS (SELECT subject, max(optimum) AS optimum,"                                           \
  "   avg(iif(later, NULL, cost)) AS a, avg(iif(later, cost, NULL)) AS b,"                         \
  "   max(failed AND NOT later) AS a_failed, max(failed AND later) AS b_failed,"                   \
  "   avg(iif(later, NULL, time)) AS a_time, avg(iif(later, time, NULL)) AS b_time"                \
  "   FROM result GROUP BY subject, options, tree HAVING min(later) < max(later)),"                \
  " rated AS (SELECT *, iif(b IS NULL, NULL, iif(a = optimum, 1, a / optimum)) AS a_ratio,"        \
  "   iif(a IS NULL, NULL, iif(b = optimum, 1, b / optimum)) AS b_ratio,"                          \
  "   iif(abs(b - a) > 1e-15 * a, (b - a) / (b + a), 0 * a * b) AS loss FROM shared),"             \
  " tally AS (SELECT subject, total(loss < 0) AS better, total(loss > 0) AS worse, total(loss = 0) AS same," \
  "   sum(a_failed) AS failed_before, sum(b_failed) AS failed_after, total(loss) AS loss,"         \
  "   total(loss * loss) AS squares, max(a_ratio) AS worst_before, max(b_ratio) AS worst_after,"   \
  "   avg(a_ratio + 0 * b_ratio) AS mean_before, avg(b_ratio + 0 * a_ratio) AS mean_after,"        \
  "   total(a_time + 0 * b_time) / 1e6 AS time_before, total(b_time + 0 * a_time) / 1e6 AS time_after" \
  "   FROM rated GROUP BY 1),"                                                                     \
  /* If each difference were as likely to have the other sign, their sum would pass z times the root of \
   * their squares with a chance below exp(-z^2 / 2). At z^2 = 14 that is under 1 in 1,000. */      \
  " pair AS MATERIALIZED (SELECT *, (worse > better AND (worse - better) * (worse - better) > 14 * (worse + better))" \
  "   OR (loss > 0 AND loss * loss > 14 * squares) AS loses FROM tally)"

#define NO_COUNTS ", NULL, NULL, NULL, NULL, NULL"
#define COUNTS                                                                                     \
  ", NULL, NULL, CAST(better AS INTEGER), CAST(worse AS INTEGER), CAST(same AS INTEGER),"          \
  " failed_before, failed_after FROM pair"

static const char changes[] =
    "WITH " SIDES MET CLEARED PAIRS
    " SELECT CASE WHEN NOT earlier THEN 'new failure' WHEN later THEN 'still failing'"
    "   WHEN id IN cleared THEN 'fixed' ELSE 'not run' END AS change, subject,"
    "   \"check\" AS detail, before, after, id, ignored, NULL AS better, NULL AS worse, NULL AS same,"
    "   NULL AS failed_before, NULL AS failed_after FROM seen"
    " UNION ALL SELECT 'paired', subject, 'mean ratio', round(mean_before, 4), round(mean_after, 4)" COUNTS
    " UNION ALL SELECT 'ratio regression', subject, 'worst ratio', round(worst_before, 4),"
    "   round(worst_after, 4)" COUNTS " WHERE worst_after > 1.05 * worst_before AND (loses OR NOT better)"
    " UNION ALL SELECT 'ratio regression', subject, 'mean ratio', round(mean_before, 4),"
    "   round(mean_after, 4)" COUNTS " WHERE loses OR (mean_after > 1.01 * mean_before AND NOT better)"
    " UNION ALL SELECT 'time regression', subject, 'seconds', round(time_before, 3),"
    "   round(time_after, 3), NULL, NULL" NO_COUNTS " FROM pair WHERE time_after > 1.5 * time_before + 0.1"
    " UNION ALL SELECT 'other terms', subject, 'options', options_before, options_after, NULL, NULL"
    NO_COUNTS " FROM rivals WHERE NOT varies AND options_before <> options_after"
    " ORDER BY 1, 2, 3";

/* clang-format on */

ab_status ab_query_changes(ab_pool *pool, ab_db *db, const char *before, const char *after,
                           ab_rows *rows) {
  return ab_rows_query(pool, db, changes, AB_VALUES(AB_TEXT(before), AB_TEXT(after)), rows);
}
