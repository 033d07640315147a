"""AFL++ campaigns on users' solvers."""

import shutil
import signal
from pathlib import Path

from support import HERE, HUNT, PATIENCE, is_running, wait_until
from test_forms import STARTER, STREAM, Forms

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

    def test_a_command_sees_nothing_of_the_fuzzer_and_does_not_outlive_it(self):
        self.write("solver", "env | grep __AFL_ >>leaked\n"
                             "grep -qa afl-fuzz /proc/$(cat fuzzer)/cmdline 2>/dev/null &&"
                             " { echo $$ >hanging; exec sleep infinity; }\n"
                             f"(cat; echo) | {STREAM[1]}")
        self.write("fuzzer", "0")
        process = self.start("fuzz", "--solver", "sh solver; exit", "--jobs", 1, "--max-n", 4,
                             "--case-timeout", PATIENCE, *HUNT)
        wait_until(lambda: len(list(self.folder.glob("*/*/out/job0/fuzzer_stats"))),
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
