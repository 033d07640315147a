-- What is stored of each failure: its trees, and when it was seen and retested.

-- The originals beyond the bound: each class keeps its four oldest and four newest. The rule looks
-- only at the rows themselves, so the order in which they were written or merged does not matter.
DROP VIEW IF EXISTS stored_surplus;
CREATE VIEW stored_surplus AS
SELECT row FROM (
  SELECT o.rowid AS row, row_number() OVER (kin ORDER BY r.started, r.uid, o.key) AS place,
         count(*) OVER kin AS total
  FROM stored_original o JOIN stored_run r ON r.id = o.run WHERE o.class >= 0
  WINDOW kin AS (PARTITION BY o.failure, o.class, r.kind = 'check'))
WHERE place > 4 AND place <= total - 4;

DROP VIEW IF EXISTS stored_evidence;
CREATE VIEW stored_evidence AS
SELECT failure, run, 0 AS original, key, n, weight, model, tree, recipe FROM stored_sighting
UNION ALL
SELECT failure, run, class >= 0, key, n, weight, model, tree, recipe FROM stored_original;

DROP VIEW IF EXISTS stored_event;
CREATE VIEW stored_event AS
SELECT failure, run, first_seen AS time, 'seen' AS result, label, NULL AS stand_in FROM stored_sighting
UNION ALL
SELECT failure, run, time, status, label, stand_in FROM stored_retest;

DROP VIEW IF EXISTS sightings;
CREATE VIEW sightings AS
SELECT failure AS id, run, subject, check_name AS "check", count,
       strftime('%Y-%m-%dT%H:%M:%SZ', last_seen, 'unixepoch') AS seen, n, model, tree, recipe,
       signature, label, iif(fingerprint IS NULL, NULL, printf('%016x', fingerprint)) AS fingerprint
FROM stored_sighting;

DROP VIEW IF EXISTS observations;
CREATE VIEW observations AS
SELECT failure AS id, run, strftime('%Y-%m-%dT%H:%M:%fZ', time, 'unixepoch') AS time, label,
       printf('%016x', fingerprint) AS fingerprint, stand_in, key, passed, failed, masked_by
FROM stored_observation;

DROP VIEW IF EXISTS witnesses;
CREATE VIEW witnesses AS
SELECT failure AS id, min(original) AS original, n, model, tree, recipe, key
FROM stored_evidence GROUP BY failure, key;

DROP VIEW IF EXISTS timeline;
CREATE VIEW timeline AS
SELECT failure AS id, run, strftime('%Y-%m-%dT%H:%M:%fZ', time, 'unixepoch') AS time, result, label,
       stand_in
FROM stored_event;
