"""The manual is executed: its `sh` blocks in a shell and its `sql` blocks in the sqlite3 shell."""

import os
import re

from support import BUILD, SOURCE, Case

PAGES = [SOURCE / "README.md", *sorted((SOURCE / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.M | re.S)


class Docs(Case):
    def test_every_command_runs(self):
        for folder in ("examples", "docs"):
            (self.folder / folder).symlink_to(SOURCE / folder)
        self.env["PATH"] = os.pathsep.join([str(BUILD), "/usr/bin", self.env["PATH"]])
        count = 0
        for page in PAGES:
            for line in "".join(blocks(page, "sh")).replace("\\\n", "").splitlines():
                expected = re.search(r"# exits (\d)", line)
                with self.subTest(page=page.name, line=line):
                    self.call(["sh", "-c", line], status=int(expected[1]) if expected else 0)
                count += 1
        self.assertGreater(count, 25)

    def test_every_query_answers(self):
        self.cli("suite", "nightly", "--rounds", 2, "--max-n", 30)
        self.cli("suite", "nightly", "--rounds", 2, "--max-n", 30, "--algo", "sqrtlog",
                 "--as-published", status=1)
        self.cli("check", self.generate("binary", "wide", 300), "--algo", "exact",
                 "--work-limit", 1, status=None)
        queries = blocks(SOURCE / "docs" / "queries.md", "sql")
        self.assertGreater(len(queries), 7)
        for sql in queries:
            with self.subTest(sql):
                self.assertTrue(self.call(["sqlite3", "-bail", "arbisect.db"], stdin=sql).stdout)

    def test_every_check_and_every_column_is_documented(self):
        table = (SOURCE / "harness" / "judge" / "checks.c").read_text()
        for check in re.findall(r'\{"(\w+)", ab_check_', table):
            self.assertIn(f"`{check}`", (SOURCE / "docs" / "checks.md").read_text())
        self.cli("check", "-", stdin="a - 1\n")
        rows = re.findall(r"^\| `(\w+)` \|[^|]*\| (.*) \|$",
                          (SOURCE / "docs" / "queries.md").read_text(), re.M)
        documented = {view: re.findall(r"`(\w+)`", columns) for view, columns in rows}
        for (view,) in self.query("SELECT name FROM sqlite_master WHERE type = 'view'"
                                  " AND name NOT LIKE 'stored%'"):
            columns = [row[1] for row in self.query(f"PRAGMA table_info({view})")]
            self.assertEqual(documented[view], columns)

    def test_every_witness_gives_the_ratio_stated(self):
        folder = SOURCE / "docs" / "witnesses"
        links = re.findall(r"\[([\d.]+) on (\d+)\]\(witnesses/(.*?)\.txt\)(?:, (\w+) model)?",
                           (SOURCE / "docs" / "benchmarks.md").read_text())
        self.assertEqual(len(links), len(list(folder.iterdir())))
        for ratio, n, algorithm, model in links:
            eps = ["--eps", 1] if algorithm.startswith("qptas") else []
            row = self.one("check", folder / f"{algorithm}.txt", "--algo", algorithm, *eps,
                           "--model", model or "vertex")
            self.assertEqual((f"{row['cost'] / row['optimum']:.3f}", row["n"]), (ratio, int(n)))

    def test_every_link_leads_somewhere(self):
        for page in PAGES:
            for link in re.findall(r"\]\((?!https:)([^)#]+)", page.read_text()):
                self.assertTrue((page.parent / link).exists(), f"{page.name}: {link}")
