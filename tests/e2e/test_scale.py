"""Inputs that are huge or deep, under a small stack. Nothing here is timed."""

import json
import resource
import shutil
import subprocess

from support import Case

MILLION = 1000000


def small_stack():
    resource.setrlimit(resource.RLIMIT_STACK, (1 << 20, 1 << 20))
    resource.setrlimit(resource.RLIMIT_AS, (3 << 30, 3 << 30))


class Scale(Case):
    def test_every_target_of_a_million_vertex_path_is_replayed(self):
        tree = self.generate("path", "equal", MILLION)
        for algorithm in ("unweighted", "sqrtlog"):
            result = self.one("check", tree, "--algo", algorithm, preexec_fn=small_stack)
            self.assertEqual((result["verdict"], result["optimum"]), ("pass", 19))

    def test_the_beam_takes_a_star_of_edges_and_a_long_path(self):
        for shape, model in [("star", "edge"), ("path", "treedepth")]:
            answer = self.one("solve", self.generate(shape, "narrow", 100000), "--algo", "beam",
                              "--effort", 1, "--model", model, preexec_fn=small_stack)
            self.assertGreaterEqual(answer["cost"], answer["lower_bound"])

    def test_newick_nested_a_million_deep(self):
        self.write("deep", "(" * MILLION + ")" * MILLION + ";")
        answer = self.one("solve", "deep", preexec_fn=small_stack)
        self.assertEqual((answer["n"], answer["cost"]), (MILLION + 1, 19))

    def test_a_hub_with_a_long_name_takes_little_memory(self):
        def little_memory():
            resource.setrlimit(resource.RLIMIT_AS, (300 << 20, 300 << 20))

        self.write("star", "(" + ":1," * 20000 + ":1)" + "h" * 100000 + ";")
        done = self.cli("solve", "star", "--algo", "centroid", "--json", preexec_fn=little_memory)
        self.assertIn('"n": 20002', done.stdout)

    def test_play_follows_a_scan_of_a_long_path(self):
        n = 200000
        scan = {f"v{v}": f"v{v - 1}" if v else None for v in range(n)}
        self.write("scan", json.dumps({"search_tree": scan}))
        done = self.cli("play", self.generate("path", "equal", n), "--strategy", "scan",
                        stdin=f"v{n - 1}\n" * n, preexec_fn=small_stack)
        self.assertTrue(done.stdout.endswith(f"Found: v{n - 1}\nTotal cost: {n - 1}\n"))

    def test_past_the_limits_is_a_refusal(self):
        for text, message in [("(" * 10 * (MILLION + 1), "limit of 10000000 vertices"),
                              ('{"children":[' * 5000, "limit of 2048"),
                              ("<graphml>" + "<a>" * 20000, "limit of 10000"),
                              ("p tdp 9999999 1\n1 2\n", "not a tree")]:
            done = self.cli("solve", "-", stdin=text, status=2, preexec_fn=small_stack)
            self.assertIn(message, done.stderr)
        with open(self.folder / "huge", "wb") as sparse:
            sparse.truncate(3 << 30)
        self.assertIn("2 GiB", self.cli("solve", "huge", status=2, preexec_fn=small_stack).stderr)

    def test_the_shapes_and_the_hash_agree_with_nauty(self):
        lister = shutil.which("nauty-gentreeg") or "gentreeg"
        listing = subprocess.run([lister, "-pq", "10"], capture_output=True, text=True, check=True)
        files = []
        for number, line in enumerate(listing.stdout.splitlines()):
            rows = [f"{v} {p if v > 1 else '-'} 1\n" for v, p in enumerate(line.split(), 1)]
            files.append(self.write(f"t{number}", "".join(rows)))
        self.cli("check", *files, "--algo", "centroid", "--model", "treedepth")
        self.cli("suite", "nightly", "--part", "shapes", "--min-n", 10, "--max-n", 10, "--db", "b",
                 "--solver", "exit 1", "--solver-format", "pace", "--rounds", 10, status=1)
        hashes = "SELECT DISTINCT unrooted_hash FROM trees ORDER BY 1"
        self.assertEqual(len(self.query(hashes)), 106)
        self.assertEqual(self.query(hashes), self.query(hashes, "b"))
