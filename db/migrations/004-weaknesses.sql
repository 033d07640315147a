-- Version 4: where a subject is weak. From here on, the `detail` of an outcome's part is its tree's
-- family, and the `detail` of its checks lists the ids of its failures.

-- Those of the vertex instance, as in db/features.h. NULL for a tree from before this version.
ALTER TABLE stored_tree ADD COLUMN features TEXT;

CREATE INDEX stored_outcome_failing ON stored_outcome (run) WHERE verdict = 4;

-- A family is a shape, a blank and a weighting. A row with `pruned` is what the other held when the
-- run was pruned, which a merge can no longer work out from the outcomes.
CREATE TABLE stored_family (
  run INTEGER NOT NULL,
  pruned INTEGER NOT NULL,
  subject TEXT NOT NULL,
  family TEXT NOT NULL,
  cases INTEGER NOT NULL,
  failed INTEGER NOT NULL,
  rated INTEGER NOT NULL,
  ratio_sum REAL NOT NULL,
  worst_ratio REAL NOT NULL,
  cpu_seconds REAL NOT NULL,
  inverse_sum REAL NOT NULL, -- of the ratios; 0 before this version
  PRIMARY KEY (run, pruned, subject, family)
) WITHOUT ROWID;

INSERT INTO stored_family
SELECT run, pruned, l.text, 'unrecorded unrecorded', sum(cases), sum(failed), sum(rated),
       total(ratio_sum), max(worst_ratio), total(cpu_seconds), 0
FROM (SELECT 0 AS pruned, * FROM stored_total UNION ALL SELECT 1, * FROM stored_pruned_total) t
JOIN stored_label l ON l.id = t.subject GROUP BY 1, 2, 3;

-- Each run's worst trees for each subject, by 'ratio', 'time' and 'memory'.
CREATE TABLE stored_worst (
  run INTEGER NOT NULL,
  subject TEXT NOT NULL,
  measure TEXT NOT NULL,
  tree INTEGER NOT NULL,
  value REAL NOT NULL,
  n INTEGER NOT NULL,
  options TEXT NOT NULL,
  family TEXT NOT NULL,
  ratio REAL,
  cpu_microseconds INTEGER,
  peak_kb INTEGER,
  text TEXT, -- where stored_tree may have its siblings in another order, which a solver can tell
  UNIQUE (run, subject, measure, tree)
);

-- The limits keep this quick on a large history. Pruned runs still have their records.
WITH known AS NOT MATERIALIZED (
  SELECT run, subject, tree, cpu_microseconds, peak_kb,
         iif(coalesce(stopped, verdict = 2), NULL, iif(cost = optimum, 1.0, 1.0 * cost / optimum)) AS ratio
  FROM stored_outcome
), candidate AS (
  SELECT * FROM (SELECT 'ratio' AS measure, ratio AS value, * FROM known ORDER BY 2 DESC LIMIT 50000)
  UNION ALL
  SELECT * FROM (SELECT 'time', cpu_microseconds, * FROM known ORDER BY 2 DESC LIMIT 5000)
  UNION ALL
  SELECT * FROM (SELECT 'memory', peak_kb, * FROM known ORDER BY 2 DESC LIMIT 5000)
  UNION ALL
  SELECT 'ratio', worst_ratio, run, subject, worst_tree, NULL, NULL, worst_ratio FROM stored_total
)
INSERT INTO stored_worst
SELECT run, name, measure, tree, value, n, options, 'unrecorded unrecorded', ratio, cpu_microseconds,
       peak_kb, NULL
FROM (SELECT *, row_number() OVER (PARTITION BY name, measure ORDER BY value DESC, n, tree) AS place
      FROM (SELECT c.*, l.text AS name, l.detail AS options, t.n,
                   row_number() OVER (PARTITION BY l.text, measure, c.tree
                                      ORDER BY value DESC, cpu_microseconds DESC) AS copy
            FROM candidate c JOIN stored_label l ON l.id = c.subject
            JOIN stored_tree t ON t.hash = c.tree WHERE value > 0)
      WHERE copy = 1)
WHERE place <= iif(measure = 'ratio', 100, 20);
