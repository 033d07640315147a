"""Seeded random lives of a history. ARBISECT_TEST_CASES sets how many."""

import os
import random
import shutil
import sqlite3
from contextlib import closing

from bugs import SOLVER, STRIKES, WORDS, BugCase
from support import wait_until

LIVES = int(os.environ.get("ARBISECT_TEST_CASES", 3))
RUN_NUMBERS = {"runs": "id", "outcomes": "run", "totals": "run", "records": "run",
               "sightings": "run", "timeline": "run", "failures": None, "witnesses": None,
               "trees": None, "families": "run", "changes": None}
NIGHTLY = ["suite", "nightly", *SOLVER, "--max-n", 8, "--rounds", 3, "--jobs", 1, "--part", "small",
           "--seed", 1, "--label", "same"]


class Histories(BugCase):
    def copy(self, source, target):
        for ending in ("", "-wal", "-shm"):
            (self.folder / f"{target}{ending}").unlink(missing_ok=True)
            if (self.folder / f"{source}{ending}").exists():
                shutil.copy(self.folder / f"{source}{ending}", self.folder / f"{target}{ending}")
        return target

    def contents(self, db):
        """Every view, with each run's number replaced by its uid."""
        with closing(sqlite3.connect(self.folder / db)) as connection:
            connection.row_factory = sqlite3.Row
            uids = dict(connection.execute("SELECT id, uid FROM runs").fetchall())
            return {view: sorted(repr({**row, column: uids[row[column]]} if column else dict(row))
                                 for row in connection.execute(f"SELECT * FROM {view}"))
                    for view, column in RUN_NUMBERS.items()}

    def union(self, name, first, *others):
        self.cli("merge", *others, "--db", self.copy(first, name))
        return name


class Merging(Histories):
    def setUp(self):
        super().setUp()
        (self.folder / "solver").rename(self.folder / "real")
        self.write("solver", "#!/bin/sh\n[ ! -e calls ] || { echo >>calls;"
                             " [ $(wc -l <calls) -le $(cat cases) ] || sleep 600; }\nexec ./real")
        (self.folder / "solver").chmod(0o755)

    def interrupted_nightly(self, db, cases):
        """The solver holds the run up after so many cases, and it is then stopped."""
        self.write("calls", "")
        self.write("cases", str(cases))
        process = self.start(*map(str, NIGHTLY), "--db", db)
        wait_until(lambda: len((self.folder / "calls").read_text()) > cases, "it is held up")
        process.terminate()
        process.wait()
        (self.folder / "calls").unlink()

    def test_a_pruned_copy_takes_nothing_from_a_full_one(self):
        self.cli(*NIGHTLY, "--db", "full")
        self.cli("prune", "--older-than", 0, "--db", self.copy("full", "pruned"))
        for db in (self.union("a", "pruned", "full"), self.union("b", "full", "pruned")):
            self.assertEqual(self.contents(db)["outcomes"], self.contents("full")["outcomes"])
            self.assertEqual(self.query("SELECT cases, pruned FROM runs", db),
                             self.query("SELECT cases, 0 FROM runs", "full"))

    def test_a_run_resumed_in_two_copies_keeps_the_failures_of_both(self):
        self.interrupted_nightly("a", 20)
        self.copy("a", "b")
        self.copy("a", "c")
        for db, bugs in [("a", ["six"]), ("b", ["segv"]), ("c", [])]:
            self.plant(*bugs)
            self.assertIn("resuming", self.cli(*NIGHTLY, "--db", db, status=len(bugs)).stdout)
        db = self.union("all", "c", "a", "b")
        self.assertEqual([f["check"] for f in self.lines("failures", "--db", db)],
                         ["cost", "crash"])
        self.assertEqual(self.query("SELECT cases, failed, verdict FROM runs", db), self.query(
            "SELECT count(*), sum(verdict = 'fail'), 'fail' FROM outcomes", db))

    def test_a_fix_does_not_cover_the_trees_of_another_copy(self):
        self.plant("two", "six")
        self.cli("check", self.path(2), *SOLVER, "--db", "a", status=1)
        self.cli("check", self.path(7), *SOLVER, "--db", "b", status=1)
        self.plant("six")
        self.cli("retest", "--db", "a")
        self.assertEqual(self.one("failures", "--db", self.union("ab", "a", "b"))["status"], "open")

    def test_no_column_is_settled_by_the_order_of_merging(self):
        self.plant("six")
        self.cli("check", self.path(7), *SOLVER, "--db", "a", status=1)
        self.cli("retest", "--db", "a", status=1)
        tables = {"outcome": "cpu_microseconds peak_kb lower_bound optimum bound stopped",
                  "worst": "ratio peak_kb", "tree": "features", "retest": "status label",
                  "sighting": "label fingerprint expected target queries better on_changed_tree",
                  "observation": "label", "run": "coverage"}
        for table, columns in tables.items():
            for column in columns.split():
                with self.subTest(table=table, column=column):
                    self.query(f"UPDATE stored_{table} SET {column} = 7", self.copy("a", "b"))
                    self.query("UPDATE stored_run SET pruned = 1", "b")  # so that the copies differ
                    self.assertEqual(*(self.query(f"SELECT {column} FROM stored_{table}", db) for db
                                       in (self.union("ab", "a", "b"), self.union("ba", "b", "a"))))

    def diverge(self, draw, db):
        for _ in range(draw.randint(1, 3)):
            self.plant(*draw.sample(sorted(STRIKES), draw.randint(0, 2)))
            step = draw.choice(["interrupt", "resume", "resume", "prune", "retest", "ignore"])
            if step == "interrupt":
                self.interrupted_nightly(db, draw.randint(1, 10))
            elif step == "ignore":
                for failure in self.lines("failures", "--db", db)[:1]:
                    self.cli("ignore", failure["id"], "--db", db, *draw.choice([[], ["--undo"]]))
            else:
                self.cli(*{"resume": NIGHTLY, "prune": ["prune", "--older-than", 0],
                           "retest": ["retest"]}[step], "--db", db, status=None)

    def test_merging_is_commutative_associative_and_idempotent(self):
        for seed in range(LIVES):
            with self.subTest(seed=seed):
                draw = random.Random(seed)
                self.plant(*draw.sample(sorted(STRIKES), seed % 2))
                self.interrupted_nightly(f"start{seed}", draw.randint(2, 15))
                for db in "abc":
                    self.diverge(draw, self.copy(f"start{seed}", db))
                ab = self.contents(self.union("ab", "a", "b"))
                self.assertEqual(self.contents(self.union("ba", "b", "a")), ab)
                self.assertEqual(self.contents(self.union("again", "ab", "a", "b", "ba")), ab)
                self.assertEqual(self.contents(self.union("aa", "a", "a")), self.contents("a"))
                whole = self.contents(self.union("left", "ab", "c"))
                self.assertEqual(self.contents(self.union("right", "a",
                                                          self.union("cb", "c", "b"))),
                                 whole)
                for sql in ("SELECT id FROM failures", "SELECT uid FROM runs",
                            "SELECT id, tree FROM witnesses WHERE NOT original",
                            "SELECT uid, number FROM outcomes JOIN runs ON id = run"):
                    self.assertEqual(set(self.query(sql, "left")),
                                     {row for db in "abc" for row in self.query(sql, db)})


