"""The search for worst trees, as its users run it. Every search is bounded by --executions."""

import json
import re
import shutil
import sys

from support import HERE, RIVER, SOLVE, Case, plain_only, wait_until

RULES = HERE.parent / "bench" / "rules"
BITS = ["--solver-source", RULES / "rules.c", "--solver-flags", "-lm", "--no-sanitizers"]
GREEDY = ["--algo", "greedy"]
# A valid solver, which runs the code that is filled in last.
FUNCTION = """#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
int64_t arbisect_user_solve(int n, const int *p, const int64_t *w, int *s) {
  for (int v = 0; v < n; v++) s[v] = p[v];
  %s;
  return -1;
}
"""


class Refuting(Case):
    def setUp(self):
        super().setUp()
        self.env["PYTHON"] = sys.executable
        self.skip_waiting()

    def refute(self, executions, *options, status=0, seed=1):
        return self.one("refute", "--executions", executions, "--jobs", 1, "--seed", seed, *options,
                        status=status)

    def source(self, code=""):
        return ["--solver-source", self.write("s.c", FUNCTION % code), "--no-sanitizers"]

    def records(self, *options):
        return {row["n"]: row["ratio"] for row in self.lines("worst", "--per-size", *options)}


class Records(Refuting):
    def test_each_size_has_a_record_that_check_confirms(self):
        run = self.refute(20000, *GREEDY, "--max-n", 12, "--export", "out")
        self.assertEqual([row["n"] for row in run["records"]], list(range(1, 13)))
        self.assertGreater(run["records"][-1]["ratio"], 2)
        self.assertEqual(run["records"][1]["short_form"], "1-1")
        self.assertEqual(self.records(), {row["n"]: row["ratio"] for row in run["records"]})
        for row in run["records"]:
            checked = self.one("check", row["file"], *GREEDY, "--db", ":memory:")
            self.assertAlmostEqual(checked["cost"], row["ratio"] * checked["optimum"], places=6)
        self.assertIn("was still growing", run["coverage"])

    @plain_only
    def test_a_seed_gives_one_result(self):
        for subject in (GREEDY, BITS):
            first, second, other = (
                [row["tree_hash"] for row in
                 self.refute(8000, *subject, "--db", ":memory:", seed=seed)["records"]]
                for seed in (1, 1, 2))
            self.assertEqual(first, second)
            self.assertNotEqual(first, other)

    def test_every_algorithm_is_searched_in_every_model(self):
        for algorithm in ("qptas qptas-theorem sqrtlog unweighted path centroid greedy beam exact "
                          "auto").split():
            for model in ("vertex", "edge", "treedepth"):
                options = ["--algo", algorithm, "--model", model, "--max-n", 4, "--db", ":memory:"]
                with self.subTest(options):
                    if (algorithm, model) == ("unweighted", "edge"):
                        self.assertIn("no tree of the edge model",
                                      self.cli("refute", *options, status=2).stderr)
                    else:
                        rows = self.refute(60, *options)["records"]
                        self.assertEqual({row["model"] for row in rows}, {model})

    def test_every_form_is_searched_within_its_limits(self):
        starter = HERE.parent.parent / "examples" / "starter"
        self.write("pace.sh", f"{SOLVE} - --model treedepth --algo centroid --pace")
        for subject in (["--solver-python", starter / "function.py"],
                        ["--solver", f"{self.python} {starter}/stream.py", "--solver-format",
                         "stream"], ["--solver", "sh pace.sh", "--solver-format", "pace"],
                        [*self.source("if (n > 1 && w[1] < 3) exit(3)"), "--solver-model",
                         "treedepth", "--min-weight", 3, "--max-weight", 9]):
            with self.subTest(subject):
                rows = self.refute(60, *subject, "--min-n", 3, "--max-n", 6, "--max-degree", 3,
                                   "--db", ":memory:")["records"]
                self.assertTrue(rows and {row["n"] for row in rows} <= {3, 4, 5, 6})

    def test_a_search_goes_on_from_records_that_were_merged_and_pruned(self):
        self.refute(10000, *GREEDY, "--max-n", 10, "--db", "a")
        found = self.records("--db", "a")
        self.cli("merge", "a")
        self.cli("prune", "--older-than", 0)
        self.assertEqual(self.records(), found)
        for row in self.refute(1, *GREEDY, "--max-n", 10, "--claim", "ratio=9", seed=2)["records"]:
            self.assertGreaterEqual(row["ratio"], found[row["n"]])
        self.cli("suite", "nightly", *GREEDY, "--max-n", 10, "--part", "search", "--time-limit",
                 0.01, "--claim", "ratio=9")

    def test_records_are_judged_again_after_an_edit(self):
        subject = ["--solver-source", "s.c", "--solver-flags", "-lm", "--no-sanitizers",
                   "--max-n", 6]
        self.source()
        self.refute(3000, *subject)
        self.assertGreater(self.records()[6], 1000)
        shutil.copy(RULES / "rounded.c", self.folder / "s.c")
        self.refute(1, *subject)
        self.cli("prune", "--older-than", 0)
        self.assertLessEqual(max(self.records().values()), 2)
        self.source()
        self.refute(1, *subject)
        self.assertGreater(self.records()[6], 1000)

    def test_an_open_optimum_gives_a_ratio_that_is_at_least_so(self):
        (self.folder / "trees").mkdir()
        self.cli("gen", "--shape", "spider", "--weights", "narrow", "-n", 3000, "-o", "trees/t")
        self.cli("check", "trees/t", *GREEDY, "--time-limit", 0.0001, status=None)
        row = self.one("worst", "--per-size")
        self.assertEqual(row["known"], "at least")
        self.assertGreaterEqual(row["ratio"], 1)

    @plain_only
    def test_the_slowest_trees_give_an_exponent(self):
        run = self.refute(1500, "--algo", "path", "--by", "time", "--min-n", 16, "--max-n", 128)
        self.assertRegex(run["coverage"], r"the counted work grows as n\^[12]\.")
        self.assertTrue(all(row["work"] for row in run["records"]))
        # Every tree of a size is as slow, so the result does not hang on what the search finds.
        steep = "for (volatile int i = 0; i < 20 * n * n * n * n * n * (n < 12); i++) {}"
        run = self.refute(600, *self.source(steep), "--by", "time", "--min-n", 4, "--max-n", 12)
        self.assertGreater(float(re.search(r"time grows as n\^(\S+)\.\n", run["coverage"])[1]), 1.5)


