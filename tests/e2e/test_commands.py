"""solve, check, proof, gen, draw and play, as a user runs them."""

import json
import signal
import time
import xml.etree.ElementTree as xml
from pathlib import Path

from support import PATIENCE, RIVER, Case, wait_until

PATH = "node parent weight\na - 1\nb a 1\nc b 1\nd c 1\n"
HOSTILE = ['<b a="1">&amp;', "x'; DROP TABLE runs; --", "$(touch gotcha)", "back\\N\\", "é 中"]


class Usage(Case):
    def test_every_command_has_help(self):
        self.assertRegex(self.cli("--version").stdout, r"^arbisect \d+\.\d+\.\d+")
        listing = self.cli("--help").stdout.split("commands:\n")[1].split("\n\n")[0]
        commands = [line.split()[0] for line in listing.splitlines()]
        self.assertEqual(len(commands), 21)
        for command in commands:
            self.assertIn(f"usage: arbisect {command}", self.cli(command, "--help").stdout)

    def test_bad_usage_exits_2_and_says_why(self):
        for arguments, message in [
            ([], "no command"),
            (["dissolve"], "unknown command"),
            (["solve"], "usage"),
            (["solve", "missing"], "missing: cannot open"),
            (["solve", "."], "cannot read"),
            (["solve", RIVER, "--shard", "1/2"], "no option --shard"),
            (["solve", RIVER, "--eps"], "needs a value"),
            (["solve", RIVER, "--algo", "best"], "unknown algorithm"),
            (["solve", RIVER, "--algo=qptas", "--eps=0"], "--eps needs"),
            (["solve", RIVER, "--algo", "beam", "--eps", "1"], "no meaning for beam"),
            (["solve", RIVER, "--algo", "path"], "not a path"),
            (["solve", RIVER, "--algo", "unweighted"], "not all equal"),
            (["solve", RIVER, "--algo", "qptas-theorem", "--eps", "1e-9"], "too fine"),
            (["solve", RIVER, "--model", "face"], "--model must be"),
            (["solve", RIVER, "--time-limit", "soon"], "--time-limit needs"),
            (["check", RIVER, "--algo", "path"], "nothing was checked"),
            (["check", RIVER, "--claim", "ratio=0.5"], "--claim must be"),
            (["check", RIVER, "--algo", "beam", "--as-published"], "need --algo"),
            (["suite", "slow"], "quick and nightly"),
            (["suite", "quick", "--shard", "0/3"], "--shard needs"),
            (["suite", "quick", "--part", "none"], "no part"),
            (["gen", "--shape", "blob"], "unknown shape"),
        ]:
            with self.subTest(arguments):
                done = self.cli(*arguments, status=2)
                self.assertIn(message, done.stderr)

    def test_a_failed_write_is_an_error(self):
        self.call(["sh", "-c", '"$0" gen >/dev/full', self.program], status=2)
        self.cli("solve", RIVER, "--proof", "no/such/folder", status=2)


