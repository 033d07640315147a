"""One bug does not hide another, and nothing is called fixed without evidence."""

import shutil

from bugs import SOLVER, SUITE, BugCase, compiled
from support import HERE, RIVER, SOLVE, SOURCE, blocks, plain_only, sanitized_only


class TwoBugs(BugCase):
    def test_mending_one_of_two_bugs_under_a_check_is_no_fix(self):
        self.plant("two", "six")
        self.cli(*SUITE, status=1)
        self.assertLessEqual(self.one("failures")["n"], 2)
        self.plant("six")
        self.assertEqual(self.one("retest", status=1)["status"], "open")
        failure = self.one("failures")
        self.assertEqual((failure["status"], failure["n"] >= 3), ("open", True))
        self.assert_reproduces(failure)
        self.plant()
        self.assertEqual(self.one("retest")["status"], "fixed")

    def test_a_later_run_replaces_a_witness_that_no_longer_fails(self):
        self.plant("two")
        self.cli("check", self.path(2), *SOLVER, status=1)
        self.plant("six")
        self.cli("check", self.path(7), *SOLVER, status=1)
        self.assertEqual(self.one("failures")["n"], 6)

    @sanitized_only
    def test_shrinking_keeps_the_crash_and_records_the_other(self):
        shutil.copy(compiled("-fsanitize=address"), self.folder / "solver")
        self.plant("abort", "overflow")
        self.cli("check", self.path(15), *SOLVER, status=1)
        found = {failure["signature"]: failure for failure in self.lines("failures")}
        overflow = found["heap-buffer-overflow WRITE in overflow < misbehave < main"]
        self.assertEqual((overflow["n"], found["SIGABRT"]["n"], len(found)), (14, 1, 2))
        self.assertRegex(self.cli("show", overflow["id"]).stdout,
                         r"(?s)ERROR: AddressSanitizer: heap-buffer-overflow.*many_bugs\.c:\d+")
        self.plant("overflow")
        self.assertEqual([result["status"] for result in self.lines("retest", status=1)],
                         ["fixed", "open"])

    def test_a_tree_that_now_crashes_otherwise_is_not_fixed(self):
        self.plant("segv")
        self.cli("check", self.path(8), *SOLVER, "--min-n", 8, status=1)
        self.plant("six")
        self.assertIn("now fails 'cost'", self.cli("retest", status=1).stdout)
        self.assertEqual([(f["check"], f["status"]) for f in self.lines("failures")],
                         [("cost", "open"), ("crash", "open")])

    @sanitized_only
    def test_exceptions_are_told_apart_by_type_and_place_and_not_by_data(self):
        self.write("s.py", "import sys\nn = len(sys.stdin.readlines())\nif n > 6:\n    [0][n]\n"
                           "if n > 4:\n    {}[n]\n[][n]\n")
        self.cli("check", *map(self.path, range(1, 9)), "--solver", f"{self.python} s.py", status=1)
        self.assertEqual([(f["signature"], f["n"]) for f in self.lines("failures")],
                         [("IndexError in <module>: [0][n]", 6),
                          ("IndexError in <module>: [][n]", 1),
                          ("KeyError in <module>: {}[n]", 4)])

    @plain_only
    def test_the_originals_are_bounded_and_varied(self):
        for seed in range(3):
            self.cli("suite", "quick", "--algo", "centroid", "--claim", "exact", "--max-n", 100,
                     "--rounds", 60, "--seed", seed, status=1)
        ((count, sizes, largest),) = self.query(
            "SELECT count(*), count(DISTINCT n), max(n) FROM witnesses WHERE original AND id ="
            " (SELECT id FROM failures WHERE \"check\" = 'bound')")
        self.assertGreater(self.one("failures", "--check", "bound")["count"], 1500)
        self.assertTrue(100 < count <= 304 and sizes > 20 and largest > 64, (count, sizes))

    def test_a_version_1_history_keeps_its_ids_and_yields_its_originals(self):
        shutil.copy(HERE / "fixtures" / "two-bugs-v1.db", self.folder / "arbisect.db")
        before = [self.query(f"SELECT * FROM {view} ORDER BY 1, 2, 3, 4") for view in VIEWS]
        self.plant("six")
        self.cli("merge", "arbisect.db", "--db", "merged")
        self.cli("prune", "--older-than", 999999)
        for db in ("arbisect.db", "merged"):
            for view, old in zip(VIEWS, before):
                new = self.query(f"SELECT * FROM {view} ORDER BY 1, 2, 3, 4", db)
                self.assertEqual([row[:len(old[0])] for row in new], old, view)
        self.assertEqual([run["verdict"] for run in self.lines("runs")],
                         ["fail", "pass", "fail"])
        results = self.lines("retest", *(row[0] for row in before[0]), "--dir", ".", status=1)
        self.assertEqual({r["check"]: r["status"] for r in results},
                         {"cost": "open", "crash": "fixed"})


