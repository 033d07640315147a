"""The HTML report, in a real browser, and the JUnit XML."""

import html
import json
import os
import re
import shutil
import xml.etree.ElementTree as xml

from support import RIVER, Case

HOSTILE = "exit 1 # <img src=x onerror=alert(1)></svg><script>alert(2)</script>"

# Runs in the page, and leaves what it measured in the title.
PROBE = """<script>
const all = selector => [...document.querySelectorAll(selector)];
const escapes = (inner, outer) => inner.left < outer.left - 1 || inner.right > outer.right + 1 ||
                                  inner.top < outer.top - 1 || inner.bottom > outer.bottom + 1;
document.title = JSON.stringify({
  verdict: document.querySelector('h1').textContent,
  headings: all('h2').map(h => h.textContent),
  failures: all('.failure h3').map(h => h.textContent),
  witnesses: all('.failure')
    .filter(f => f.querySelector('svg').getBoundingClientRect().height > 20).length,
  marked: all('.failure svg').filter(s => /query 1/.test(s.textContent)).length,
  bounds: all('polyline[stroke-dasharray]').length,
  foreign: all('img, script, link, iframe').length - 1,
  clipped: all('svg text').filter(t => escapes(t.getBoundingClientRect(),
                                               t.closest('svg').getBoundingClientRect())).length,
  overflow: document.documentElement.scrollWidth > window.innerWidth,
});
</script>"""


class Report(Case):
    def measure(self):
        self.cli("report", "-o", "report.html")
        page = (self.folder / "report.html").read_text()
        self.assertNotRegex(page, r"\b(nan|inf)\b")
        self.write("probe.html", page + PROBE)
        browser = [shutil.which("chromium"), "--headless", "--disable-gpu", "--disable-quic",
                   "--no-first-run", "--disable-background-networking", "--disable-sync",
                   "--disable-component-update", f"--user-data-dir={self.folder / 'profile'}",
                   *(["--no-sandbox"] if os.geteuid() == 0 else [])]
        dom = self.call([*browser, "--dump-dom", (self.folder / "probe.html").as_uri()]).stdout
        return json.loads(html.unescape(re.search("<title>(.*?)</title>", dom)[1]))

    def test_an_empty_history_is_no_pass(self):
        self.assertRegex(self.measure()["verdict"], "^UNDECIDED: 0 cases")

    def test_a_pass_then_failures(self):
        self.cli("suite", "quick", "--rounds", 4, "--max-n", 100)
        page = self.measure()
        self.assertRegex(page["verdict"], "^PASS")
        self.assertEqual(len(page["headings"]), 6)
        self.assertRegex((self.folder / "report.html").read_text(), "(?s)Cactus.*differ most")
        self.assertGreaterEqual(page["bounds"], 4)
        self.assertEqual((page["clipped"], page["overflow"]), (0, False))

        self.cli("check", RIVER, "--solver", HOSTILE, status=1)
        self.cli("suite", "quick", "--algo", "greedy", "--claim", "exact", "--rounds", 9,
                 "--part", "small", "--junit", "junit.xml", status=1)
        page = self.measure()
        self.assertRegex(page["verdict"], "^FAIL")
        self.assertIn(f"{HOSTILE}: crash", page["failures"])
        self.assertEqual(page["witnesses"], len(page["failures"]))
        self.assertGreaterEqual(page["marked"], 1)
        self.assertEqual((page["foreign"], page["clipped"], page["overflow"]), (0, 0, False))

        suite = xml.parse(self.folder / "junit.xml").find("testsuite")
        self.assertEqual(int(suite.get("failures")), len(suite.findall("testcase/failure")))
        self.assertIn("bound", [case.get("name") for case in suite])
        for run, failures in [(1, 0), (2, 2)]:
            suite = xml.fromstring(self.cli("report", "--run", run, "--junit", "-").stdout)[0]
            self.assertEqual(int(suite.get("failures")), failures)