class Claims(Refuting):
    @plain_only
    def test_a_quick_suite_refutes_a_bound_that_only_a_star_breaks(self):
        self.cli("suite", "quick", "--part", "search", *BITS, "--claim", "ratio=3", "--max-n", 32,
                 status=1)
        self.assert_reproduces(self.one("failures"))

    @plain_only
    def test_a_true_bound_survives_and_is_shown_to_be_tight(self):
        run = self.refute(5000, "--solver-source", RULES / "rounded.c", "--claim", "ratio=2",
                          "--max-n", 6)
        self.assertGreater(run["subjects"][0]["worst_ratio"], 1.99)

    def test_a_corpus_is_judged_first_and_mutated(self):
        (self.folder / "trees").mkdir()
        self.write("trees/star.txt", "c - 109\n" + "".join(f"{v} c 1\n" for v in range(31)))
        self.write("trees/a.edge.txt", "a - 0\nb a 3\nc b 4\n")
        self.write("trees/README.md", "Trees that once failed.")
        claim = [*BITS, "--claim", "ratio=3.5", "--corpus", "trees"]
        self.cli("suite", "quick", "--rounds", 1, "--part", "small", *claim, status=1)
        self.assertEqual(self.query("SELECT n, model FROM outcomes WHERE part = 'corpus'"),
                         [(3, "edge"), (32, "vertex")])
        self.assertEqual(self.one("check", "trees/a.edge.txt", *GREEDY)["model"], "edge")
        run = self.refute(1, *BITS, "--corpus", "trees", "--db", ":memory:")
        self.assertIn("109(31 x 1)", run["coverage"])
        self.assertIn("is not given 1 of the 2 trees", self.cli(
            "refute", "--executions", 1, *claim, "--max-n", 5).stderr)
        self.write("trees/bad.txt", "a - 1\nb a x\n")
        self.assertIn("bad.txt:2", self.cli("refute", *claim, status=2).stderr)

    def test_options_that_mean_nothing_are_refused(self):
        for options in (["--by", "memory"], ["--model", "leaf"], ["--max-n", 200000],
                        [*BITS, "--solver-model", "edge", "--model", "vertex"],
                        ["--corpus", RIVER]):
            self.cli("refute", *options, status=2)
        self.cli("worst", "--per-size", "--limit", 3, status=2)


