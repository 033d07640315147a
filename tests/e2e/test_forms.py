"""Solvers as source, as libraries, as streams and against the clock, alone and side by side."""

import json

from support import RIVER, SOLVE, SOURCE, Case, plain_only, python_command, sanitized_only

STARTER = SOURCE / "examples" / "starter"
STREAM = ["--solver", python_command(STARTER / "stream.py"), "--solver-format", "stream"]
SHORT = ["suite", "quick", "--rounds", 2, "--max-n", 12]
FUNCTION = """#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <stdint.h>
int64_t arbisect_user_solve(int n, const int *parents, const int64_t *weights, int *search_tree) {
  for (int v = 0; v < n; v++)
    search_tree[v] = parents[v];
  %s;
  return -1;
}
"""
# Answers by scanning from the root, after running the code that is filled in.
STREAMER = """import json, sys
rows, seen = [], []
for line in sys.stdin:
    if line.strip():
        rows.append(line.split())
        continue
    answer = {"search_tree": {v: None if p == "-" else p for v, p, _ in rows[1:]}}
    n = len(rows) - 1
    %s
    print(json.dumps(answer), flush=True)
    rows, seen = [], seen + [n]
"""
HIDE_CHILDREN = """#include <fcntl.h>
#include <string.h>
#include <unistd.h>
#define PATH strstr(path, "/children") ? "" : path
int access(const char *path, int mode) { return faccessat(AT_FDCWD, PATH, mode, 0); }
int hidden(const char *path, int flags, int mode) __asm__("open");
int hidden(const char *path, int flags, int mode) { return openat(AT_FDCWD, PATH, flags, mode); }
"""


class Forms(Case):
    def source(self, code=""):
        return ["--solver-source", self.write("s.c", FUNCTION % code)]

    def streamer(self, code="pass"):
        script = self.write("s.py", STREAMER % code)
        return ["--solver", f"{self.python} {script}", "--solver-format", "stream"]


