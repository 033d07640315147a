"""A solver is judged as its author wrote it: in its own model, form and limits."""

import ast
import itertools
import json
import shlex
import sys
import unittest
from importlib.util import find_spec

from support import HERE, RIVER, SOURCE, plain_only, sanitized_only
from test_forms import STARTER, Forms

MODELS = ["vertex", "edge", "treedepth"]
SHORT = ["suite", "quick", "--rounds", 3, "--max-n", 8]
PLAIN = HERE / "plain"
# Answers by scanning from the root, after running the code that is filled in.
FUNCTION = """import sys
def solve(parents, weights):
    n = len(parents)
    %s
    return None, parents
"""


class Terms(Forms):
    def setUp(self):
        super().setUp()
        self.env["PYTHON"] = sys.executable

    def function(self, code="pass"):
        return ["--solver-python", self.write("s.py", FUNCTION % code)]

    def dp(self, form, model, cost_only=False, pruned=False):
        """The solver alone, without the flags that say what it solves."""
        if form == "python":
            return ["--solver-python",
                    f"{PLAIN}/dp.py:{model}{'_cost' * cost_only}{'_pruned' * pruned}"]
        macros = [f"MODEL={MODELS.index(model)}", *["COST_ONLY"] * cost_only, *["PRUNE"] * pruned,
                  *["PROGRAM"] * (form == "program")]
        return ["--solver-source", PLAIN / "dp.c", "--no-sanitizers", "--solver-flags",
                " ".join(f"-D{macro}" for macro in ["X -O0", *macros]),
                *["--solver-format", "native"] * (form == "program")]


class PlainSolvers(Terms):
    def assert_judged_rightly(self, form, answers=None):
        for model, cost_only in answers or itertools.product(MODELS, (False, True)):
            with self.subTest(model=model, cost_only=cost_only):
                db = ["--db", f"{model}{cost_only}"]
                terms = ["--solver-model", model, *["--cost-only"] * cost_only, "--claim", "exact"]
                run = self.one(*SHORT, *self.dp(form, model, cost_only), *terms, *db)
                self.assertEqual((run["inconclusive"], "no strategy was replayed" in run["reason"]),
                                 (0, cost_only))
                self.assertEqual(self.query("SELECT DISTINCT model FROM outcomes", db[1]),
                                 [(model,)])
                self.cli(*SHORT, *self.dp(form, model, cost_only, True), *terms, *db, status=1)
                failure = self.one("failures", "--check", "bound", *db)
                self.assertEqual((failure["n"] <= 6, failure["model"]), (True, model))
                shown = self.one("show", failure["id"], *db)
                self.assertIn("bound", self.call(["sh", "-c", shown["command"]], status=1).stdout)
                weights = [row.split()[2] for row in failure["tree"].splitlines()[1:]]
                self.assertIn(failure["tree"] if form == "program" else ", ".join(weights),
                              shown["input"])

    @plain_only
    def test_a_c_function(self):
        self.assert_judged_rightly("function")

    @plain_only
    def test_a_whole_program(self):
        self.assert_judged_rightly("program")

    @sanitized_only
    def test_a_python_function(self):
        self.assert_judged_rightly("python", zip(MODELS, (True, False, False)))

    def test_a_file_is_read_in_the_solvers_model(self):
        for model in MODELS:
            solver = [*self.dp("python", model), "--solver-model", model, "--claim", "exact"]
            self.assertEqual(self.one("check", RIVER, *solver)["cost"],
                             self.one("solve", RIVER, "--model", model)["cost"])
        self.assertIn("applies to none",
                      self.cli("check", RIVER, *solver, "--model", "edge", status=2).stderr)


