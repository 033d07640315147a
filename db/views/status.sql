-- Whether a failure is open, flaky, withdrawn or fixed, and which revisions broke and mended it.
--
-- An occurrence is a tree on which a run met a failure. It stays open until a retest that knew of it
-- names it in a follow-up. So a status depends only on the set of rows: neither a clock nor the order
-- of merging can change it. Times only put the story in order. lifecycle/decisions.c decides the
-- follow-ups, and lifecycle/README.md gives the reasons for the numbers.

DROP VIEW IF EXISTS stored_constant;
CREATE VIEW stored_constant AS
SELECT 2 AS built_in_passes,      -- its code is deterministic
       16 AS steady_passes,       -- for a solver that failed every time
       400 AS unmeasured_passes,  -- for one whose rate an older version did not measure
       6.91 AS log_of_odds,       -- ln 1000: luck then explains the passes once in 1,000
       10 AS rate_margin,         -- in failures, for a measured rate that is too high
       3 AS few_failures,         -- below this many, the rate is taken to be...
       100 AS least_tries,        -- ...over at least this many tries
       9e999 AS never;

-- Each time that a failure showed. A retest from before version 3 does not say on which tree.
DROP VIEW IF EXISTS stored_showing;
CREATE VIEW stored_showing AS
SELECT failure, run, key, count AS extent, first_seen AS start, last_seen AS finish, wavered,
       fingerprint, label,
       CASE WHEN NOT of_solver THEN built_in_passes WHEN fingerprint IS NULL THEN unmeasured_passes
            ELSE steady_passes END AS needs
FROM stored_sighting, stored_constant
UNION ALL
SELECT failure, run, key, 1, time, time, passed > 0, fingerprint, label, steady_passes
FROM stored_observation, stored_constant WHERE failed > 0 AND stand_in IS NULL
UNION ALL
SELECT failure, run, 0, 1, time, time, status = 'flaky', NULL, label, unmeasured_passes
FROM stored_retest, stored_constant
WHERE keys IS NOT NULL AND status IN ('open', 'flaky') AND stand_in IS NULL;

-- A flaky failure's rate is that of the program and the tree that were measured last.
DROP VIEW IF EXISTS stored_rate;
CREATE VIEW stored_rate AS
SELECT last.failure, last.key AS measured_key, sum(failed) AS failed, sum(failed + passed) AS tries
FROM (SELECT failure, key, fingerprint, label, max(time) FROM stored_observation
      INDEXED BY stored_observation_failing
      WHERE failed > 0 AND passed > 0 AND stand_in IS NULL GROUP BY failure) last
JOIN stored_observation alike INDEXED BY stored_observation_failing
  ON alike.failure = last.failure AND failed > 0 AND stand_in IS NULL
 AND (+alike.key, alike.fingerprint, alike.label) IS (last.key, last.fingerprint, last.label)
GROUP BY last.failure;

-- What one retest concluded of one failure, and when. A run that met the failure too ends nothing.
DROP VIEW IF EXISTS stored_conclusion;
CREATE VIEW stored_conclusion AS
SELECT *, max(coalesce(
            (SELECT max(time) FROM stored_observation o INDEXED BY stored_observation_by_run
             WHERE (o.run, o.failure) = (c.run, c.failure)),
            (SELECT time FROM stored_retest r WHERE (r.failure, r.run) = (c.failure, c.run)),
            (SELECT updated FROM stored_run WHERE id = c.run)),
          coalesce((SELECT first_seen FROM stored_sighting s
                    WHERE (s.failure, s.run) = (c.failure, c.run)), 0)) AS time
FROM (SELECT failure, run, max(conclusion) AS conclusion, min(label) AS label,
             max(looks_the_same) AS looks_the_same
      FROM stored_followup WHERE conclusion IN ('fixed', 'withdrawn') GROUP BY failure, run) c;

