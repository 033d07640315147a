-- Version 3: which program ran, and how reliably it failed.

ALTER TABLE stored_run ADD COLUMN fingerprint INTEGER; -- of all its subjects, when it began
ALTER TABLE stored_run ADD COLUMN remark TEXT;         -- part of the reason, but not of the verdict

ALTER TABLE stored_sighting ADD COLUMN fingerprint INTEGER; -- NULL before this version
-- One of its trees failed, and then passed when the same program ran it again.
ALTER TABLE stored_sighting ADD COLUMN wavered INTEGER NOT NULL DEFAULT 0;
-- Whether shrinking came to its end. NULL if that is not known, or it has no tree to shrink.
ALTER TABLE stored_sighting ADD COLUMN shrunk INTEGER;
-- The wrong answer was for the tree that the check made out of the witness.
ALTER TABLE stored_sighting ADD COLUMN on_changed_tree INTEGER NOT NULL DEFAULT 0;
UPDATE stored_sighting SET on_changed_tree = 1, output = NULL, strategy = NULL, better = NULL
WHERE check_name IN ('rename', 'reroot', 'scale', 'raise', 'add_leaf')
  AND (observed LIKE 'no valid%' OR (check_name IN ('rename', 'reroot', 'scale')
       AND CAST(substr(observed, 6) AS NUMERIC) > CAST(substr(expected, 6) AS NUMERIC)));

-- A program ran one of a failure's trees some times. A row never changes, and statuses follow from
-- these rows. From this version on, stored_retest only logs what each retest concluded, and its
-- `keys` is NULL.
CREATE TABLE stored_observation (
  failure TEXT NOT NULL,
  key INTEGER NOT NULL,
  time REAL NOT NULL,
  run INTEGER NOT NULL,
  fingerprint INTEGER NOT NULL,
  label TEXT,
  stand_in TEXT,
  passed INTEGER NOT NULL,
  failed INTEGER NOT NULL, -- in this way
  masked_by TEXT,          -- the ids of other failures that it showed, as a JSON array
  PRIMARY KEY (failure, key, time, run)
) WITHOUT ROWID;
CREATE INDEX stored_observation_by_run ON stored_observation (run);
CREATE INDEX stored_observation_by_time ON stored_observation (time);
CREATE INDEX stored_observation_failing ON stored_observation (failure, time) WHERE failed > 0;
CREATE INDEX stored_observation_repeated ON stored_observation (failure, time) WHERE passed > 1;

-- Signatures became finer with this version. A crash that now gets `signature` keeps the id of an
-- older failure.
CREATE TABLE stored_alias (
  failure TEXT NOT NULL,
  signature TEXT NOT NULL,
  kind TEXT NOT NULL, -- 'old' as it was stored, 'exact', or 'loose' for any that refines it
  PRIMARY KEY (failure, signature, kind)
) WITHOUT ROWID;
INSERT INTO stored_alias
SELECT DISTINCT failure, signature, 'old' FROM stored_sighting WHERE signature <> '';
