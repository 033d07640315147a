"""Contest programs, judged in their own layout."""

import re
import shutil

from support import HERE, HUNT, SOURCE, Case, plain_only, python_command

USUAL = r"{n}\n{edges}"
EXACT = ["--cost-only", "--claim", "exact"]
PACE = ["--solver-format", "pace", *EXACT]
QUICK = ["suite", "quick", "--rounds", 2, "--max-n", 12]
QUERIES = ["--solver-source", "queries.cpp", "--solver-input", USUAL, "--no-sanitizers", *EXACT]
PLANTED = ["--solver-flags", "-DPLANTED"]
PATH = "3\n1 2\n2 3\n"


class Contest(Case):
    def setUp(self):
        super().setUp()
        self.skip_waiting()
        for folder in HERE / "contest", SOURCE / "examples" / "contest":
            shutil.copytree(folder, self.folder, dirs_exist_ok=True)

    def shown(self):
        return self.one("show", self.one("failures")["id"])


class Layouts(Contest):
    @plain_only
    def test_each_task_passes_and_fails_once_a_bug_is_planted(self):
        tasks = [(QUERIES, 2),
                 (["--solver-source", "caves.cpp", "--solver-input", r"1\n{n}\n{parents}",
                   "--no-sanitizers", *EXACT], 8),
                 (["--solver-source", "wells.cpp", "--solver-input", r"{n}\n{path}", *EXACT,
                   "--solver-model", "treedepth", "--no-sanitizers"], 5),
                 (["--solver-source", "dialogue.c", "--solver-format", "interactive",
                   "--solver-model", "edge", "--no-sanitizers"], 2)]
        for flags, largest in tasks:
            with self.subTest(flags[1]):
                self.env["ARBISECT_DB"] = flags[1] + ".db"
                rounds = ["--rounds", 1 if "dialogue.c" in flags else 12]
                self.cli("suite", "quick", "--max-n", 12, *rounds, *flags)
                self.cli("suite", "quick", "--max-n", 12, *rounds, *flags, *PLANTED, status=1)
                for failure in self.lines("failures"):
                    self.assertLessEqual(failure["n"], largest)
                    self.assert_reproduces(failure)

    def test_an_untidy_witness_is_kept_by_retest_export_and_corpus(self):
        said = self.cli(*QUICK, *QUERIES, *PLANTED, status=1).stdout
        self.assertIn("it needs this untidy input", said)
        shown = self.shown()
        self.assertEqual(shown["input"], "2\n2 1\n")
        self.cli("retest", status=1)
        self.cli("failures", "--export", "out")
        self.call(["sh", f"out/{shown['id']}.sh"], status=1)
        self.cli("suite", "quick", "--part", "small", "--rounds", 1, "--max-n", 2, "--corpus",
                 "out", *QUERIES, *PLANTED, "--db", "other.db", status=1)
        self.assertEqual(self.query("SELECT verdict FROM outcomes WHERE part = 'corpus'",
                                    "other.db"),
                         [("fail",)])
        source = self.folder / "queries.cpp"
        source.write_text(source.read_text().replace("#ifndef PLANTED", "#if 1"))
        self.cli("retest")
        self.assertEqual(self.one("failures")["status"], "fixed")

    def test_a_record_is_exported_as_it_was_given(self):
        in_order = "read n; awk '{ for (i = 1; i < NF; i++) sum += $i } END { print sum + 0 }'"
        solver = ["--solver", in_order, "--solver-input", r"{n}\n{path}", "--cost-only",
                  "--min-weight", 1, "--max-weight", 99, "--db", ":memory:"]
        run = self.one("refute", *solver, "--max-n", 7, "--executions", 60, "--jobs", 1,
                       "--seed", 1, "--export", "out")
        for row in run["records"][1:]:
            checked = self.one("check", row["file"], *solver)
            self.assertAlmostEqual(checked["cost"], row["ratio"] * checked["optimum"], places=6)

    @plain_only
    def test_a_bug_on_longer_paths_is_not_taken_for_another_model(self):
        self.write("s.c", """#include <stdio.h>
            long long a[99], d[99][99];
            int main(void) {
              int n; if (scanf("%d", &n) != 1) return 1;
              for (int i = 1; i <= n; i++) if (scanf("%lld", a + i) != 1) break;
              for (int l = 1; l <= n; l++) for (int i = 1, j = l; j <= n; i++, j++) {
                d[i][j] = 4e18;
                for (int k = i; k <= j && k < i + 4; k++) {
                  long long x = a[k] + (d[i][k - 1] > d[k + 1][j] ? d[i][k - 1] : d[k + 1][j]);
                  if (x < d[i][j]) d[i][j] = x; } }
              printf("%lld\\n", d[1][n]); }""")
        said = self.cli("suite", "quick", "--rounds", 3, "--solver-source", "s.c", *EXACT,
                        "--no-sanitizers", "--solver-input", r"{n}\n{path}", "--solver-model",
                        "treedepth", status=1)
        self.assertNotIn("--solver-model edge", said.stderr)

    def test_a_failure_that_needs_no_disorder_is_shrunk_to_the_tidy_form(self):
        self.write("tree", "3\n3 1\n2 3\n")
        said = self.cli("check", "tree", "--solver", "echo 0", "--solver-input", USUAL, *EXACT,
                        "--min-n", 3, status=1).stdout
        self.assertNotIn("untidy", said)
        self.assertIn(self.shown()["input"], (PATH, "3\n1 2\n1 3\n"))

    def test_check_hands_over_a_file_in_the_layout_as_written(self):
        for text, flags in [("3\n 3  2\n\n1 2\n", ["--solver-input", USUAL]),
                            ("c a comment\np tdp 3 2\n3 2\n2 1\n", ["--solver-format", "pace"])]:
            self.cli("check", self.write("tree", text), "--solver", "cat >seen; echo 2", *flags,
                     "--cost-only")
            self.assertEqual((self.folder / "seen").read_text(), text)

    def test_a_table_is_given_tidily_as_stored_trees_always_were(self):
        self.write("tree", "node parent weight\n2 - 1\n3 2 1\n1 3 1\n")
        self.cli("check", "tree", "--solver", "cat >seen; echo 2", *PACE[:3])
        self.assertEqual((self.folder / "seen").read_text(), "p tdp 3 2\n2 3\n3 1\n")

    def test_the_native_table_stays_in_preorder(self):
        self.cli(*QUICK, "--solver", "cat >>seen; echo 0", "--cost-only", "--part", "small",
                 "--jobs", 1, "--max-weight", 1, "--min-weight", 1, status=1)
        for table in (self.folder / "seen").read_text().split("node parent weight\n")[1:]:
            path = ["-"]
            for name, parent in re.findall(r"(?m)^(v\S+) (\S+) 1$", table):
                self.assertIn(parent, path)
                path = path[:path.index(parent) + 1] + [name]

    def test_an_answer_is_the_query_before_each_vertex_or_edge(self):
        edges = "3\n3 2 5\n1 2 7\n"
        for layout, text, answer, fails, cost in [
                (USUAL, PATH, "2 0 2", None, 1),
                (USUAL, PATH, "2 0 1 2", None, 2),
                (USUAL, PATH, "5 0 1 2", "cost", 2),
                (USUAL, PATH, "0 0 2", "valid", None),
                (USUAL, PATH, "2 0 4", "garbage", None),
                (USUAL, PATH, "1", "garbage", None),
                (USUAL, PATH, '{"search_tree": {"2": null, "1": "2", "3": "2"}}', None, 1),
                (r"{n}\n{edges:0}", "3\n0 1\n1 2\n", "1 -1 1", None, 1),
                (r"{n}\n{weighted_edges}", edges, "12 0 1", None, 12)]:
            with self.subTest(answer):
                row = self.one("check", self.write("tree", text), "--solver", f"echo '{answer}'",
                               "--solver-input", layout, "--db", ":memory:", "--min-n", 3,
                               "--max-n", 3, status=1 if fails else 0)
                self.assertEqual([failure["check"] for failure in row["failures"]],
                                 [fails] if fails else [])
                self.assertEqual(row["cost"], cost)

    def test_what_a_layout_cannot_say_is_refused(self):
        self.write("tree", "node parent weight\na - 3\n")
        for flags, message in [
                ([USUAL], "the layout has no weights"),
                ([USUAL, "--max-weight", 9], "has no weights"),
                (["{weighted_edges}", "--solver-model", "vertex"], "for the edge model alone"),
                ([USUAL, "--solver-format", "stream"], "not for a stream"),
                ([USUAL, "--solver-format", "pace"], "no meaning"),
                (["{edge}"], "at '{edge}'")]:
            done = self.cli("check", "tree", "--solver", "true", "--solver-input", *flags, status=2)
            self.assertIn(message, done.stdout + done.stderr)

    def test_a_refused_file_is_told_its_layout(self):
        for name, layout, n in [("parents.txt", r"{n}\n{parents}", 6),
                                ("weights-then-edges.txt", r"{n}\n{weights}\n{edges}", 5)]:
            self.assertIn(f"--layout '{layout}'", self.cli("solve", name, status=2).stderr)
            self.assertEqual(self.one("solve", name, "--layout", layout)["n"], n)

    @plain_only
    def test_the_hints_find_the_layout_and_its_base(self):
        source = (self.folder / "queries.cpp").read_text()
        self.write("zero.cpp", source.replace("n + 1", "n").replace("(1, 0)", "(0, -1)"))
        said = self.cli(*QUICK, "--solver-source", "zero.cpp", "--solver-format", "native",
                        "--claim", "exact", "--no-sanitizers", status=1).stderr
        self.assertIn(r"with --cost-only --solver-input '{n}\n{edges:0}'", said)