class Functions(Forms):
    def test_the_starters_are_sound_in_every_model(self):
        subjects = ["--solver-source", STARTER / "solver.c", "--claim", "exact",
                    "--solver-source", STARTER / "solver.cpp", "--claim", "valid", *STREAM]
        summary = self.one(*SHORT, *subjects)
        shared = self.query("SELECT count(*) FROM outcomes WHERE part <> 'search' GROUP BY subject")
        self.assertEqual(shared, shared[:1] * 3)
        self.assertTrue(all(s["peak_mb"] > 1 for s in summary["subjects"]))
        for model in ("vertex", "edge", "treedepth"):
            results = self.lines("check", RIVER, *subjects, "--model", model)
            self.assertEqual([r["checks"].get("reroot") for r in results], ["pass", None, None])

    def test_a_solver_may_include_the_librarys_header_for_its_declaration(self):
        self.write("s.c", "#include <arbisect.h>\n" + FUNCTION % "(void)(bool){true}")
        self.cli("check", RIVER, "--solver-source", "s.c")

    @sanitized_only
    def test_no_misdeed_takes_the_harness_down_or_garbles_its_output(self):
        self.source("""printf("{ not JSON\\n"); getchar();
            if (n == 2) search_tree[n] = 0;
            if (n == 3) exit(0);
            if (n == 4) strcpy(malloc(9), "lost"), fflush(stdout);
            if (n == 5) search_tree[1] = 99;
            if (n == 6) for (;;);
            if (n == 7) return INT64_MAX - 6 + n;
            if (n == 8) return 1""")
        for n, check, signature in [
            (1, None, None), (2, "crash", "heap-buffer-overflow WRITE in arbisect_user_solve"),
            (3, "crash", "exit status 0"), (4, "crash", "memory leak in arbisect_user_solve"),
            (5, "garbage", ""), (6, "hang", ""), (8, "cost", ""),
            (7, "crash", "signed integer overflow in arbisect_user_solve"),
        ]:
            with self.subTest(n=n):
                tree = self.generate("path", "wide", n)
                self.one("check", tree, "--solver-source", "s.c", "--solver-flags", "-O0",
                         "--min-n", n, "--db", n, "--case-timeout", "0.05" if n == 6 else 20,
                         status=int(bool(check)))
                self.assertEqual([(f["check"], f["signature"]) for f in
                                  self.lines("failures", "--db", n)], [(check, signature)][:n - 1])

    def test_a_failure_is_shrunk_shown_and_retested_after_a_header_is_mended(self):
        self.write("my limit.h", "#define LIMIT 4\n")
        subject = self.source('\n#include "my limit.h"\nif (n > LIMIT) search_tree[1] = 1')
        self.cli(*SHORT, *subject, "--no-sanitizers", status=1)
        failure = self.one("failures")
        self.assert_reproduces(failure)
        shown = self.cli("show", failure["id"]).stdout
        self.assertRegex(shown,
                         r"(?s)int n = [56];.*int parents\[\] = \{-1, 0.*search_tree = \{-1, 1")
        self.write("my limit.h", "#define LIMIT }\n")
        self.assertIn("does not compile", self.cli("retest", status=3).stdout)
        self.write("my limit.h", "#define LIMIT 99\n")
        self.assertEqual(self.one("retest")["status"], "fixed")

    def test_errors_are_passed_on(self):
        self.write("helper.cpp", 'extern "C" int helper() { return 0; }\nint main() { return 0; }')
        for source, message in [(self.source("nonsense")[1], r"s\.c:8:.*nonsense"),
                                ("helper.cpp", "no function arbisect_user_solve"),
                                ("missing.c", "missing.c: cannot open"), ("calls", "takes .c,")]:
            self.assertRegex(self.cli("check", RIVER, "--solver-source", source, status=2).stderr,
                             message)
        self.assertEqual(self.lines("failures"), [])

    def test_a_library_with_or_without_sanitizers(self):
        self.source("if (n > 5) search_tree[n] = search_tree[0] = 0")
        for name, flags, check in [("plain.so", [], "valid"),
                                   ("safe.so", ["-fsanitize=address"], "crash")]:
            self.call(["cc", "-shared", "-fPIC", *flags, "s.c", "-o", name])
            self.cli("check", self.generate("star", "wide", 7), "--solver-library", name,
                     "--min-n", 7, status=1)
            self.assertEqual(self.one("failures", "--subject", name)["check"], check)
        self.assertIn("cannot start", self.cli("check", RIVER, "--solver-library", "s.c",
                                               status=2).stderr)


class Streams(Forms):
    @sanitized_only
    def test_one_process_serves_many_trees_and_is_replaced_after_a_crash_or_a_hang(self):
        solver = self.streamer("seen or open('starts', 'a').write('.')")
        self.assertGreater(self.one(*SHORT, *solver, "--jobs", 1)["cases"], 40)
        self.assertEqual((self.folder / "starts").read_text(), ".")
        trees = [self.generate("path", "wide", n) for n in (2, 3, 2, 4, 2)]
        solver = self.streamer("assert n != 3\n    while n == 4: pass")
        results = self.lines("check", *trees, *solver, "--case-timeout", "0.4", "--min-n", 2,
                             status=1)
        self.assertEqual([[f["check"] for f in r["failures"]] for r in results],
                         [[], ["crash"], [], ["hang"], []])

    def test_left_over_state_is_named_with_the_few_trees_that_it_needs(self):
        solver = self.streamer("if n == 2 and 5 in seen and 7 in seen: answer['cost'] = 0.5")
        trees = [self.generate("path", "wide", n) for n in (2, 3, 5, 4, 6, 7, 8, 3, 2)]
        self.cli("check", *trees, *solver, status=1)
        failure = self.one("failures")
        self.assertEqual(failure["check"], "state")
        self.assertIn("after other trees it fails 'cost'", failure["observed"])
        self.assertEqual(json.loads(failure["recipe"])["after"].count("node parent weight"), 2)
        self.assert_reproduces(failure)
        self.cli("retest", status=1)
        self.streamer()
        self.cli("retest")

    def test_a_function_that_keeps_state_is_told_from_one_that_is_wrong(self):
        self.cli(*SHORT,
                 *self.source("static int last; if (n < last) search_tree[0] = 0; last = n"),
                 "--no-sanitizers", status=1)
        self.assertEqual(self.one("failures")["check"], "state")