VIEWS = ("failures", "runs", "outcomes", "totals", "records", "sightings", "trees")


class Folders(BugCase):
    def setUp(self):
        super().setUp()
        self.env["ARBISECT_DB"] = str(self.folder / "arbisect.db")
        (self.folder / "old").mkdir()
        shutil.copy(self.folder / "solver", self.folder / "old")
        self.write("old/bugs", "six")
        self.call(["sh", "-c", 'cd old && "$0" check "$1" --solver ./solver', self.program, RIVER],
                  status=1)

    def test_a_folder_that_is_gone_runs_no_other_program(self):
        (self.folder / "old").rename(self.folder / "new")
        self.assertIn("is gone; --dir", self.cli("retest", status=3).stdout)
        command = self.one("show", self.one("failures")["id"])["command"]
        self.assertNotIn("pass", self.call(["sh", "-c", command], status=None).stdout)
        self.cli("retest", "--dir", "new", status=1)
        self.write("new/bugs", "")
        self.cli("retest", "--dir", "new")
        self.assertEqual(self.one("failures")["status"], "fixed")

    def test_a_stand_in_changes_no_status(self):
        self.assertEqual(self.one("retest", *SOLVER)["status"], "fixed")
        self.assertEqual(self.one("failures")["status"], "open")
        self.assertEqual(self.lines("compare", 1, 2)[0]["change"], "not run")


class Revisions(BugCase):
    @sanitized_only
    def test_the_history_names_what_broke_and_what_mended_and_bisect_finds_the_commit(self):
        self.git("init")
        revisions = [self.commit(*bugs) for bugs in [[], [], ["six"], ["six"], ["six"]]]
        self.cli("check", RIVER, *SOLVER, status=1)
        failure = self.one("failures")
        self.assertEqual((failure["broken_in"], failure["fixed_in"]), (revisions[-1], None))
        self.write("Makefile", "all:")
        self.env.update(good=revisions[0], id=failure["id"],
                        PATH=f"{self.program.parent}:{self.env['PATH']}")
        shown = self.call(["sh", "-ec", *blocks(SOURCE / "docs" / "failures.md", "bash")]).stdout
        self.assertRegex(shown, f"{revisions[2]}\\w* is the first bad commit")
        self.git("bisect", "reset")
        self.assertEqual(self.one("failures")["status"], "open")
        mended = self.commit()
        self.cli("retest")
        self.commit()
        self.cli("retest")
        self.assertEqual(self.one("failures")["fixed_in"], mended)
        self.plant("six")
        self.cli("check", RIVER, *SOLVER, status=1)
        self.assertRegex(self.one("failures")["broken_in"], "-dirty$")
        self.cli("check", RIVER, *SOLVER, "--label", "v2 'x'", status=1)
        self.assertEqual(self.one("runs", "--limit", 1)["label"], "v2 'x'")


class Ignoring(BugCase):
    def test_an_ignored_failure_is_recorded_and_listed_but_fails_no_run(self):
        self.plant("two")
        self.cli(*SUITE, status=1)
        first = self.one("failures")
        self.cli("ignore", first["id"][:6], "--why", "<known>")
        whole = self.one(*SUITE, "--fail-fast")
        self.assertTrue(whole["failed"] and whole["cases"] == self.lines("runs")[-1]["cases"])
        self.cli("check", self.path(2), *SOLVER)
        self.cli("retest")
        self.cli("compare", 4, 2)
        self.assertIn("1 ignored failure", self.assert_reported(0))
        failure = self.one("failures", "--status", "ignored")
        self.assertEqual((failure["status"], failure["why"]), ("open", "<known>"))
        self.assertGreater(failure["count"], first["count"])
        self.plant("two", "abort")
        self.cli(*SUITE, status=1)
        self.cli("ignore", first["id"], "--undo")
        self.cli("check", self.path(2), *SOLVER, "--min-n", 2, status=1)


class Comparing(BugCase):
    def change(self, later):
        changes = self.lines("compare", 1, later, status=None)
        (change,) = [c["change"] for c in changes if c["detail"] == "bound"]
        return change

    def test_fixed_needs_evidence(self):
        self.write("s", "exec ./solver")
        exact = ["--solver", "sh s", "--claim", "exact"]
        self.cli("check", RIVER, *exact, status=1)
        self.cli("check", self.path(1), *exact)
        self.assertEqual(self.change(2), "not run")
        self.cli("check", RIVER, "--solver", "sh s")
        self.assertEqual(self.change(3), "not run")
        self.cli("retest", "--check", "bound", status=1)
        self.assertEqual(self.change(4), "still failing")
        self.write("s", "exit 1")
        self.cli("check", RIVER, *exact, status=1)
        self.assertEqual(self.change(5), "not run")
        self.write("s", f"{SOLVE} - --json")
        self.cli("check", RIVER, *exact)
        self.cli("retest")
        self.assertEqual((self.change(6), self.change(7)), ("fixed", "fixed"))
