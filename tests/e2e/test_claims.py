"""Formulas, sweeps and comparisons, as the author of a heuristic would use them."""

import math
import random
import shutil
import sys
from fractions import Fraction

from support import HERE, RIVER, SOURCE, Case, plain_only

SCHEME = ["--solver-python", HERE / "scheme.py", "--max-n", 7]
RULES = HERE.parent / "bench" / "rules" / "rules.c"
# The rule in rules.c. If WORSE is set, it misreads some weights of one tree in four.
CHANGED = """#define arbisect_user_solve rule_solve
#include "rules.c"
#undef arbisect_user_solve
int64_t arbisect_user_solve(int n, const int *p, const int64_t *w, int *s) {
  int64_t lighter[n];
  for (int v = 0; v < n; v++)
    lighter[v] = WORSE && (n + w[0]) %% 4 == 0 ? w[v] + w[v] / 2 * (v %% 2) : w[v];
  rule_solve(n, p, lighter, s);
  %s;
  return -1;
}
"""


class Formulas(Case):
    def setUp(self):
        super().setUp()
        # The optimum is 10, and `centroid` pays 10. There are 32 vertices.
        self.write("star", "c - 10\n" + "".join(f"{v} c 7\n" for v in range(31)))

    def verdict(self, claim, tree="star"):
        return self.one("check", tree, "--algo", "centroid", "--claim", claim, "--db", ":memory:",
                        status=None)

    def test_ties_are_exact(self):
        for formula in ["2 * log2(n)", "(0.7 + 0.1 + 0.2) * opt", "(1 + 0.1) * 10 - 1", "wmax",
                        "sqrt(0.01) * 100", "1000^(1/3)", "-2^2 + 14", "2^3^2 - 502",
                        "wsum - 7 * degree", "opt * depth + ln(1)", "min(11, opt, 12)",
                        "ceil(9.000000001)", "floor(sqrt(120))", "0.1^-1", "(-2)^2 + 6"]:
            with self.subTest(formula):
                self.assertEqual(self.verdict(f"cost <= {formula}")["verdict"], "pass")
                self.assertEqual(self.verdict(f"cost <= {formula} - 1e-30")["verdict"], "fail")
        self.assertEqual(self.verdict("cost <= sqrt(10) * sqrt(10)")["verdict"], "inconclusive")
        self.assertIn("divides by zero", self.verdict("ratio=1/(n-32)")["remark"])

    def draw_formula(self, draw, depth):
        if not depth:
            text = draw.choice(["opt", "n", "degree", "wsum", "0.1", "0.7", "3", "2.5e-1"])
            return text, Fraction({"opt": 10, "n": 32, "degree": 31, "wsum": 227}.get(text, text))
        (a, x), (b, y) = (self.draw_formula(draw, draw.randrange(depth)) for _ in range(2))
        return draw.choice([
            (f"({a}+{b})", x + y), (f"({a} - {b})", x - y), (f"({a}*{b})", x * y),
            (f"({a} / (1 + {b}^2))", x / (1 + y * y)), (f"min({a},{b})", min(x, y)),
            (f"max({a}, {b})", max(x, y)), (f"ceil({a})", Fraction(math.ceil(x))),
            (f"floor({a})", Fraction(math.floor(x))), (f"sqrt({a}^2)", abs(x)), (f"(-{a})", -x)])

    @plain_only
    def test_random_formulas_agree_with_fractions(self):
        draw = random.Random(1)
        for _ in range(60):
            text, value = self.draw_formula(draw, 4)
            if len(str(value)) < 17:
                tie = f"cost <= 10 + {text} - ({value})"
                self.assertEqual(self.verdict(tie)["verdict"], "pass", tie)
                self.assertEqual(self.verdict(f"{tie} - 1e-40")["verdict"], "fail", tie)

    def test_a_bad_formula_is_refused_at_its_place(self):
        for claim, complaint in [
                ("ratio=2*sqrt(log2(n)", "expected ')' at column 21"), ("cost < 3", "'cost <='"),
                ("ratio=1+eps", "ratio=1+ <here> eps"), ("ratio=2 n", "an operator at column 9"),
                ("ratio=min(n)", "expected ','"), ("ratio=9^9^9", "too large"),
                ("ratio=1/0", "divides by zero"), ("cost<=sqrt(-n)", "undefined"),
                ("ratio=" + "(" * 50000, "too deeply"), ("ratio=1" + "+1" * 5000, "too long")]:
            self.assertIn(complaint, self.cli("check", "star", "--claim", claim, status=2).stderr)

    def test_weights_count_in_the_users_units_and_tightness_is_the_least_constant(self):
        self.assertEqual(self.verdict("cost <= opt + 1", RIVER)["verdict"], "pass")
        self.assertEqual(self.verdict("cost <= opt + 0.9", RIVER)["verdict"], "fail")
        suite = ["suite", "quick", "--algo", "greedy", "--part", "small", "--rounds", 3, "--claim"]
        least = self.one(*suite, "ratio=9*sqrt(n)")["subjects"][0]["tightness"] * 9
        self.cli(*suite, f"ratio={least + 0.0001:.6f}*sqrt(n)")
        self.cli(*suite, f"ratio={least - 0.0001:.6f}*sqrt(n)", status=1)
        self.assert_reproduces(self.one("failures"))

    def test_refute_breaks_an_additive_bound_and_the_witness_is_among_the_worst(self):
        run = self.one("refute", "--algo", "greedy", "--claim", "cost <= opt + 1.5 * wmax",
                       "--seed", 1,
                       "--executions", 20000, "--jobs", 1, status=1)
        self.assertGreater(max(row["tightness"] for row in run["records"]), 1)
        self.assertGreater(self.lines("worst", "--by", "tightness")[0]["tightness"], 1)
        self.assertTrue(self.query("SELECT 1 FROM stored_worst WHERE family LIKE 'shrunk%'"))