class Answers(Terms):
    def verdicts(self, answer, *terms, tree="a - 0\nb a 2\nc b 3\n"):
        result = self.one("check", "-", "--solver", f"echo {shlex.quote(answer)}", *terms,
                          stdin=tree, status=None)
        return [failure["check"] for failure in result["failures"]]

    def test_edges_go_by_either_name_and_no_vertex_may_be_queried(self):
        for answer, failed in [({"b": None, "c": "b"}, []), ({"a": None, "c": None, "b": "c"}, []),
                               ({"a--b": None, "b--c": "a--b"}, []),
                               ({"b": None, "c": None}, ["valid"]), ({"b": None}, ["valid"]),
                               ({"b": "c", "c": "b"}, ["valid"]), ({"b": "a", "c": "b"}, ["valid"]),
                               ({"b": None, "a--b": "b", "b--c": "b"}, ["valid"])]:
            self.assertEqual(self.verdicts(json.dumps({"search_tree": answer}), "--solver-model",
                                           "edge"), failed, answer)

    def test_a_bare_cost_must_be_possible_and_within_the_claim(self):
        for answer, failed in [("2", []), ('{"cost": 2}', []), ("2.0", []), ("4", []),
                               ("1", ["cost"]), ("5", ["bound"]), ("2.5", ["cost"]),
                               ("-2", ["cost"]), ("2 2", ["garbage"]), ("{}", ["garbage"]),
                               ("", ["garbage"]), ("1e99", ["bound"])]:
            self.assertEqual(self.verdicts(answer, "--cost-only", "--claim", "ratio=2"), failed,
                             answer)
        for answer, failed in [("5", []), ("6", ["cost"]), (str(2**63 - 1), ["cost"])]:
            self.assertEqual(self.verdicts(answer, "--cost-only"), failed, answer)
        self.assertEqual(self.verdicts("2", "--cost-only", "--solver-format", "pace", "--claim",
                                       "ratio=1", tree="a - 7\nb a 7\nc b 7\n"), [])

    def test_what_python_returns_is_named_if_it_is_no_answer(self):
        for code, observed in [("return 7", "returned 7, and not"), ("return 1.5, parents", "1.5"),
                               ("return None, []", "0 entries"), ("return 0, ['a']", "'a'"),
                               ("print('chatter'); input()", "EOFError")]:
            result = self.one("check", "-", *self.function(code), stdin="a - 0\n", status=1)
            self.assertIn(observed, result["failures"][0]["observed"])
        self.assertEqual(self.one("failures", "--check", "crash")["signature"],
                         "EOFError in solve: print('chatter'); input()")
        self.cli("check", "-", *self.function("return 0.0, {0: None}"), stdin="a - 0\n")

    def test_a_function_that_cannot_be_loaded_is_bad_usage(self):
        self.write("broken.py", "import nothing_of_the_kind\n")
        for name, cause in [("gone.py", "gone.py: cannot open"), ("broken.py", "nothing_of_the"),
                            (self.function()[1] + ":other", "no function other")]:
            self.assertIn(cause, self.cli("check", RIVER, "--solver-python", name, status=2).stderr)

    def test_an_edit_to_an_imported_module_is_seen_at_once(self):
        solver = self.function("import helper; assert helper.SOUND")
        for sound in (1, 0):
            self.write("helper.py", f"SOUND = {sound}\n")
            self.call([sys.executable, "-c", "import helper"])
            self.call(["touch", "-d", "2020-01-01", "helper.py"])
            self.cli("check", "-", *solver, stdin="a - 0\n", status=1 - sound)

    @plain_only
    def test_the_python_starter_is_exact(self):
        self.cli(*SHORT, "--solver-python", STARTER / "function.py", "--claim", "exact")

    @plain_only
    @unittest.skipUnless(find_spec("networkx"), "networkx is not installed")
    def test_the_networkx_starter_is_valid(self):
        self.cli(*SHORT, "--solver-python", STARTER / "graph.py")

    @plain_only
    def test_jobs_keep_to_their_own_folders_under_the_wrapper(self):
        self.write("fixed", f"#!/bin/sh\n'{self.program}' solve in.txt --json >out.txt\n")
        (self.folder / "fixed").chmod(0o755)
        wrapper = shlex.join([str(SOURCE / "examples" / "own-folder.sh"), "in.txt", "out.txt"])
        self.cli(*SHORT, "--rounds", 1, "--jobs", 3, "--solver", f"{wrapper} ./fixed")

    @sanitized_only
    def test_a_whole_program_gets_a_stack_for_its_crash(self):
        self.write("p.c", "#include <stdlib.h>\nint main(void) { char *volatile p = malloc(1);"
                          " return p[1]; }\n")
        self.cli("check", RIVER, "--solver-source", "p.c", "--solver-format", "native", status=1)
        self.assertEqual(self.one("failures")["signature"], "heap-buffer-overflow READ in main")
        self.assertIn("--solver-format",
                      self.cli("check", RIVER, "--solver-source", "p.c", status=2).stderr)


