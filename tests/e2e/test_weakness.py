"""Where a solver is weak: families, the worst trees, and what a failure needs."""

import shutil

from month import Month
from support import HERE, RIVER

SUITE = ["suite", "quick", "--rounds", 30, "--max-n", 30]
FAMILY_SUMS = ("SELECT run, subject, shape, weighting, {}, round({}, 6), round({}, 6) FROM {}"
               " ORDER BY 1, 2, 3, 4")


class Families(Month):
    def families(self, db="arbisect.db"):
        return self.query(FAMILY_SUMS.format("cases, failed", "mean_ratio", "worst_ratio",
                                             "families"), db)

    def test_they_sum_the_outcomes_and_outlive_pruning_and_merging(self):
        self.judge(*SUITE, "--algo", "greedy", bugs=["zero"])
        self.judge("check", RIVER, "--max-n", 30)
        whole = self.families()
        self.assertEqual(whole, self.query(FAMILY_SUMS.format(
            "count(*), sum(verdict = 'fail')", "avg(ratio)", "max(ratio)",
            "outcomes GROUP BY 1, 2, 3, 4")))
        self.assertLessEqual({("star", "zero"), ("every", "log"), ("file", "file")},
                             {row[2:4] for row in whole})
        shutil.copy(self.folder / "arbisect.db", self.folder / "full")
        self.cli("prune", "--older-than", 0)
        self.assertEqual(self.families(), whole)
        self.cli("merge", "arbisect.db", "full", "--db", "both")
        self.assertEqual(self.families("both"), whole)

    def test_a_label_is_true_of_its_tree(self):
        self.judge(*SUITE, "--max-degree", 3, "--min-weight", 1, "--part", "small")
        labels = {label for row in self.families() for label in row[2:4]}
        self.assertEqual(labels & {"star-confined", "zero-confined", "path-confined"},
                         {"star-confined", "zero-confined"})
        self.assertEqual(self.query("SELECT max(n) FROM outcomes WHERE shape = 'star'"), [(4,)])

    def test_an_older_history_says_that_it_does_not_know(self):
        db = shutil.copy(HERE / "fixtures" / "history-v2.db", self.folder / "old")
        self.assertEqual(self.lines("sql", "SELECT shape, sum(cases) AS cases FROM families"
                                    " GROUP BY 1", "--db", db),
                         [{"shape": "unrecorded", "cases": 10}])
        self.assertEqual(self.lines("worst", "--db", db)[0]["ratio"],
                         self.one("sql", "SELECT max(ratio) AS r FROM outcomes", "--db", db)["r"])


class Worst(Month):
    def test_the_worst_outlive_pruning_and_merging_and_give_their_ratios_again(self):
        for seed in (1, 2, 3):
            self.cli(*SUITE, "--algo", "centroid", "--seed", seed, "--db", seed)
        self.cli("merge", 1, 2, 3)
        expected = self.query("SELECT printf('%.6f', max(ratio)) FROM outcomes GROUP BY tree_hash"
                              " ORDER BY max(ratio) DESC LIMIT 100")
        for seed in (1, 2):
            self.cli("prune", "--older-than", 0, "--db", seed)
        self.cli("merge", 2, 3, 1, "--db", "pruned")
        self.cli("prune", "--older-than", 0, "--db", "pruned")
        self.assertEqual(self.query("SELECT count(*) FROM stored_worst WHERE measure"
                                    " NOT LIKE '% %'", "pruned"), [(130,)])
        self.assertEqual(self.query("SELECT count(*) FROM stored_worst WHERE measure LIKE '% %'"
                                    " GROUP BY measure HAVING count(*) > 3", "pruned"), [])
        worst = self.lines("worst", "--limit", 100, "--export", "out", "--db", "pruned")
        self.assertEqual([(f"{row['ratio']:.6f}",) for row in worst], expected)
        for model in {row["model"] for row in worst}:
            rows = [row for row in worst if row["model"] == model]
            again = self.lines("check", *(row["file"] for row in rows), "--algo", "centroid",
                               "--model", model)
            for row, checked in zip(rows, again, strict=True):
                self.assertAlmostEqual(checked["cost"] / checked["optimum"] / row["ratio"], 1)

    def test_time_memory_subject_and_run(self):
        solver = self.write("s.py", "def solve(parents, weights):\n"
                                    "    hoard = b'x' * (len(parents) == 5) * 200000000\n"
                                    "    sum(range((len(parents) == 7) * 50000000))\n"
                                    "    return None, parents\n")
        trees = [self.generate("path", "wide", n) for n in (6, 5, 7, 3)]
        self.cli("check", *trees, "--solver-python", solver, "--algo", "greedy")
        self.cli("check", trees[3], "--algo", "greedy")
        for measure, n in [("time", 7), ("memory", 5)]:
            self.assertEqual(self.lines("worst", "--by", measure)[0]["n"], n)
        self.assertEqual(len(self.lines("worst")), 4)
        self.assertEqual({row["subject"] for row in self.lines("worst", "--subject", "gree")},
                         {"greedy"})
        self.assertEqual(self.one("worst", "--run", 2)["n"], 3)
        self.assertIn("only the 20", self.cli("worst", "--by", "time", "--limit", 21).stderr)
        self.cli("worst", "--by", "size", status=2)