class Limits(Forms):
    @sanitized_only
    def test_an_anytime_solver_answers_on_sigterm(self):
        self.write("answer", self.cli("solve", RIVER, "--json").stdout.replace('"cost"', '"was"'))
        self.write("patient", "trap 'sleep 0.1; cat answer; $1' TERM; sleep 600 & wait")
        self.write("wrapper", "sh patient exit; exit")
        for solver in ("sh patient exit", "sh wrapper", "sh patient 'exit 143'", "cat answer"):
            self.cli("check", RIVER, "--solver", solver, "--anytime", "0.3")
        for solver, check in [("sleep 600", "crash"), ("trap '' TERM; sleep 600", "hang")]:
            result = self.one("check", RIVER, "--solver", solver, "--anytime", "0.1",
                              "--case-timeout", "0.1", "--min-n", 10, status=1)
            self.assertEqual(result["checks"][check], "fail")

    @sanitized_only
    def test_time_and_memory_are_measured_and_memory_is_bound(self):
        hog = "import time; x = b'x' * (100 << 20)\n    while time.process_time() < 0.3: pass"
        script = self.streamer(hog)
        self.write("once", f"(cat; echo) | {script[1]}")
        tree = self.generate("path", "wide", 1)
        for subject in (script, ["--solver", "sh once"]):
            result = self.one("check", tree, *subject, "--memory-limit", 1000)
            self.assertTrue(result["peak_mb"] > 100 and result["cpu_seconds"] > 0.25, result)
            result = self.one("check", tree, *subject, "--memory-limit", 70, status=1)
            self.assertEqual(result["checks"]["memory"], "fail")

    @plain_only
    def test_memory_is_limited_where_the_kernel_lists_no_children(self):
        self.write("hide.c", HIDE_CHILDREN)
        self.call(["cc", "-shared", "-fPIC", "hide.c", "-o", "hide.so"])
        self.env["LD_PRELOAD"] = "./hide.so"
        script = self.streamer("held = b'x' * 300_000_000")
        script[1] += "; :"  # keeps the shell, so that the solver is its child
        result = self.one("check", "-", *script, "--memory-limit", 200, stdin="a - 0\n", status=1)
        self.assertEqual(result["checks"]["memory"], "fail")

    def test_what_an_answer_states_is_checked_only_under_its_claim(self):
        poor = json.loads(self.cli("solve", RIVER, "--algo", "centroid", "--json").stdout)
        for bound, optimal, failed in [(4.5, False, []), (4.51, None, ["lower_bound"]),
                                       ("?", False, ["lower_bound"]), (None, True, ["optimal"])]:
            self.write("s", json.dumps({**poor, "lower_bound": bound, "optimal": optimal}))
            self.cli("check", RIVER, "--strategy", "s")
            result = self.one("check", RIVER, "--strategy", "s", "--claim", "ratio=9,certified",
                              status=len(failed))
            self.assertEqual([f["check"] for f in result["failures"]], failed)
        self.cli("check", RIVER, "--solver", f"'{self.program}' solve - --json", "--claim",
                 "certified")

    def test_min_n_lifts_the_usual_limit(self):
        done = self.cli("suite", "quick", *STREAM, "--min-n", 300, "--rounds", 1)
        self.assertIn("up to 600 vertices", done.stderr)
        self.assertGreaterEqual(self.query("SELECT min(n) FROM outcomes")[0][0], 300)


