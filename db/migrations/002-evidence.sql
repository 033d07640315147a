-- Version 2: signatures, original trees, labels, ignored failures, and a stored verdict for each run.
-- witness_key and size_class are the program's own functions, so no view may use them.

ALTER TABLE stored_run ADD COLUMN label TEXT;
ALTER TABLE stored_run ADD COLUMN trouble TEXT; -- the first error
ALTER TABLE stored_run ADD COLUMN doubt TEXT;   -- what it was asked and could not do
ALTER TABLE stored_run ADD COLUMN executions INTEGER NOT NULL DEFAULT 0;
ALTER TABLE stored_run ADD COLUMN tolerance INTEGER; -- --max-inconclusive, in billionths
ALTER TABLE stored_run ADD COLUMN verdict TEXT;      -- from stored_judgement, when the run ends
ALTER TABLE stored_run ADD COLUMN reason TEXT;
ALTER TABLE stored_run ADD COLUMN recounted INTEGER NOT NULL DEFAULT 0; -- made of differing copies

ALTER TABLE stored_outcome ADD COLUMN stopped INTEGER;
ALTER TABLE stored_outcome ADD COLUMN cpu_microseconds INTEGER;
ALTER TABLE stored_outcome ADD COLUMN peak_kb INTEGER;
ALTER TABLE stored_total ADD COLUMN cpu_seconds REAL NOT NULL DEFAULT 0;
ALTER TABLE stored_total ADD COLUMN peak_kb INTEGER NOT NULL DEFAULT 0;

-- A run's totals when it was pruned, which a merge can no longer work out from its outcomes.
CREATE TABLE stored_pruned_total AS
SELECT * FROM stored_total WHERE run IN (SELECT id FROM stored_run WHERE pruned);
CREATE UNIQUE INDEX stored_pruned_total_key ON stored_pruned_total (run, subject, size);

CREATE TABLE stored_withheld (
  run INTEGER NOT NULL,
  subject TEXT NOT NULL,
  part TEXT NOT NULL,
  count INTEGER NOT NULL,
  PRIMARY KEY (run, subject, part)
) WITHOUT ROWID;

ALTER TABLE stored_sighting ADD COLUMN key INTEGER NOT NULL DEFAULT 0; -- of the tree and recipe
ALTER TABLE stored_sighting ADD COLUMN signature TEXT NOT NULL DEFAULT '';
ALTER TABLE stored_sighting ADD COLUMN errors TEXT NOT NULL DEFAULT '';
ALTER TABLE stored_sighting ADD COLUMN label TEXT;
-- What the subject said for the witness, and its strategy and a better one as strategy files.
ALTER TABLE stored_sighting ADD COLUMN output TEXT;
ALTER TABLE stored_sighting ADD COLUMN strategy TEXT;
ALTER TABLE stored_sighting ADD COLUMN better TEXT;
-- The witness that was shown until then no longer fails.
ALTER TABLE stored_sighting ADD COLUMN supersedes INTEGER NOT NULL DEFAULT 0;
UPDATE stored_sighting SET key = witness_key(model, tree, recipe);

-- Failing trees as they were found, a few of each class. Class -1 is a witness that a merge displaced.
CREATE TABLE stored_original (
  failure TEXT NOT NULL,
  run INTEGER NOT NULL,
  class INTEGER NOT NULL,
  key INTEGER NOT NULL,
  n INTEGER NOT NULL,
  weight INTEGER NOT NULL,
  model TEXT NOT NULL,
  tree TEXT NOT NULL,
  recipe TEXT NOT NULL,
  PRIMARY KEY (failure, run, class, key)
);
CREATE INDEX stored_original_by_run ON stored_original (run);

