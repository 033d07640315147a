-- Runs as a maintainer thinks of them: the shards of one suite are one night.

-- A night is named by the first of its runs. Shards that are run again with the same seed and label
-- are paired off from the newest.
DROP VIEW IF EXISTS nights;
CREATE VIEW nights AS
SELECT first_value(id) OVER night AS night, id AS run, kind,
       strftime('%Y-%m-%dT%H:%M:%fZ', first_value(started) OVER night, 'unixepoch') AS started,
       strftime('%Y-%m-%dT%H:%M:%fZ', max(updated) OVER night, 'unixepoch') AS ended, label
FROM (SELECT *, substr(shard, instr(shard, '/')) AS shards,
             iif(shard IS NULL, -id,
                 row_number() OVER (PARTITION BY kind, settings, version, label, seed, shard
                                    ORDER BY started DESC)) AS turn
      FROM stored_run WHERE kind NOT IN ('retest', 'shrink'))
WINDOW night AS (PARTITION BY kind, settings, version, label, seed, shards, turn ORDER BY started
                 ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING);

-- Stored trees and a search's are left out, since they were chosen for being bad.
DROP VIEW IF EXISTS trend;
CREATE VIEW trend AS
SELECT night, kind, started, label, subject, sum(cases) AS cases, sum(failed) AS failed,
       sum(ratio_sum) / nullif(sum(rated), 0) AS mean_ratio, nullif(max(worst_ratio), 0) AS worst_ratio,
       nullif(sum(cpu_seconds), 0) AS cpu_seconds, sum(rated) / nullif(sum(inverse_sum), 0) AS typical_ratio
FROM nights JOIN (SELECT run, subject, sum(cases) AS cases, sum(failed) AS failed, sum(rated) AS rated,
                         sum(ratio_sum) AS ratio_sum, max(worst_ratio) AS worst_ratio,
                         sum(cpu_seconds) AS cpu_seconds, sum(inverse_sum) AS inverse_sum
                  FROM stored_family WHERE pruned = 0 AND family <> 'stored stored' AND family NOT LIKE 'search %'
                  GROUP BY run, subject) USING (run)
GROUP BY night, subject ORDER BY started, subject;

-- When the night before ended: the last of the same kind that judged one of the same subjects.
DROP VIEW IF EXISTS stored_eve;
CREATE VIEW stored_eve AS
SELECT night, started, coalesce(max(before), '') AS eve
FROM (SELECT night, started,
             lag(ended) OVER (PARTITION BY kind, subject ORDER BY started) AS before
      FROM (SELECT DISTINCT night, kind, started, ended, subject FROM nights
            LEFT JOIN (SELECT DISTINCT run, subject FROM stored_family WHERE pruned = 0) USING (run)))
GROUP BY night;

DROP VIEW IF EXISTS changes;
CREATE VIEW changes AS
WITH spell AS MATERIALIZED (
  SELECT failure, start, ended, before FROM stored_spell
), ending AS (
  SELECT failure, before AS time FROM spell WHERE before < start
  UNION ALL SELECT failure, max(ended) FROM spell GROUP BY failure
), event AS (
  SELECT failure, 'new' AS change, min(start) AS moment, label FROM stored_showing GROUP BY failure
  UNION ALL
  SELECT failure, 'flaky', min(start), label FROM stored_showing WHERE wavered GROUP BY failure
  UNION ALL
  SELECT failure, max(conclusion), time, min(label) FROM stored_conclusion JOIN ending USING (failure, time)
  GROUP BY failure, time
  UNION ALL
  SELECT failure, 'back again', start,
         (SELECT min(label) FROM stored_showing s WHERE s.failure = spell.failure AND s.start = spell.start)
  FROM spell WHERE before < start
)
SELECT failure AS id, change, subject, check_name AS "check", signature, time, label,
       time > (SELECT eve FROM stored_eve ORDER BY started DESC LIMIT 1) AS tonight
FROM (SELECT *, strftime('%Y-%m-%dT%H:%M:%fZ', moment, 'unixepoch') AS time FROM event)
JOIN (SELECT failure, subject, check_name, min(signature) AS signature FROM stored_sighting
      GROUP BY failure) USING (failure)
ORDER BY time, id;
