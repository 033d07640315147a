"""Compilers, interpreters, git and AFL++ in other versions and settings than Debian 12's own."""

import ast
import sys

from support import HERE, HUNT, SOURCE
from test_forms import STARTER
from test_terms import Terms

FUZZ = ["fuzz", "--jobs", 1]
DRIVER = SOURCE / "harness" / "build" / "driver"
TREE = {"stdin": "a - 1\nb a 1\nc b 1\n"}


class Fuzzer(Terms):
    def test_the_log_of_comparisons_links_without_a_sanitizer_or_an_old_runtime(self):
        """From 4.10c, AFL++'s runtime lacks the function that receives a table of addresses."""
        self.write("main.c", "void __sanitizer_cov_pcs_init(void *, void *);\n"
                             "int main(void) { __sanitizer_cov_pcs_init(0, 0); }")
        self.call(["cc", "main.c", DRIVER / "comparisons.c", "-o", "main"])
        self.call(["./main"])

    def test_a_library_that_is_already_instrumented_is_judged_and_guides_the_fuzzer(self):
        gates = "".join(f"if (weights[{v}] % 16 == {3 + v}) {{ passed++; " for v in range(5))
        self.source(f"volatile int passed = 0; if (n > 4) {{ {gates} return 1; {'}' * 6}")
        self.call(["afl-clang-fast", "-shared", "-fPIC", "s.c", "-o", "s.so"])
        self.cli("check", "-", "--solver-library", "s.so", **TREE)
        self.cli(*FUZZ, *HUNT, "--solver-library", "s.so", "--max-n", 8, status=1)
        self.assert_reproduces(self.one("failures", "--check", "cost"))

    def test_only_safe_variables_reach_afl_and_the_solver(self):
        self.env.update(AFL_NO_FORKSRV="1", AFL_CHILD_SYNC_SHM="7", AFL_NO_COLOR="1",
                        AFL_DISABLE_LLVM_INSTRUMENTATION="1", AFL_NO_C="1")
        self.cli("check", "-", "--solver", "env | grep ^AFL_ >seen; false", status=1, **TREE)
        self.assertEqual((self.folder / "seen").read_text(), "AFL_NO_COLOR=1\n")
        told = self.cli(*FUZZ, "--executions", 500, *self.source(), "--max-n", 4).stderr
        self.assertIn("$AFL_NO_FORKSRV is not passed on", told)
        self.assertNotIn("AFL_NO_COLOR", told)
        (log,) = self.folder.glob("arbisect-fuzz/*/job0.log")
        self.assertIn("fork server is up", log.read_text())

    def test_split_floats_find_a_narrow_range(self):
        solver = self.source("""double total = 1, most = 0;
            for (int v = 0; v < n; v++)
              total += weights[v], most = weights[v] > most ? weights[v] : most;
            if (n > 2 && most / total > 0.77770 && most / total < 0.77771) return INT64_MAX""")
        self.cli(*FUZZ, *HUNT, *solver, "--split-floats", "--no-sanitizers", "--max-n", 4, status=1)
        self.assert_reproduces(self.one("failures", "--check", "cost"))
        self.assertIn("needs --solver-source", self.cli(*FUZZ, "--split-floats", status=2).stderr)

    def test_a_sound_use_of_nan_is_no_failure_where_floats_are_split(self):
        solver = self.source("""volatile double nan = 0.0 / (n - n), zero = 0;
            if (n == 3 && zero >= nan) abort()""")
        self.cli(*FUZZ, "--executions", 300, *solver, "--split-floats", "--max-n", 4, status=None)
        self.assertEqual(self.lines("failures"), [])

    def test_slow_seeds_end_at_the_time_limit_and_are_named(self):
        solver = self.source("int usleep(unsigned); if (n > 3) usleep(700000)")
        shown = self.cli(*FUZZ, *solver, "--time-limit", 1, "--case-timeout", 600, status=3).stdout
        self.assertRegex(shown, "the seeds used up the time limit: from .*generated/")

    def test_the_sanitizers_of_the_clang_that_afl_uses_are_asked_for(self):
        (self.folder / "bin").mkdir()
        for tool, script in [
                ("afl-clang-fast", "echo 'Ubuntu clang version 17.0.6 (9ubuntu1)'"),
                ("dpkg-query", 'case "$*" in *libclang-rt*) ;; *) echo "ii installed";; esac'),
                ("apt-get", f'echo "$@" >>"{self.folder}/asked"; exit 1'), ("sudo", '"$@"')]:
            (self.folder / self.write(f"bin/{tool}", f"#!/bin/sh\n{script}\n")).chmod(0o755)
        self.env["PATH"] = f"{self.folder}/bin:{self.env['PATH']}"
        self.assertIn("libclang-rt-17-dev", self.call([SOURCE / "run", "fuzz"], status=2).stderr)