-- Version 1 kept them only as outcomes. The sighting's recipe fits those with the same parameters.
INSERT OR IGNORE INTO stored_original
SELECT failure, run, class, witness_key(model, tree, recipe), n, 0, model, tree, recipe
FROM (SELECT s.failure, s.run, 1000 + min(size_class(t.n), 17) AS class, t.n, t.model, t.tree, s.recipe,
             row_number() OVER (PARTITION BY s.failure, s.run, min(size_class(t.n), 17)
                                ORDER BY t.hash) AS place
      FROM stored_sighting s
      CROSS JOIN stored_outcome o ON o.run = s.run AND o.verdict = 4
      CROSS JOIN stored_label subject ON subject.id = o.subject AND subject.text = s.subject
      CROSS JOIN stored_label checks ON checks.id = o.checks
      CROSS JOIN stored_tree t ON t.hash = o.tree
      WHERE json_extract(checks.text, '$.' || s.check_name) = 'fail'
        AND json_extract(s.recipe, '$.strategy') IS NULL
        AND (json_extract(s.recipe, '$.solver') IS NOT NULL OR subject.detail = ltrim(
               coalesce(' --eps ' || json_extract(s.recipe, '$.eps'), '') ||
               coalesce(' --c ' || json_extract(s.recipe, '$.c'), '') ||
               coalesce(' --boxes ' || json_extract(s.recipe, '$.boxes'), '') ||
               coalesce(' --effort ' || json_extract(s.recipe, '$.effort'), ''))))
WHERE place <= 8;

-- Those beyond the bound: each class keeps its four oldest and four newest. The rule looks only at
-- the rows themselves, so the order in which they were written or merged does not matter.
CREATE VIEW stored_surplus AS
SELECT row FROM (
  SELECT o.rowid AS row, row_number() OVER (kin ORDER BY r.started, r.uid, o.key) AS place,
         count(*) OVER kin AS total
  FROM stored_original o JOIN stored_run r ON r.id = o.run WHERE o.class >= 0
  WINDOW kin AS (PARTITION BY o.failure, o.class, r.kind = 'check'))
WHERE place > 4 AND place <= total - 4;
DELETE FROM stored_original WHERE rowid IN stored_surplus;

CREATE VIEW stored_evidence AS
SELECT failure, run, 0 AS original, key, n, weight, model, tree, recipe FROM stored_sighting
UNION ALL
SELECT failure, run, class >= 0, key, n, weight, model, tree, recipe FROM stored_original;

-- A retest's status may now be 'masked': a stored tree fails, but in another way.
ALTER TABLE stored_retest ADD COLUMN label TEXT;
ALTER TABLE stored_retest ADD COLUMN stand_in TEXT; -- the command that ran in the solver's place
ALTER TABLE stored_retest ADD COLUMN keys INTEGER;  -- the sum of those of the trees that it covers
UPDATE stored_retest
SET keys = (SELECT sum(DISTINCT key) FROM stored_evidence e WHERE e.failure = stored_retest.failure);
CREATE INDEX stored_retest_by_run ON stored_retest (run);

CREATE TABLE stored_ignore (
  failure TEXT NOT NULL,
  time REAL NOT NULL,
  ignored INTEGER NOT NULL,
  why TEXT,
  PRIMARY KEY (failure, time, ignored)
) WITHOUT ROWID;

CREATE VIEW stored_event AS
SELECT failure, run, first_seen AS time, 'seen' AS result, label, NULL AS stand_in FROM stored_sighting
UNION ALL
SELECT failure, run, time, status, label, stand_in FROM stored_retest;

-- The failures that each run met, and whether they were ignored at the time.
CREATE VIEW stored_blame AS
SELECT DISTINCT e.run, e.failure,
       coalesce((SELECT i.ignored FROM stored_ignore i WHERE i.failure = e.failure AND i.time <= r.updated
                 ORDER BY i.time DESC LIMIT 1), 0) AS ignored
FROM stored_event e JOIN stored_run r ON r.id = e.run
WHERE e.result IN ('seen', 'open', 'flaky');

