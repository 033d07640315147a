-- Whether a failure is open, flaky or fixed, and which revisions broke and mended it.
--
-- The times at which a failure showed itself cut its life into lulls, the last of which has no end.
-- A lull is a fix if enough passed in it. All of this depends only on the set of rows, so the order
-- of merging cannot change it. docs/failures.md gives the reasons for the numbers.

-- Each time that a failure showed, with the passes that must follow if it did so steadily.
DROP VIEW IF EXISTS stored_showing;
CREATE VIEW stored_showing AS
SELECT failure, first_seen AS start, last_seen AS finish, wavered, fingerprint, label,
       CASE WHEN recipe NOT LIKE '{"solver%' THEN 2 WHEN fingerprint IS NULL THEN 400 ELSE 16 END
         AS needs
FROM stored_sighting
UNION ALL
SELECT failure, time, time, passed > 0, fingerprint, label, 16
FROM stored_observation WHERE failed > 0 AND stand_in IS NULL
UNION ALL
SELECT failure, time, time, status = 'flaky', NULL, label, 400
FROM stored_retest WHERE keys IS NOT NULL AND status IN ('open', 'flaky') AND stand_in IS NULL;

-- The lulls that could be fixes. If the failure has wavered, `failed` of `tries` is its rate: that
-- of the program and the tree that were measured last.
DROP VIEW IF EXISTS stored_lull;
CREATE VIEW stored_lull AS
WITH bounded AS (
  SELECT failure, max(finish) OVER life AS since, lead(start, 1, 9e999) OVER life AS until,
         max(iif(wavered, finish, NULL)) OVER life AS wavered_at, min(needs) OVER life AS steady_needs
  FROM stored_showing WINDOW life AS (PARTITION BY failure ORDER BY start, finish)
)
SELECT l.*, min(last.key) AS measured_key, sum(alike.failed) AS failed,
       sum(alike.failed + alike.passed) AS tries
FROM bounded l
LEFT JOIN stored_observation last
  ON last.failure = l.failure AND last.failed > 0 AND last.time =
     (SELECT max(time) FROM stored_observation o WHERE o.failure = l.failure AND o.failed > 0
        AND o.passed > 0 AND o.stand_in IS NULL AND o.time <= l.since)
LEFT JOIN stored_observation alike
  ON alike.failure = l.failure AND alike.failed > 0 AND alike.time <= l.since
 AND alike.stand_in IS NULL
 AND (+alike.key, alike.fingerprint, alike.label) IS (last.key, last.fingerprint, last.label)
WHERE until > since AND (until = 9e999
   OR EXISTS (SELECT 1 FROM stored_observation o WHERE o.failure = l.failure AND o.passed > 1
                AND o.time > since AND o.time < until)
   OR EXISTS (SELECT 1 FROM stored_retest r WHERE r.failure = l.failure AND r.status = 'fixed'
                AND r.time > since AND r.time < until))
GROUP BY l.failure, since;

-- Passes in a row on one tree. They tell against luck only if that program has never wavered.
DROP VIEW IF EXISTS stored_streak;
CREATE VIEW stored_streak AS
SELECT failure, time, passed,
       NOT EXISTS (SELECT 1 FROM stored_showing s WHERE s.failure = o.failure AND s.wavered
                     AND s.fingerprint = o.fingerprint AND s.label IS o.label) AS is_news
FROM stored_observation o WHERE passed > 1 AND failed = 0 AND stand_in IS NULL;

