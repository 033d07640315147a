"""A status follows from what a known program was seen to do, and luck is no fix."""

import shutil

from bugs import SOLVER, BugCase
from support import HERE, plain_only, sanitized_only, wait_until
from test_forms import STARTER, Forms

NIGHTLY = ["suite", "nightly", "--max-n", 7, "--rounds", 2, "--jobs", 1, "--part", "small"]


class Luck(BugCase):
    def find(self, *more):
        self.cli("check", *[self.path(1)] * 120, *SOLVER, *more, status=1)
        return self.one("failures", "--status", "flaky")

    @sanitized_only
    def test_an_unchanged_random_bug_stays_flaky_and_keeps_its_revision(self):
        self.plant("luck")
        failure = self.find("--label", "guilty")
        failed, tries = map(int, failure["rate"].split(" in "))
        self.assertTrue(failed >= 2 and 1 < tries / failed < 60, failure["rate"])
        self.assertIn('"cost": 0.5', failure["output"])
        self.assert_reproduces(failure)
        for label in ("guilty", "innocent"):
            self.assertEqual(self.one("retest", "--label", label, status=1)["status"], "flaky")
        self.assertEqual(self.find("--label", "last")["broken_in"], "guilty")

    @plain_only
    def test_a_random_bug_is_fixed_only_by_many_passes_of_another_program(self):
        self.plant("luck")
        needed = self.find("--label", "a")["passes_needed"]
        self.plant()
        self.cli("check", self.path(3), *SOLVER)
        self.assertEqual(self.lines("compare", 1, 2)[0]["change"], "not run")
        self.assertIn("same program", self.one("retest", "--label", "a", status=3)["reason"])
        hasty = self.one("retest", "--label", "b", "--time-limit", "0.000001", status=3)
        self.assertEqual(hasty["status"], "flaky")
        self.assertIn("time ran out", hasty["reason"])
        result = self.one("retest", "--label", "b")
        self.assertTrue(result["status"] == "fixed" and result["tries"] >= needed - 2 > 14, result)
        self.assertEqual(self.one("failures")["fixed_in"], "b")
        self.assertLess(self.one("retest")["tries"], 20)

    @plain_only
    def test_a_random_bug_outlasts_a_steady_one_under_the_same_check(self):
        self.plant("two", "luck")
        self.cli("check", self.path(2), *[self.path(3)] * 120, *SOLVER, "--min-n", 2, status=1)
        self.plant("luck")
        self.assertEqual(self.one("retest", "--label", "b", status=1)["status"], "flaky")

    def test_a_steady_bug_that_goes_unseen_is_fixed_with_a_remark(self):
        self.plant("two")
        self.cli("check", self.path(2), *SOLVER, status=1)
        self.plant()
        self.assertIn("looks the same", self.one("retest")["reason"])
        self.assertIn("looks the same", self.one("failures", "--status", "fixed")["remark"])
        self.plant("two")
        self.cli("retest", status=1)
        self.plant()
        with open(self.folder / "solver", "ab") as program:
            program.write(b"\0")
        self.cli("retest")
        self.assertIsNone(self.one("failures")["remark"])


class LongLived(Forms):
    @sanitized_only
    def test_a_random_failure_is_not_left_over_state(self):
        solver = self.source("""unsigned draw; int getentropy(void *, size_t);
            if (!getentropy(&draw, sizeof draw) && draw % 8 == 0) return 1234567""")
        self.cli("suite", "quick", "--rounds", 6, "--max-n", 9, *solver, "--no-sanitizers",
                 status=1)
        failure = self.one("failures")
        self.assertEqual((failure["check"], failure["status"]), ("cost", "flaky"))
        self.assertIn("returned 1234567", failure["output"])


