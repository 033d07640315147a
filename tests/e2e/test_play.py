"""play: awkward names, and searches that resume from their log."""

import json
import subprocess

from support import RIVER, Case, wait_until

AWKWARD = ["a", "=a", "a ", " a", '"a "', "undo", "=undo", "x\x9by"]


class Play(Case):
    def star(self):
        children = [{"name": name, "weight": 9} for name in AWKWARD]
        return self.write("star", json.dumps({"name": "hub", "weight": 1, "children": children}))

    def found(self, *arguments, **options):
        shown = self.cli("play", *arguments, **options).stdout.split("Found: ")[1].split("\n")[0]
        return json.loads(shown) if shown.startswith('"') else shown

    def test_a_script_reaches_each_vertex_by_its_exact_name(self):
        for name in AWKWARD:
            self.write("reply", name + "\n\n")
            self.assertEqual(self.found(self.star(), "--run", "cat reply #"), name)

    def test_a_person_reaches_each_by_its_name_or_in_quotes(self):
        for name in AWKWARD:
            self.assertEqual(self.found(self.star(), stdin=json.dumps(name) + "\n"), name)
        for name in ["a", "=a", "a ", "=undo"]:
            self.assertEqual(self.found(self.star(), stdin=name + "\n"), name)
        unclear = self.cli("play", self.star(), stdin="a  \n", status=3)
        self.assertIn("differ only in blanks", unclear.stdout)
        tree = self.write("t", "hub - 1\nundo hub 9\nb hub 9\n")
        self.assertEqual(self.found(tree, stdin=" =undo \n"), "undo")

    def test_a_search_that_is_killed_resumes_where_it_was(self):
        log = self.folder / "log"
        search = subprocess.Popen([self.program, "play", RIVER, "--log", log], text=True,
                                  stdin=subprocess.PIPE, stdout=subprocess.DEVNULL)
        with search:
            search.stdin.write("lock\nundo\nskip\nspring\n")
            search.stdin.flush()
            wait_until(lambda: log.exists() and log.read_text().count("\n") == 5, "all is logged")
            self.assertIn("another search", self.cli("play", RIVER, "--log", log, status=2).stderr)
            search.kill()
        whole = self.cli("play", RIVER, stdin="lock\nundo\nskip\n" + "spring\n" * 9).stdout
        log.write_text(log.read_text() + '{"query": "fo')
        resumed = self.cli("play", RIVER, "--log", log, stdin="spring\n" * 9)
        self.assertIn("cut short", resumed.stderr)
        self.assertIn("after 4 steps", resumed.stdout)
        self.assertEqual(resumed.stdout.split("Found")[1], whole.split("Found")[1])
        self.assertEqual(self.found(RIVER, "--log", log), "spring")

    def test_replies_keep_their_meaning_under_another_strategy(self):
        tree = self.generate("path", "equal", 9)
        scan = {f"v{v}": f"v{v - 1}" if v else None for v in range(9)}
        self.write("scan", json.dumps({"search_tree": scan}))
        self.cli("play", tree, "--strategy", "scan", "--log", "log", stdin="v8\nv8\n", status=3)
        output = self.cli("play", tree, "--log", "log", status=3).stdout
        self.assertIn("Spent 2, at most 3 more. Candidates left, 7: v2, v3", output)

    def test_a_file_that_is_not_this_search_is_left_alone(self):
        self.cli("play", RIVER, "--log", "log", stdin="lock\n", status=3)
        good = (self.folder / "log").read_text()
        for text, flags, cause in [
                (good, ["--model", "edge"], "log:1: this log is of another tree"),
                (good.replace("1,", "2,", 1), [], "log:1: a later version"),
                ("notes", [], "log:1: this is no log"),
                (good + '{"query": "weir", "reply": "weir"}\n', [], "log:3: the steps before it"),
                (good + "{}\n", [], "log:3: expected a query")]:
            self.write("log", text)
            self.assertIn(cause, self.cli("play", RIVER, "--log", "log", *flags, status=2).stderr)
            self.assertEqual((self.folder / "log").read_text(), text)
