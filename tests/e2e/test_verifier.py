"""Certificates, and the program that checks them. ARBISECT_VERIFIER names another build of it."""

import csv
import io
import os
import shutil
import textwrap

from support import BUILD, RIVER, SOURCE, Case, plain_only

VERIFIER = os.environ.get("ARBISECT_VERIFIER", BUILD / "arbisect-verify")


class Certifying(Case):
    def certify(self, tree, *options):
        answer = self.one("solve", tree, "--certificate", "c", *options, status=None)
        return answer, (self.folder / "c").read_text()

    def verify(self, *arguments, **options):
        return self.call([VERIFIER, *arguments], **options)


class Verifier(Certifying):
    def test_the_optimum_is_confirmed_in_each_model(self):
        for model in "vertex", "edge", "treedepth":
            answer, _ = self.certify(RIVER, "--model", model)
            first, second = self.verify("c").stdout.splitlines()
            self.assertEqual(first, f"optimum {answer['cost']}")
            self.assertIn(f"in the {model} model, on a tree of size {answer['n']} ", second)

    def test_costs_are_printed_in_the_trees_units(self):
        for weight, total in [("0.05", "0.15"), ("2.5", "7.5"), ("7", "21"), ("1e-30", "3e-30"),
                              ("0.000000000000000001", "0.000000000000000003"), ("0", "0")]:
            self.certify(self.write("t", "node parent weight\na - {0}\nb a {0}\nc b {0}\n"
                                    .format(weight)))
            self.assertEqual(self.verify("c").stdout,
                             f"optimum {weight}\nin the vertex model, on a tree of size 3 with 2 "
                             f"leaves and total weight {total}; --table prints it\n")
        self.certify(self.write("t", "node parent weight\na - 3e30\nb a 4e30\n"))
        self.assertEqual(float(self.verify("c").stdout.split()[1]), 3e30)

    def test_the_manuals_certificate_is_true(self):
        page = (SOURCE / "docs" / "oracle.md").read_text()
        text = page[page.index("    arbisect-certificate 1"):].split("\n\n")[0]
        self.assertIn("optimum 6.5", self.verify("-", stdin=textwrap.dedent(text) + "\n").stdout)

    def test_a_proof_that_falls_short_gives_a_range(self):
        _, text = self.certify(self.write("t", "node parent weight\na - 3\nb a 4\n"))
        short = text[:text.index("arbisect-proof")] + "arbisect-proof 1\nmodel vertex\nproves 0\n"
        self.assertIn("between 0 and 3\n", self.verify("-", stdin=short).stdout)

    def test_the_table_gives_the_users_names_back(self):
        rows = [["node", "parent", "weight"], ['a "b"', "", "1.5"], ["c\\n,d", 'a "b"', "2"],
                ["e\nf", "c\\n,d", "0.25"], ["g", "e\nf", "30"]]
        with open(self.folder / "t.csv", "w", newline="") as file:
            csv.writer(file).writerows(rows)
        self.certify("t.csv")
        self.assertEqual(list(csv.reader(io.StringIO(self.verify("--table", "c").stdout))), rows)

    def test_false_is_told_from_unreadable(self):
        _, text = self.certify(RIVER)
        line = text[:text.index("costs ")].count("\n") + 1
        done = self.verify("-", stdin=text.replace("costs ", "costs 1"), status=1)
        self.assertIn(f"-:{line}: the strategy fails", done.stderr)
        self.assertEqual(done.stdout, "")
        self.verify("-", stdin=text[:-3], status=2)
        self.verify("-", stdin=text.replace("name ", "name \0", 1), status=2)
        for arguments, message in [([], "usage"), (["c", "c"], "usage"), (["--what", "c"], "usage"),
                                   (["c", "--seconds"], "usage"), (["--table"], "usage"),
                                   (["--seconds", "0", "c"], "usage"), (["."], "directory"),
                                   (["--megabytes", "1x", "c"], "usage"),
                                   (["none"], "none: No such")]:
            self.assertIn(message, self.verify(*arguments, status=2).stderr)
        self.assertIn("--table", self.verify("--help").stdout)

    def test_a_proof_lists_its_vertices_in_order_and_cites_no_other(self):
        _, text = self.certify(RIVER)
        head, proof = text.split("arbisect-proof")
        listed = proof.count("\nvertex ")
        for old, new, message in [("\nvertex 2 ", "\nvertex 1 ", "numbered"),
                                  ("\nvertex 2 ", "\nvertex 3 ", "numbered"),
                                  (" on ", " on 0 ", "a listed vertex"),
                                  (" on ", f" on {listed + 1} ", "a listed vertex")]:
            corrupted = f"{head}arbisect-proof{proof.replace(old, new, 1)}"
            self.assertIn(message, self.verify("-", stdin=corrupted, status=2).stderr)

    def test_a_hostile_file_meets_the_limits(self):
        def path(n, weight):
            return self.write("c", "".join([
                "arbisect-certificate 1\nmodel vertex decimals 0\n",
                *(f"vertex {v} parent {v - 1} weight {weight} name x\n" for v in range(1, n + 1)),
                "ask 1\n", *(f"ask {v} after {v - 1}\n" for v in range(2, n)),
                f"costs {(n - 1) * weight}\narbisect-proof 2\nmodel vertex\n",
                "spine unit 1 horizon 65535\n", *(f"vertex {v} {v}\n" for v in range(1, n + 1)),
                "proves 1\n"]))
        self.assertIn("between 1 and", self.verify(path(20000, 1)).stdout)
        self.assertIn("more memory", self.verify("--megabytes", 1, "c", status=2).stderr)
        self.assertIn("more memory", self.verify(path(20000, 60000), status=2).stderr)
        self.assertIn("more time than is allowed; see --help",
                      self.verify("--seconds", 0.001, path(20000, 500), status=2).stderr)


class Writing(Certifying):
    def test_each_kind_of_proof_is_certified(self):
        legs = "".join(f"a{i} hub {900 + 37 * i % 101}\nb{i} a{i} {9000 + 611 * i % 1013}\n"
                       for i in range(24))
        self.write("hub", "node parent weight\nhub - 0\n" + legs)
        trees = [(["hub", "--model", "edge"], "hub\n"),
                 ([self.generate("caterpillar", "narrow", 3000), "--work-limit", 30], "spine unit"),
                 ([self.generate("uniform", "narrow", 3000), "--work-limit", 60], "profiles unit")]
        for arguments, rule in trees:
            answer, text = self.certify(*arguments, "--algo", "exact")
            self.assertIn("\n" + rule, text)
            lower, upper = answer["lower_bound"], answer["cost"]
            expected = f"optimum {upper}" if lower == upper else f"between {lower} and {upper}"
            self.assertEqual(self.verify("c").stdout.splitlines()[0], expected)

    def test_it_needs_an_algorithm_that_proves_and_spares_the_tree(self):
        self.assertIn("--certificate needs",
                      self.cli("solve", RIVER, "--algo", "greedy", "--certificate", "c",
                               status=2).stderr)
        self.cli("solve", self.write("t", "a - 1\n"), "--certificate", "t", status=2)

    @plain_only
    def test_the_verifier_builds_alone_and_stays_short(self):
        folder = shutil.copytree(SOURCE / "oracle" / "verify", self.folder / "alone")
        self.call(["sh", "-c", "cd alone && cc *.c"])
        self.certify(RIVER)
        self.assertEqual(self.call(["alone/a.out", "c"]).stdout, self.verify("c").stdout)
        self.assertLess(sum(len(path.read_text().splitlines()) for path in folder.glob("*.[ch]")),
                        2000)
