"""The HTML report, in a real browser, and the JUnit XML."""

import html
import json
import os
import re
import shutil
import xml.etree.ElementTree as xml

from month import Month
from support import RIVER

HOSTILE = "exit 1 # <img src=x onerror=alert(1)></svg><script>alert(2)</script>"

# Runs in the page, and leaves what it measured in the title.
PROBE = """<script>
const all = selector => [...document.querySelectorAll(selector)];
all('details').forEach(details => details.open = true);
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
  foreign: all('img, script, link, iframe').length - 2,
  deadLinks: all('a[href]').filter(a => !document.getElementById(a.hash.slice(1))).length,
  clipped: all('svg text').filter(t => escapes(t.getBoundingClientRect(),
                                               t.closest('svg').getBoundingClientRect())).length,
  overflow: document.documentElement.scrollWidth > window.innerWidth,
});
</script>"""

# Uses the table as a reader would.
USE = """<script>
const ids = () => [...document.querySelectorAll('.failure')].filter(f => f.offsetHeight)
  .map(f => f.id);
const set = (selector, value) => {
  document.querySelector(selector).value = value;
  document.querySelector(selector).dispatchEvent(new Event('input', {bubbles: true}));
  return ids();
};
const sort = name => {
  [...document.querySelectorAll('th button')].find(b => b.textContent == name).click();
  return ids();
};
const CASES = 'cases, all nights';
const seen = {unfolded: [...document.querySelectorAll('.failure:has([open])')].map(f => f.id),
              rising: sort(CASES), falling: sort(CASES), flaky: set('#filters select', 'flaky'),
              any: set('#filters select', ''), searched: set('#filters input', 'NEW  exit')};
document.title = JSON.stringify(seen);
</script>"""

READ = """<script>
const all = selector => [...document.querySelectorAll(selector)];
all('details').forEach(details => details.open = true);
const text = selector => document.querySelector(selector)?.innerText;
document.title = JSON.stringify({
  title: document.title, verdict: text('h1'), story: text('.story'), loss: text('.loss'),
  command: text('.loss .command'), text: text('body'),
  unnamed: all('svg:not([aria-label])').length,
  uncopyable: all('.command').length - all('.command + button').length,
});
</script>"""

# A window cannot be as narrow as a phone, but a frame can.
FRAME = """<title></title><iframe src="probe.html" style="width:%dpx;height:800px;border:0"
  onload="document.title = this.contentDocument.title"></iframe>"""


