"""The four laws of docs/failures.md, one story at a time. test_model.py tries them at random."""

import os
import shutil
import sys

from support import HERE, Case, plain_only

NIGHTLY = ["suite", "nightly", "--seed", 3, "--rounds", 1, "--jobs", 1, "--max-n", 6]
# A valid solver, which runs the code that is filled in first.
FUNCTION = """#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>
int64_t arbisect_user_solve(int n, const int *p, const int64_t *w, int *s) {
  for (int v = 0; v < n; v++) s[v] = p[v];
  %s;
  return -1;
}
"""
EXACT = """import sys
sys.path.append(%r)
from dp import vertex
def solve(p, w):
    cost, tree = vertex(p, w)
    %%s
    return cost, tree
""" % str(HERE / "plain")


class Laws(Case):
    def setUp(self):
        super().setUp()
        self.env.update(PYTHON=sys.executable, ARBISECT_DB=str(self.folder / "arbisect.db"))
        self.skip_waiting()

    def source(self, code="", name="s.c"):
        self.write(name, FUNCTION % code)
        return ["--solver-source", "s.c", "--no-sanitizers"]

    def exact(self, code):
        return ["--solver-python", self.write("s.py", EXACT % code), "--claim", "exact"]

    def path(self, n):
        return self.write(f"path-{n}", "0 - 1\n" + "".join(f"{v} {v - 1} 1\n" for v in range(1, n)))

    def statuses(self):
        return [failure["status"] for failure in self.lines("failures")]

    def within(self, folder, *arguments, status=0):
        return self.call(["sh", "-c", 'cd "$0" && exec "$@"', folder, "env",
                          f"LD_PRELOAD={self.env['LD_PRELOAD']}", self.program, *arguments],
                         status=status)


class OwnTerms(Laws):
    def test_a_mistaken_option_fails_no_later_night_and_the_advice_withdraws_it(self):
        for number, (code, wrong, right) in enumerate([
                ("if (n > 4) exit(3)", [], ["--max-n", 4]),
                ("if (n < 2) exit(3)", [], ["--min-n", 2]),
                ("if (w[0] > 1000) exit(3)", [], ["--max-weight", 1000]),
                ("", ["--claim", "exact"], []), ("", ["--cost-only"], []),
                ("if (B) exit(3)", ["--solver-flags", "-DB=1"], ["--solver-flags", "-DB=0"])]):
            with self.subTest(wrong=wrong, right=right):
                self.env["ARBISECT_DB"] = str(self.folder / f"{number}.db")
                night = [*NIGHTLY, *self.source(code)]
                self.cli(*night, *wrong, status=1)
                summary = self.cli(*night, *right).stdout
                self.assertEqual(self.statuses(), ["open"])
                self.cli("report", "--gate", status=1)
                advice = summary.split("this withdraws it:\n")[1].splitlines()[0]
                self.call(["sh", "-c", f"LD_PRELOAD={self.env['LD_PRELOAD']} {advice}"])
                self.cli("retest")
                self.assertNotIn("other terms", self.cli(*night, *right).stdout)
                self.assertEqual(self.statuses(), ["withdrawn"])
                self.cli("report", "--gate")
                self.cli(*night, *wrong, status=1)
                self.assertEqual([change["change"] for change in self.lines(
                    "sql", "SELECT change FROM changes")], ["new", "withdrawn", "back again"])

    def test_a_night_that_asks_for_less_fixes_nothing(self):
        self.cli(*NIGHTLY, *self.source("s[0] = 0; int64_t sum = 0; for (int v = 0; v < n; v++)"
                                        " sum += w[v]; return sum"), status=1)
        self.cli(*NIGHTLY, "--solver-source", "s.c", "--no-sanitizers", "--cost-only")
        self.assertEqual(self.statuses(), ["open"])

    def test_two_claims_show_their_own_witnesses(self):
        solver = self.source()
        for claim in ("exact", "ratio=3") * 2:
            summary = self.cli(*NIGHTLY, *solver, "--claim", claim, "--min-weight", 1, status=1)
            command = summary.stdout.split("reproduce  ")[1].splitlines()[0]
            self.assertIn(f"--claim {claim} ", command)
            self.call(["sh", "-c", command], status=1)
        failure = self.one("failures")["id"]
        self.assertIn("--claim exact", self.one("show", failure, "--run", 3)["command"])
        self.assertIn("--claim ratio=3", self.one("show", failure)["command"])

    def test_a_fix_under_the_right_terms_outlasts_an_earlier_withdrawal(self):
        self.cli(*NIGHTLY, *self.source("if (n > 4) exit(3)"), status=1)
        self.cli("retest", "--max-n", 4)
        self.cli(*NIGHTLY, *self.source("if (n > 2) exit(3)"), "--max-n", 4, status=1)
        self.assertIn("fixed", self.cli(*NIGHTLY, *self.source("if (n > 4) exit(3)"), "--max-n",
                                        4).stdout)
        self.assertEqual((self.one("retest")["status"], self.statuses()), ("fixed", ["fixed"]))

    def test_retest_refuses_what_is_no_term_and_notes_an_idle_one(self):
        self.cli("check", self.path(2), *self.source("exit(3)"), status=1)
        for options in (["--without", "seed"], ["--claim", "best"], ["--eps", "0"]):
            self.cli("retest", *options, status=2)
        self.assertIn("--eps has no meaning", self.cli("retest", "--eps", 1, status=1).stderr)


