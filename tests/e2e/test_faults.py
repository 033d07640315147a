"""The quick suite must catch each planted fault, apart from those that planted.py lists as missed.

ARBISECT_TRY_MISSED=1 also confirms that those are still missed, at a whole suite each.
"""

import os
import sqlite3

from planted import FAULTS, MISSED, NAMED, NARROWED
from support import BUILD, SOURCE, Case, plant, wait_until


class PlantedFaults(Case):
    def fails(self, db, check):
        try:
            return self.query(f"SELECT 1 FROM failures WHERE \"check\" LIKE '{check}'", db)
        except sqlite3.OperationalError:
            return False

    def is_caught(self, db, fault, check, narrowing):
        """Shrinking the witnesses would take most of the time, so it is not waited for."""
        self.program = plant(BUILD, "arbisect", *fault, self.folder / "faulty")
        suite = self.start("suite", "quick", "--db", db, *narrowing,
                           *(["--fail-fast"] if check == "%" else []))
        wait_until(lambda: suite.poll() is not None or self.fails(db, check), "a verdict")
        suite.kill()
        suite.wait()
        self.program.unlink()
        return bool(self.fails(db, check))

    def test_the_quick_suite_catches_them(self):
        for number, (name, *fault) in enumerate(FAULTS):
            with self.subTest(name):
                if name not in MISSED or os.environ.get("ARBISECT_TRY_MISSED"):
                    caught = self.is_caught(f"{number}.db", fault, NAMED.get(name, "%"),
                                            NARROWED.get(name, []))
                    self.assertEqual(caught, name not in MISSED)

    def test_the_unit_tests_catch_the_rest(self):
        for name, *fault in FAULTS:
            if name in MISSED:
                with self.subTest(name):
                    tests = plant(BUILD / "tests", "unit-tests", *fault, self.folder / "tests")
                    self.assertIn("FAILED", self.call([tests, MISSED[name]], status=1).stdout)

    def test_the_manual_states_the_share(self):
        self.assertIn(f"catches {len(FAULTS) - len(MISSED)} of {len(FAULTS)}",
                      (SOURCE / "docs" / "testing.md").read_text())

    def test_a_crash_or_hang_of_a_built_in_is_recorded_and_the_suite_goes_on(self):
        line = "ab_split_order(&reduced, rule, solution->order, NULL)"
        faults = {"crash": "__builtin_trap()", "hang": "({ int pause(void); for (;;) pause(); })"}
        for check, fault in faults.items():
            self.program = plant(BUILD, "arbisect", "solver/splitting.c", line,
                                 f"(reduced.n == 2 ? {fault} : (void)0, {line})",
                                 self.folder / check)
            rounds = 40 if check == "crash" else 2
            summary = self.one("suite", "quick", "--algo", "centroid", "--part", "small",
                               "--max-n", 9, "--rounds", rounds, "--case-timeout", "0.1",
                               "--db", f"{check}.db", status=1)
            self.assertTrue(0 < summary["failed"] < summary["cases"])
            self.assertEqual(self.one("failures", "--db", f"{check}.db")["check"], check)
