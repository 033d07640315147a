"""The manual is executed: its commands in a shell, and its queries in the sqlite3 shell."""

import os
import re
import shutil

from support import BUILD, RIVER, SOURCE, Case, blocks

PAGES = [SOURCE / "README.md", *sorted((SOURCE / "docs").glob("*.md"))]
NOTES = [page for folder in SOURCE.iterdir() if not folder.name.startswith(("build", "docs", "."))
         for page in folder.rglob("[A-Z]*.md")]


class Docs(Case):
    folder_prefix = "arbisect-"  # pkg-config cannot pass on a path with blanks or quotes

    def setUp(self):
        super().setUp()
        for folder in (SOURCE / "examples", SOURCE / "docs", BUILD):
            (self.folder / folder.name).symlink_to(folder)
        self.env.update(HOME=str(self.folder),
                        PATH=os.pathsep.join([str(BUILD), "/usr/bin", self.env["PATH"]]))

    def test_every_command_runs(self):
        count = 0
        for page in PAGES:
            for line in "".join(blocks(page, "sh")).replace("\\\n", "").splitlines():
                expected = re.search(r"# exits (\d)", line)
                with self.subTest(page=page.name, line=line):
                    self.call(["sh", "-c", line], status=int(expected[1]) if expected else 0)
                count += 1
        self.assertGreater(count, 25)

    def test_every_command_within_a_sentence_runs(self):
        self.cli("check", RIVER, "--algo", "centroid", "--claim", "exact", status=1)
        for _ in range(8):
            self.cli("check", RIVER, "--algo", "greedy")
        values = {"ID": self.one("failures")["id"], "TEXT": "known"}
        for command in re.findall(r"`(arbisect \w+ [^`]*)`", "".join(p.read_text() for p in PAGES)):
            line = re.sub("ID|TEXT", lambda name: values[name[0]], command)
            self.assertIn(self.call(["sh", "-c", line], status=None).returncode, (0, 1), line)

    def test_the_readme_shows_real_output(self):
        """The witness is left out, since the last bits of a logarithm may steer the search."""
        command, verdict, *_ = blocks(PAGES[0], "console")[0].splitlines()
        unhurried = command.removeprefix("$ ") + " --executions 1000000"  # so no clock ends it
        shown = self.call(["sh", "-c", unhurried], status=1).stdout
        self.assertIn(verdict.split("=", 2)[1], shown)
        self.assertIn(verdict.split(";")[0], shown)

    def test_the_python_function_is_a_solver(self):
        self.write("s.py", blocks(SOURCE / "docs" / "solvers.md", "python")[0])
        self.cli("check", RIVER, "--solver-python", "s.py")

    def test_every_use_of_the_run_script_reaches_its_tool(self):
        """Nothing is built, and each tool is asked only to read its arguments."""
        for folder in ("bin", "copy/build/python-tools/scikit_build_core", "copy/tests"):
            (self.folder / folder).mkdir(parents=True)
        shutil.copy(SOURCE / "run", self.folder / "copy")
        for path in (BUILD / "arbisect", SOURCE / "tests/bench", SOURCE / "tests/mutate"):
            (self.folder / "copy" / path.parent.name / path.name).symlink_to(path)
        shutil.copytree(BUILD / "tests", self.folder / "listed", symlinks=True,
                        ignore=lambda _, names: set(names) - {"CTestTestfile.cmake"})
        for tool, script in [("bin/cmake", ":"), ("bin/apt-get", ":"), ("bin/sudo", ":"),
                             ("copy/tests/lint.sh", 'echo "usage: $1"'),
                             ("bin/ctest", 'exec /usr/bin/ctest "$@" --test-dir listed -N')]:
            (self.folder / self.write(tool, f"#!/bin/sh\n{script}\n")).chmod(0o755)
        self.env.update(PATH=f"{self.folder}/bin:{self.env['PATH']}", PYTHONDONTWRITEBYTECODE="1")
        elsewhere = set()
        for page in PAGES:
            for line in "".join(blocks(page, "bash")).splitlines():
                if not line.startswith("./run"):
                    elsewhere.add(page.name)
                    continue
                more = {"test": "", "suite": "--rounds 1"}.get(line.split()[1], "--help")
                shown = self.call(["sh", "-c", f"copy/{line.split('#')[0]} {more}"]).stdout
                self.assertRegex(shown, "Total Tests: [1-9]|PASS|usage: ", line)
        self.assertEqual(elsewhere, {"failures.md", "fuzzing.md"}, "test_triage and test_fuzz")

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
        pages = [(SOURCE / page).read_text()
                 for page in ("docs/checks.md", "harness/judge/README.md")]
        for check in re.findall(r'\{"(\w+)", ab_check_', table):
            self.assertIn(f"`{check}`", "".join(pages))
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
        links = re.findall(r"\[([\d.]+) on (\d+)\]\(witnesses/(.*?)\.txt\)(?:.* (\w+) model)?",
                           (SOURCE / "docs" / "algorithms.md").read_text())
        self.assertEqual(len(links), len(list(folder.iterdir())))
        for ratio, n, algorithm, model in links:
            eps = ["--eps", 1] if algorithm.startswith("qptas") else []
            row = self.one("check", folder / f"{algorithm}.txt", "--algo", algorithm, *eps,
                           "--model", model or "vertex")
            self.assertEqual((f"{row['cost'] / row['optimum']:.3f}", row["n"]), (ratio, int(n)))

    def test_every_link_leads_somewhere(self):
        broken = []
        for page in PAGES + NOTES:
            for file, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text()):
                target = page.parent / file if file else page
                self.assertTrue(target.exists(), f"{page}: {file}")
                headings = re.findall(r"^#+ (.*)", target.read_text().lower() if anchor else "",
                                      re.M)
                if anchor and anchor not in [re.sub(r"[^\w -]", "", heading).replace(" ", "-")
                                             for heading in headings]:
                    broken.append(f"{page.relative_to(SOURCE)}: {file}#{anchor}")
        self.assertEqual(broken, [])
