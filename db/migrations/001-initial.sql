-- The history, version 1. The stored_* tables may change with a migration; the views may only grow.
-- Every key but a run's number is a hash of the contents, so that merging is a union.

CREATE TABLE stored_run (
  id INTEGER PRIMARY KEY,
  uid TEXT NOT NULL UNIQUE,
  revision INTEGER NOT NULL DEFAULT 0, -- grows with each write; in a merge the higher one wins
  kind TEXT NOT NULL,
  command TEXT NOT NULL,
  settings TEXT,                       -- all but the seed that fixes the cases
  seed INTEGER,
  shard TEXT,
  version TEXT NOT NULL,
  host TEXT NOT NULL,
  process TEXT NOT NULL,
  started REAL NOT NULL,
  updated REAL NOT NULL,
  seconds REAL NOT NULL DEFAULT 0,
  state TEXT NOT NULL DEFAULT 'unfinished',
  pruned INTEGER NOT NULL DEFAULT 0,
  coverage TEXT
);

CREATE TABLE stored_tree (
  id INTEGER PRIMARY KEY,
  hash INTEGER NOT NULL UNIQUE,
  unrooted_hash INTEGER NOT NULL,
  n INTEGER NOT NULL,
  model TEXT NOT NULL,
  scale INTEGER NOT NULL,
  tree TEXT NOT NULL
);

-- Text that many outcomes share: a subject with its options, a part or file, a set of verdicts.
CREATE TABLE stored_label (id INTEGER PRIMARY KEY, text TEXT NOT NULL, detail TEXT NOT NULL);

CREATE TABLE stored_outcome (
  run INTEGER NOT NULL,
  number INTEGER NOT NULL,
  position INTEGER NOT NULL,
  subject INTEGER NOT NULL,
  part INTEGER NOT NULL,
  checks INTEGER NOT NULL,
  tree INTEGER NOT NULL,
  verdict INTEGER NOT NULL, -- 0 skip, 1 pass, 2 inconclusive, 3 error, 4 fail
  cost INTEGER,
  lower_bound INTEGER NOT NULL,
  optimum INTEGER,
  bound REAL,
  microseconds INTEGER NOT NULL,
  PRIMARY KEY (run, number, position)
) WITHOUT ROWID;

CREATE TABLE stored_total (
  run INTEGER NOT NULL,
  subject INTEGER NOT NULL,
  size INTEGER NOT NULL,
  cases INTEGER NOT NULL,
  failed INTEGER NOT NULL,
  inconclusive INTEGER NOT NULL,
  errors INTEGER NOT NULL,
  seconds REAL NOT NULL,
  rated INTEGER NOT NULL,
  ratio_sum REAL NOT NULL,
  worst_ratio REAL NOT NULL,
  worst_bound REAL,
  worst_tree INTEGER NOT NULL,
  PRIMARY KEY (run, subject, size)
) WITHOUT ROWID;

-- One row for each failure in each run that met it, with that run's smallest witness.
CREATE TABLE stored_sighting (
  failure TEXT NOT NULL,
  run INTEGER NOT NULL,
  subject TEXT NOT NULL,
  check_name TEXT NOT NULL,
  count INTEGER NOT NULL,
  first_seen REAL NOT NULL,
  last_seen REAL NOT NULL,
  n INTEGER NOT NULL,
  weight INTEGER NOT NULL,
  model TEXT NOT NULL,
  tree TEXT NOT NULL,
  recipe TEXT NOT NULL,
  expected TEXT NOT NULL,
  observed TEXT NOT NULL,
  target TEXT,
  queries TEXT NOT NULL,
  PRIMARY KEY (failure, run)
);
CREATE INDEX stored_sighting_by_run ON stored_sighting (run);

CREATE TABLE stored_retest (
  failure TEXT NOT NULL,
  run INTEGER NOT NULL,
  time REAL NOT NULL,
  status TEXT NOT NULL,
  PRIMARY KEY (failure, run)
) WITHOUT ROWID;

CREATE VIEW runs AS
SELECT r.id, r.kind, r.state,
       coalesce(sum(t.cases), 0) AS cases,
       coalesce(sum(t.failed), 0) AS failed,
       coalesce(sum(t.inconclusive), 0) AS inconclusive,
       coalesce(sum(t.errors), 0) AS errors,
       strftime('%Y-%m-%dT%H:%M:%SZ', r.started, 'unixepoch') AS started,
       round(r.seconds, 2) AS seconds, r.seed, r.shard, r.version, r.host, r.command, r.coverage,
       r.pruned, r.uid