class Misbehaviour(Refuting):
    def checks(self):
        return sorted((row["check"], row["status"]) for row in self.lines("failures"))

    def test_two_bugs_on_the_way_are_ordinary_failures(self):
        self.refute(3000, *self.source("if (n == 7) abort(); if (n == 4) s[0] = 0"), "--max-n", 8,
                    status=1)
        self.assertEqual(self.checks(), [("crash", "open"), ("valid", "open")])
        self.assertIn(8, self.records())

    def test_one_bad_call_among_thousands_is_not_lost(self):
        once = ('static int calls; if (++calls == 15000 && access("done", F_OK)) '
                '{ fclose(fopen("done", "w")); %s; }')
        for code, check in [("abort()", "crash"), ("s[0] = 0", "valid"), ("return 0 - 2", "cost")]:
            with self.subTest(code):
                for name in ("done", "arbisect.db"):
                    (self.folder / name).unlink(missing_ok=True)
                self.refute(20000, *self.source(once % code), "--min-n", 3, "--max-n", 5, status=1)
                self.assertEqual(self.checks(), [(check, "flaky")])

    @plain_only
    def test_a_death_amid_a_batch_loses_no_answer_and_is_blamed_on_its_own_tree(self):
        """Should a batch end between the two calls, the next process makes the second."""
        self.refute(35000, *self.source("""static int calls;
            if (++calls == 15000 && access("wrong", F_OK)) fclose(fopen("wrong", "w")), s[0] = 0;
            if (calls == 15001 && access("last", F_OK)) {
              FILE *last = fopen("last", "w");
              for (int v = 0; v < n; v++) fprintf(last, "%ld ", w[v]);
              fclose(last);
              kill(getpid(), 9);
            }"""), "--solver-flags", "-include signal.h", "--min-n", 3, "--max-n", 5, status=1)
        self.assertEqual(self.checks(), [("crash", "flaky"), ("valid", "flaky")])
        self.assertEqual(self.one("failures", "--check", "crash")["tree"].split()[5::3],
                         (self.folder / "last").read_text().split())

    def test_left_over_state_is_traced(self):
        forgetful = self.source("static int last; if (last == 5 && n == 4) s[0] = 0; last = n")
        self.refute(500, *forgetful, "--min-n", 4, "--max-n", 5, "--fail-fast", status=1)
        self.assertEqual(self.checks(), [("state", "open")])
        self.assert_reproduces(self.one("failures"))

    def test_a_cost_below_the_optimum_is_caught(self):
        self.refute(500, *self.source("return n == 5 ? 0 : w[0] * (n > 1)"), "--cost-only",
                    "--min-n", 5, "--max-n", 5, status=1)
        self.assertEqual(self.checks(), [("cost", "open")])

    @plain_only
    def test_a_solver_that_hangs_is_spared_and_the_search_ends(self):
        self.refute(10**9, *self.source("pause()"), "--min-n", 3, "--max-n", 3, "--case-timeout",
                    0.05, status=1)
        self.assertEqual(self.checks(), [("hang", "open")])

    def test_an_interrupted_search_keeps_its_records(self):
        self.cli("merge", self.write("empty", ""))
        process = self.start("refute", *GREEDY, "--time-limit", 9999, "--json")
        wait_until(self.records, "a record is saved")
        process.terminate()
        self.assertEqual(json.loads(process.stdout.read().splitlines()[-1])["state"], "interrupted")
        self.assertEqual(process.wait(), 3)
