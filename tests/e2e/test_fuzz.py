"""Real AFL++ campaigns."""

import re
import shutil

from support import BUILD, HERE, HUNT, SOURCE, Case, blocks, plant, python_command


class Fuzz(Case):
    def setUp(self):
        super().setUp()
        (self.folder / "seeds").mkdir()

    def fuzz(self, *arguments, status):
        return self.cli("fuzz", "--jobs", 1, *arguments, status=status)

    def instrumented(self, file, old, new):
        """Points `fuzz` at an instrumented target with a planted fault."""
        self.fuzz("--target", "pace", "--executions", 100, "--db", "warm-up", "--dir", "warm-up.d",
                  status=0)
        target = plant(BUILD / "afl", "arbisect-target", file, old, new, self.folder / "target")
        self.env["ARBISECT_FUZZ_TARGET"] = str(target)

    def test_a_clean_campaign_keeps_records_and_resumes(self):
        arguments = ["--algo", "centroid", "--executions", 4000, "--corpus", "seeds"]
        self.write("seeds/one", "\0")
        self.fuzz(*arguments, "--jobs", 2, status=0)
        ((ratio,),) = self.query("SELECT ratio FROM records")
        self.assertGreater(ratio, 1.2)
        # Byte-level changes soon make every tree as large, and as slow, as is allowed.
        finds = [path.name for path in self.folder.glob("arbisect-fuzz/*/out/*/queue/*,op:*")]
        self.assertEqual({"op:libarbisect-mutator" in name for name in finds}, {True})
        self.fuzz(*arguments, status=0)
        for run in self.lines("runs"):
            self.assertGreaterEqual(int(re.search(r"(\d+) executions", run["coverage"])[1]), 4000)
        (log,) = self.folder.glob("arbisect-fuzz/*/job0.log")
        self.assertIn("resum", log.read_text(errors="replace"))

    def test_the_manuals_campaign_under_plain_afl_fuzz(self):
        (self.folder / "seeds").rmdir()
        for folder in (BUILD, SOURCE / "corpus"):
            (self.folder / folder.name).symlink_to(folder)
        self.env["PATH"] = f"{BUILD}:{self.env['PATH']}"
        del self.env["ASAN_OPTIONS"], self.env["UBSAN_OPTIONS"]
        self.call(["sh", "-ec", *blocks(SOURCE / "docs" / "fuzzing.md", "bash")])
        self.assertTrue(list(self.folder.glob("out/default/queue/*,op:libarbisect-mutator*")))

    def test_a_planted_wrong_answer_is_found_and_shrunk(self):
        fault = ("solver/path/spine.c", "alone[count] += tree->weight[u];",
                 "alone[count] += tree->weight[u] + (count == 2 && tree->weight[u] > 9);")
        self.instrumented(*fault)
        self.program = plant(BUILD, "arbisect", *fault, self.folder / "arbisect")
        shutil.copy(BUILD / "libarbisect-mutator.so", self.folder)
        self.write("seeds/one", "\0")
        self.fuzz("--algo", "path", "--corpus", "seeds", *HUNT,
                  status=1)
        self.assertTrue(list(self.folder.glob("arbisect-fuzz/*/out/*/crashes/id:*")))
        failures = self.lines("failures")
        self.assertLessEqual(min(failure["n"] for failure in failures), 5)
        self.assert_reproduces(failures[0])

    def test_a_planted_memory_error_is_stored_as_bytes_and_retested(self):
        self.instrumented("formats/graph/pace.c",
                          "AB_MAX(ends[0], ends[1]) > counts[0]", "false")
        self.write("seeds/harmless", "p tdp 2 1\n1 2\n")
        self.fuzz("--target", "pace", "--corpus", "seeds", *HUNT,
                  status=1)
        # The stray index may strike in several places, each with its own signature.
        failure, *_ = self.lines("failures", "--check", "crash")
        self.assertEqual(failure["subject"], "fuzz --target pace")
        # The fuzzer may have changed any byte, so the witness is known by what it does.
        self.call(["sh", "-c", '"$0" show "$1" --witness >witness', self.program, failure["id"]])
        replay = ["pace", "witness"]
        planted = self.call([self.folder / "target", *replay], status=None, errors="replace")
        self.assertNotEqual(planted.returncode, 0)
        self.call([BUILD / "afl" / "arbisect-target", *replay])
        self.cli("retest", status=1)
        del self.env["ARBISECT_FUZZ_TARGET"]
        self.cli("retest", status=0)

    def test_a_clean_campaign_on_a_reader_is_a_pass_everywhere(self):
        self.fuzz("--target", "pace", "--executions", 100, status=0)
        self.assertIn(">PASS:", self.cli("report", "--gate").stdout)

    def test_the_first_limit_to_be_reached_ends_a_campaign(self):
        self.fuzz("--target", "pace", "--executions", 10**15, "--time-limit", "0.1", status=None)
        self.fuzz("--target", "pace", "--executions", 100, "--time-limit", 10**6, status=0)
        self.assertEqual([run["state"] for run in self.lines("runs")], ["finished"] * 2)

    def test_a_resumed_campaign_replays_its_queue_and_takes_new_seeds(self):
        arguments = ["--target", "pace", "--executions", 100, "--corpus", "seeds"]
        self.write("seeds/one", "p tdp 2 1\n1 2\n")
        self.fuzz(*arguments, status=0)
        (self.folder / "seeds/one").unlink()
        fresh = "c a comment that no mutation makes\np tdp 3 2\n1 2\n2 3\n"
        self.write("seeds/two", fresh)
        self.fuzz(*arguments, status=0)
        queue = self.folder / "arbisect-fuzz/pace/out/job0/queue"
        self.assertTrue([entry for entry in queue.iterdir() if "orig:" in entry.name
                         and b"2 3" in entry.read_bytes()])
        self.fuzz(*arguments, "--corpus", queue, status=2)
        (queue / "id:000900").write_text("p tdp 7654321 1\n1 2\n")
        self.instrumented("formats/graph/pace.c", "AB_MAX(ends[0], ends[1]) > counts[0]",
                          "counts[0] == 7654321 ? (__builtin_trap(), 0) : "
                          "AB_MAX(ends[0], ends[1]) > counts[0]")
        for _ in range(2):
            self.fuzz(*arguments, status=1)

    def test_the_published_rules_fall_to_the_fuzzer_alone(self):
        shutil.copy(SOURCE / "corpus" / "solver" / "0-one", self.folder / "seeds")
        self.fuzz("--algo", "qptas-theorem", "--as-published", "--corpus", "seeds",
                  *HUNT, status=1)
        self.assertLessEqual(max(failure["n"] for failure in self.lines("failures")), 5)

    def test_an_external_solver_can_be_fuzzed(self):
        self.fuzz("--solver", python_command(HERE / "faulty_solver.py", "zero"), "--claim", "exact",
                  *HUNT, status=1)
        # The campaign stops at its first finding, which may be a check against the solver itself.
        self.assertLessEqual(max(failure["n"] for failure in self.lines("failures")), 3)