-- When each condition for a fix was met in a lull, or NULL.
DROP VIEW IF EXISTS stored_progress;
CREATE VIEW stored_progress AS
WITH lull AS (
  SELECT *, iif(wavered_at IS NULL, 0, 1 + CAST(6.91 * (j + 10) * iif(j < 3, max(k, 100), k) / (j * j)
                                                AS INTEGER)) AS luck_needs
  FROM (SELECT *, coalesce(failed, 1) AS j, coalesce(tries, 1) AS k FROM stored_lull)
)
SELECT l.*,
       (SELECT min(time) FROM (SELECT time, sum(passed) OVER (ORDER BY time) AS passes
                               FROM stored_streak s
                               WHERE s.failure = l.failure AND time > since AND time < until)
        WHERE passes >= steady_needs) AS steady_at,
       iif(wavered_at IS NULL, 0,
           (SELECT min(time) FROM (SELECT time, sum(passed) OVER (ORDER BY time) AS passes
                                   FROM stored_streak s WHERE s.failure = l.failure AND is_news
                                     AND time > wavered_at AND time < until)
            WHERE passes >= luck_needs)) AS luck_at,
       -- Every tree known by then has passed, unless only ignored failures keep it from that.
       (SELECT iif(count(*) = count(time), max(time), NULL)
        FROM (SELECT coalesce(
                (SELECT min(time) FROM stored_observation o
                 WHERE o.failure = l.failure AND o.key = known.key AND o.time > since
                   AND o.time < until AND o.passed > 0 AND o.stand_in IS NULL),
                (SELECT 0 FROM stored_observation o
                 WHERE o.failure = l.failure AND o.key = known.key AND o.time > since
                   AND o.time < until AND o.masked_by IS NOT NULL AND o.stand_in IS NULL
                   AND NOT EXISTS (
                     SELECT 1 FROM json_each(o.masked_by) mask WHERE NOT EXISTS (
                       SELECT 1 FROM stored_ignore i WHERE i.failure = mask.value AND i.ignored
                         AND NOT EXISTS (SELECT 1 FROM stored_ignore undo WHERE undo.failure = i.failure
                                           AND undo.time > i.time AND undo.time < o.time))))) AS time
              FROM (SELECT key FROM stored_sighting WHERE failure = l.failure AND first_seen <= since
                    UNION
                    SELECT o.key FROM stored_original o JOIN stored_sighting s USING (failure, run)
                    WHERE failure = l.failure AND first_seen <= since) known
              LIMIT -1 OFFSET 0)) AS trees_at,
       -- Before version 3, a retest stored only its conclusion and the sum of its trees' keys.
       (SELECT iif(max(until < 9e999 OR keys = (
                     SELECT sum(key) FROM (SELECT key FROM stored_sighting WHERE failure = l.failure UNION
                                           SELECT key FROM stored_original WHERE failure = l.failure))),
                   min(time), NULL)
        FROM stored_retest r WHERE r.failure = l.failure AND r.status = 'fixed' AND r.keys IS NOT NULL
          AND r.stand_in IS NULL AND r.time > since AND r.time < until) AS concluded_at
FROM lull l GROUP BY failure, since;

-- One row for each failure. The bare columns are those of its last lull.
DROP VIEW IF EXISTS stored_standing;
CREATE VIEW stored_standing AS
SELECT failure, max(since) AS since,
       CASE WHEN fixed_at IS NOT NULL THEN 'fixed' WHEN luck_at IS NULL THEN 'flaky' ELSE 'open' END
         AS status,
       coalesce((SELECT min(label) FROM stored_observation o
                 WHERE o.failure = p.failure AND o.time = fixed_at),
                (SELECT min(label) FROM stored_retest r
                 WHERE r.failure = p.failure AND r.time = fixed_at)) AS fixed_in,
       EXISTS (SELECT 1 FROM stored_showing e JOIN stored_observation o USING (failure, fingerprint)
               WHERE failure = p.failure AND e.finish = since AND o.time = fixed_at AND fingerprint)
         AS looks_the_same,
       relapsed, measured_key, failed, tries, steady_needs, luck_needs,
       iif(steady_at IS NULL, steady_needs - (SELECT total(passed) FROM stored_streak s
             WHERE s.failure = p.failure AND time > since), 0) AS steady_left,
       iif(luck_at IS NULL, luck_needs - (SELECT total(passed) FROM stored_streak s
             WHERE s.failure = p.failure AND is_news AND time > wavered_at), 0) AS luck_left
