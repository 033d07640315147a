"""Large trees: proofs of rounded bounds, two jobs, and progress on a terminal."""

import os
import pty
import signal
import subprocess

from support import Case


class Bounds(Case):
    def test_a_rounded_bound_is_proved_and_survives_reordering_but_not_lighter_weights(self):
        for shape, rule in [("uniform", "profiles"), ("caterpillar", "spine")]:
            tree = self.generate(shape, "narrow", 6000)
            answers = [self.one("solve", tree, "--algo", "exact", "--work-limit", 150, "--jobs",
                                jobs,
                                "--proof", "p", status=3) for jobs in (1, 2)]
            self.assertEqual(*answers)
            head, *rows = (self.folder / tree).read_text().splitlines()
            self.write("turned", "\n".join([head, *reversed(rows)]))
            proved = self.one("proof", "turned", "p")
            self.assertEqual((proved["rule"], proved["lower_bound"]),
                             (rule, answers[0]["lower_bound"]))
            self.write("light", "\n".join([head, *(row[:-1] for row in rows)]))
            self.assertIn("the proof fails", self.cli("proof", "light", "p", status=1).stderr)

    def test_a_terminal_shows_the_gap_and_ctrl_c_ends_both_jobs(self):
        tree = self.generate("uniform", "narrow", 60000)
        terminal, far_end = pty.openpty()
        self.addCleanup(os.close, terminal)
        with subprocess.Popen([self.program, "solve", tree, "--algo", "exact", "--jobs", "2"],
                              cwd=self.folder, stdout=subprocess.PIPE, stderr=far_end) as process:
            os.close(far_end)
            shown = b""
            while b"%" not in shown:
                shown += os.read(terminal, 1000)
            process.send_signal(signal.SIGINT)
            self.assertIn(b"lower bound", process.stdout.read())
        self.assertEqual(process.returncode, 3)
        self.assertRegex(shown, rb"cost \d+  bound \d+  gap [\d.]+%")