class Solve(Case):
    def test_every_answer_is_a_strategy_file_in_every_model(self):
        for model, optimum in [("vertex", 4.5), ("edge", 10.5), ("treedepth", 10)]:
            for algorithm in ["qptas", "sqrtlog", "centroid", "greedy", "beam", "exact", "auto"]:
                with self.subTest(model=model, algorithm=algorithm):
                    answer = self.one("solve", RIVER, "--algo", algorithm, "--model", model)
                    self.assertEqual((answer["n"], answer["model"]), (10, model))
                    self.assertTrue(answer["lower_bound"] <= optimum <= answer["cost"])
                    self.assertEqual(len(answer["search_tree"]), 19 if model == "edge" else 10)
                    self.assertEqual("sequences" in answer, algorithm in ("qptas", "sqrtlog"))
                    self.write("s.json", json.dumps(answer))
                    judged = self.one("check", RIVER, "--model", model, "--strategy", "s.json")
                    self.assertEqual((judged["cost"], judged["optimum"]), (answer["cost"], optimum))

    def test_optimal_is_said_only_when_the_bounds_meet(self):
        self.assertIn("optimal", self.cli("solve", RIVER).stdout)
        self.assertNotIn("optimal", self.cli("solve", RIVER, "--algo", "centroid").stdout)

    def test_a_limit_gives_the_best_so_far(self):
        tree = self.generate("binary", "wide", 3000)
        for arguments, status in [
            (["--algo", "qptas", "--eps", "0.01"], 3),
            (["--algo", "qptas-theorem"], 3),
            (["--algo", "exact"], 3),
            (["--eps", "0.001"], 3),
            ([], 0),
        ]:
            with self.subTest(arguments):
                answer = self.one("solve", tree, *arguments, "--work-limit", 2, status=status)
                self.assertTrue(0 < answer["lower_bound"] < answer["cost"])
                self.assertEqual(answer, self.one("solve", tree, *arguments, "--work-limit", 2,
                                                  status=status))

    def test_an_interrupt_prints_the_best_so_far(self):
        tree = self.generate("binary", "wide", 30000)
        process = self.start("solve", tree, "--time-limit", "600", "--json")

        def catches_interrupts():
            status = Path(f"/proc/{process.pid}/status").read_text()
            return int(status.split("SigCgt:")[1].split()[0], 16) >> (signal.SIGINT - 1) & 1

        wait_until(catches_interrupts, "it is solving")
        time.sleep(0.3)
        process.send_signal(signal.SIGINT)
        answer = json.loads(process.communicate(timeout=PATIENCE)[0])
        self.assertEqual((process.returncode, len(answer["search_tree"])), (0, 30000))

    def test_a_proof_is_checked_and_fails_closed(self):
        tree = self.generate("uniform", "wide", 200)
        for algorithm, model in [("auto", "edge"), ("exact", "vertex")]:
            answer = self.one("solve", tree, "--algo", algorithm, "--model", model, "--proof", "p")
            proved = self.one("proof", tree, "p", "--model", model)
            self.assertEqual(proved["lower_bound"], answer["cost"])
        self.cli("proof", tree, "p", "--root", "v77")
        self.cli("proof", self.generate("uniform", "tied", 200), "p", status=1)
        self.write("cut", (self.folder / "p").read_text().rsplit("proves", 1)[0])
        self.assertEqual(self.cli("proof", tree, "cut", "--json", status=1).stdout, "")
        self.cli("proof", tree, "missing", status=2)

    def test_pace_files_go_both_ways(self):
        self.cli("gen", "--shape", "path", "-n", 7, "--pace", "-o", "g.gr")
        tree = self.cli("solve", "g.gr", "--model", "treedepth", "--pace").stdout
        self.assertEqual(tree, "3\n2\n4\n2\n0\n6\n4\n6\n")
        self.cli("check", "g.gr", "--model", "treedepth", "--strategy", self.write("t", tree),
                 "--claim", "exact")

    def test_several_trees_in_a_file(self):
        self.write("t.nwk", "(a:1,b:2);\n(a:1,b:2,c:4);\n")
        self.assertIn("holds 2 trees", self.cli("solve", "t.nwk").stderr)
        self.assertEqual(self.one("solve", "t.nwk", "--tree", 2)["cost"], 7)
        self.assertEqual([r["n"] for r in self.lines("check", "t.nwk", "--algo", "beam")], [3, 4])
        self.cli("solve", "t.nwk", "--tree", 3, status=2)


class Check(Case):
    def test_every_algorithm_that_applies_is_judged_and_stored(self):
        for text, count in [(PATH, 10), ("a - 0\n", 10), ("a - 0\nb a 0\nc a 0\nd a 0\n", 9)]:
            results = self.lines("check", "-", stdin=text)
            self.assertEqual([r["verdict"] for r in results], ["pass"] * count)
        rows = self.lines("sql", "SELECT cost, optimum, ratio FROM outcomes WHERE run = 1")
        self.assertEqual(rows, [{"cost": 2, "optimum": 2, "ratio": 1}] * 10)

    def test_each_wrong_strategy_fails_its_own_check(self):
        self.write("t", PATH)
        scan = {"a": None, "b": "a", "c": "b", "d": "c"}
        for strategy, check in [
            ({"search_tree": {"b": None, "a": "b", "c": "b"}}, "valid"),
            ({"search_tree": {"b": None, "a": "b", "c": "b", "d": "b"}}, "valid"),
            ({"search_tree": {"b": "c", "a": "b", "c": "b", "d": "c"}}, "valid"),
            ({"sequences": {"a": ["b"]}}, "valid"),
            ({"sequences": {"a": ["b"], "b": ["b"], "c": ["c"]}, "cost": 1}, "cost"),
            ({"sequences": {"a": ["b"], "b": ["b"], "c": ["c"]}, "cost": 2.5}, "cost"),
            ({"sequences": {"a": ["a"], "b": ["c"], "c": ["d"]}}, "stable"),
            ({"search_tree": scan}, "bound"),
        ]:
            with self.subTest(strategy):
                self.write("s", json.dumps(strategy))
                result = self.one("check", "t", "--strategy", "s", "--claim", "exact", status=1)
                self.assertEqual([k for k, v in result["checks"].items() if v == "fail"], [check])
        self.assert_reproduces(self.one("failures", "--check", "bound"))

    def test_what_cannot_be_decided_is_not_a_pass(self):
        tree = self.generate("binary", "wide", 5000)
        result = self.one("check", tree, "--algo", "beam", "--effort", 1, "--claim", "ratio=1.2",
                          "--time-limit", "0.000001", status=None)
        self.assertIsNone(result["optimum"])
        self.assertEqual((result["verdict"], result["checks"]["bound"]), ("inconclusive",) * 2)
        self.cli("check", tree, "--algo", "qptas", "--eps", "0.01", "--work-limit", 1,
                 "--time-limit", "0.01", status=3)

    def test_a_bad_file_does_not_lose_the_others(self):
        self.write("bad", "node parent weight\na - 1\nb z 1\n")
        done = self.cli("check", "bad", RIVER, "--algo", "beam", "--json", status=2)
        self.assertIn("bad:3: unknown parent 'z'", done.stderr)
        self.assertEqual(json.loads(done.stdout)["verdict"], "pass")
        self.assertEqual(self.one("runs")["cases"], 1)
        self.cli("check", RIVER, "--strategy", self.write("s", "{\n["), status=2)


