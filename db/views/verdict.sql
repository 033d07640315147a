-- Which failures a run is blamed for, and what the run comes to.

-- The failures that each run met, and whether they were ignored at the time.
DROP VIEW IF EXISTS stored_blame;
CREATE VIEW stored_blame AS
SELECT DISTINCT e.run, e.failure,
       coalesce((SELECT i.ignored FROM stored_ignore i WHERE i.failure = e.failure AND i.time <= r.updated
                 ORDER BY i.time DESC LIMIT 1), 0) AS ignored
FROM stored_event e JOIN stored_run r ON r.id = e.run
WHERE e.result IN ('seen', 'open', 'flaky');

-- The one place where a run's verdict is worked out.
DROP VIEW IF EXISTS stored_judgement;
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
         -- The gravest failed the most cases. The number in front sorts them, and is then cut off.
         substr(min(iif(b.ignored, NULL, (
           SELECT printf('%012d', 999999999999 - total(iif(s.run = b.run, count, 0))) ||
                  min(subject) || ' fails ''' || min(check_name) || ''''
           FROM stored_sighting s WHERE s.failure = b.failure))), 13) AS example
  FROM stored_blame b GROUP BY b.run
), facts AS (
  SELECT r.id AS run, b.ignored, r.remark,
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
         iif(ignored, printf('; %d ignored failure%s', ignored, iif(ignored > 1, 's', '')), '') ||
         coalesce('; ' || remark, ''),
         ''), 3), 'all held') AS reason
FROM facts;

DROP VIEW IF EXISTS runs;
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
       coalesce(r.label, (SELECT min(label) FROM stored_retest WHERE run = r.id)) AS label,
       iif(r.fingerprint IS NULL, NULL, printf('%016x', r.fingerprint)) AS fingerprint
FROM stored_run r LEFT JOIN stored_total t ON t.run = r.id
GROUP BY r.id;
