"""Seeded random months of sharded nights, compared with a model that knows which bugs are there.

ARBISECT_TEST_CASES sets how many, and ODDS=50 makes the random bugs rarer. Those draw from the
system, so no two runs of a month are alike, and the promises must hold in all.
"""

import os
import random
from collections import Counter

from bugs import STRIKES, BugCase

MONTHS = int(os.environ.get("ARBISECT_TEST_CASES", 1))
NIGHTS = 10
# Each bug's failure, as its check and the start of its signature.
FAILURE = {"abort": "crash SIGA", "assert": "crash asse", "segv": "crash SIGS", "bus": "crash SIGB",
           "two": "cost ", "six": "cost ", "luck": "cost "}
KEY = "\"check\" || ' ' || substr(signature, 1, 4)"
FILES = ["1", "2", "all"]


class Month(BugCase):
    def begin(self, seed):
        self.draw = random.Random(seed)
        self.git("init")
        for db in FILES:
            (self.folder / db).unlink(missing_ok=True)
        self.bugs, self.ignored = {"six", self.draw.choice(["luck", "bus"])}, set()
        self.revisions = [self.commit(*self.bugs)]
        self.known = {db: set() for db in FILES}  # bugs that it has met, and that are still there
        self.first_seen = {db: {} for db in FILES}  # the revision, for each unfixed failure
        self.fixed = {db: set() for db in FILES}

    def edit(self):
        bugs = set(self.bugs)
        if bugs and self.draw.random() < 0.6:
            bugs.remove(self.draw.choice(sorted(bugs)))
        if self.draw.random() < 0.4:
            bugs.add(self.draw.choice(sorted(FAILURE)))
        return bugs

    def become(self, bugs):
        self.bugs = bugs
        self.revisions.append(self.git("describe", "--always"))
        for db in FILES:
            self.known[db] &= bugs
            self.fixed[db] -= {FAILURE[bug] for bug in bugs}

    def run_shard(self, shard, night, next_bugs):
        """Returns whether the solver was edited meanwhile."""
        self.write("log", "")
        if next_bugs is not None:
            self.commit_after(self.draw.randint(1, 60), *next_bugs)
        self.cli("suite", "nightly", *self.solver_that_commits(), "--max-n", 7, "--rounds", 3,
                 "--jobs", 1, "--part", "small", "--seed", night, "--shard", f"{shard}/2", "--db",
                 shard, status=None)
        struck = Counter((self.folder / "log").read_text().split())
        # A random bug may strike where nothing is judged, as in a second run of another failure.
        met = {bug for bug in struck if struck[bug] >= 5}
        self.known[shard] |= met
        self.known["all"] |= met
        edited = next_bugs is not None and not (self.folder / "next").exists()
        (self.folder / "next").unlink(missing_ok=True)
        if edited:
            self.become(next_bugs)
        return edited

    def can_be_observed(self, db, failure):
        masks = []
        for n, model in self.query(f"SELECT n, model FROM witnesses WHERE id = '{failure}'", db):
            seen = {"vertex": n, "edge": 2 * n - 1, "treedepth": 2 * n}[model]
            masks.append(next((FAILURE[bug] for bug in STRIKES
                               if bug in self.bugs and STRIKES[bug](seen)), None))
        return None in masks and all(mask in self.ignored for mask in masks if mask)

    def compare(self, db, retested):
        live = {FAILURE[bug] for bug in self.bugs}
        for failure, key, status, broken_in in self.query(
                f"SELECT id, {KEY}, status, broken_in FROM failures", db):
            story = (db, key, status, self.bugs, self.ignored, self.query(
                f"SELECT * FROM timeline WHERE id = '{failure}' ORDER BY time DESC LIMIT 9", db))
            if key in {FAILURE[bug] for bug in self.known[db]}:
                self.assertNotEqual(status, "fixed", story)
            shards = ["1", "2"] if db == "all" else [db]
            observable = all(self.can_be_observed(shard, failure) for shard in shards
                             if self.query(f"SELECT 1 FROM failures WHERE id = '{failure}'", shard))
            if key in self.fixed[db] or (key not in live and retested and observable):
                self.assertEqual(status, "fixed", story)
            if status == "fixed":
                self.first_seen[db].pop(key, None)
                self.fixed[db] |= {key} - live
            else:
                first = self.first_seen[db].setdefault(key, len(self.revisions) - 1)
                self.assertLessEqual(self.revisions.index(broken_in), first, story)
            self.statuses[status] += 1

    def ignore_something(self):
        for failure, key in self.query(f"SELECT id, {KEY} FROM failures WHERE status <> 'fixed'"
                                       " AND \"check\" = 'crash' ORDER BY 2 LIMIT 1", "all"):
            self.cli("ignore", failure, "--db", "all")
            for shard in "12":
                self.cli("merge", "all", "--db", shard)
                self.known[shard] |= self.known["all"]
                self.first_seen[shard] = dict(self.first_seen["all"])
                self.fixed[shard] &= self.fixed["all"]
            self.ignored.add(key)

    def night(self, night):
        during = self.draw.choice([None, None, None, None, "1", "2"])
        if night and not during:
            bugs = self.edit()
            self.commit(*bugs)
            self.become(bugs)
        edited = [self.run_shard(shard, night, self.edit() if shard == during else None)
                  for shard in "12"]
        self.cli("merge", *self.draw.sample(["1", "2"], 2), "--db", "all")
        for db in FILES:
            self.compare(db, not any(edited))
        if len(self.ignored) < 2 and self.draw.random() < 0.25:
            self.ignore_something()

    def test_the_history_agrees_with_the_truth(self):
        self.statuses = Counter()
        for seed in range(MONTHS):
            with self.subTest(seed=seed):
                self.begin(seed)
                for night in range(NIGHTS):
                    self.night(night)
        self.assertEqual(set(self.statuses), {"open", "flaky", "fixed"})
