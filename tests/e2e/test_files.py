"""No command destroys a file, leaves litter, or locks a history's owner out."""

import os
import shutil
import subprocess
import unittest

from support import RIVER, Case, wait_until

OWNER, GUEST = 1, 65534


class Outputs(Case):
    def contents(self):
        return {p.name: p.read_bytes() for p in self.folder.iterdir() if p.is_file()}

    def test_no_output_replaces_an_input_another_output_or_a_history(self):
        shutil.copy(RIVER, self.folder / "t.csv")
        self.write("s.json", self.cli("solve", "t.csv", "--json").stdout)
        self.write("my solver", "exit 1")
        self.cli("check", "t.csv", "--algo", "centroid", "--claim", "exact", status=1)
        shutil.copy(self.folder / "arbisect.db", self.folder / "other")
        for link, target in [("soft", "t.csv"), ("page", "other"), ("dangling", "new"),
                             (self.one("failures")["id"] + ".txt", "arbisect.db")]:
            (self.folder / link).symlink_to(target)
        os.link(self.folder / "t.csv", self.folder / "hard")
        before = self.contents()
        for command in [
            "report -o arbisect.db", "report --junit ./other", "report -o page", "gen -o other",
            "report -o arbisect.db-wal", "gen -o other-wal", "report -o new --junit dangling",
            "solve t.csv --proof t.csv", "solve t.csv --proof soft", "solve hard --proof t.csv",
            "solve - --proof t.csv <t.csv", "solve t.csv --proof s.json >>s.json",
            "draw t.csv -o t.csv", "draw t.csv --strategy s.json -o s.json", "failures --export .",
            "suite quick --rounds 1 --db new --junit dangling",
            "suite quick --rounds 1 --solver 'sh \"my solver\"' --junit 'my solver'",
        ]:
            with self.subTest(command):
                done = self.call(["sh", "-c", f'"$0" {command}', self.program], status=2)
                self.assertIn("would replace", done.stderr)
                self.assertEqual(self.contents(), before)
        self.cli("report", "-o", "/dev/null", "--junit", "/dev/null")
        self.cli("gen", "-o", "s.json")

    def test_a_temporary_history_goes_however_the_run_ends(self):
        (self.folder / "tmp").mkdir()
        self.env["TMPDIR"] = str(self.folder / "tmp")
        self.call(["sh", "-c", '"$0" check "$@" --db :memory: | head -1', self.program,
                   *[RIVER] * 20])
        self.assertEqual(os.listdir(self.folder / "tmp"), [])
        process = self.start("suite", "nightly", "--db", ":memory:")
        process.stdout.readline()
        process.kill()
        wait_until(lambda: not os.listdir(self.folder / "tmp"), "the files have gone", 20)

    def test_a_temporary_history_is_not_needed_to_reproduce(self):
        self.write("s", '{"search_tree": {}}')
        shown = self.cli("check", self.generate("path", "wide", 500), "--strategy", "s",
                         "--db", ":memory:", status=1).stdout
        self.call(["sh", "-c", shown.split("reproduce  ")[1].splitlines()[0]], status=1)


