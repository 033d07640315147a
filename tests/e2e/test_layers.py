"""The build refuses an import that runs the wrong way."""

import shutil
from collections import Counter

from support import BUILD, SOURCE, Case


class Symbols(Case):
    def test_no_two_folders_define_one_name(self):
        """From static libraries, the linker would take either without a word."""
        listed = self.call(["nm", "--extern-only", "--defined-only", *BUILD.glob("lib*.a")]).stdout
        names = Counter(line.split()[2] for line in listed.splitlines() if line.count(" ") == 2)
        self.assertIn("ab_schedule_to_order", names)
        self.assertEqual([name for name, count in names.items() if count > 1], [])


class Layers(Case):
    folder_prefix = "arbisect-"

    def setUp(self):
        super().setUp()
        unused = shutil.ignore_patterns("build*", ".*", "docs", "tests", "arbisect-fuzz")
        shutil.copytree(SOURCE, self.folder / "source", ignore=lambda folder, names: (
            unused(folder, names) if folder == str(SOURCE) else []))
        self.call(["cmake", "-S", "source", "-B", "build", "-DARBISECT_FUZZ_ONLY=ON"])

    def refusal(self, file, header, target):
        path = self.folder / "source" / file
        sound = path.read_text()
        self.call(["make", "-C", "build", target])
        path.write_text(f'{sound}#include "{header}"\n')
        refused = self.call(["make", "-B", "-C", "build", target], status=2).stderr
        path.write_text(sound)
        return refused

    def test_a_folder_sees_only_those_it_uses(self):
        for file, header in [("solver/splitting", "oracle/reference.h"),
                             ("oracle/ranking", "solver/solver.h"),
                             ("oracle/proof/check", "formats/source.h"),
                             ("harness/trees/edit", "solver/solver.h"),
                             ("harness/process/death", "harness/subjects/subject.h"),
                             ("harness/crash/stack", "harness/process/paths.h"),
                             ("harness/judge/checks", "harness/selftest/players.h"),
                             ("harness/build/compile", "harness/subjects/subject.h"),
                             ("harness/subjects/external", "harness/judge/trial.h"),
                             ("harness/triage/shrink", "harness/suite/suite.h")]:
            with self.subTest(file):
                self.assertIn(f"{header}: No such file",
                              self.refusal(f"{file}.c", header, f"{file}.o"))

    def test_files_of_one_folder_cannot_form_a_cycle(self):
        for lower, upper in [("worker", "runner"), ("parts", "suite"), ("variation", "parts")]:
            with self.subTest(lower):
                refused = self.refusal(f"harness/suite/{lower}.c", f"harness/suite/{upper}.h",
                                       "imports")
                self.assertRegex(refused, f"(?s)cycle:.*suite/{lower}")