class Dialogues(Contest):
    def play(self, way, *options, status=1, tree=PATH):
        return self.one("check", self.write("tree", tree), "--solver-format", "interactive",
                        "--solver", python_command("asker.py", way), *options, status=status)

    def test_the_strategy_is_rebuilt_and_needless_queries_are_paid_for(self):
        row = self.play("right", status=0)
        self.assertEqual((row["cost"], row["checks"]["valid"]), (2, "pass"))
        self.assertEqual(self.play("twice", status=0)["cost"], 4)
        self.assertEqual(self.play("right", "--solver-model", "treedepth", status=0)["cost"], 3)
        self.assertEqual(self.play("right", "--claim", "exact", "--min-n", 3)["checks"]["bound"],
                         "fail")

    @plain_only
    def test_each_fault_is_named_and_shown_with_its_dialogue(self):
        for way, check, observed, dialogue in [
                ("wrong", "valid", "a wrong final answer", "(the target is 2)\n? 1\n  2\n! 1\n"),
                ("malformed", "garbage", "a malformed line", "query 1\n"),
                ("silent", "garbage", "no final answer", "(the target is 1)\n"),
                ("endless", "flood", "no final answer after", "? 1\n  1\n? 1\n"),
                ("no-flush", "hang", "a missing flush", "(the target is 1)\n"),
                ("no-line-end", "hang", "a missing line end", "? 1"),
                ("crash", "crash", "SIGABRT", "! 1\n")]:
            with self.subTest(way):
                self.env["ARBISECT_DB"] = way + ".db"
                self.env.pop("PYTHONUNBUFFERED", None)
                self.play(way, "--min-n", 2, tree="2\n1 2\n")
                shown = self.shown()
                self.assertEqual(shown["check"], check)
                self.assertIn(observed, shown["observed"])
                self.assertIn(dialogue, shown["output"])
                self.assertIn("The dialogue", self.cli("show", shown["id"]).stdout)

    def test_a_randomised_program_is_judged_by_each_target(self):
        star = "14\n" + "".join(f"1 {v}\n" for v in range(2, 15))
        row = self.play("random", status=0, tree=star)
        self.assertIn("not one strategy", row["remark"])
        self.assertIn("not one strategy in 1 case", self.one("runs")["reason"])