class SameSolver(Laws):
    def setUp(self):
        super().setUp()
        for folder in ("one", "two"):
            (self.folder / folder).mkdir()
        self.night = [*NIGHTLY, *self.source("if (n > 3) exit(3)", "one/s.c")]

    def test_another_folders_solver_fixes_nothing_until_the_first_folder_is_gone(self):
        self.within("one", *self.night, status=1)
        self.source("", "two/s.c")
        self.assertNotIn("other terms", self.within("two", *self.night).stdout)
        self.assertIn("another", self.cli("retest", "--dir", "two", status=3).stdout)
        self.assertEqual(self.statuses(), ["open"])
        shutil.rmtree(self.folder / "one")
        self.within("two", *self.night)
        self.assertEqual(self.statuses(), ["fixed"])

    def test_the_same_file_of_a_clone_does(self):
        self.call(["sh", "-c", "cd one && git init && git add . && git -c user.name=t -c"
                               " user.email=t@example.org commit -m s && git clone . ../two"])
        self.within("one", *self.night, status=1)
        self.source("", "two/s.c")
        self.within("two", *self.night)
        self.assertEqual(self.statuses(), ["fixed"])


class Names(Laws):
    def test_a_folder_whose_name_is_not_utf8(self):
        folder = os.fsdecode(b"caf\xe9")
        (self.folder / folder).mkdir()
        self.within(folder, *NIGHTLY, *self.source("exit(3)", f"{folder}/s.c"), status=1)
        self.assertEqual(self.one("retest", status=1)["status"], "open")
        self.assert_reproduces(self.one("failures"))


class Fingerprints(Laws):
    def test_an_edit_to_a_package_in_a_subfolder_is_another_program(self):
        for folder in ("mine/deep", "other", "unused"):
            (self.folder / folder).mkdir(parents=True)
        self.write("s.py", "import mine.deep.a\ndef solve(p, w): return None, p\n")
        self.write("mine/deep/a.py", "import other.b\n")
        for name in ("other/b.py", "other/b.py", "unused/c.py"):
            with open(self.folder / name, "a") as file:
                file.write("#\n")
            self.cli("check", self.path(1), "--solver-python", "s.py")
        first, second, third = self.query("SELECT fingerprint FROM runs")
        self.assertTrue(first != second == third)