class Names(Case):
    def setUp(self):
        super().setUp()
        quoted = ['"' + name.replace('"', '""') + '"' for name in HOSTILE]
        rows = [f"{name},{parent},1" for name, parent in zip(quoted, [""] + quoted)]
        self.write("t.csv", "id,parent,weight\n" + "\n".join(rows))

    def tearDown(self):
        self.assertFalse((self.folder / "gotcha").exists())

    def test_names_stay_text_in_pictures_and_proofs(self):
        svg = self.cli("draw", "t.csv").stdout
        dot = self.call(["dot", "-Tsvg"], stdin=self.cli("draw", "t.csv", "--dot").stdout).stdout
        for picture in (svg, dot):
            texts = {e.text for e in xml.fromstring(picture).iter() if e.tag.endswith("text")}
            self.assertLessEqual(set(HOSTILE), {t.replace("\xa0", " ") for t in texts})
        self.cli("solve", "t.csv", "--proof", "p")
        self.cli("proof", "t.csv", "p")

    def test_names_stay_text_in_the_history_and_in_commands(self):
        self.write("s", json.dumps({"sequences": {HOSTILE[0]: [HOSTILE[2]]}}))
        self.cli("check", "t.csv", "--strategy", "s", status=1)
        self.assert_reproduces(self.one("failures"))
        done = self.cli("play", "t.csv", "--run", "printf '%s\\n'")
        self.assertIn("Found: ", done.stdout)


class Draw(Case):
    def test_a_large_tree_is_cut_but_keeps_its_costliest_run(self):
        for shape in ("path", "star", "uniform"):
            svg = self.cli("draw", self.generate(shape, "equal", 3000), "--limit", 60).stdout
            circles = [e for e in xml.fromstring(svg).iter() if e.tag.endswith("circle")]
            self.assertEqual(len(circles), 120)
            self.assertEqual(svg.count(">target<"), 2)
            self.assertIn("query 1", svg)
            self.assertIn(" below)", svg)


class Play(Case):
    def test_replies_undo_and_mistakes(self):
        output = self.cli("play", RIVER, stdin="undo\nnowhere\nlock\nford\nundo\nford\nspring\n")
        for part in ["Query weir (cost 1.5)", "nothing to undo", "not the name", "at most 4.5",
                     "Found: "]:
            self.assertIn(part, output.stdout)
        output = self.cli("play", RIVER, stdin="lock\nford\nquit\n", status=3)
        self.assertIn("ruled out the side of 'ford'", output.stdout)
        self.assertIn("Stopped", self.cli("play", RIVER, status=3).stdout)

    def test_a_script_finds_every_target_within_the_promised_cost(self):
        for model in ("vertex", "edge", "treedepth"):
            answer = self.one("solve", RIVER, "--model", model)
            costs = []
            for target in [name for name in answer["search_tree"] if "--" not in name]:
                output = self.cli("play", RIVER, "--model", model, "--run", f"echo {target} #")
                self.assertIn(f"Found: {target}\n", output.stdout)
                costs.append(float(output.stdout.split("Total cost: ")[1]))
            self.assertEqual(max(costs), answer["cost"])

    def test_skipping_replans_or_ends_with_what_is_left(self):
        self.write("t", PATH)
        self.write("test.sh", 'case " $SKIP " in *" $1 "*) exit 125;; esac; echo b')
        self.assertIn("Found: b", self.cli("play", "t", "--run", "SKIP=b sh test.sh").stdout)
        done = self.cli("play", "t", "--run", "SKIP='b c' sh test.sh", status=3)
        self.assertIn("cannot be told apart without what was skipped: b, c", done.stdout)
        self.cli("play", "t", "--run", "false", status=2)
