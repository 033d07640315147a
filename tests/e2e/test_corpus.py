"""Every seed and regression input passes through its fuzz target."""

from support import BUILD, SOURCE, Case


class Corpus(Case):
    def test_every_target_passes_on_its_corpus(self):
        program = BUILD / "arbisect-target"
        targets = self.call([program], status=2).stderr.split("targets:")[1].split()
        self.assertEqual(len(targets), 15)
        for target in targets:
            with self.subTest(target):
                files = sorted((SOURCE / "corpus" / target).iterdir())
                replayed = self.call([program, target, *files]).stdout.splitlines()
                self.assertEqual(len(replayed), len(files))

    def test_a_failed_check_is_a_crash(self):
        self.env["ARBISECT_FUZZ_SUBJECT"] = '{"algo": "centroid", "claim": "exact"}'
        files = sorted((SOURCE / "corpus" / "solver").iterdir())
        done = self.call([BUILD / "arbisect-target", "solver", *files], status=-6)
        self.assertIn("fails bound", done.stderr)
