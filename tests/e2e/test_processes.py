"""Sound solvers are not accused of the machine's doings, and none is left running."""

import os
import pty
import select
import signal
import time

from support import PATIENCE, RIVER, Case, is_running, wait_until


class Processes(Case):
    def setUp(self):
        super().setUp()
        self.write("answer", self.cli("solve", RIVER, "--json").stdout.replace('"cost"', '"was"'))

    def solver_id(self):
        file = self.folder / "id"
        wait_until(lambda: file.exists() and file.read_text(), "the solver has started")
        return int(file.read_text())

    def test_time_spent_stopped_is_not_the_solvers(self):
        self.call(["mkfifo", "gate"])
        solver = "echo $$ >id; read -r _ <gate; sleep 0.1; cat answer"
        process = self.start("check", RIVER, "--solver", solver, "--case-timeout", "2")
        self.solver_id()
        process.send_signal(signal.SIGSTOP)
        time.sleep(2.5)
        self.write("gate", "go\n")
        process.send_signal(signal.SIGCONT)
        self.assertEqual(process.wait(), 0, process.stdout.read())

    def test_time_given_to_others_is_not_the_solvers(self):
        core = str(min(os.sched_getaffinity(0)))
        rivals = [self.spawn(["taskset", "-c", core, "sh", "-c", "while :; do :; done"])
                  for _ in range(5)]
        spin = "import time\nwhile time.process_time() < 0.2: pass"
        self.write("spin.py", spin)
        self.cli("check", RIVER, "--case-timeout", "0.6", "--solver",
                 f"taskset -c {core} {self.python} spin.py; cat answer")
        self.assertTrue(all(rival.poll() is None for rival in rivals))

    def test_a_hang_must_repeat_to_be_stored(self):
        result = self.one("check", RIVER, "--case-timeout", "0.3", "--solver",
                          "test -e once || { : >once; sleep 600; }; cat answer", status=3)
        self.assertEqual(result["checks"]["hang"], "inconclusive")
        self.assertEqual(self.lines("failures"), [])
        for solver in ("sleep 600", "while :; do :; done"):
            result = self.one("check", "-", "--case-timeout", "0.1", "--solver", solver,
                              stdin="a - 0\n", status=1)
            self.assertEqual(result["checks"]["hang"], "fail")

    def test_no_solver_outlives_the_harness(self):
        solver = "sh -c 'echo $$ >id; exec sleep infinity'; true"
        for command in (["check", RIVER], ["suite", "quick", "--jobs", "1"]):
            for ending in (signal.SIGHUP, signal.SIGKILL):
                with self.subTest(command=command[0], ending=ending):
                    self.write("id", "")
                    process = self.start(*command, "--solver", solver, "--case-timeout", "500")
                    child = self.solver_id()
                    process.send_signal(ending)
                    process.wait()
                    wait_until(lambda: not is_running(child), "the solver has ended")

    def test_a_signal_is_named_through_the_shell(self):
        result = self.one("check", RIVER, "--solver", "sh -c 'kill -ABRT $$'; exit $?", status=1)
        self.assertEqual(result["failures"][0]["observed"], "killed by SIGABRT")

    def test_a_script_of_play_may_read_the_terminal(self):
        self.write("tree", "a - 1\nb a 5\n")
        child, terminal = pty.fork()
        if not child:
            os.chdir(self.folder)
            os.execv(self.program, [self.program, "play", "tree", "--run", "head -n 1 /dev/tty #"])
        self.addCleanup(os.waitpid, child, 0)
        self.addCleanup(os.kill, child, signal.SIGKILL)
        self.addCleanup(os.close, terminal)
        os.write(terminal, b"b\n")
        shown = b""
        while b"Total cost" not in shown and select.select([terminal], [], [], PATIENCE)[0]:
            shown += os.read(terminal, 4096)
        self.assertIn(b"Found: b", shown)