class Limits(Terms):
    LOG = "print((parents, weights), file=open('seen', 'a'))"

    def trees_seen(self):
        for line in (self.folder / "seen").read_text().splitlines():
            parents, weights = ast.literal_eval(line)
            yield max(parents.count(v) + (v > 0) for v in range(len(parents))), weights

    def test_no_tree_is_outside_them_in_a_suite_or_in_shrinking(self):
        for model, low, high, degree in [(None, 1, 2**31 - 1, 3), ("edge", 5, 9, 2),
                                         ("treedepth", 1, 1, 4)]:
            with self.subTest(model):
                self.write("seen", "")
                self.cli(*SHORT, *self.function(self.LOG), "--claim", "exact", "--jobs", 1,
                         *["--solver-model", model] * bool(model), "--min-weight", low,
                         "--max-weight", high, "--max-degree", degree, "--db", low * high, status=1)
                degrees, weights = zip(*self.trees_seen())
                weights = [w for tree in weights for w in tree[model == "edge":]]
                self.assertEqual((min(weights), max(weights), max(degrees)), (low, high, degree))

    def test_nothing_is_discarded_and_the_checks_that_change_a_tree_still_run(self):
        solver = [*self.dp("python", "vertex"), "--claim", "exact", "--max-degree", 2,
                  "--max-weight", 1000]
        self.assertEqual(self.one(*SHORT, *solver, "--part", "small")["cases"], 1 + 2 * 16)
        checks = self.one("check", "-", *solver, stdin="a - 1000\nb a 999\nc b 1000\n")["checks"]
        self.assertEqual((checks["raise"], checks["add_leaf"]), ("pass", "pass"))

    def test_limits_that_leave_no_tree_are_bad_usage(self):
        for flags in (["--min-weight", 2, "--max-weight", 1], ["--max-weight", "1.5"],
                      ["--max-degree", 0], ["--solver-model", "leaf"],
                      ["--solver-model", "edge", "--solver", "true", "--solver-model", "vertex"]):
            self.cli(*SHORT, *self.function(), *flags, status=2)
        self.cli(*SHORT, "--algo", "greedy", "--cost-only", status=2)