class Report(Month):
    def measure(self, probe=PROBE, width=1200, fragment=""):
        self.cli("report", "-o", "report.html")
        page = (self.folder / "report.html").read_text()
        self.assertNotRegex(page, r"\b(nan|inf)\b")
        self.write("probe.html", page + probe)
        self.write("frame.html", (FRAME % width).replace(".html", f".html{fragment}"))
        browser = [shutil.which("chromium"), "--headless", "--disable-gpu", "--disable-quic",
                   "--no-first-run", "--disable-background-networking", "--disable-sync",
                   "--disable-component-update", "--allow-file-access-from-files",
                   f"--user-data-dir={self.folder / 'profile'}",
                   *(["--no-sandbox"] if os.geteuid() == 0 else [])]
        dom = self.call([*browser, "--dump-dom", (self.folder / "frame.html").as_uri()]).stdout
        return json.loads(html.unescape(re.search("<title>(.*?)</title>", dom)[1]))

    def test_an_empty_history_is_no_pass(self):
        self.assertRegex(self.measure()["verdict"], "^UNDECIDED: 0 cases")

    def test_a_pass_then_failures(self):
        self.cli("suite", "quick", "--rounds", 4, "--max-n", 100)
        page = self.measure()
        self.assertRegex(page["verdict"], "^PASS")
        self.assertEqual((len(page["headings"]), page["deadLinks"]), (10, 0))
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
        for page in (page, self.measure(width=400)):
            self.assertEqual((page["foreign"], page["clipped"], page["overflow"]), (0, 0, False))

        suite = xml.parse(self.folder / "junit.xml").find("testsuite")
        self.assertEqual(int(suite.get("failures")), len(suite.findall("testcase/failure")))
        self.assertIn("bound", [case.get("name") for case in suite])
        for run, failures in [(1, 0), (2, 2)]:
            suite = xml.fromstring(self.cli("report", "--run", run, "--junit", "-").stdout)[0]
            self.assertEqual(int(suite.get("failures")), failures)

    def test_the_sentences_are_true_of_a_history_whose_truth_is_known(self):
        for day in range(1, 9):
            self.night(day, ["zero"] * (day in (2, 3, 8)) + ["luck"] * (day == 8), shards=1,
                       drift=100 * (day >= 5), rounds=4)
        page = self.measure(READ)
        self.assertEqual(page["title"], "FAIL: arbisect report")
        (gravest,), *_ = self.query('SELECT "check" FROM sightings'
                                    " WHERE run = 8 ORDER BY count DESC")
        self.assertIn(f"fails '{gravest}'", page["verdict"])
        self.assertRegex(page["story"], "It was new in rev2 .* fixed in rev4 .* back again in rev8")
        self.assertRegex(page["text"], r"it stepped on \S+, at rev5")
        self.assertEqual((page["unnamed"], page["uncopyable"]), (0, 0))

    def test_a_worst_tree_says_why_and_rivals_meet_on_shared_trees(self):
        self.cli("check", RIVER, "--algo", "centroid", "--algo", "qptas", "--eps", "{e}", "--param",
                 "e=0.001,0.002")
        page = self.measure(READ)
        self.assertRegex(page["loss"], r"(?s)target\sford\sits queries\slock \(1\), weir \(1.5\), "
                                       r"ford \(3\), in all 5.5.*strategy costs 4.5")
        self.assertIn("5.5", self.call(["sh", "-c", page["command"]]).stdout)
        self.assertIn("centroid\tqptas --param e=0.001\t1\t0\t0\t1\t0\t0", page["text"])
        self.assertIn("CPU time against the parameter", page["text"])
        self.assertNotIn("furthest from the optimum on", page["text"])

    def test_a_mornings_questions_are_one_command_each_and_are_answered_on_the_page(self):
        self.live(8, rounds=6)
        failures = {f["signature"] or f["check"]: f for f in self.lines("failures")}
        degree, depth, zero, luck = (failures[name]["id"] for name in
                                     ("exit status 11", "exit status 12", "valid", "cost"))
        self.assertEqual([failures[name]["broken_in"] for name in ("valid", "exit status 11")],
                         ["rev3", "rev8"])
        self.assertEqual(set(self.query("SELECT change, id, label FROM changes WHERE tonight")),
                         {("new", depth, "rev8"), ("fixed", zero, "rev8"),
                          ("back again", degree, "rev8")})
        self.assertEqual(self.one("failures", "--status", "flaky")["id"], luck)
        trend = self.query("SELECT label, typical_ratio FROM trend")
        self.assertEqual([label for label, _ in trend], [f"rev{day}" for day in range(1, 9)])
        self.assertGreater(trend[-1][1], 1.05 * trend[0][1])

        text = self.cli("report").stdout
        for title, failure in [("New", depth), ("Fixed", zero), ("Back again", degree),
                               ("Flaky", luck)]:
            self.assertIn(f'<h3>{title}: 1</h3><ul><li><a href="#{failure}">', text)
        strip = text.split(f'id="{degree}"')[1].split("</tr>")[0]
        self.assertEqual("".join(re.findall('<i class="(.)"', strip)), "pfffpppf")
        for answer in ("a greatest degree of 7 or more", "fails most often on", 'class="tree"',
                       f"went from {trend[0][1]:.4g} to {trend[-1][1]:.4g} in 8 nights"):
            self.assertIn(answer, text)
        self.assertIn(f'<h3>New: 1</h3><ul><li><a href="#{zero}">',
                      self.cli("report", "--run", "5,6").stdout)

        used = self.measure(USE, fragment=f"#{zero}")
        counts = {failure["id"]: failure["count"] for failure in failures.values()}
        self.assertEqual([counts[i] for i in used["rising"]], sorted(counts.values()))
        self.assertEqual([counts[i] for i in used["falling"]], sorted(counts.values())[::-1])
        self.assertEqual((used["unfolded"], used["flaky"], len(used["any"]), used["searched"]),
                         ([zero], [luck], 4, [depth]))
        page = self.measure(width=400)
        self.assertEqual((page["deadLinks"], page["clipped"], page["overflow"]), (0, 0, False))
