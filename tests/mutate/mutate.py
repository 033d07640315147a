"""Measures the quick suite by how many generated mutants of solver/ and oracle/ it catches."""

import argparse
import hashlib
import json
import os
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import trial
from mutants import Mutant, draw

SOURCE = Path(__file__).resolve().parents[2]
FATES = ["caught", "unchanged", "changed", "wrong", "undecided"]


class Journal:
    """Results so far, a line each. It is named after the programs, so a new build starts afresh."""

    def __init__(self, setting: trial.Setting, folder: Path) -> None:
        key = hashlib.sha256(repr(setting.suite_options).encode())
        for program in ("arbisect", "tests/unit-tests"):
            key.update((setting.build / program).read_bytes())
        folder.mkdir(parents=True, exist_ok=True)
        self.path = folder / f"{key.hexdigest()[:12]}.jsonl"
        self.path.touch()
        whole_lines = self.path.read_text().rpartition("\n")[0].splitlines()
        os.truncate(self.path, sum(len(line) + 1 for line in whole_lines))
        self.known = {name: (a, b) for name, a, b in map(json.loads, whole_lines)}

    def add(self, name: str, result: tuple[str, str]) -> None:
        self.known[name] = result
        with self.path.open("a") as sink:
            sink.write(json.dumps([name, *result]) + "\n")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./run mutate", description=__doc__)
    parser.add_argument("--build", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=100, help="mutants that compile")
    parser.add_argument("--only", default="", metavar="PATH",
                        help="folders or files, between commas; or FILE:LINE")
    parser.add_argument("--rounds", type=int, help="run only so many rounds of the suite")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--journal", type=Path, metavar="FOLDER", help="default: build/mutate")
    return parser.parse_args()


def measure_baseline(setting: trial.Setting, journal: Journal) -> tuple[str, float]:
    if "baseline" not in journal.known:
        with tempfile.TemporaryDirectory() as folder:
            start = time.monotonic()
            fate, digest = trial.run_suite(setting, setting.build / "arbisect", Path(folder))
        if fate != "survived":
            raise SystemExit(f"mutate: the suite does not pass unmutated: {digest}")
        journal.add("baseline", (digest, str(time.monotonic() - start)))
    digest, seconds = journal.known["baseline"]
    return digest, float(seconds)


def main() -> int:
    options = parse_arguments()
    path, _, line = options.only.partition(":")
    waiting = [m for m in draw(SOURCE, options.seed, path) if line in ("", str(m.line))]
    if not waiting or min(options.count, options.jobs) < 1:
        raise SystemExit("mutate: these options leave no mutant to run")
    setting = trial.Setting(SOURCE, options.build.resolve(),
                            [] if options.rounds is None else ["--rounds", str(options.rounds)],
                            3600)
    journal = Journal(setting, options.journal or setting.build / "mutate")
    baseline, seconds = measure_baseline(setting, journal)
    # The suite waits a minute for an oracle that hangs.
    setting = replace(setting, patience=65 + 2 * seconds)

    def judge(mutant: Mutant) -> tuple[str, str]:
        if str(mutant) not in journal.known:
            with tempfile.TemporaryDirectory() as folder:
                journal.add(str(mutant), trial.judge(setting, baseline, mutant, Path(folder)))
        return journal.known[str(mutant)]

    fates: Counter[str] = Counter()
    pool = ThreadPoolExecutor(options.jobs)
    try:
        while waiting and (wanted := options.count - sum(fates[fate] for fate in FATES)):
            batch, waiting = waiting[:wanted], waiting[wanted:]
            for mutant, (fate, detail) in zip(batch, pool.map(judge, batch)):
                fates[fate] += 1
                print(f"{fate:10}{mutant}{detail and ': '}{detail}", flush=True)
    finally:
        trial.interrupted.set()
        pool.shutdown(cancel_futures=True)
    print(f"Seed {options.seed}:", ", ".join(f"{fates[fate]} {fate}" for fate in FATES))
    return 1 if fates["wrong"] else 3 if fates["undecided"] else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        print("mutate: interrupted; the same command resumes", file=sys.stderr)
        sys.exit(130)
