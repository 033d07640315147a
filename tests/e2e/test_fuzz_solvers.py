"""AFL++ campaigns on users' solvers."""

import re
import shutil
import signal
from pathlib import Path

from support import HERE, HUNT, PATIENCE, SOURCE, is_running, wait_until
from test_forms import STARTER, STREAM, Forms
from test_laws import Laws
from test_terms import Terms

FUZZ = ["fuzz", "--jobs", 1, *HUNT]


class Hunts(Forms):
    def test_a_relation_between_weights_is_found_shrunk_and_mended(self):
        shutil.copy(STARTER / "solver.c", self.folder)
        self.cli(*FUZZ, "--solver-source", "solver.c", "--solver-flags", "-DPLANTED", "--claim",
                 "exact", "--max-n", 8, status=1)
        failure = self.one("failures", "--check", "cost")
        self.assertLessEqual(failure["n"], 3)
        self.assert_reproduces(failure)
        text = (self.folder / "solver.c").read_text()
        self.write("solver.c", text.replace("#ifdef PLANTED", "#if 0"))
        self.cli("retest")

    def test_a_sum_that_stands_nowhere_in_the_input_is_reached_on_a_large_tree(self):
        solver = self.source("""int64_t sum = 0;
            for (int v = 0; v < n; v++) sum += weights[v];
            if (n > 210 && sum == 987654321987) exit(0)""")
        self.cli(*FUZZ, *solver, "--max-n", 256, status=1)
        self.assertEqual(self.one("failures")["signature"], "exit status 0")

    def test_an_ignored_failure_does_not_stop_the_hunt(self):
        solver = self.source("if (n == 3) abort();\n if (weights[0] == 0x1badcafe) return 5")
        self.cli(*FUZZ, *solver, status=1)
        self.cli("ignore", self.one("failures", "--check", "crash")["id"])
        self.cli(*FUZZ, *solver, status=1)
        self.assertEqual(self.one("failures", "--check", "cost")["status"], "open")

    def test_a_users_sanitizer_options_and_a_stale_resume_file_do_no_harm(self):
        short = ["fuzz", "--jobs", 1, "--executions", 500, *self.source()]
        self.env["LSAN_OPTIONS"] = "print_suppressions=0"
        self.cli(*short)
        (job,) = self.folder.glob("arbisect-fuzz/*/out/job*")
        (job / "fastresume.bin").write_text("of a queue that has been edited since")
        self.cli(*short)
        self.assertFalse((job / "fastresume.bin").exists())

    def test_sound_solvers_pass_on_the_same_trees_and_the_sizes_are_told(self):
        self.source()
        self.call(["cc", "-shared", "-fPIC", "s.c", "-o", "s.so"])
        shown = self.cli("fuzz", "--solver-library", "s.so", *STREAM, "--jobs", 1, "--min-n", 5,
                         "--max-n", 256, "--executions", 600).stdout
        self.assertEqual(shown.count("trees of 5 to 256 vertices"), 2)
        self.assertEqual(self.query("SELECT DISTINCT count(*) FROM outcomes GROUP BY number"),
                         [(2,)])

    def test_a_command_sees_only_a_map_of_its_own_and_does_not_outlive_it(self):
        self.write("solver", "env | grep __AFL_ | grep -v ^__AFL_SHM_ID= >>leaked\n"
                             "grep -qa afl-fuzz /proc/$(cat fuzzer)/cmdline 2>/dev/null &&"
                             " { echo $$ >hanging; exec sleep infinity; }\n"
                             f"(cat; echo) | {STREAM[1]}")
        self.write("fuzzer", "0")
        process = self.start("fuzz", "--solver", "sh solver; exit", "--jobs", 1, "--max-n", 4,
                             "--case-timeout", PATIENCE, *HUNT)
        wait_until(lambda: process.poll() or list(self.folder.glob("*/*/out/job0/fuzzer_stats")),
                   "it is fuzzing")
        children = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()
        self.write("fuzzer", children[0])
        hanging = self.folder / "hanging"
        wait_until(lambda: hanging.exists() and hanging.read_text(), "the solver hangs")
        process.send_signal(signal.SIGTERM)
        process.wait()
        wait_until(lambda: not is_running(int(hanging.read_text())), "the solver has ended")
        self.assertEqual((self.folder / "leaked").read_text(), "")

    def test_findings_in_the_released_layout_decode_as_they_did(self):
        (self.folder / "seeds").mkdir()
        shutil.copy(HERE / "fixtures" / "finding-v1.bin", self.folder / "seeds")
        self.cli(*FUZZ, "--algo", "centroid", "--claim", "exact", "--corpus", "seeds", status=1)
        self.assertEqual(self.query("SELECT tree FROM outcomes")[0][0],
                         (HERE / "fixtures" / "finding-v1.txt").read_text())