class Conditions(Month):
    def conditions(self, bug, *more):
        self.judge(*SUITE, *more, "--db", bug, bugs=[bug])
        return self.one("show", self.one("failures", "--db", bug)["id"], "--db", bug)["conditions"]

    def test_the_first_names_the_trigger(self):
        for bug, feature, limit in [("degree", "max_degree", 7), ("depth", "depth", 12),
                                    ("size", "n", 17), ("ties", "ties", 6), ("zero", "zeros", 1),
                                    ("heavy", "max_weight", None)]:
            with self.subTest(bug):
                first = self.conditions(bug)[0]
                self.assertEqual((first["feature"], first["at_least"], first["failures"]),
                                 (feature, limit or max(first["at_least"], 2**31),
                                  first["of_failures"]))

    def test_the_page_shows_a_witness_in_the_terms_of_its_conditions(self):
        self.judge(*SUITE, "--rounds", 6, bugs=["size"])
        self.judge("check", self.generate("path", "wide", 9), "--model", "edge", bugs=["size"])
        failure = self.one("failures")
        self.assertEqual((failure["model"] != "vertex", failure["n"]), (True, 9))
        page = self.cli("report").stdout
        self.assertIn("have 17 or more vertices", page)
        self.assertRegex(page, 'data-label="n">1[78]<')
        self.assertIn("Witness, reduced to the vertex model", page)

    def test_a_layout_of_weighted_edges_is_counted_unreduced(self):
        solver = "read n; [ $n -lt 7 ] || exit 3; awk '{ sum += $3 } END { print sum + 0 }'"
        self.cli("suite", "quick", "--part", "small", "--rounds", 6, "--max-weight", 9, "--solver",
                 solver, "--solver-input", r"{n}\n{weighted_edges}", "--cost-only", status=1)
        first = self.one("show", self.one("failures")["id"])["conditions"][0]
        self.assertEqual((first["feature"], first["at_least"]), ("n", 7))

    def test_nothing_is_said_of_bad_luck_or_of_one_tree(self):
        self.assertEqual(self.conditions("chance"), [])
        self.judge("check", RIVER, self.generate("star", "wide", 9), bugs=["degree"])
        self.assertNotIn("in common", self.cli("show", self.one("failures")["id"]).stdout)

    def test_two_crashes_are_counted_apart(self):
        self.judge(*SUITE, "--solver-model", "vertex", bugs=["degree", "heavy"])
        shown = {failure["signature"]: self.cli("show", failure["id"]).stdout
                 for failure in self.lines("failures")}
        self.assertRegex(shown["exit status 11"],
                         r"All \d+ failing trees have a greatest degree of 7 or more; "
                         r"0 of \d+ pass")
        self.assertIn("have a greatest weight of", shown["exit status 14"])


class Options(Month):
    def test_an_anytime_limit_is_listed(self):
        self.cli("check", RIVER, "--solver", f"'{self.program}' solve - --json", "--anytime", 600)
        self.assertEqual(self.query("SELECT options FROM totals"), [("--anytime 600",)])
        self.assertIn("--anytime 600", self.cli("report").stdout)