class Inputs(Contest):
    """Programs that tidy, small or unchecked inputs used to let through, or failed unjustly."""

    @plain_only
    def test_a_forgotten_reverse_arc_is_found(self):
        oneway = ["--solver-source", "oneway.cpp", *PACE, "--no-sanitizers"]
        self.write("oneway.gr", "p tdp 3 2\n2 1\n3 2\n")
        for number, command in enumerate([
                QUICK, ["check", "oneway.gr", "--model", "treedepth"], ["fuzz", *HUNT, "--jobs", 1],
                ["refute", "--executions", 100]]):
            self.env["ARBISECT_DB"] = f"{number}.db"
            self.cli(*command, *oneway, status=1)
            self.assertEqual((self.shown()["check"], self.shown()["n"]), ("cost", 2))

    @plain_only
    def test_an_index_within_a_vectors_capacity_is_a_crash(self):
        row = self.one("check", self.write("tree", "a - 1\n"), "--solver-source", "capacity.cpp",
                       status=1)
        self.assertEqual(row["checks"]["crash"], "fail")

    @plain_only
    def test_a_recursion_at_forks_overflows_on_a_comb(self):
        self.cli("suite", "quick", "--part", "deep", "--solver-source", "tall.c", "--no-sanitizers",
                 status=1)
        self.assertEqual(self.query("SELECT DISTINCT shape FROM outcomes WHERE verdict = 'fail'"),
                         [("comb",)])

    @plain_only
    def test_a_table_too_small_for_a_wide_tree_is_found(self):
        self.write("wide.c", """
            #include <stdlib.h>
            int64_t arbisect_user_solve(int n, const int *p, const int64_t *w, int *s) {
              for (int v = 0; v < n; v++) s[v] = p[v];
              if (n > 300 && p[300] == 0 && p[299] == 0) abort();
              return -1;
            }""")
        self.cli("suite", "quick", "--part", "deep", "--solver-source", "wide.c", "--no-sanitizers",
                 "--rounds", 16, status=1)
        self.assertEqual(self.one("failures")["n"], 301)

    def test_a_wrong_number_past_a_fixed_table_is_no_failure(self):
        run = self.one("suite", "quick", "--part", "deep", "--solver-source", "table.c",
                       "--no-sanitizers", *EXACT, "--max-degree", 2, "--min-weight", 1,
                       "--max-weight", 1)
        self.assertEqual(run["cases"], 1)

    @plain_only
    def test_local_files_get_a_hint(self):
        said = self.cli(*QUICK, "--solver-source", "localio.cpp", *PACE, "--no-sanitizers",
                        status=1)
        self.assertIn("with --solver-flags -DONLINE_JUDGE", said.stderr)

    @plain_only
    def test_fuzz_says_when_it_has_no_coverage(self):
        self.call(["c++", "queries.cpp", "-o", "plain"])
        built = ["--solver", "./plain", "--solver-input", USUAL, *EXACT]
        for subject, is_blind in [(built, True), (QUERIES, False)]:
            said = self.cli("fuzz", *subject, "--executions", 300, "--jobs", 1, "--max-n", 8,
                            status=None).stdout
            self.assertIn("Fuzzed", said)
            self.assertEqual("none of the solver's coverage" in said, is_blind)