-- `state` is 0 fixed, 1 lapsed, 2 withdrawn, 3 open or 4 flaky. A withdrawal lapses when the same
-- failure is later fixed under other terms: it still holds for its tree, but is no longer the status.
DROP VIEW IF EXISTS stored_occurrence;
CREATE VIEW stored_occurrence AS
WITH met AS MATERIALIZED (
  SELECT failure, run, min(start) AS start, max(finish) AS finish, max(wavered) AS wavered,
         sum(extent) AS extent, min(needs) AS needs, json_group_array(DISTINCT key) AS keys
  FROM stored_showing GROUP BY failure, run
), need AS MATERIALIZED (
  SELECT failure, steady, measured_key,
         1 + CAST(log_of_odds * (j + rate_margin) * iif(j < few_failures, max(k, least_tries), k) / (j * j)
                  AS INTEGER) AS against_luck
  FROM (SELECT *, coalesce(failed, 1) AS j, coalesce(tries, 1) AS k
        FROM (SELECT failure, min(needs) AS steady FROM met GROUP BY failure)
        LEFT JOIN stored_rate USING (failure)), stored_constant
), concluded AS MATERIALIZED (
  SELECT failure, run, time FROM stored_conclusion
), followed AS (
  SELECT met.failure, met.run, uid, start, finish, wavered, met.extent, tree.value AS key,
         total(passes) AS passes, max(recipe) AS withdrawn_under, min(time) AS ended,
         min(CASE conclusion WHEN 'fixed' THEN 0 WHEN 'lapsed' THEN 1 WHEN 'withdrawn' THEN 2 END) AS closed
  FROM met CROSS JOIN stored_run r ON r.id = met.run
  CROSS JOIN json_each((SELECT json_group_array(key) FROM (
    SELECT value AS key FROM json_each(keys)
    UNION SELECT key FROM stored_original o WHERE (o.failure, o.run) = (met.failure, met.run)))) tree
  LEFT JOIN stored_followup f
    ON (f.failure, f.met_in, f.key) = (met.failure, uid, tree.value) AND f.extent >= met.extent
  LEFT JOIN concluded c ON (c.failure, c.run) = (f.failure, f.run) AND conclusion <> 'lapsed'
  GROUP BY met.failure, met.run, tree.value
)
SELECT *, CAST(max(needs - passes, 0) AS INTEGER) AS passes_left,
       coalesce(closed, 3 + (wavered AND passes < needs)) AS state
FROM (SELECT followed.*, key IS measured_key AS is_measured,
             max(steady, iif(wavered, against_luck, 0)) AS needs
      FROM followed JOIN need USING (failure));

