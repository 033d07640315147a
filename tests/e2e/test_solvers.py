"""External solvers and the published rules, through check, suite and retest."""

from support import (HERE, RIVER, SOLVE, SOURCE, Case, is_running, plain_only, python_command,
                     sanitized_only, wait_until)

SOUND = python_command(SOURCE / "examples" / "solver.py")


class ExternalSolvers(Case):
    @sanitized_only
    def test_a_sound_solver_is_not_accused(self):
        self.cli("suite", "quick", "--solver", SOUND, "--claim", "exact", "--rounds", 3)
        self.assertEqual(self.lines("failures"), [])
        for model in ("vertex", "edge", "treedepth"):
            result = self.one("check", RIVER, "--solver", SOUND, "--claim", "exact",
                              "--model", model)
            self.assertEqual(result["checks"]["reroot"], "pass")

    @plain_only
    def test_each_subtle_fault_is_caught_and_shrunk(self):
        for fault, most in [("zero", 2), ("wrap", 2), ("float", 3), ("leaf", 3), ("degree", 9),
                            ("memo", 7)]:
            with self.subTest(fault):
                solver = python_command(HERE / "faulty_solver.py", fault)
                self.cli("suite", "quick", "--solver", solver, "--claim", "exact", "--max-n", 12,
                         "--solver-format", "native" if fault == "zero" else "stream",
                         "--fail-fast", status=1)
                failure = self.one("failures", "--subject", solver, "--check", "bound")
                self.assertLessEqual(failure["n"], most)
                self.assert_reproduces(failure)

    def test_each_way_of_not_answering_has_its_name(self):
        for solver, check in [("kill -SEGV $$", "crash"), ("echo oops >&2; exit 7", "crash"),
                              ("yes", "flood"), ("echo hello", "garbage"), ("true", "garbage"),
                              ("""echo '{"search_tree": {}}'""", "valid")]:
            with self.subTest(solver):
                result = self.one("check", RIVER, "--solver", solver, status=1)
                self.assertEqual([k for k, v in result["checks"].items() if v == "fail"], [check])
        self.assertEqual({failure["n"] for failure in self.lines("failures")}, {1})

    @sanitized_only
    def test_a_hang_ends_the_whole_group_and_the_suite_goes_on(self):
        solver = "sleep infinity & echo $! >>children; sleep infinity"
        done = self.cli("suite", "quick", "--solver", solver, "--case-timeout", "0.2",
                        "--rounds", 5, status=1)
        self.assertIn("withheld", done.stdout)
        failure = self.one("failures")
        self.assertTrue(failure["check"] == "hang" and failure["count"] >= 3)
        for child in (self.folder / "children").read_text().split():
            wait_until(lambda: not is_running(child), "the solver's child has ended")

    def test_a_child_left_behind_does_not_hold_up_the_answer(self):
        self.cli("check", RIVER, "--solver", f"sleep infinity & echo $! >child; {SOUND}")
        child = (self.folder / "child").read_text().strip()
        wait_until(lambda: not is_running(child), "the solver's child has ended")

    def test_a_solver_that_cannot_start_is_an_error_and_no_failure(self):
        done = self.cli("suite", "quick", "--solver", "./absent", status=2)
        self.assertIn("cannot start the solver", done.stderr)
        self.assertEqual(self.lines("failures"), [])

    def test_a_pace_solver(self):
        self.write("pace.sh", f"{SOLVE} - --model treedepth --pace \"$@\"")
        arguments = ["suite", "quick", "--solver-format", "pace", "--claim", "exact", "--solver"]
        self.cli(*arguments, "sh pace.sh", "--rounds", 2)
        self.cli(*arguments, "sh pace.sh --algo centroid", "--fail-fast", status=1)
        self.assertEqual(self.one("failures", "--check", "bound")["model"], "treedepth")

    @sanitized_only
    def test_a_changed_tree_shows_what_the_given_one_hides(self):
        # Exact only under the names that generated trees have.
        self.write("picky.sh", f"""t=$(cat); case $t in *x1*) a=centroid;; *) a=exact;; esac
                                   echo "$t" | {SOLVE} - --algo $a --json""")
        result = self.one("check", RIVER, "--solver", "sh picky.sh", "--claim", "exact", status=1)
        self.assertEqual([k for k, v in result["checks"].items() if v == "fail"], ["bound"])
        self.assertIn("renaming", result["failures"][0]["after"])


class Retest(Case):
    def status(self):
        return self.one("failures")["status"]

    def test_open_unrunnable_flaky_fixed_and_back(self):
        script = self.folder / "solver"
        script.write_text("#!/bin/sh\nexit 1\n")
        script.chmod(0o755)
        self.cli("check", RIVER, "--solver", "./solver", status=1)
        self.cli("retest", status=1)
        script.rename(self.folder / "away")
        self.assertIn("not retested", self.cli("retest", status=3).stdout)
        self.assertEqual(self.status(), "open")
        (self.folder / "away").rename(script)
        script.write_text("#!/bin/sh\necho garbage\n")
        self.cli("retest", status=3)
        script.write_text(f"#!/bin/sh\nif rm turn 2>/dev/null; then exit 1; fi\n: >turn\n{SOUND}\n")
        self.cli("retest", status=1)
        self.assertEqual(self.status(), "flaky")
        script.write_text(f"#!/bin/sh\n{SOUND}\n")
        self.assertEqual(self.one("retest")["status"], "fixed")
        self.assertEqual(self.lines("failures", "--status", "open"), [])
        script.write_text("#!/bin/sh\nexit 1\n")
        done = self.cli("suite", "nightly", "--solver", "./solver", "--rounds", 1, status=1)
        self.assertIn("open   ./solver: crash", done.stdout)
        self.assertEqual(self.status(), "open")


class Published(Case):
    def test_the_published_rules_fail_on_a_handful_of_vertices(self):
        for algorithm in ("qptas-theorem", "sqrtlog"):
            self.cli("suite", "quick", "--algo", algorithm, "--as-published", "--part", "small",
                     "--rounds", 10, status=1)
        failures = self.lines("failures")
        self.assertEqual(len({failure["subject"] for failure in failures}), 2)
        for failure in failures:
            self.assertTrue(failure["n"] <= 5 and failure["count"] > 1)
            self.assert_reproduces(failure)
        shown = self.cli("show", failures[0]["id"][:7]).stdout
        for part in ("expected", "observed", "target", "queries", "node parent weight"):
            self.assertIn(part, shown)