class Sweeps(Case):
    def setUp(self):
        super().setUp()
        self.env["PYTHON"] = sys.executable

    def test_a_scheme_is_swept_on_shared_trees(self):
        run = self.one("suite", "quick", *SCHEME, "--param", "eps=1,0.5,0.1", "--claim",
                       "ratio=1+eps",
                       "--algo", "greedy", "--rounds", 2)
        self.assertEqual([subject["bound"] for subject in run["subjects"]], [1.1, 1.5, 2, None])
        self.assertEqual(len(set(self.query(
            "SELECT count(*) FROM outcomes WHERE part <> 'search' GROUP BY subject"))), 1)

    @plain_only
    def test_too_coarse_a_unit_is_refuted(self):
        self.cli("refute", *SCHEME, "--param", "eps=0.5", "--param", "coarseness=7", "--claim",
                 "ratio=1+eps", "--executions", 20000, "--seed", 1, "--jobs", 1, "--fail-fast",
                 status=1)
        self.assert_reproduces(self.one("failures"))
        self.cli("retest", status=1)

    def test_a_mistaken_claim_on_a_sweep_is_withdrawn_value_by_value(self):
        night = ["suite", "nightly", "--algo", "greedy", "--param", "k=1,1.5", "--part", "small",
                 "--rounds", 1, "--seed", 1, "--max-n", 5, "--claim"]
        self.cli(*night, "ratio=k/2", status=1)
        self.assertEqual(len(self.lines("failures")), 2)
        advice = self.cli(*night, "ratio=99*k").stdout.split("withdraws them:\n")[1].splitlines()[0]
        self.assertNotIn("--param", advice)
        self.assertIn("<here> j", self.cli("retest", "--claim", "ratio=j", status=2).stderr)
        self.call(["sh", "-c", advice])
        self.assertEqual([row["status"] for row in self.lines("failures")], ["withdrawn"] * 2)

    def test_a_parameter_that_a_function_lacks_is_bad_usage(self):
        done = self.cli("check", RIVER, *SCHEME[:2], "--param", "esp=1", status=2)
        self.assertIn("does not take the --param", done.stderr)
        self.assertEqual(self.lines("failures"), [])

    def test_a_name_is_replaced_in_the_other_options(self):
        rows = self.lines("check", RIVER, "--algo", "qptas", "--eps", "{e}", "--param", "e=0.5,0.1")
        self.assertEqual([row["subject"] for row in rows],
                         ["qptas --param e=0.5", "qptas --param e=0.1"])
        for bad in (["e"], ["e="], ["e=1", "--param", "e=2"], ["e=1,1"]):
            self.cli("check", RIVER, "--algo", "qptas", "--eps", "{e}", "--param", *bad, status=2)


class Comparisons(Case):
    SOLVER = ["--solver-source", "s.c", "--solver-flags", "-lm", "--no-sanitizers", "--max-n", 12]

    def setUp(self):
        super().setUp()
        (self.folder / "repository").mkdir()
        self.top, self.folder = self.folder, self.folder / "repository"
        shutil.copy(RULES, self.folder)
        self.version(0)

    def version(self, worse, code=""):
        self.write("s.c", f"#define WORSE {worse}\n" + CHANGED % code)

    def suite(self, seed, *more, status=0):
        self.cli("suite", "quick", *self.SOLVER, "--part", "small", "--rounds", 60, "--seed", seed,
                 *more,
                 status=status)

    def changes(self, *runs, status=0):
        """A busy machine may add a row about time."""
        return [row for row in self.lines("compare", *runs, "--gate", status=status)
                if row["change"] != "time regression"]

    def test_the_gate_weighs_only_shared_trees(self):
        self.suite(1)
        self.suite(1, "--claim", "ratio=99")
        self.version(1)
        self.suite(1)
        self.cli("check", RIVER, *self.SOLVER)
        terms, same = self.changes(1, 2)
        self.assertEqual((terms["change"], same["better"], same["worse"]), ("other terms", 0, 0))
        paired, *_, regression = self.changes(1, 3, status=1)
        self.assertGreater(paired["worse"], 2 * paired["better"])
        self.assertEqual(regression["change"], "ratio regression")
        self.cli("compare", 1, 3)
        self.cli("compare", 3, 1, "--gate")
        self.assertIn("share no tree", self.cli("compare", 1, 4, "--gate", status=3).stdout)

    @plain_only
    def test_the_pull_request_recipe_and_its_folder_of_regressions(self):
        git = ["git", "-c", "user.name=t", "-c", "user.email=t@example.org"]
        gate = [SOURCE / "examples/pull-request/gate.sh", "HEAD", *self.SOLVER]
        self.env.update(ARBISECT=str(self.program), ROUNDS="40")
        for command in (["init"], ["add", "."], ["commit", "-m", "base"]):
            self.call([*git, *command])
        self.call(gate)
        self.version(1)
        self.call(gate, status=1)
        self.version(0, "if (n == 5 && w[1] == 4321) abort()")
        self.call(gate)
        self.cli("check", self.write("t.edge.txt", "a - 0\nb a 4321\nc b 1\n"), *self.SOLVER,
                 status=1)
        self.cli("failures", "--export", "regressions")
        self.call(gate, status=1)
        self.folder = self.folder.rename(self.top / "elsewhere")
        (witness,) = self.folder.glob("regressions/*.txt")
        (script,) = self.folder.glob("regressions/*.sh")
        self.cli("check", witness, *self.SOLVER, status=1)
        self.call(["sh", "-c", 'cd / && sh "$0"', script], status=1)
        self.version(0)
        self.call(["sh", script])
