"""The exit status, the summary, the page and JUnit give one verdict, and say why."""

import os
import re

from bugs import SOLVER, SUITE, WORDS, BugCase
from support import RIVER, SOURCE

STARVED = ["suite", "quick", "--algo", "exact", "--work-limit", 1, "--part", "large", "--rounds",
           100]

# Runs an array's tasks one by one, but for the one that is cancelled.
SBATCH = """#!/usr/bin/env bash
count=1 worst=0
while [[ $1 == --* ]]; do
  case $1 in --wait) shift; continue ;; --array) count=${2#1-} ;; esac
  shift 2
done
for ((i = 1; i <= count; i++)); do
  if ((count > 1 && i == CANCELLED)); then status=3; else
    SLURM_ARRAY_TASK_ID=$i SLURM_ARRAY_TASK_COUNT=$count bash "$@"; status=$?; fi
  ((status < worst)) || worst=$status
done
exit $worst
"""


class Verdicts(BugCase):
    def assert_agreed(self, status, *command):
        shown = self.cli(*command, "--junit", "own", status=status).stdout
        run = self.one("runs", "--limit", 1)
        self.assertEqual(run["verdict"].upper(), WORDS[status])
        self.assert_junit("own", status)
        headline = self.assert_reported(status, "--run", run["id"])
        self.assertIn(run["reason"], headline)
        if shown:
            self.assertRegex(shown, f"\n{WORDS[status]}: .*{re.escape(run['reason'])}")
        return run

    def test_a_check_that_errs_or_is_undecided_is_no_pass(self):
        self.assertIn("missing", self.assert_agreed(2, "check", RIVER, "missing")["reason"])
        hard = self.generate("caterpillar", "narrow", 2000)
        self.assert_agreed(3, "check", RIVER, hard, "--algo", "exact", "--work-limit", 1,
                           "--time-limit", "0.001")
        self.assert_agreed(0, "check", RIVER)

    def test_a_suite_that_decides_nothing_or_cannot_start_its_solver(self):
        self.assert_agreed(3, "suite", "quick", "--algo", "beam", "--rounds", 1, "--shard",
                           "900/900")
        self.cli("suite", "quick", "--solver", "./absent", "--junit", "own", status=2)
        self.assert_junit("own", 2)
        self.assertIn("cannot start", self.assert_reported(2))

    def test_an_open_failure_fails_page_and_junit_alike_and_the_headline_says_so(self):
        self.plant("six")
        self.assert_agreed(1, "check", RIVER, *SOLVER)
        body = self.read_junit("own").find("testcase[@name='cost']/failure").text
        self.assertRegex(body, "expected: .*\nobserved: .*\n")
        self.call(["sh", "-c", re.search("reproduce: (.*)", body)[1]], status=1)
        self.assert_agreed(0, "check", RIVER, "--algo", "greedy")
        self.assertRegex(self.assert_reported(1),
                         "0 failed.*1 failure from other runs is still open")

    def test_undecided_cases_are_counted_and_can_be_limited(self):
        run = self.assert_agreed(0, *STARVED)
        self.assertRegex(run["reason"], f"{run['inconclusive']} of {run['cases']} cases of exact")
        self.assertEqual(int(self.read_junit("own").get("skipped")), run["inconclusive"])
        share = run["inconclusive"] / run["cases"]
        self.assert_agreed(3, *STARVED, "--max-inconclusive", f"{share - 0.001:.4f}")
        self.assert_agreed(0, *STARVED, "--max-inconclusive", f"{100 * share + 0.1:.2f}%")
        for share in ("2", "101%", "5%%", "some"):
            self.cli(*STARVED, "--max-inconclusive", share, status=2)

    def test_a_part_with_withheld_cases_is_not_complete(self):
        hanging = ["--solver", "tee t$$ | grep -q v2 && sleep 600; ./solver <t$$",
                   "--case-timeout", "0.2", "--part", "weightings", "--max-n", 3, "--jobs", 1]
        self.assertIn("of 84 (incomplete); 61 cases withheld",
                      self.cli("suite", "quick", *hanging, status=1).stdout)
        self.cli("ignore", self.one("failures")["id"])
        run = self.assert_agreed(3, "suite", "quick", *hanging, "--max-inconclusive", "0.5")
        self.assertEqual(run["withheld"], 61)

    def test_a_merge_that_lacks_a_shard_is_no_pass(self):
        for shard in "123":
            self.assert_agreed(0, *SUITE, "--shard", f"{shard}/3", "--db", "arbisect.db")
            (self.folder / "arbisect.db").rename(self.folder / shard)
        self.cli("merge", "1", "3")
        self.assertIn("only 2 of 3 shards", self.assert_reported(3))
        self.cli("merge", "2")
        self.assert_reported(0)

    def test_the_slurm_script_lets_a_failure_outweigh_a_cancelled_shard(self):
        (self.folder / self.write("sbatch", SBATCH)).chmod(0o755)
        self.env.update(PATH=f"{self.folder}{os.pathsep}{self.env['PATH']}",
                        ARBISECT=str(self.program))
        # Unset, SRANDOM is an ordinary variable, as it is before bash 5.1.
        self.env["BASH_ENV"] = self.write("old-bash", "unset SRANDOM")
        for bugs, cancelled, status in [([], 0, 0), ([], 2, 3), (["six"], 2, 1)]:
            self.plant(*bugs)
            self.env["CANCELLED"] = str(cancelled)
            self.call(["bash", SOURCE / "examples/cluster/slurm.sh", 2, f"night{status}", *SOLVER,
                       "--rounds", 1, "--max-n", 12], status=status)
        self.assertEqual(len({p.name for p in self.folder.glob("night*/seed-*")}), 3)