-- Each run that met a failure. `before` is when all that earlier runs had met was concluded, so the
-- failure came back in this run if that is before its `start`.
DROP VIEW IF EXISTS stored_spell;
CREATE VIEW stored_spell AS
SELECT *, max(ended) OVER (PARTITION BY failure ORDER BY start, uid
                           ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS before
FROM (SELECT failure, uid, start, finish, max(state) AS state,
             max(iif(state > 2, never, ended)) AS ended, max(iif(state > 2, passes_left, 0)) AS passes_left,
             group_concat(iif(state > 2, key, NULL)) AS open_keys
      FROM stored_occurrence, stored_constant GROUP BY failure, run);

-- One row for each failure. `shown` is the sighting with its witness: the smallest that is not known
-- to have stopped showing it.
DROP VIEW IF EXISTS stored_standing;
CREATE VIEW stored_standing AS
WITH life AS MATERIALIZED (
  SELECT failure, max(finish) AS since, max(iif(before < start, start, 0)) AS relapsed,
         CASE max(state) WHEN 4 THEN 'flaky' WHEN 3 THEN 'open' WHEN 2 THEN 'withdrawn' ELSE 'fixed' END
           AS status,
         max(passes_left) AS passes_needed, coalesce(group_concat(DISTINCT open_keys), '') AS open_keys
  FROM stored_spell GROUP BY failure
), seen AS (
  SELECT failure, sum(count) AS count, min(first_seen) AS first_seen,
         max(iif(supersedes, first_seen, 0)) AS superseded
  FROM stored_sighting GROUP BY failure
), shown AS (
  SELECT failure, s.rowid AS shown,
         row_number() OVER (PARTITION BY failure ORDER BY NOT instr(open_keys, key),
                            last_seen < max(relapsed, superseded), n, weight, tree, recipe,
                            output IS NULL, last_seen) AS place
  FROM life JOIN seen USING (failure) JOIN stored_sighting s USING (failure)
), fix AS (
  SELECT failure, label, looks_the_same, max(time) FROM stored_conclusion JOIN life USING (failure)
  WHERE status = 'fixed' GROUP BY failure
)
SELECT failure, status, since, count, first_seen, passes_needed, shown, fix.label AS fixed_in,
       iif(status = 'flaky', failed || ' in ' || tries, NULL) AS rate,
       iif(looks_the_same, 'the program looks the same as when it last failed', NULL) AS remark,
       (SELECT version FROM stored_sighting s JOIN stored_run r ON r.id = run
        WHERE s.failure = life.failure ORDER BY first_seen LIMIT 1) AS first_version,
       (SELECT version FROM stored_sighting s JOIN stored_run r ON r.id = run
        WHERE s.failure = life.failure ORDER BY last_seen DESC LIMIT 1) AS version,
       (SELECT label FROM stored_showing e WHERE e.failure = life.failure AND start >= relapsed
        ORDER BY start, label LIMIT 1) AS broken_in,
       coalesce((SELECT ignored FROM stored_ignore i WHERE i.failure = life.failure
                 ORDER BY time DESC LIMIT 1), 0) AS ignored,
       (SELECT why FROM stored_ignore i WHERE i.failure = life.failure ORDER BY time DESC LIMIT 1) AS why,
       iif(status IN ('open', 'flaky'),
           (SELECT group_concat(id, ', ') FROM (
              SELECT DISTINCT mask.value AS id
              FROM stored_observation o INDEXED BY stored_observation_masked, json_each(o.masked_by) mask
              WHERE o.failure = life.failure AND o.masked_by IS NOT NULL AND o.passed = 0 AND o.time > since
                AND o.stand_in IS NULL AND NOT EXISTS (
                  SELECT 1 FROM stored_observation later WHERE later.failure = o.failure
                    AND later.key = o.key AND later.time > o.time AND later.stand_in IS NULL)
              ORDER BY 1)), NULL) AS masked_by
FROM life JOIN seen USING (failure) JOIN shown USING (failure) LEFT JOIN fix USING (failure)
LEFT JOIN stored_rate USING (failure)
WHERE place = 1;

-- A failure with the witness of each of its sightings, so that a run can show its own.
DROP VIEW IF EXISTS stored_failure;
CREATE VIEW stored_failure AS
WITH standing AS MATERIALIZED (SELECT * FROM stored_standing)
SELECT failure AS id, subject, check_name AS "check", status, f.count,
       strftime('%Y-%m-%dT%H:%M:%SZ', f.first_seen, 'unixepoch') AS first_seen,
       strftime('%Y-%m-%dT%H:%M:%SZ', since, 'unixepoch') AS last_seen, first_version, version, n, model,
       tree, expected, observed, target, queries, recipe, signature, errors AS stderr, broken_in, fixed_in,
       ignored, why, output, strategy, better, rate, passes_needed, masked_by, remark,
       (SELECT max(shrunk) FROM stored_sighting alike
        WHERE alike.failure = s.failure AND alike.key = s.key) AS shrunk,
       on_changed_tree, run, s.rowid = shown AS is_shown
FROM standing f CROSS JOIN stored_sighting s USING (failure);

DROP VIEW IF EXISTS failures;
CREATE VIEW failures AS
SELECT id, subject, "check", status, count, first_seen, last_seen, first_version, version, n, model, tree,
       expected, observed, target, queries, recipe, signature, stderr, broken_in, fixed_in, ignored, why,
       output, strategy, better, rate, passes_needed, masked_by, remark, shrunk, on_changed_tree
FROM stored_failure WHERE is_shown;
