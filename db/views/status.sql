-- Whether a failure is open, flaky or fixed, and which revisions broke and mended it.

-- A failure is fixed only while its last retest covers exactly the trees that are stored, which a
-- merge can change. Its witness is the smallest that is not known to have stopped showing it.
DROP VIEW IF EXISTS failures;
CREATE VIEW failures AS
WITH seen AS (
  SELECT failure, sum(count) AS count, min(first_seen) AS first_seen, max(last_seen) AS last_seen,
         max(iif(supersedes, first_seen, 0)) AS superseded
  FROM stored_sighting GROUP BY failure
), retest AS NOT MATERIALIZED (
  SELECT * FROM stored_retest WHERE stand_in IS NULL
), judged AS MATERIALIZED (
  SELECT seen.*,
         coalesce((SELECT iif(status = 'masked' OR (status = 'fixed' AND keys IS NOT
                                (SELECT sum(DISTINCT key) FROM (
                                   SELECT key FROM stored_sighting WHERE failure = seen.failure UNION ALL
                                   SELECT key FROM stored_original WHERE failure = seen.failure))),
                              'open', status)
                   FROM retest r WHERE r.failure = seen.failure AND r.time > last_seen
                   ORDER BY r.time DESC LIMIT 1), 'open') AS status,
         (SELECT max(coalesce(max(time), 0), last_seen) FROM retest r
          WHERE r.failure = seen.failure AND r.status IN ('open', 'flaky')) AS reproduced,
         (SELECT coalesce(max(time), 0) FROM retest r
          WHERE r.failure = seen.failure AND r.status = 'fixed' AND r.time < last_seen) AS relapsed
  FROM seen
), ranked AS (
  SELECT s.rowid AS row, j.*,
         row_number() OVER (PARTITION BY j.failure
                            ORDER BY s.last_seen < max(j.relapsed, j.superseded), s.n, s.weight,
                                     s.tree, s.recipe, s.output IS NULL, s.last_seen) AS place,
         first_value(s.run) OVER (PARTITION BY j.failure ORDER BY s.first_seen) AS first_run,
         first_value(s.run) OVER (PARTITION BY j.failure ORDER BY s.last_seen DESC) AS last_run,
         first_value(s.label) OVER (PARTITION BY j.failure
                                    ORDER BY s.last_seen < j.relapsed, s.first_seen) AS broken_in
  FROM judged j JOIN stored_sighting s ON s.failure = j.failure
)
SELECT f.failure AS id, s.subject, s.check_name AS "check", f.status, f.count,
       strftime('%Y-%m-%dT%H:%M:%SZ', f.first_seen, 'unixepoch') AS first_seen,
       strftime('%Y-%m-%dT%H:%M:%SZ', f.reproduced, 'unixepoch') AS last_seen,
       (SELECT version FROM stored_run WHERE id = f.first_run) AS first_version,
       (SELECT version FROM stored_run WHERE id = f.last_run) AS version,
       s.n, s.model, s.tree, s.expected, s.observed, s.target, s.queries, s.recipe,
       s.signature, s.errors AS stderr, f.broken_in,
       iif(f.status = 'fixed',
           (SELECT label FROM retest r WHERE r.failure = f.failure AND r.status = 'fixed'
              AND r.time > f.reproduced ORDER BY r.time LIMIT 1), NULL) AS fixed_in,
       coalesce((SELECT ignored FROM stored_ignore i WHERE i.failure = f.failure
                 ORDER BY time DESC LIMIT 1), 0) AS ignored,
       (SELECT why FROM stored_ignore i WHERE i.failure = f.failure ORDER BY time DESC LIMIT 1) AS why,
       s.output, s.strategy, s.better
FROM ranked f JOIN stored_sighting s ON s.rowid = f.row
WHERE f.place = 1;