FROM stored_run r LEFT JOIN stored_total t ON t.run = r.id
GROUP BY r.id;

CREATE VIEW trees AS
SELECT printf('%016x', hash) AS hash, printf('%016x', unrooted_hash) AS unrooted_hash, n, model, tree
FROM stored_tree;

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
       o.cost AS cost_units, o.optimum AS optimum_units, t.scale
FROM stored_outcome o
JOIN stored_tree t ON t.hash = o.tree
JOIN stored_label subject ON subject.id = o.subject
JOIN stored_label part ON part.id = o.part
JOIN stored_label checks ON checks.id = o.checks;

CREATE VIEW totals AS
SELECT t.run, subject.text AS subject, subject.detail AS options, t.size, t.cases, t.failed,
       t.inconclusive, t.errors, t.seconds, t.rated, t.ratio_sum / nullif(t.rated, 0) AS mean_ratio,
       nullif(t.worst_ratio, 0) AS worst_ratio, t.worst_bound AS bound
FROM stored_total t JOIN stored_label subject ON subject.id = t.subject;

CREATE VIEW records AS
SELECT r.subject, r.options, r.ratio, r.bound, t.n, t.model, r.run, t.tree
FROM (SELECT subject.text AS subject, subject.detail AS options, t.worst_ratio AS ratio,
             t.worst_bound AS bound, t.run, t.worst_tree,
             row_number() OVER (PARTITION BY t.subject
                                ORDER BY t.worst_ratio DESC, t.size, t.worst_tree) AS place
      FROM stored_total t JOIN stored_label subject ON subject.id = t.subject
      WHERE t.rated) r
JOIN stored_tree t ON t.hash = r.worst_tree
WHERE r.place = 1;

CREATE VIEW sightings AS
SELECT failure AS id, run, subject, check_name AS "check", count,
       strftime('%Y-%m-%dT%H:%M:%SZ', last_seen, 'unixepoch') AS seen, n, model, tree, recipe
FROM stored_sighting;

-- A failure's witness is its smallest. If it came back after a fix, older witnesses may no longer
-- show it, so those seen since come first.
CREATE VIEW failures AS
WITH seen AS (
  SELECT failure, sum(count) AS count, min(first_seen) AS first_seen, max(last_seen) AS last_seen
  FROM stored_sighting GROUP BY failure
), judged AS (
  SELECT seen.*,
         (SELECT status FROM stored_retest r WHERE r.failure = seen.failure AND r.time > last_seen
          ORDER BY r.time DESC LIMIT 1) AS retested,
         (SELECT max(time) FROM stored_retest r
          WHERE r.failure = seen.failure AND r.status <> 'fixed') AS reproduced,
         (SELECT coalesce(max(time), 0) FROM stored_retest r
          WHERE r.failure = seen.failure AND r.status = 'fixed' AND r.time < last_seen) AS relapsed
  FROM seen
), ranked AS (
  SELECT s.rowid AS row, j.*,
         row_number() OVER (PARTITION BY j.failure
                            ORDER BY s.last_seen < j.relapsed, s.n, s.weight, s.tree, s.recipe,
                                     s.last_seen) AS place,
         first_value(s.run) OVER (PARTITION BY j.failure ORDER BY s.first_seen) AS first_run,
         first_value(s.run) OVER (PARTITION BY j.failure ORDER BY s.last_seen DESC) AS last_run
  FROM judged j JOIN stored_sighting s ON s.failure = j.failure
)
SELECT f.failure AS id, s.subject, s.check_name AS "check", coalesce(f.retested, 'open') AS status,
       f.count,
       strftime('%Y-%m-%dT%H:%M:%SZ', f.first_seen, 'unixepoch') AS first_seen,
       strftime('%Y-%m-%dT%H:%M:%SZ', max(f.last_seen, coalesce(f.reproduced, 0)), 'unixepoch')
         AS last_seen,
       (SELECT version FROM stored_run WHERE id = f.first_run) AS first_version,
       (SELECT version FROM stored_run WHERE id = f.last_run) AS version,
       s.n, s.model, s.tree, s.expected, s.observed, s.target, s.queries, s.recipe
FROM ranked f JOIN stored_sighting s ON s.rowid = f.row
WHERE f.place = 1;
