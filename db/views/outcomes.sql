-- What each subject did on each tree, and its sums.

DROP VIEW IF EXISTS trees;
CREATE VIEW trees AS
SELECT printf('%016x', hash) AS hash, printf('%016x', unrooted_hash) AS unrooted_hash, n, model, tree
FROM stored_tree;

DROP VIEW IF EXISTS outcomes;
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
       o.cpu_microseconds / 1e6 AS cpu_seconds, o.peak_kb / 1024.0 AS peak_mb,
       iif(part.detail = '', 'unrecorded', substr(part.detail, 1, instr(part.detail, ' ') - 1)) AS shape,
       iif(part.detail = '', 'unrecorded', substr(part.detail, instr(part.detail, ' ') + 1)) AS weighting
FROM stored_outcome o
JOIN stored_tree t ON t.hash = o.tree
JOIN stored_label subject ON subject.id = o.subject
JOIN stored_label part ON part.id = o.part
JOIN stored_label checks ON checks.id = o.checks;

DROP VIEW IF EXISTS totals;
CREATE VIEW totals AS
SELECT t.run, subject.text AS subject, subject.detail AS options, t.size, t.cases, t.failed,
       t.inconclusive, t.errors, t.seconds, t.rated, t.ratio_sum / nullif(t.rated, 0) AS mean_ratio,
       nullif(t.worst_ratio, 0) AS worst_ratio, t.worst_bound AS bound,
       nullif(t.cpu_seconds, 0) AS cpu_seconds, nullif(t.peak_kb, 0) / 1024.0 AS peak_mb
FROM stored_total t JOIN stored_label subject ON subject.id = t.subject;

DROP VIEW IF EXISTS records;
CREATE VIEW records AS
SELECT r.subject, r.options, r.ratio, r.bound, t.n, t.model, r.run, t.tree
FROM (SELECT t.*, row_number() OVER (PARTITION BY subject, options
                                     ORDER BY ratio DESC, size, worst_tree, started) AS place
      FROM (SELECT l.text AS subject, l.detail AS options, worst_ratio AS ratio, worst_bound AS bound, run,
                   worst_tree, size
            FROM stored_total JOIN stored_label l ON l.id = subject WHERE rated
            UNION ALL
            SELECT subject, options, ratio,
                   (SELECT s.ratio / s.value FROM stored_worst s WHERE s.measure = 'tightness'
                      AND (s.run, s.subject, s.tree) = (w.run, w.subject, w.tree)), run, tree, n
            FROM stored_worst w WHERE measure = 'ratio' AND family = 'shrunk shrunk') t
      JOIN stored_run run ON run.id = t.run) r
JOIN stored_tree t ON t.hash = r.worst_tree
WHERE r.place = 1;

DROP VIEW IF EXISTS families;
CREATE VIEW families AS
SELECT run, subject, substr(family, 1, instr(family, ' ') - 1) AS shape,
       substr(family, instr(family, ' ') + 1) AS weighting, cases, failed,
       ratio_sum / nullif(rated, 0) AS mean_ratio, nullif(worst_ratio, 0) AS worst_ratio,
       nullif(cpu_seconds, 0) AS cpu_seconds, rated, rated / nullif(inverse_sum, 0) AS typical_ratio
FROM stored_family WHERE pruned = 0;
