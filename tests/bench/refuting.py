"""How high `refute` pushes ratios, and how fast, from nothing and on one core."""

import os
import sqlite3
import statistics
import subprocess
import time
from contextlib import closing
from pathlib import Path

from measure import Bench, table

RULES = Path(__file__).resolve().parent / "rules"
SEEDS = (1, 2, 3)
HELD_BACK = ["per_vertex", "per_weight", "product", "remainder_halved", "lookahead",
             "weighted_bits"]


def rule(name: str, *flags: str) -> list[object]:
    own = ["-DESTIMATES"] if name == "lookahead" else []
    return ["--solver-source", RULES / "rules.c", "--solver-flags",
            " ".join([f"-DRULE={name}", *own, *flags, "-lm"])]


def worst(bench: Bench, *command: object) -> float:
    """The trees that are built into the program do not count."""
    folder = bench.folder / f"run{time.monotonic_ns()}"
    folder.mkdir()
    bench.run(*command, "--jobs", 1, "--db", folder / "db")
    with closing(sqlite3.connect(folder / "db")) as history:
        (ratio,) = history.execute("SELECT max(value) FROM stored_worst WHERE measure LIKE 'ratio%'"
                                   " AND family NOT LIKE 'regression %'").fetchone()
    (folder / "db").unlink()
    return float(ratio)


def median_worst(bench: Bench, *command: object) -> str:
    seeds = SEEDS if bench.long else SEEDS[:1]
    return f"{statistics.median(worst(bench, *command, '--seed', seed) for seed in seeds):.5g}"


def refuting(bench: Bench) -> None:
    subjects: list[tuple[str, list[object], int]] = [
        ("`greedy`", ["--algo", "greedy"], 32), ("`sqrtlog`", ["--algo", "sqrtlog"], 32),
        ("`sqrtlog`", ["--algo", "sqrtlog"], 128), ("least weight per bit", rule("bits"), 32),
        ("a rollout of that", rule("bits", "-DROLLOUT"), 24), ("`beam`", ["--algo", "beam"], 32)]
    seconds = 30 if bench.long else 10
    table(f"The worst ratio after {seconds} s",  ["subject", "--max-n", "ratio"],
          ([name, n,
            median_worst(bench, "refute", *subject, "--max-n", n, "--time-limit", seconds)]
           for name, subject, n in subjects))
    claims: list[tuple[str, str, list[object]]] = [
        ("least weight per bit", "ratio=7", ["refute", "--max-n", 2000, *rule("bits")]),
        ("least weight per bit", "ratio=3",
         ["suite", "quick", "--part", "search", "--max-n", 32, *rule("bits")]),
        ("`greedy`", "ratio=2.5", ["suite", "nightly", "--time-limit", 60, "--algo", "greedy"]),
        ("exact on powers of two", "ratio=2",
         ["refute", "--max-n", 12, "--time-limit", 15, "--solver-source", RULES / "rounded.c"])]
    if not bench.long:
        return
    table("Claims", ["subject", "claim", "command", "ratio"],
          ([name, f"`{claim}`", f"`{' '.join(map(str, command[:3]))}`",
            median_worst(bench, *command, "--claim", claim)] for name, claim, command in claims))


def unseen(bench: Bench) -> None:
    """With --against, that build's `nightly` and `fuzz` get four times as long."""
    def row(name: str) -> list[object]:
        subject = [*rule(name), "--max-n", 32]
        others = [median_worst(Bench(bench.other, bench.folder, long=bench.long), *command,
                               *subject, "--time-limit", 60)
                  for command in (["suite", "nightly"], ["fuzz"]) if bench.other]
        return [name, median_worst(bench, "refute", *subject, "--time-limit", 15), *others]

    table("Heuristics that the search was not tuned on, up to 32 vertices",
          ["rule", "`refute`, 15 s",
           *["other's `nightly`, 60 s", "other's `fuzz`, 60 s"] * bool(bench.other)],
          map(row, HELD_BACK))


def probing(bench: Bench) -> None:
    build = Path(bench.program).parent
    loop = bench.folder / "loop"
    subprocess.run(["cc", "-O2", f"-I{RULES.parents[2]}/harness/build", RULES / "loop.c",
                    f"-I{RULES.parents[2]}/library", RULES / "rules.c", f"-L{build}",
                    f"-Wl,-rpath,{build}", "-larbisect", "-lm", "-o", loop], check=True)
    trees = 200000

    def rates(seed: int) -> tuple[float, float]:
        start = time.monotonic()
        subprocess.run([loop, str(trees)], check=True)
        plain = trees / (time.monotonic() - start)
        run = bench.run("refute", *rule("bits"), "--no-sanitizers", "--min-n", 16, "--max-n", 16,
                        "--jobs", 1, "--seed", seed, "--executions", 4 * trees, "--db", ":memory:")
        return plain, 4 * trees / run.seconds

    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    plain, ours = (statistics.median(column) for column in zip(*map(rates, SEEDS)))
    os.sched_setaffinity(0, cores)
    table("Trees of 16 vertices a second, on one core (median of three)",
          ["a plain loop with `exact`", "`refute`", "times"],
          [[f"{plain:,.0f}", f"{ours:,.0f}", f"{ours / plain:.1f}"]])
