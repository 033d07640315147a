"""A subject is judged only on what it was promised, and in the terms that it was given."""

import json

from support import SOURCE, Case

# Logs the size of each table, and answers by scanning from the root, or aborts from 5 vertices on.
SCAN = """awk '/^node parent weight$/ { native = 1 }
NR > 1 { s = s c "\\"" $1 "\\": " ($2 == "-" ? "null" : "\\"" $2 "\\""); c = "," }
END { if (native) print NR - 1 >>"sizes"; if (NR > LIMIT) exit 9
      print "{\\"search_tree\\": {" s "}}" }'"""


class Sizes(Case):
    def sizes(self):
        return {int(n) for n in (self.folder / "sizes").read_text().split()}

    def test_no_check_passes_max_n(self):
        solver = f"tee tree$$ | {self.python} '{SOURCE}/examples/solver.py'" \
                 "; tail -n +2 tree$$ | wc -l >>sizes"
        self.cli("suite", "quick", "--solver", solver, "--claim", "exact", "--min-n", 6,
                 "--max-n", 6, "--rounds", 2, "--part", "small")
        self.assertEqual(self.sizes(), {6})

    def test_shrinking_honours_min_n(self):
        self.cli("suite", "quick", "--solver", SCAN.replace("LIMIT", "0"), "--min-n", 4,
                 "--rounds", 1, "--max-n", 20, status=1)
        self.assertEqual((self.one("failures")["n"], min(self.sizes())), (4, 4))

    def test_the_limit_on_subtrees_yields_to_min_n(self):
        self.cli("suite", "quick", "--solver", SCAN.replace("LIMIT", "0"), "--min-n", 30,
                 "--rounds", 4, "--claim", "exact", status=1)
        self.assertEqual(min(self.sizes()), 30)


class Files(Case):
    def test_a_true_cost_passes_when_the_weights_were_rounded(self):
        self.write("t", "a - 0.0012345678901234567\nb a 123.45678901234567\n")
        plan = '{"search_tree": {"a": null, "b": "a"}, "cost": %s}'
        self.write("s", plan % "0.0012345678901234567")
        self.assertIn("rounded", self.cli("check", "t", "--strategy", "s").stderr)
        self.write("s", plan % "0.00123456789013")
        self.cli("check", "t", "--strategy", "s", status=1)
        self.assert_reproduces(self.one("failures"))
        self.write("s", plan % "0.0012345678901234567")
        self.assertEqual(self.one("retest")["status"], "fixed")

    def test_an_optimum_that_rounding_hides_is_not_called_a_miss(self):
        # As written, a and c together are lighter than b. Rounded, they are heavier.
        self.write("t", "b - 0.00000000000000014\na b 0.00000000000000006\n"
                        "c b 0.00000000000000006\ne c 0\nd e 123.4\n")
        self.write("s", '{"search_tree": {"e": null, "d": "e", "c": "e", "a": "c", "b": "a"}}')
        result = self.one("check", "t", "--strategy", "s", "--claim", "exact", status=3)
        self.assertEqual(result["checks"]["bound"], "inconclusive")

    def test_a_witness_with_a_carriage_return_can_be_retested(self):
        self.write("t.json", json.dumps({"name": "a\r", "weight": 1,
                                         "children": [{"name": "a\n", "weight": 2}]}))
        plan = {"search_tree": {"a\r": None, "a\n": "a\r"}, "cost": 2}
        self.write("s", json.dumps(plan))
        self.cli("check", "t.json", "--strategy", "s", status=1)
        self.assert_reproduces(self.one("failures"))
        self.cli("report")
        self.write("s", json.dumps({**plan, "cost": 1}))
        self.assertEqual(self.one("retest")["status"], "fixed")