class Python(Terms):
    def test_two_overflows_of_the_c_stack_are_two_failures(self):
        self.write("s.py", """import functools, sys
sys.setrecursionlimit(10**6)
@functools.lru_cache(None)
def down(k): return down(k + 1)
@functools.lru_cache(None)
def up(k): return up(k - 1)
def solve(parents, weights): return (down if len(parents) == 1 else up)(0)
""")
        trees = [self.write("one", "a - 0\n"), self.write("two", "a - 0\nb a 0\n")]
        self.cli("check", *trees, "--solver-python", "s.py", status=1)
        self.assertEqual(sorted(failure["signature"] for failure in self.lines("failures")),
                         ["stack-overflow in down", "stack-overflow in up"])

    def test_a_standard_library_under_lib64_is_not_the_users_code(self):
        report = (HERE / "reports" / "python-0").read_text()
        self.assertIn("/usr/lib/python", report)
        self.write("report", report.replace("/usr/lib/python", "/usr/lib64/python"))
        self.cli("check", "-", "--solver", "cat report >&2; exit 1", status=1, **TREE)
        self.assertRegex(self.one("failures")["signature"], "^KeyError in best(:|$)")

    def run_watched(self, code):
        """Runs code beside a watcher, which counts branches in a map of its own."""
        return self.call([sys.executable, "-B", "-c", f"""if True:
            import ast, ctypes, sys
            sys.path.insert(0, {str(DRIVER)!r})
            import watchers
            memory = ctypes.create_string_buffer(1 << 22)
            watchers.attach = lambda _: ctypes.addressof(memory)
            {code}"""]).stdout

    def test_an_unpacking_comprehension_is_left_as_it_is(self):
        """Python 3.15 parses [*q for q in parts] to this tree."""
        self.assertEqual(self.run_watched("""tree = ast.parse("[q for q in parts]")
            tree.body[0].value.elt = ast.Starred(tree.body[0].value.elt, ast.Load())
            print(ast.unparse(watchers.Branches().visit(tree)))"""), "[*q for q in parts]\n")

    def test_code_that_cannot_be_rewritten_is_fuzzed_unchanged(self):
        solver = self.function("assert n == " + "0 + " * 700 + "n")
        self.cli(*FUZZ, "--executions", 300, "--max-n", 4, *solver)

    def test_what_users_run_has_the_syntax_and_the_library_of_python_3_8(self):
        for path in [*DRIVER.glob("*.py"), *STARTER.glob("*.py"), SOURCE / "examples/solver.py"]:
            text = path.read_text()
            ast.parse(text, feature_version=(3, 8))
            self.assertNotRegex(text, r"\bcache\b.*\n.*def |removeprefix|removesuffix", path)
            if "from __future__ import annotations" not in text:
                self.assertNotRegex(text, r"\b(list|dict|tuple|set|frozenset)\[", path)


class Surroundings(Terms):
    def test_a_repository_that_git_refuses_is_named(self):
        solver = self.function()
        self.call(["sh", "-c", "git init -q && git add . && "
                               "git -c user.name=a -c user.email=a@b commit -qm a"])
        self.env.update(GIT_TEST_ASSUME_DIFFERENT_OWNER="1", GIT_CONFIG_GLOBAL="/dev/null",
                        GIT_CONFIG_SYSTEM="/dev/null")
        self.assertIn("safe.directory", self.cli("check", "-", *solver, **TREE).stderr)
        self.assertEqual(self.cli("check", "-", *solver, "--label", "v1", **TREE).stderr, "")

    def test_an_answer_without_a_line_end_is_not_taken_for_a_missing_flush(self):
        self.write("s.sh", 'while read -r v _; do [ "$v" ] || '
                           """printf '{"search_tree": {"'"$last"'": null}}'; last=$v; done""")
        hint = self.cli("check", "-", "--solver", "sh s.sh", "--solver-format", "stream", "--max-n",
                        1, "--case-timeout", 0.5, stdin="a - 0\n", status=1).stderr
        self.assertIn("lacks its line end", hint)
        self.assertNotIn("flush", hint)
