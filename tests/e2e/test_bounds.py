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

    def test_qptas_certifies_long_paths_of_close_weights_by_narrow_fronts(self):
        for shape in ("caterpillar", "spider", "uniform"):
            tree = self.generate(shape, "narrow", 6000)
            answer = self.one("solve", tree, "--algo", "qptas", "--eps", "0.1",
                              "--work-limit", 4000)
            self.assertLessEqual(answer["lower_bound"],
                                 self.one("solve", tree, "--work-limit", 300)["cost"])

    def test_a_hub_is_closed_and_its_proof_survives_reordering_but_not_lighter_weights(self):
        tree = self.generate("spider", "narrow", 900)
        answer = self.one("solve", tree, "--model", "edge", "--proof", "p")
        head, *rows = (self.folder / tree).read_text().splitlines()
        self.write("turned", "\n".join([head, *reversed(rows)]))
        proved = self.one("proof", "turned", "p", "--model", "edge")
        self.assertEqual((proved["rule"], proved["lower_bound"]), ("hub", answer["cost"]))
        self.write("light", "\n".join([head, rows[0], *(row[:-1] for row in rows[1:])]))
        self.cli("proof", "light", "p", "--model", "edge", status=1)

    def test_the_mean_is_over_the_users_vertices(self):
        for model, mean in [("vertex", 0.2), ("edge", 1.6 / 3), ("treedepth", 0.3)]:
            for command in ("solve", "check"):
                answer = self.one(command, "-", "--algo", "auto", "--model", model,
                                  stdin="a - 0\nb a 0.2\nc b 0.5\n" if model != "vertex" else
                                  "a - 1\nb a 0.2\nc b 0.5\n")
                self.assertAlmostEqual(answer["mean_cost"], mean)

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