class Clocks(Laws):
    def test_a_fix_by_a_fast_clock_does_not_outrank_a_later_sighting(self):
        broken = "if (n > 3) exit(3)"
        self.cli(*NIGHTLY, *self.source(broken), status=1)
        self.env["CLOCK_SKEW"] = "3600"
        self.cli(*NIGHTLY, *self.source())
        self.env["CLOCK_SKEW"] = "0"
        self.cli(*NIGHTLY, *self.source(broken), "--db", "other", status=1)
        self.cli("merge", "other")
        self.assertEqual(self.statuses(), ["open"])
        self.assertEqual(self.one("retest", status=1)["status"], "open")
        self.source()
        self.assertEqual((self.one("retest")["status"], self.statuses()), ("fixed", ["fixed"]))

    def test_a_run_that_meets_a_failure_does_not_call_it_fixed(self):
        self.cli("check", self.path(7), *self.source("if (n == 7) exit(3)"), status=1)
        done = self.cli(*NIGHTLY, "--max-n", 7, *self.source("if (n == 3) exit(3)"), status=1)
        self.assertNotIn("fixed", done.stdout)
        self.assertEqual(self.query("SELECT change FROM changes"), [("new",)])
        self.assertEqual(self.query("SELECT DISTINCT result FROM timeline"), [("seen",)])

    @plain_only
    def test_a_program_that_looks_the_same_is_tried_in_ten_different_seconds(self):
        del self.env["LD_PRELOAD"]
        solver = self.source("""FILE *log = fopen("log", "a"); fprintf(log, "%ld ", time(0));
                                fclose(log); if (!access("bug", F_OK)) exit(3)""")
        self.write("bug", "")
        self.cli("check", self.path(1), *solver, status=1)
        for name in ("bug", "log"):
            (self.folder / name).unlink()
        self.assertEqual(self.one("retest")["status"], "fixed")
        self.assertGreaterEqual(len(set((self.folder / "log").read_text().split())), 10)

    def test_a_failure_in_a_later_second_makes_it_flaky(self):
        solver = self.source("""FILE *log = fopen("log", "a"); fputc(1, log);
                                if (ftell(log) > 20) exit(3); fclose(log)""")
        self.write("log", "x" * 20)
        self.cli("check", self.path(1), *solver, status=1)
        self.write("log", "")
        self.assertEqual(self.one("retest", status=1)["status"], "flaky")
        self.assertEqual(self.statuses(), ["flaky"])


class NoCallVanishes(Laws):
    def checks(self):
        return [failure["check"] for failure in self.lines("failures")]

    def test_one_wrong_cost_is_filed_once(self):
        self.cli("suite", "quick", "--rounds", 3, "--max-n", 6,
                 *self.exact("cost += w[0] > w[-1]"), status=1)
        self.assertEqual(self.checks(), ["cost"])

    def test_a_tree_that_a_check_made_is_a_case(self):
        once = "max(w) == 3 and not __import__('os').path.exists('once') and open('once', 'w')"
        for number, (code, check, status) in enumerate([
                ("cost += max(w) >= 3", "cost", "open"),
                ("while max(w) >= 3: pass", "hang", "open"),
                (f"assert not ({once})", "crash", "flaky")]):
            self.env["ARBISECT_DB"] = str(self.folder / f"{number}.db")
            result = self.one("check", self.path(1), *self.exact(code), "--case-timeout", "0.3",
                              "--min-weight", 1, "--max-weight", 3, status=1)
            self.assertEqual([(f["check"], f["after"]) for f in result["failures"]],
                             [(check, "tripling every weight")])
            self.assertEqual((self.checks(), self.statuses()), ([check], [status]))

    def hang_from(self, calls):
        """It hangs on the first tree of five vertices or more after so many calls, and again
        whenever it is given that tree."""
        return [*self.source(f"""
            static int calls; long hash = n, stuck = 0;
            for (int v = 0; v < n; v++) hash = (hash * 31 + w[v] % 1000003 + p[v]) % 1000000007;
            FILE *file = fopen("hung", "r");
            if (file) {{ if (fscanf(file, "%ld", &stuck) != 1) stuck = 0; fclose(file); }}
            else if (++calls > {calls} && n > 4 && (file = fopen("hung", "w"))) {{
              fprintf(file, "%ld", stuck = hash); fclose(file); }}
            while (stuck == hash && access("free", F_OK)) usleep(1000)"""), "--jobs", 1]

    @plain_only
    def test_a_hang_gets_its_timeout_when_the_suites_time_is_up(self):
        self.cli("suite", "nightly", "--part", "small", *self.hang_from(1), "--time-limit", 1,
                 "--case-timeout", "1.5", "--min-n", 5, "--max-n", 5, status=None)
        if (self.folder / "hung").exists():
            self.assertEqual(self.checks(), ["hang"])
        else:
            self.skipTest("the machine was too busy to begin a second case in time")

    def test_starting_up_is_no_hang_but_has_a_limit_of_its_own(self):
        self.write("s.py", "import time\ntime.sleep(0.8)\ndef solve(p, w): return None, p\n")
        check = ["check", self.path(2), "--solver-python", "s.py", "--case-timeout", "0.3"]
        self.cli(*check)
        self.assertIn("--startup-timeout gives it longer",
                      self.cli(*check, "--startup-timeout", "0.2", status=2).stderr)
        self.assertEqual(self.checks(), [])
