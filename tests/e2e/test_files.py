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
        wait_until(lambda: not os.listdir(self.folder / "tmp"), "the files have gone")

    def test_a_temporary_history_is_not_needed_to_reproduce(self):
        self.write("s", '{"search_tree": {}}')
        shown = self.cli("check", self.generate("path", "wide", 500), "--strategy", "s",
                         "--db", ":memory:", status=1).stdout
        self.call(["sh", "-c", shown.split("reproduce  ")[1].splitlines()[0]], status=1)


@unittest.skipUnless(os.geteuid() == 0, "needs two users")
class Guests(Case):
    def setUp(self):
        super().setUp()
        self.program = shutil.copy(self.program, self.folder)
        shutil.copy(RIVER, self.folder)
        self.folder.chmod(0o1777)
        self.env["ASAN_OPTIONS"] += ":detect_leaks=0"
        self.record()

    def record(self):
        self.cli("check", "river.csv", "--algo", "greedy", user=OWNER)

    def test_a_reader_leaves_nothing_behind(self):
        history = self.folder / "arbisect.db"
        for mode, reader in [(0o644, GUEST), (0o444, OWNER), (0o444, 0), (0o644, OWNER)]:
            history.chmod(mode)
            self.assertTrue(self.lines("runs", user=reader))
            self.cli("merge", history, "--db", f"copy-{reader}", user=reader)
            self.assertEqual(list(self.folder.glob("arbisect.db?*")), [])
            history.chmod(0o644)
            self.record()

    def test_a_log_without_its_index_is_read_too(self):
        writer = subprocess.Popen([self.program, "suite", "nightly"], cwd=self.folder, user=OWNER,
                                  stdout=subprocess.PIPE)
        with writer:
            wait_until(lambda: len(self.lines("runs", user=GUEST)) == 2, "the run has begun")
            writer.kill()
        (self.folder / "arbisect.db-shm").unlink(missing_ok=True)
        self.assertEqual(len(self.lines("runs", user=GUEST)), 2)
        self.assertFalse((self.folder / "arbisect.db-shm").exists())

    def test_a_guest_is_not_disturbed_by_a_writer_that_comes_later(self):
        self.cli("suite", "quick", "--algo", "greedy", "--max-n", 12, user=OWNER)
        ((count,),) = self.query("SELECT count(*) FROM outcomes")
        os.chown(self.folder, OWNER, OWNER)
        self.folder.chmod(0o755)
        with subprocess.Popen([self.program, "sql", "SELECT * FROM outcomes", "--csv"], user=GUEST,
                              cwd=self.folder, stdout=subprocess.PIPE) as reader:
            reader.stdout.readline()
            self.cli("prune", "--older-than", 0, user=OWNER)
            self.assertEqual(len(reader.stdout.read().split(b'"greedy"')) - 1, count)
        self.assertEqual(reader.returncode, 0)
