"""Suites and the history: sharding, merging, resuming, and everything that can go wrong."""

import os
import resource
import shutil
import signal
import sqlite3
from pathlib import Path

from support import (HERE, PLAIN_BUILD, RIVER, SANITIZED, Case, is_running, plain_only,
                     sanitized_only, wait_until)

FAILING = ["suite", "quick", "--algo", "centroid", "--claim", "ratio=1.7", "--max-n", "30",
           "--rounds", "20"]
LONG = ["suite", "nightly", "--algo", "centroid", "--max-n", "9", "--rounds",
        "60" if SANITIZED else "300"]
CASES = ("SELECT number, part, subject, options, tree_hash, verdict, cost, optimum, checks"
         " FROM outcomes ORDER BY 1, 3")
TOTALS_MATCH = "SELECT (SELECT count(*) FROM outcomes) = (SELECT coalesce(sum(cases), 0) FROM runs)"


class History(Case):
    def assert_sound(self, db="arbisect.db"):
        self.assertEqual(self.query("PRAGMA integrity_check", db), [("ok",)])
        self.assertEqual(self.query(TOTALS_MATCH, db), [(1,)])

    def assert_as_if_uninterrupted(self):
        seed = self.one("runs")["seed"]
        self.call([PLAIN_BUILD / "arbisect", *LONG, "--seed", seed, "--db", "whole"])
        self.assertEqual(self.query(CASES), self.query(CASES, "whole"))

    def saved_cases(self):
        try:
            return self.query("SELECT coalesce(sum(cases), 0) FROM runs")[0][0]
        except sqlite3.OperationalError:
            return 0


class Suites(History):
    def test_every_algorithm_passes_a_short_suite(self):
        summary = self.one("suite", "quick", "--rounds", 6, "--max-n", 40)
        self.assertEqual((summary["failed"], len(summary["subjects"])), (0, 10))
        self.assertEqual(self.query("PRAGMA journal_mode"), [("wal",)])

    @sanitized_only
    def test_the_shortest_nightly_covers_every_part(self):
        """The seed is fixed, since some draw a tree that takes the oracle twenty times as long."""
        done = self.cli("suite", "nightly", "--algo", "centroid", "--time-limit", "0.001",
                        "--seed", 3)
        self.assertEqual(self.query("SELECT count(DISTINCT part) FROM outcomes"), [(12,)])
        self.assertRegex(done.stdout, r"regression \d+ \(complete\).*of 208468 \(incomplete\)")

    def test_each_nightly_has_a_fresh_seed(self):
        for _ in range(2):
            done = self.cli("suite", "nightly", "--algo", "centroid", "--part", "small",
                            "--rounds", 1)
        runs = self.lines("runs")
        self.assertIn(f"seed {runs[0]['seed']}", done.stdout)
        self.assertNotEqual(runs[0]["seed"], runs[1]["seed"])

    def test_a_suite_that_checked_nothing_does_not_pass(self):
        self.cli("suite", "quick", "--algo", "beam", "--rounds", 1, "--shard", "900/900", status=3)

    @plain_only
    def test_jobs_change_nothing_and_the_seed_changes_the_cases(self):
        for db, more in [("a", ["--jobs", 1]), ("b", ["--jobs", 3]), ("c", ["--seed", 2])]:
            self.cli(*FAILING, "--db", db, *more, status=1)
        for sql in (CASES, "SELECT id, count, tree FROM failures", "SELECT * FROM records"):
            self.assertEqual(self.query(sql, "a"), self.query(sql, "b"))
        self.assertNotEqual(self.query(CASES, "a"), self.query(CASES, "c"))

    @plain_only
    def test_shards_merged_twice_in_any_order_are_the_whole_run(self):
        self.cli(*FAILING, status=1)
        for shard in "123":
            self.cli(*FAILING, "--shard", f"{shard}/3", "--db", shard, status=None)
        for db, order in [("forward", "123"), ("backward", "321")] * 2:
            self.cli("merge", *order, "--db", db)
            self.assertEqual(self.query(CASES, db), self.query(CASES))
            self.assertEqual(*(self.query("SELECT id, count FROM failures", d)
                               for d in (db, "arbisect.db")))
            self.assert_sound(db)
        self.cli("merge", "forward", "--db", "forward")
        for view in ("runs", "failures", "records", "totals"):
            self.assertEqual(*(self.query(f"SELECT * FROM {view} ORDER BY 1, 2, 3, 4", db)
                               for db in ("forward", "backward")))