class OwnCoverage(Terms):
    # No random tree passes all the gates, and each is one step from the one before.
    GATES = [f"weights[{v}] % 16 == {3 + v}" for v in range(6)]
    WHOLE = HERE.parent / "bench" / "bugs" / "program.c"

    def gated(self):
        gates = "".join(f"if ({gate}) {{ passed++; " for gate in self.GATES)
        self.source(f"volatile int passed = 0; if (n > 5) {{ {gates} return 1; {'}' * 7}")

    def assert_finds_a_wrong_cost(self, *solver):
        self.cli(*FUZZ, *solver, "--max-n", 8, "--min-weight", 2, status=1)
        failure = self.one("failures")
        self.assertEqual((failure["check"], failure["n"]), ("cost", 6))
        self.assert_reproduces(failure)

    def test_a_whole_program_from_source(self):
        self.gated()
        self.assert_finds_a_wrong_cost("--solver-source", f"s.c,{self.WHOLE}", "--solver-format",
                                       "native", "--no-sanitizers")

    def test_an_overflow_that_only_the_sanitizers_see_in_a_whole_program(self):
        self.source(f"if (n > 2 && {' && '.join(self.GATES[:3])}) {{"
                    " volatile char *volatile byte = malloc(1); byte[1] = 0; }")
        self.cli(*FUZZ, "--solver-source", f"s.c,{self.WHOLE}", "--solver-format", "native",
                 "--max-n", 8, status=1)
        self.assertIn("heap-buffer-overflow", self.one("failures")["signature"])

    def test_a_program_that_is_already_instrumented(self):
        self.gated()
        self.call(["afl-clang-fast", f"-I{SOURCE}/harness/build", "s.c", self.WHOLE, "-o", "built"])
        self.assert_finds_a_wrong_cost("--solver", "./built")

    def test_a_python_function(self):
        self.assert_finds_a_wrong_cost(
            *self.function(f"if n > 5 and {' and '.join(self.GATES)}: return 1, parents"))

    def assert_climbs_to_a_long_run(self, *solver):
        self.cli(*FUZZ, *solver, "--max-n", 16, status=1)
        failure = self.one("failures")
        self.assertEqual(failure["check"], "cost")
        self.assert_reproduces(failure)

    # The count has no branch, so coverage is the same whether one weight fits or five.
    RUN = """int count = 0;
        for (int v = 1; v < n; v++) count += weights[v] == weights[parents[v]] + 4321 * v;
        if (count > 5) return 1"""

    def test_a_count_is_climbed_in_a_function(self):
        self.assert_climbs_to_a_long_run(*self.source(self.RUN))

    def test_a_count_is_climbed_in_a_whole_program_in_cxx(self):
        self.source(self.RUN)
        self.write("s.cpp", '#include <iostream>\nextern "C" {\n#include "s.c"\n}\n')
        self.assert_climbs_to_a_long_run("--solver-source", f"s.cpp,{self.WHOLE}",
                                         "--solver-format", "native", "--no-sanitizers")

    def test_a_count_is_climbed_in_python(self):
        self.assert_climbs_to_a_long_run(*self.function(
            "if sum(weights[v] == weights[parents[v]] + 4321 * v for v in range(1, n)) > 5:"
            " return 1, parents"))

    def test_trees_are_not_repeated_and_their_sizes_are_counted(self):
        solver = self.function("print((parents, weights), file=open('seen', 'a'))")
        shown = self.cli("fuzz", *solver, "--jobs", 1, "--max-n", 8, "--executions", 3000).stdout
        counts = dict(re.findall(r"([\d-]+): (\d+)", shown.split("by vertices:")[1].split("\n")[0]))
        self.assertLess(int(counts["1"]) * 20, int(counts["5-8"]))
        seen = (self.folder / "seen").read_text().splitlines()
        self.assertGreater(len(set(seen)), 2000)

    def test_a_resumed_campaign_that_tried_nothing_new_is_no_pass(self):
        solver = self.function("import os, time; time.sleep(0.1 * os.path.exists('slow'))")
        campaign = ["fuzz", *solver, "--jobs", 1, "--max-n", 8]
        self.cli(*campaign, "--executions", 500)
        self.write("slow", "")
        self.assertIn("before it had tried a new input",
                      self.cli(*campaign, "--time-limit", "0.1", status=3).stdout)


class Stopping(Laws):
    def test_the_input_that_a_stopped_campaign_was_running_is_judged(self):
        self.write("s.py", """import os, time
calls = 0
def solve(p, w):
    global calls
    calls += 1
    if calls > 300 and not os.path.exists("hung"):
        open("hung", "w").write(repr((p, w)))
        while not os.path.exists("stopped"): time.sleep(0.01)
    assert not os.path.exists("stopped") or open("hung").read() != repr((p, w))
    return None, p
""")
        process = self.start("fuzz", "--solver-python", "s.py", "--max-n", 9, "--jobs", 1,
                             "--executions", 10**9, "--case-timeout", PATIENCE)
        wait_until((self.folder / "hung").exists, "it hangs")
        process.terminate()
        log = next(self.folder.glob("arbisect-fuzz/*/job0.log"))
        wait_until(lambda: "aborted by user" in log.read_text(errors="replace"), "afl-fuzz ends")
        self.write("stopped", "")
        self.assertEqual(process.wait(), 1)