FROM (SELECT *, coalesce(max(iif(until < 9e999 AND fixed_at IS NOT NULL, until, NULL))
                           OVER (PARTITION BY failure), 0) AS relapsed
      FROM (SELECT *, coalesce(concluded_at, max(steady_at, luck_at, trees_at)) AS fixed_at
            FROM stored_progress)) p
GROUP BY failure;

-- A failure's witness is the smallest that is not known to have stopped showing it.
DROP VIEW IF EXISTS failures;
CREATE VIEW failures AS
WITH seen AS (
  SELECT failure, sum(count) AS count, min(first_seen) AS first_seen,
         max(iif(supersedes, first_seen, 0)) AS superseded
  FROM stored_sighting GROUP BY failure
), judged AS MATERIALIZED (
  SELECT * FROM stored_standing JOIN seen USING (failure)
), ranked AS (
  SELECT s.rowid AS row, j.*,
         row_number() OVER (PARTITION BY j.failure
                            ORDER BY s.last_seen < max(j.relapsed, j.superseded), s.n, s.weight,
                                     s.tree, s.recipe, s.output IS NULL, s.last_seen) AS place,
         first_value(s.run) OVER (PARTITION BY j.failure ORDER BY s.first_seen) AS first_run,
         first_value(s.run) OVER (PARTITION BY j.failure ORDER BY s.last_seen DESC) AS last_run
  FROM judged j JOIN stored_sighting s ON s.failure = j.failure
)
SELECT f.failure AS id, s.subject, s.check_name AS "check", f.status, f.count,
       strftime('%Y-%m-%dT%H:%M:%SZ', f.first_seen, 'unixepoch') AS first_seen,
       strftime('%Y-%m-%dT%H:%M:%SZ', f.since, 'unixepoch') AS last_seen,
       (SELECT version FROM stored_run WHERE id = f.first_run) AS first_version,
       (SELECT version FROM stored_run WHERE id = f.last_run) AS version,
       s.n, s.model, s.tree, s.expected, s.observed, s.target, s.queries, s.recipe,
       s.signature, s.errors AS stderr,
       (SELECT label FROM stored_showing e WHERE e.failure = f.failure AND e.start >= f.relapsed
        ORDER BY e.start, e.label LIMIT 1) AS broken_in,
       f.fixed_in,
       coalesce((SELECT ignored FROM stored_ignore i WHERE i.failure = f.failure
                 ORDER BY time DESC LIMIT 1), 0) AS ignored,
       (SELECT why FROM stored_ignore i WHERE i.failure = f.failure ORDER BY time DESC LIMIT 1) AS why,
       s.output, s.strategy, s.better,
       iif(f.status = 'flaky', f.failed || ' in ' || f.tries, NULL) AS rate,
       iif(f.status = 'fixed', 0, CAST(max(f.steady_left, f.luck_left) AS INTEGER)) AS passes_needed,
       iif(f.status = 'fixed', NULL,
           (SELECT group_concat(id, ', ') FROM (
              SELECT DISTINCT mask.value AS id FROM stored_observation o, json_each(o.masked_by) mask
              WHERE o.failure = f.failure AND o.passed = 0 AND o.time > f.since
                AND o.stand_in IS NULL AND NOT EXISTS (
                  SELECT 1 FROM stored_observation later WHERE later.failure = o.failure
                    AND later.key = o.key AND later.time > o.time AND later.stand_in IS NULL)
              ORDER BY 1))) AS masked_by,
       iif(f.looks_the_same, 'the program looks the same as when it last failed', NULL) AS remark,
       (SELECT max(shrunk) FROM stored_sighting alike
        WHERE alike.failure = f.failure AND alike.key = s.key) AS shrunk,
       s.on_changed_tree
FROM ranked f JOIN stored_sighting s ON s.rowid = f.row
WHERE f.place = 1;