class Questions(History):
    def setUp(self):
        super().setUp()
        self.cli("suite", "quick", "--algo", "greedy", "--max-n", 9, "--rounds", 5)
        self.cli(*FAILING, status=1)

    def test_filters_and_export(self):
        for arguments, count in [
            (["--subject", "centroid"], 1), (["--subject", "%"], 0), (["--check", "valid"], 0),
            (["--status", "open"], 1), (["--max-n", 1], 0), (["--since", "2020-01-01"], 1),
            (["--since", "2999-01-01"], 0), (["--until", "2020-01-01"], 0), (["--run", 1], 0),
        ]:
            self.assertEqual(len(self.lines("failures", *arguments)), count, arguments)
        self.cli("failures", "--since", "yesterday", status=2)
        failure = self.one("failures", "--export", "out/put")
        witness = self.folder / "out" / "put" / f"{failure['id']}.txt"
        self.assertEqual(witness.read_text(), failure["tree"])
        self.call(["sh", witness.with_suffix(".sh")], status=1)

    def test_compare_and_prune(self):
        self.assertEqual(self.lines("compare", 1, 2, status=1)[0]["change"], "new failure")
        self.cli("compare", 1, 3, status=2)
        before = [self.lines("runs"), self.lines("failures")]
        self.assertIn("Dropped 0 ", self.cli("prune").stdout)
        self.cli("prune", "--older-than", 0)
        self.assertEqual(self.query("SELECT DISTINCT verdict FROM outcomes"), [("fail",)])
        self.assertEqual([[{**run, "pruned": 0} for run in self.lines("runs")],
                          self.lines("failures")], before)

    def test_sql_only_reads(self):
        before = (self.folder / "arbisect.db").read_bytes()
        for sql in ["DELETE FROM stored_run", "SELECT 1; DROP TABLE stored_run", "VACUUM INTO 'x'",
                    "ATTACH 'x' AS x", "PRAGMA user_version = 9", "CREATE TEMP TABLE t (a)",
                    "DELETE FROM stored_run RETURNING id", "SELECT nonsense", ""]:
            self.cli("sql", sql, status=2)
        self.assertEqual((self.folder / "arbisect.db").read_bytes(), before)
        self.assertFalse((self.folder / "x").exists())
        csv = self.cli("sql", "-- a comment\nSELECT '=1+1' AS a, -2 AS b, 'x\"y' AS c", "--csv")
        self.assertEqual(csv.stdout, '"a","b","c"\n"\'=1+1",-2,"x""y"\n')