class Masks(BugCase):
    def test_a_fix_stands_while_a_crash_hides_its_tree(self):
        self.plant("six")
        self.cli("check", self.path(8), *SOLVER, "--min-n", 8, status=1)
        self.plant("six", "segv")
        self.cli("retest", status=3)  # within its limits, it now answers nothing
        self.plant()
        self.cli("retest")
        self.plant("segv")
        self.cli("retest", status=3)
        self.assertEqual(self.one("failures")["status"], "fixed")

    def test_a_mask_is_named_and_an_ignored_one_is_left_out(self):
        self.plant("six")
        self.cli("check", self.path(8), *SOLVER, status=1)
        self.plant("segv")
        self.cli("retest", status=1)
        cost, crash = self.lines("failures")
        self.assertEqual((cost["status"], cost["masked_by"]), ("open", crash["id"]))
        self.assertIn(crash["id"], self.cli("show", cost["id"]).stdout)
        self.assertIn("coarse", self.cli("ignore", crash["id"]).stderr)
        self.cli("retest")
        self.assert_reported(0, "--run", 3)
        self.assertEqual(self.one("show", cost["id"])["status"], "fixed")
        self.cli("ignore", crash["id"], "--undo")
        self.cli("retest", status=1)
        self.assertEqual(self.one("show", cost["id"])["status"], "fixed")

    def test_a_run_says_when_an_ignored_failure_is_much_more_frequent(self):
        trees = [self.path(2), *[self.path(7)] * 12]
        self.plant("two")
        self.cli("check", *trees, *SOLVER, status=1)
        self.cli("ignore", self.one("failures")["id"])
        self.assertNotIn("up from", self.cli("check", *trees, *SOLVER).stdout)
        self.plant("two", "six")
        self.assertIn("13 of 13 cases, up from 1 of 13", self.cli("check", *trees, *SOLVER).stdout)


class Order(BugCase):
    @plain_only
    def test_shard_files_that_are_reused_merge_to_a_fix(self):
        for night, bugs in enumerate([["six"], ["six"], [], []]):
            self.plant(*bugs)
            for shard in "12":
                self.cli(*NIGHTLY, *SOLVER, "--seed", night, "--label", night, "--shard",
                         f"{shard}/2", "--db", shard, status=len(bugs))
            self.cli("merge", "1", "2")
            self.assert_reported(len(bugs))
        self.assertEqual(self.query("SELECT broken_in, fixed_in FROM failures"), [("0", "2")])

    @plain_only
    def test_a_killed_nightly_does_not_resume_after_an_edit(self):
        self.git("init")
        self.commit()
        self.write("bugs", "none")
        self.write("s", "echo >>calls; [ $(wc -l <calls) -ne 20 ] || sleep 600; exec ./solver")
        self.write("calls", "")
        nightly = [*NIGHTLY, "--solver", "sh s"]
        process = self.start(*nightly)
        wait_until(lambda: len((self.folder / "calls").read_text()) == 20, "it is held up")
        process.terminate()
        process.wait()
        shutil.copy(self.folder / "arbisect.db", self.folder / "unedited")
        self.assertIn("resuming", self.cli(*nightly, "--db", "unedited").stdout)
        self.plant("abort")
        self.assertNotIn("resuming", self.cli(*nightly, status=1).stdout)

    def test_a_commit_during_a_run_is_blamed_itself(self):
        self.git("init")
        self.commit()
        self.commit_after(3, "six")
        done = self.cli("check", *[self.path(7)] * 6, *self.solver_that_commits(), status=1)
        self.assertIn("changed during the run", done.stdout)
        self.assertEqual(self.one("failures")["broken_in"], self.git("describe", "--always"))

    @sanitized_only
    def test_a_mending_during_a_run_is_not_taken_for_luck(self):
        self.git("init")
        broken = self.commit("six")
        self.commit_after(1)
        self.cli("check", self.path(7), *self.solver_that_commits(), status=1)
        self.assertEqual(self.query("SELECT status, broken_in FROM failures"), [("open", broken)])
        self.cli("retest")


