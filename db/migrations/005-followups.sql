-- Version 5: a fix names what it fixes, so that no clock decides a status.

ALTER TABLE stored_sighting ADD COLUMN of_solver INTEGER NOT NULL DEFAULT 0; -- an outside one
UPDATE stored_sighting SET of_solver = recipe LIKE '{"solver%';

-- A retest knew that the run `met_in` had met the failure on a tree, and made this of it. A row
-- never changes.
CREATE TABLE stored_followup (
  failure TEXT NOT NULL,
  met_in TEXT NOT NULL,    -- the uid of that run
  key INTEGER NOT NULL,
  run INTEGER NOT NULL,
  extent INTEGER NOT NULL, -- how often that run had met the failure by then
  passes INTEGER NOT NULL, -- that count toward a fix
  conclusion TEXT,         -- 'fixed', 'withdrawn', 'lapsed', or NULL for none yet
  recipe TEXT,             -- the one under which it was withdrawn
  label TEXT,
  looks_the_same INTEGER NOT NULL,
  PRIMARY KEY (failure, met_in, key, run)
) WITHOUT ROWID;
CREATE INDEX stored_followup_by_run ON stored_followup (run);

DROP INDEX stored_observation_by_time;
CREATE INDEX stored_observation_masked ON stored_observation (failure, time) WHERE masked_by IS NOT NULL;

-- Until now a fix followed from the times of the observations. That rule is applied here for the
-- last time. The times at which a failure showed cut its life into gaps, and a gap was a fix if
-- enough passed in it.
CREATE TEMP VIEW old_showing AS
SELECT failure, run, key, count AS extent, first_seen AS start, last_seen AS finish, wavered, fingerprint, label,
       CASE WHEN recipe NOT LIKE '{"solver%' THEN 2 WHEN fingerprint IS NULL THEN 400 ELSE 16 END
         AS needs
FROM stored_sighting
UNION ALL
SELECT failure, run, key, 1, time, time, passed > 0, fingerprint, label, 16
FROM stored_observation WHERE failed > 0 AND stand_in IS NULL
UNION ALL
SELECT failure, run, 0, 1, time, time, status = 'flaky', NULL, label, 400
FROM stored_retest WHERE keys IS NOT NULL AND status IN ('open', 'flaky') AND stand_in IS NULL;

-- The gaps that could be fixes. If the failure has wavered, `failed` of `tries` is its rate: that
-- of the program and the tree that were measured last.
CREATE TEMP VIEW old_gap AS
WITH bounded AS (
  SELECT failure, max(finish) OVER life AS since, lead(start, 1, 9e999) OVER life AS until,
         max(iif(wavered, finish, NULL)) OVER life AS wavered_at, min(needs) OVER life AS steady_needs
  FROM old_showing WINDOW life AS (PARTITION BY failure ORDER BY start, finish)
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
CREATE TEMP VIEW old_streak AS
SELECT failure, run, time, passed,
       NOT EXISTS (SELECT 1 FROM old_showing s WHERE s.failure = o.failure AND s.wavered
                     AND s.fingerprint = o.fingerprint AND s.label IS o.label) AS is_news
FROM stored_observation o WHERE passed > 1 AND failed = 0 AND stand_in IS NULL;

-- When each condition for a fix was met in a gap, or NULL.
CREATE TEMP VIEW old_progress AS
WITH gap AS (
  SELECT *, iif(wavered_at IS NULL, 0, 1 + CAST(6.91 * (j + 10) * iif(j < 3, max(k, 100), k) / (j * j)
                                                AS INTEGER)) AS luck_needs
  FROM (SELECT *, coalesce(failed, 1) AS j, coalesce(tries, 1) AS k FROM old_gap)
)
SELECT l.*,
       (SELECT min(time) FROM (SELECT time, sum(passed) OVER (ORDER BY time) AS passes
                               FROM old_streak s
                               WHERE s.failure = l.failure AND time > since AND time < until)
        WHERE passes >= steady_needs) AS steady_at,
       iif(wavered_at IS NULL, 0,
           (SELECT min(time) FROM (SELECT time, sum(passed) OVER (ORDER BY time) AS passes
                                   FROM old_streak s WHERE s.failure = l.failure AND is_news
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
FROM gap l GROUP BY failure, since;

CREATE TEMP TABLE old_fix AS
SELECT failure, since, run, min(label) AS label,
       EXISTS (SELECT 1 FROM old_showing s WHERE s.failure = fix.failure AND s.finish = since
                 AND s.fingerprint = proof.fingerprint AND s.fingerprint) AS looks_the_same
FROM (SELECT failure, since, coalesce(concluded_at, max(steady_at, luck_at, trees_at)) AS time
      FROM old_progress LIMIT -1 OFFSET 0) fix
JOIN (SELECT failure, time, run, label, fingerprint FROM stored_observation
      UNION ALL SELECT failure, time, run, label, NULL FROM stored_retest) proof USING (failure, time)
GROUP BY failure, since;
CREATE INDEX temp.old_fix_by_time ON old_fix (failure, since);

CREATE TEMP TABLE old_occurrence AS
SELECT failure, uid, key, extent, finish,
       (SELECT rowid FROM old_fix f WHERE f.failure = met.failure AND since >= finish
        ORDER BY since LIMIT 1) AS fix
FROM (SELECT failure, run, sum(extent) AS extent, max(finish) AS finish FROM old_showing GROUP BY 1, 2) met
JOIN (SELECT failure, run, key FROM old_showing UNION SELECT failure, run, key FROM stored_original)
  USING (failure, run)
JOIN stored_run r ON r.id = run;

INSERT INTO stored_followup
SELECT o.failure, uid, key, run, extent, 0, 'fixed', NULL, label, looks_the_same
FROM old_occurrence o JOIN old_fix f ON f.rowid = o.fix;

-- Passes toward a fix that is still to come.
INSERT INTO stored_followup
SELECT failure, uid, key, run, extent, sum(passed), NULL, NULL, NULL, 0
FROM old_occurrence JOIN (SELECT * FROM old_streak WHERE is_news LIMIT -1 OFFSET 0) USING (failure)
WHERE fix IS NULL AND time > finish GROUP BY failure, uid, key, run;

DROP TABLE old_occurrence;
DROP TABLE old_fix;
DROP VIEW old_progress;
DROP VIEW old_streak;
DROP VIEW old_gap;
DROP VIEW old_showing;

DROP VIEW IF EXISTS stored_lull;
DROP VIEW IF EXISTS stored_streak;
DROP VIEW IF EXISTS stored_progress;
DROP INDEX stored_observation_repeated;

-- From here on, a run also keeps its worst tree of each size, under a measure such as 'ratio vertex 48'.
-- Its `value` is then a ratio that may be only a lower bound, or microseconds of counted work or of CPU.
ALTER TABLE stored_worst ADD COLUMN work INTEGER;

-- For a run's few worst by 'ratio': the costliest target and its queries, as numbers of the vertex
-- instance of `text`, and the subject's recipe.
ALTER TABLE stored_worst ADD COLUMN costliest TEXT;
ALTER TABLE stored_worst ADD COLUMN recipe TEXT;