-- The one place where a run's verdict is worked out.
CREATE VIEW stored_judgement AS
WITH tally AS (
  SELECT run, subject, sum(cases) AS cases, sum(undecided) AS undecided, sum(errors) AS errors
  FROM (SELECT t.run, l.text AS subject, t.cases, t.inconclusive AS undecided, t.errors
        FROM stored_total t JOIN stored_label l ON l.id = t.subject
        UNION ALL SELECT run, subject, count, count, 0 FROM stored_withheld)
  GROUP BY run, subject
), counted AS (
  SELECT run, sum(cases - undecided) AS decided, sum(errors) AS errors, subject, cases, undecided,
         max(1.0 * undecided / cases) -- picks the subject that the bare columns speak of
  FROM tally GROUP BY run
), blamed AS (
  SELECT b.run, sum(NOT b.ignored) AS failures, sum(b.ignored) AS ignored,
         min(iif(b.ignored, NULL, (SELECT subject || ' fails ''' || check_name || ''''
                                   FROM stored_sighting s WHERE s.failure = b.failure))) AS example
  FROM stored_blame b GROUP BY b.run
), facts AS (
  SELECT r.id AS run, b.ignored,
         CASE WHEN r.trouble IS NOT NULL THEN r.trouble
              WHEN c.errors THEN 'the harness ran out of memory'
              WHEN r.state = 'error' THEN 'an error ended the run' END AS error,
         iif(b.failures, b.example || iif(b.failures > 1, printf(', one of %d failures', b.failures), ''),
             NULL) AS failure,
         CASE WHEN r.state IN ('unfinished', 'interrupted') THEN 'the run is ' || r.state
              WHEN r.doubt IS NOT NULL THEN r.doubt
              WHEN NOT (coalesce(c.decided, 0) OR r.executions OR b.run IS NOT NULL OR
                        r.kind = 'retest')
                THEN 'nothing was decided'
              WHEN c.undecided * 1000000000 > r.tolerance * c.cases
                THEN iif(r.tolerance, 'more is undecided than --max-inconclusive allows',
                         'not every case was decided') END AS doubt,
         iif(c.undecided, printf('%d of %d cases of %s (%.3g%%) were undecided or withheld',
                                 c.undecided, c.cases, c.subject, 100.0 * c.undecided / c.cases),
             NULL) AS shortfall
  FROM stored_run r LEFT JOIN counted c ON c.run = r.id LEFT JOIN blamed b ON b.run = r.id
)
SELECT run,
       CASE WHEN error IS NOT NULL THEN 'error' WHEN failure IS NOT NULL THEN 'fail'
            WHEN doubt IS NOT NULL THEN 'undecided' ELSE 'pass' END AS verdict,
       coalesce(substr(nullif(
         coalesce('; ' || error, '') || coalesce('; ' || failure, '') ||
         iif(error IS NULL, coalesce('; ' || doubt, ''), '') || coalesce('; ' || shortfall, '') ||
         iif(ignored, printf('; %d ignored failure%s', ignored, iif(ignored > 1, 's', '')), ''),
         ''), 3), 'all held') AS reason
FROM facts;

UPDATE stored_run SET tolerance = 0 WHERE kind = 'check';
UPDATE stored_run SET executions = CAST(substr(coverage, instr(coverage, ': ') + 2) AS INTEGER)
WHERE kind = 'fuzz' AND coverage IS NOT NULL;
UPDATE stored_run SET verdict = j.verdict, reason = j.reason FROM stored_judgement j
WHERE j.run = id AND state <> 'unfinished';

DROP VIEW runs;
CREATE VIEW runs AS
SELECT r.id, r.kind, r.state,
       coalesce(sum(t.cases), 0) AS cases,
       coalesce(sum(t.failed), 0) AS failed,
       coalesce(sum(t.inconclusive), 0) AS inconclusive,
       coalesce(sum(t.errors), 0) AS errors,
       strftime('%Y-%m-%dT%H:%M:%SZ', r.started, 'unixepoch') AS started,
       round(r.seconds, 2) AS seconds, r.seed, r.shard, r.version, r.host, r.command, r.coverage,
       r.pruned, r.uid,
       coalesce(r.verdict, (SELECT verdict FROM stored_judgement WHERE run = r.id)) AS verdict,
       coalesce(r.reason, (SELECT reason FROM stored_judgement WHERE run = r.id)) AS reason,
       (SELECT coalesce(sum(count), 0) FROM stored_withheld WHERE run = r.id) AS withheld,
       coalesce(r.label, (SELECT min(label) FROM stored_retest WHERE run = r.id)) AS label
FROM stored_run r LEFT JOIN stored_total t ON t.run = r.id
GROUP BY r.id;

DROP VIEW outcomes;
CREATE VIEW outcomes AS
SELECT o.run, o.number, part.text AS part, subject.text AS subject, subject.detail AS options,
       t.n, t.model,
       CASE o.verdict WHEN 1 THEN 'pass' WHEN 2 THEN 'inconclusive' WHEN 3 THEN 'error'
                      WHEN 4 THEN 'fail' ELSE 'skip' END AS verdict,
       iif(t.scale, o.cost / CAST('1e' || t.scale AS REAL), o.cost) AS cost,
       iif(t.scale, o.lower_bound / CAST('1e' || t.scale AS REAL), o.lower_bound) AS lower_bound,
       iif(t.scale, o.optimum / CAST('1e' || t.scale AS REAL), o.optimum) AS optimum,
       iif(o.cost = o.optimum, 1.0, 1.0 * o.cost / o.optimum) AS ratio,
       o.bound, o.microseconds / 1e6 AS seconds, checks.text AS checks,
       printf('%016x', o.tree) AS tree_hash, t.tree,
       o.cost AS cost_units, o.optimum AS optimum_units, t.scale,
       o.cpu_microseconds / 1e6 AS cpu_seconds, o.peak_kb / 1024.0 AS peak_mb
FROM stored_outcome o
JOIN stored_tree t ON t.hash = o.tree
JOIN stored_label subject ON subject.id = o.subject
JOIN stored_label part ON part.id = o.part
JOIN stored_label checks ON checks.id = o.checks;

DROP VIEW totals;
CREATE VIEW totals AS
SELECT t.run, subject.text AS subject, subject.detail AS options, t.size, t.cases, t.failed,
       t.inconclusive, t.errors, t.seconds, t.rated, t.ratio_sum / nullif(t.rated, 0) AS mean_ratio,
       nullif(t.worst_ratio, 0) AS worst_ratio, t.worst_bound AS bound,
       nullif(t.cpu_seconds, 0) AS cpu_seconds, nullif(t.peak_kb, 0) / 1024.0 AS peak_mb
FROM stored_total t JOIN stored_label subject ON subject.id = t.subject;

DROP VIEW records;
CREATE VIEW records AS
SELECT r.subject, r.options, r.ratio, r.bound, t.n, t.model, r.run, t.tree
FROM (SELECT subject.text AS subject, subject.detail AS options, t.worst_ratio AS ratio,
             t.worst_bound AS bound, t.run, t.worst_tree,
             row_number() OVER (PARTITION BY t.subject
                                ORDER BY t.worst_ratio DESC, t.size, t.worst_tree, run.started) AS place
      FROM stored_total t JOIN stored_label subject ON subject.id = t.subject
      JOIN stored_run run ON run.id = t.run
      WHERE t.rated) r
JOIN stored_tree t ON t.hash = r.worst_tree
WHERE r.place = 1;

DROP VIEW sightings;
CREATE VIEW sightings AS
SELECT failure AS id, run, subject, check_name AS "check", count,
       strftime('%Y-%m-%dT%H:%M:%SZ', last_seen, 'unixepoch') AS seen, n, model, tree, recipe,
       signature, label
FROM stored_sighting;

CREATE VIEW witnesses AS
SELECT failure AS id, min(original) AS original, n, model, tree, recipe
FROM stored_evidence GROUP BY failure, key;

CREATE VIEW timeline AS
SELECT failure AS id, run, strftime('%Y-%m-%dT%H:%M:%fZ', time, 'unixepoch') AS time, result, label,
       stand_in
FROM stored_event;

-- A failure is fixed only while its last retest covers exactly the trees that are stored, which a
-- merge can change. Its witness is the smallest that is not known to have stopped showing it.
DROP VIEW failures;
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