class Hints(Terms):
    def follow(self, *subject):
        hint = self.cli(*SHORT, *subject, status=1).stderr
        self.assertIn("hint", hint)
        flags = hint.splitlines()[-1].split(" with ")[1].split(";")[0].split()
        self.cli(*SHORT, *subject, *flags, "--db", ":memory:")
        return " ".join(flags)

    @plain_only
    def test_the_model_and_a_bare_cost_are_recognised(self):
        for form, model, cost_only in [("function", "treedepth", False), ("python", "edge", True),
                                       ("program", "treedepth", True),
                                       ("function", "vertex", True)]:
            self.assertEqual(self.follow(*self.dp(form, model, cost_only), "--claim", "exact"),
                             " ".join(["--solver-model", model] * (model != "vertex") +
                                      ["--cost-only"] * cost_only))

    @sanitized_only
    def test_a_limit_is_recognised(self):
        for assumed, flags in [("min(weights) > 0", "--min-weight 1"), ("n > 1", "--min-n 2"),
                               ("max(weights) < 2**31", "--max-weight 2147483647"),
                               ("all(parents.count(v) + (v > 0) < 3 for v in range(n))",
                                "--max-degree 2")]:
            self.assertEqual(self.follow(*self.function(f"if not ({assumed}): return 0.5, []")),
                             flags)

    def test_the_right_terms_clear_what_the_wrong_ones_stored(self):
        self.cli("check", RIVER, *self.dp("python", "treedepth", True), "--claim", "exact",
                 status=1)
        self.skip_waiting()
        self.cli("retest", "--cost-only", "--solver-model", "treedepth")
        self.assertEqual(self.one("failures")["status"], "withdrawn")

    def test_a_real_bug_gets_no_hint(self):
        done = self.cli(*SHORT, *self.function("return None, [-1] * n"), status=1)
        self.assertNotIn("hint", done.stderr)

    @plain_only
    def test_a_stream_that_does_not_flush(self):
        solver = self.streamer()
        self.write("s.py", (self.folder / "s.py").read_text().replace(", flush=True", ""))
        self.env.pop("PYTHONUNBUFFERED", None)
        done = self.cli("check", "-", *solver, "--case-timeout", "0.5", "--min-n", 4, "--max-n", 4,
                        stdin="a - 0\nb a 0\nc a 0\nd a 0\n", status=1)
        self.assertIn("must flush", done.stderr)

    @plain_only
    def test_a_hang_on_one_vertex_spares_no_other_tree(self):
        solver = self.source("while (n == 1) { volatile int spin = 0; (void)spin; }")
        done = self.cli(*SHORT, *solver, "--no-sanitizers", "--case-timeout", "0.3", "--jobs", 1,
                        status=1)
        self.assertIn("--min-n 2", done.stderr)
        self.assertEqual(self.query("SELECT sum(verdict = 'fail'), count(*) > 60 FROM outcomes"),
                         [(1, 1)])


class Depth(Terms):
    DEEP = ["suite", "quick", "--part", "deep", "--jobs", 1]
    RECURSIVE = """def solve(parents, weights):
    depth = lambda v: 0 if v < 0 else 1 + depth(parents[v])
    depth(len(parents) - 1)
    return None, parents
"""

    @plain_only
    def test_a_recursion_that_overflows_only_on_a_deep_tree_is_found(self):
        solver = ["--solver-python", self.write("s.py", self.RECURSIVE)]
        done = self.cli(*self.DEEP, *solver, "--rounds", 1, status=1)
        self.assertIn("setrecursionlimit", done.stderr)
        self.assertIn("RecursionError", self.one("failures")["signature"])
        self.assert_reproduces(self.one("failures"))
        self.cli(*self.DEEP, *solver, "--max-n", 200, status=2)

    @plain_only
    def test_a_large_frame_gets_a_hint_at_the_stack_limit(self):
        solver = self.source("volatile char table[1 << 26]; table[0] = 1; (void)table[0]")
        done = self.cli("check", "-", *solver, "--no-sanitizers", stdin="a - 0\n", status=1)
        self.assertIn("ulimit -s", done.stderr)

    @plain_only
    def test_being_slow_or_full_there_is_no_failure(self):
        deep = "n > 300 and parents[-1] == n - 2"
        for code in ("assert n < 1000", f"while {deep}: pass", f"if {deep}: raise MemoryError"):
            run = self.one(*self.DEEP, *self.function(code), "--rounds", 1, status=3)
            self.assertEqual((run["cases"], run["failed"]), (0, 0))
        self.assertEqual(self.one(*self.DEEP, *self.function(), "--rounds", 1)["cases"], 1)