class Lives(Histories):
    def strikes(self, bugs, n, model):
        seen = {"vertex": n, "edge": 2 * n - 1, "treedepth": 2 * n}[model]
        return any(STRIKES[bug](seen) for bug in bugs)

    def assert_fixed_means_passing(self, db):
        for failure, label, n, model in self.query(
                "SELECT id, (SELECT label FROM timeline t WHERE t.id = f.id AND stand_in IS NULL"
                " ORDER BY time DESC LIMIT 1), w.n, w.model FROM failures f JOIN witnesses w"
                " USING (id) WHERE status = 'fixed'", db):
            self.assertFalse(self.strikes(label.split()[1:], n, model), (failure, label, n))

    def run_and_compare_verdicts(self, command, db, bugs):
        before = len(self.lines("runs", "--db", db))
        junit = [] if command[0] == "retest" else ["--junit", "own"]
        done = self.cli(*command, *junit, "--db", db, "--label", " ".join(["bugs", *sorted(bugs)]),
                        status=None)
        runs = self.lines("runs", "--db", db)
        if len(runs) == before:
            self.assertEqual((command[0], done.returncode), ("retest", 0))
            return
        self.assertEqual(runs[0]["verdict"].upper(), WORDS[done.returncode], done.stdout)
        self.assertIn(f"\n{WORDS[done.returncode]}: run {runs[0]['id']}", done.stdout)
        self.assert_reported(done.returncode, "--db", db, "--run", runs[0]["id"])
        if junit:
            self.assert_junit("own", done.returncode)
        if not bugs:
            self.assertEqual(done.returncode, 0, done.stdout)

    def step(self, draw, bugs):
        db, other = draw.sample(["a", "b"], 2)
        step = draw.choice(["check", "check", "suite", "mend", "mend", "break", "retest", "retest",
                            "retest", "ignore", "prune", "copy", "merge", "merge"])
        commands = {
            "check": ["check", *(self.path(draw.randint(1, 9)) for _ in range(2)), *SOLVER],
            "suite": ["suite", draw.choice(["quick", "nightly"]), *SOLVER, "--max-n", 9, "--rounds",
                      1, "--seed", draw.randrange(99)],
            "retest": ["retest"]}
        if step in commands:
            self.run_and_compare_verdicts(commands[step], db, bugs)
        elif step == "mend":
            bugs -= set(draw.sample(sorted(bugs), min(len(bugs), 1)))
        elif step == "break":
            bugs.add(draw.choice(sorted(STRIKES)))
        elif step == "ignore":
            for failure in self.lines("failures", "--db", db)[:1]:
                self.cli("ignore", failure["id"], "--db", db, *draw.choice([[], [], ["--undo"]]))
        elif step == "copy":
            self.copy(other, db)
        else:
            self.cli(*(["merge", other] if step == "merge" else ["prune", "--keep", 1]), "--db", db)
        self.plant(*bugs)
        return db

    def test_nothing_is_fixed_while_a_stored_tree_fails_and_all_verdicts_agree(self):
        fixed = 0
        for seed in range(LIVES):
            with self.subTest(seed=seed):
                draw = random.Random(seed)
                bugs = {"two", "six", draw.choice(sorted(STRIKES))}
                self.plant(*bugs)
                self.cli("merge", self.write("empty", ""), "--db", self.copy("none", "a"))
                self.copy("a", "b")
                for _ in range(40):
                    db = self.step(draw, bugs)
                    self.assert_fixed_means_passing(db)
                    status = self.cli("report", "--gate", "--db", db, status=None).returncode
                    self.assert_reported(status, "--db", db)
                    standing = self.query("SELECT 1 FROM failures WHERE status <> 'fixed'"
                                          " AND NOT ignored", db)
                    self.assertTrue(status == 1 or not standing)
                    fixed += len(self.query("SELECT 1 FROM failures WHERE status = 'fixed'", db))
        self.assertGreater(fixed, 0)