class NothingIsLost(History):
    def test_a_killed_run_resumes_to_exactly_the_whole(self):
        for ending in (signal.SIGKILL, signal.SIGTERM, signal.SIGKILL):
            before = self.saved_cases()
            process = self.start(*LONG[:-1], "5000", "--jobs", "2")
            wait_until(lambda: self.saved_cases() > before, "more cases are saved")
            workers = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()
            process.send_signal(ending)
            self.assertEqual(process.wait(), 3 if ending == signal.SIGTERM else -ending)
            wait_until(lambda: not any(map(is_running, workers)), "the workers have ended")
            self.assert_sound()
        self.assertEqual(len(self.lines("runs")), 1)

    @sanitized_only
    def test_a_resumed_run_holds_each_case_once(self):
        process = self.start(*LONG, "--jobs", "1")
        wait_until(self.saved_cases, "some cases are saved")
        process.kill()
        process.wait()
        self.assertIn("resuming run 1", self.cli(*LONG).stdout)
        self.assert_as_if_uninterrupted()
        self.assert_sound()

    @sanitized_only
    def test_a_killed_worker_is_replaced(self):
        process = self.start(*LONG, "--jobs", "1", "--seed", "4")
        wait_until(self.saved_cases, "some cases are saved")
        (worker,) = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()
        os.kill(int(worker), signal.SIGKILL)
        self.assertEqual(process.wait(), 0)
        self.assert_as_if_uninterrupted()

    @plain_only
    def test_several_writers_share_a_new_history(self):
        writers = [self.start(*FAILING) for _ in range(5)]
        self.assertEqual([writer.wait() for writer in writers], [1] * 5)
        self.assertEqual(len({run["cases"] for run in self.lines("runs")}), 1)
        self.assert_sound()

    def test_a_file_size_limit_is_a_clear_error(self):
        self.cli("check", RIVER)

        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (1 << 20, 1 << 20))

        self.assertIn("arbisect.db", self.cli(*LONG, status=2, preexec_fn=limit).stderr)
        self.assert_sound()
        self.assertEqual(self.lines("runs")[-1]["state"], "finished")

    def test_a_full_disk_is_a_clear_error(self):
        (self.folder / "small").mkdir()
        script = """mount -t tmpfs -o size=1m none small || exit 77
                    "$@" --db small/h; status=$?; cp small/h* .; exit $status"""
        done = self.call(["unshare", "-rm", "sh", "-c", script, "sh", self.program, *LONG],
                         status=None)
        if done.returncode == 77 or done.stderr.startswith("unshare:"):
            self.skipTest("this machine does not allow a private mount")
        self.assertEqual(done.returncode, 2)
        self.assertIn("full", done.stderr)
        self.assert_sound("h")

    def test_a_read_only_history_can_be_read_but_not_written(self):
        self.cli(*FAILING, status=1)
        self.program = shutil.copy(self.program, self.folder)
        (self.folder / "arbisect.db").chmod(0o444)
        self.folder.chmod(0o555)
        self.addCleanup(self.folder.chmod, 0o755)
        self.env["ASAN_OPTIONS"] += ":detect_leaks=0"
        user = {"user": 65534} if os.geteuid() == 0 else {}
        self.assertEqual(len(self.lines("failures", **user)), 1)
        self.assertIn("read-only", self.cli(*FAILING, status=2, **user).stderr)

    def test_a_foreign_corrupt_or_newer_file_is_refused_untouched(self):
        self.query("CREATE TABLE mine (a)", "foreign")
        self.write("text", "not a database, but precious\n" * 50)
        self.cli("check", RIVER, "--db", "newer")
        self.query("PRAGMA user_version = 999", "newer")
        self.cli(*FAILING, "--db", "corrupt", status=1)
        sound = (self.folder / "corrupt").read_bytes()
        (self.folder / "corrupt").write_bytes(sound[:4096] + b"\xa5" * (len(sound) - 4096))
        for db, message in [("foreign", "not an arbisect history"), ("text", "not a database"),
                            ("newer", "newer arbisect"), ("corrupt", "corrupt|malformed")]:
            before = (self.folder / db).read_bytes()
            for command in (["check", RIVER, "--db", db], ["runs", "--db", db], ["merge", db],
                            ["prune", "--db", db], [*FAILING, "--db", db]):
                self.assertRegex(self.cli(*command, status=2).stderr, message)
            self.assertEqual((self.folder / db).read_bytes(), before)
        self.assertEqual(self.lines("runs"), [])

    def test_every_schema_version_has_a_fixture_that_opens_whole(self):
        self.cli("check", RIVER)
        ((current,),) = self.query("PRAGMA user_version")
        for version in range(1, current + 1):
            db = shutil.copy(HERE / "fixtures" / f"history-v{version}.db", self.folder / "old")
            runs = self.lines("runs", "--db", db)
            self.assertEqual([(run["cases"], run["failed"]) for run in runs],
                             [(2, 1), (8, 0)])
            self.assertEqual(self.one("failures", "--db", db)["check"], "bound")
            self.assertEqual(self.one("retest", "--db", db, status=1)["status"], "open")
            self.cli("merge", db)
            self.assert_sound()
            self.call(["sqlite3", db, "SELECT * FROM failures"])

    def test_a_migrated_history_has_todays_views_and_keeps_the_users_own(self):
        views = "SELECT name, sql FROM sqlite_master WHERE type = 'view' AND name <> 'mine'"
        self.cli("check", RIVER)
        ((current,),) = self.query("PRAGMA user_version")
        # The newest fixture is not migrated, so it fails if a view changed without a new version.
        for version in range(1, current + 1):
            db = shutil.copy(HERE / "fixtures" / f"history-v{version}.db", self.folder / "old")
            self.query("CREATE VIEW mine AS SELECT count(*) FROM failures", db)
            self.cli("prune", "--older-than", 999999, "--db", db)
            self.assertEqual(sorted(self.query(views, db)), sorted(self.query(views)))
            self.assertEqual(self.query("SELECT * FROM mine", db), [(1,)])
        for name, _ in self.query(views):
            self.call(["sqlite3", "-bail", "arbisect.db", f"SELECT * FROM {name}"])