class Several(Forms):
    def test_each_subject_is_judged_on_the_same_trees_with_its_own_options(self):
        self.write("pace", f"'{self.program}' solve - --model treedepth --pace")
        self.cli("suite", "quick", "--rounds", 3, "--max-n", 9, "--algo", "qptas", "--eps", "0.5",
                 "--solver", "sh pace", "--solver-format", "pace", *STREAM, "--algo", "greedy")
        trees = self.query("SELECT group_concat(tree_hash) FROM (SELECT * FROM outcomes WHERE part"
                           " NOT IN ('search', 'regression') AND 2 * n <= 9"
                           " ORDER BY tree_hash) GROUP BY subject")
        self.assertEqual((len(trees), len(set(trees))), (4, 1))
        self.cli("check", RIVER, "--algo", "centroid", "--solver",
                 f"'{self.program}' solve - --json",
                 "--claim", "exact")

    def test_no_subject_and_no_option_is_dropped(self):
        for arguments, message in [
            (["--algo", "beam", "--algo", "beam"], "given twice"),
            (["--algo", "beam", "--algo", "greedy", "--eps", 1], "no meaning for any"),
            (["--eps", 1, "--algo", "qptas", "--eps", 2, "--algo", "sqrtlog"], "must follow"),
            (["--algo", "beam", "--algo", "path"], "nothing was checked of path"),
            ([*STREAM, "--anytime", 1], "--anytime has no meaning"),
            (["--solver", "true", "--solver-flags", "-O3"], "--solver-flags has no meaning"),
        ]:
            self.assertIn(message, self.cli("check", RIVER, *arguments, status=2).stderr)


class Debugging(Forms):
    def test_show_and_the_page_give_the_input_the_output_and_a_better_strategy(self):
        self.write("pace", f"tee -a given | {SOLVE} - --model treedepth --pace"
                           " | sed 1s/.*/9/")
        self.cli("check", self.generate("path", "equal", 3), "--solver", "sh pace",
                 "--solver-format", "pace", "--min-n", 3, status=1)
        failure = self.one("failures")
        given = self.cli("show", failure["id"], "--input").stdout
        self.assertEqual((len(given.splitlines()), given),
                         (3, (self.folder / "given").read_text()[:len(given)]))
        self.assertRegex(self.cli("show", failure["id"]).stdout, r"(?s)p tdp 3 2.*answers:\n  9\n")
        self.cli("check", RIVER, *self.streamer(), "--claim", "ratio=1", status=1)
        shown = self.cli("show", self.one("failures", "--check", "bound")["id"]).stdout
        self.assertRegex(shown, r"Its strategy, cost \S+: +A better strategy, cost")
        page = self.cli("report").stdout
        for part in ("p tdp 3 2", "&#34;search_tree&#34;", "A better strategy", "check - --solver"):
            self.assertIn(part, page)

    def test_each_hint_works_when_it_is_followed(self):
        self.write("pace", f"grep '^[p0-9]' \"${{1:--}}\" | {SOLVE} - --model treedepth --pace")
        self.write("file", f'test -n "$1" && {SOLVE} "$1" --json')
        self.write("whole", f"cat >all; {SOLVE} all --json")
        tree = self.generate("star", "equal", 4)
        for subject, cure in [(["sh pace"], "--solver-format pace"), (["sh file"], "/dev/stdin"),
                              (["sh whole", "--solver-format", "stream"], "flush")]:
            hint = self.cli("check", tree, "--solver", *subject, "--case-timeout", "0.3", "--min-n",
                            4, status=1).stderr
            self.assertIn(cure, hint)
            advice = hint.split("does answer with ")[1].split(";")[0]
            self.call(["sh", "-c", f'"$0" check {tree} {advice}', self.program])
        self.assertNotIn("hint", self.cli("check", tree, "--solver", "false", status=1).stderr)