class Witnesses(Forms):
    def test_a_check_that_changes_the_tree_shows_the_tree_that_failed(self):
        text = (STARTER / "solver.c").read_text().replace("arbisect_user_solve", "sound")
        self.write("s.c", text + """
            int64_t arbisect_user_solve(int n, const int *p, const int64_t *w, int *tree) {
              return n == 2 && w[0] > w[1] ? -1 : sound(n, p, w, tree); }""")
        self.cli("check", "-", "--solver-source", "s.c", "--no-sanitizers", "--claim", "exact",
                 stdin="a - 0\nb a 1\n", status=1)
        failure = self.one("failures", "--check", "valid")["id"]
        self.assertIn("weights[] = {1, 0}", self.cli("show", failure, "--input").stdout)
        self.assertRegex(self.cli("show", failure).stdout,
                         r"(?s)\{1, 0\}.*\{unset, unset\}")

    @plain_only
    def test_shrinking_says_when_it_was_cut_short_and_can_go_on(self):
        solver = self.source("if (n > 5) return 1234567")
        self.cli("check", self.generate("path", "wide", 30), *solver, "--no-sanitizers", status=1)
        failure = self.one("failures")
        self.assertEqual((failure["n"], failure["shrunk"]), (6, 1))
        self.query("UPDATE stored_sighting SET (key, n, weight, tree) ="
                   " (SELECT key, n, weight, tree FROM stored_original), shrunk = 0")
        hasty = self.cli("shrink", failure["id"], "--time-limit", "0.000001", status=1).stdout
        self.assertRegex(hasty, f"n = 30, but shrinking was cut short.*shrink {failure['id']}")
        self.assertNotIn("smallest", hasty)
        patient = self.cli("shrink", failure["id"], status=1).stdout
        self.assertIn("smallest witness has n = 6", patient)
        self.assertEqual(self.one("failures")["count"], 1)
        self.source()
        self.cli("shrink", failure["id"], status=3)


class OlderHistories(BugCase):
    """tests/e2e/fixtures/README.md says how the history was made."""

    def setUp(self):
        super().setUp()
        shutil.copy(HERE / "fixtures" / "lives-v2.db", self.folder / "arbisect.db")
        shutil.copy(HERE / "fixtures" / "lives.c", self.folder)

    def test_older_histories_open_whole(self):
        for version in (2, 3, 4):
            with self.subTest(version=version):
                shutil.copy(HERE / "fixtures" / f"lives-v{version}.db", self.folder / "arbisect.db")
                (self.folder / "merged").unlink(missing_ok=True)
                self.assert_opens_whole()

    def assert_opens_whole(self):
        views = [name for (name,) in self.query("SELECT name FROM sqlite_master WHERE type = 'view'"
                                                " AND name NOT LIKE 'stored%'")]
        self.assertGreaterEqual(len(views), 9)
        before = [self.query(f"SELECT * FROM {view}") for view in views]
        self.cli("merge", "arbisect.db", "--db", "merged")
        self.cli("prune", "--older-than", 999999)
        for db in ("arbisect.db", "merged"):
            for view, old in zip(views, before):
                new = [row[:len(old[0])] for row in self.query(f"SELECT * FROM {view}", db)]
                self.assertCountEqual(new, old, view)

    @sanitized_only
    def test_an_ignored_crash_keeps_its_id_and_hides_no_new_bug(self):
        solver = ["--solver-source", "lives.c", "--no-sanitizers"]
        ignored = self.one("failures", "--status", "ignored")
        self.plant("crash")
        (met,) = self.one("check", self.path(3), *solver)["failures"]
        self.assertEqual(met["id"], ignored["id"])
        self.assertEqual(self.one("retest", ignored["id"], "--dir", ".")["status"], "open")
        self.plant("crash", "other")
        self.cli("check", self.path(4), *solver, status=1)
        self.assertEqual([(f["signature"][:20], f["ignored"])
                          for f in self.lines("failures", "--check", "crash")],
                         [("SIGSEGV in elsewhere", 0), ("SIGSEGV", 1)])
        self.plant()
        self.cli("retest", "--dir", ".")
        self.assertEqual(self.query("SELECT DISTINCT status FROM failures"), [("fixed",)])
