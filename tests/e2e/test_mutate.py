"""The mutation tool: what it generates, how it sorts, and that it resumes."""

import sys

from support import BUILD, SOURCE, Case

from mutants import draw, mutants_of


class Mutate(Case):
    def test_only_code_is_mutated_and_the_seed_fixes_the_order(self):
        text = '#if 1\nint *p = f("1 < 2", a->b); /* x + y */ return !a <= -b;'
        self.assertEqual([m.apply(text).split("*/")[1] for m in mutants_of("f.c", text)],
                         [" return a <= -b;", " return !a < -b;"])
        self.assertEqual(draw(SOURCE, 1, ""), draw(SOURCE, 1, ""))
        self.assertNotEqual(draw(SOURCE, 1, ""), draw(SOURCE, 2, ""))

    def test_mutants_are_sorted_and_a_torn_journal_resumes(self):
        lines = (SOURCE / "solver/star_reduction.c").read_text().splitlines()
        line = 1 + next(i for i, text in enumerate(lines) if "lowered[v] =" in text)
        tool = [sys.executable, "-B", SOURCE / "tests/mutate/mutate.py", "--build", BUILD,
                "--journal", "j", "--rounds", 1, "--only", f"solver/star_reduction.c:{line}"]
        first = self.call(tool).stdout
        self.assertIn("2 caught, 0 unchanged", first)
        (journal,) = (self.folder / "j").iterdir()
        kept = journal.read_text().splitlines()
        journal.write_text("\n".join([kept[0], kept[1].replace("caught", "wrong"), kept[2][:9]]))
        self.assertIn("1 caught, 0 unchanged, 0 changed, 1 wrong", self.call(tool, status=1).stdout)
