"""What the tests of failures share: a solver whose bugs can be switched on and off."""

import html
import re
import shutil
import subprocess
import tempfile
import xml.etree.ElementTree as xml
from functools import cache
from pathlib import Path

from support import HERE, Case

SOLVER = ["--solver", "./solver"]
SUITE = ["suite", "quick", *SOLVER, "--max-n", 9, "--rounds", 1]
WORDS = {0: "PASS", 1: "FAIL", 2: "ERROR", 3: "UNDECIDED"}
# The sizes on which each bug strikes, as in many_bugs.c.
STRIKES = {"abort": lambda n: n == 1, "assert": lambda n: n == 3, "segv": lambda n: n % 4 == 0,
           "two": lambda n: n == 2, "six": lambda n: n >= 6}
BUILT = tempfile.TemporaryDirectory()


@cache
def compiled(*flags):
    program = Path(BUILT.name) / f"solver{len(flags)}"
    subprocess.run(["cc", "-g", *flags, HERE / "many_bugs.c", "-o", program], check=True)
    return program


class BugCase(Case):
    def setUp(self):
        super().setUp()
        self.skip_waiting()
        shutil.copy(compiled(), self.folder / "solver")

    def plant(self, *bugs):
        self.write("bugs", " ".join(bugs))

    def path(self, n):
        return self.write(f"path-{n}", "0 - 1\n" + "".join(f"{v} {v - 1} 1\n" for v in range(1, n)))

    def git(self, *arguments):
        return self.call(["git", "-c", "user.name=t", "-c", "user.email=t@example.org",
                          *arguments]).stdout.strip()

    def commit(self, *bugs):
        self.plant(*bugs)
        self.git("add", "bugs")
        self.git("commit", "--allow-empty", "-m", "change")
        return self.git("describe", "--always")

    def solver_that_commits(self):
        """After `self.commit_after(calls, bugs)`, it commits those bugs in the middle of a run."""
        self.write("wrapper", """[ -e next ] && echo >>calls &&
            [ $(wc -l <calls) -gt $(cat after) ] &&
            mv next bugs && git -c user.name=t -c user.email=t@example.org commit -qam during \\
            --allow-empty; exec ./solver""")
        return ["--solver", ". ./wrapper"]

    def commit_after(self, calls, *bugs):
        for name, text in [("calls", ""), ("after", str(calls)), ("next", " ".join(bugs))]:
            self.write(name, text)

    def read_junit(self, name):
        suite = xml.parse(self.folder / name).find("testsuite")
        for count, element in [("failures", "failure"), ("errors", "error"),
                               ("skipped", "skipped")]:
            self.assertEqual(int(suite.get(count)), len(suite.findall(f"testcase/{element}")))
        return suite

    def assert_junit(self, name, status):
        suite = self.read_junit(name)
        self.assertEqual(suite.get("failures") != "0" or suite.get("errors") != "0", status != 0)
        self.assertEqual(suite.find("properties/property").get("value"), WORDS[status])

    def assert_reported(self, status, *arguments):
        """The page, JUnit and --gate all give this status. Returns the headline."""
        self.cli("report", "-o", "page", "--junit", "junit", "--gate", *arguments, status=status)
        headline = html.unescape(re.search("<h1.*?>(.*)</h1>",
                                           (self.folder / "page").read_text())[1])
        self.assertTrue(headline.startswith(WORDS[status]), headline)
        self.assert_junit("junit", status)
        return headline
