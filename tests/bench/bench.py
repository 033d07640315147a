#!/usr/bin/env python3
"""Measures arbisect on trees that it generates, and prints Markdown tables."""

import argparse
import os
import sqlite3
import statistics
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

from against import against, storing
from hubs import hubs
from hunt import ROOT, hunt, solvers, tuning
from mean import mean
from measure import FAMILIES, SHAPES, WEIGHTINGS, Bench, Run, table
from notebook import python
from refuting import probing, refuting, unseen
from year import standing, year


def algorithms(bench: Bench) -> None:
    small = [bench.tree(*family, 1000) for family in FAMILIES]
    optima = [bench.solve(tree, "exact").head["lower_bound"] for tree in small]

    def row(algorithm: str) -> list[object]:
        runs = [bench.solve(tree, algorithm, "--time-limit", 10) for tree in small]
        larger = [bench.solve(bench.tree(*family, 10000), algorithm, "--time-limit", 10)
                  for family in FAMILIES]
        ratios = [run.head["cost"] / optimum for run, optimum in zip(runs, optima)]
        times = [statistics.median(run.seconds for run in group) for group in (runs, larger)]
        return [f"`{algorithm}`", f"{statistics.mean(ratios):.4f}", f"{max(ratios):.4f}",
                f"{times[0]:.3f}", f"{times[1]:.3f}", sum(run.status == 3 for run in larger)]

    table("Fifteen families at 1,000 vertices, then at 10,000, with 10 s each",
          ["algorithm", "mean cost/OPT", "worst", "median s", "at 10,000", "stopped there"],
          map(row, ["centroid", "greedy", "sqrtlog", "qptas", "beam", "exact", "auto"]))


def special(bench: Bench) -> None:
    def row(algorithm: str, shape: str, weights: str, n: int) -> list[object]:
        runs = [bench.solve(bench.tree(shape, weights, size), algorithm) for size in (n, 10 * n)]
        return [f"`{algorithm}`", f"{shape}-{weights}", f"{n:,}",
                *(f"{run.seconds:.2f} s, {run.megabytes:.0f} MB" for run in runs)]

    table("The algorithms for special trees", ["algorithm", "family", "n", "at n", "at 10 n"],
          (row(*case) for case in [("unweighted", "uniform", "equal", 100000),
                                   ("path", "path", "wide", 100000),
                                   ("path", "path", "narrow", 10000),
                                   ("sqrtlog", "uniform", "wide", 100000)]))


def oracle(bench: Bench) -> None:
    def row(model: str, n: int) -> list[object]:
        searches, checks = [], []
        for tree in [bench.tree(*family, n, seed) for family in FAMILIES for seed in (1, 2)]:
            searches.append(bench.solve(tree, "exact", "--model", model, "--time-limit", 10,
                                        "--proof", "proof"))
            checks.append(bench.run("proof", tree, "proof", "--model", model, "--json"))
        closed = [run for run in searches if run.head["optimal"]]
        return [model, f"{n:,}", len(closed), f"{max(run.seconds for run in closed):.2f}",
                f"{max(run.head['certified_ratio'] for run in searches) - 1:.1%}",
                f"{max(run.seconds for run in checks):.2f}"]

    table("`exact` on 30 trees of each size, with 10 s each",
          ["model", "n", "closed", "slowest closed, s", "widest gap left", "slowest check, s"],
          (row(*case) for case in [("vertex", 1000), ("vertex", 3000), ("treedepth", 1000),
                                   ("edge", 1000)]))


def gap_of(run: Run) -> str:
    gap = max(run.head["certified_ratio"] - 1, 0.001)  # never shown as none
    return "none" if run.head["optimal"] else f"{gap:.1%}"


def scheme(bench: Bench) -> None:
    def row(n: int, eps: float) -> list[object]:
        runs = {"-".join(family): bench.solve(bench.tree(*family, n), "qptas", "--eps", eps,
                                              "--time-limit", 10) for family in FAMILIES}
        times = [run.seconds for run in runs.values() if not run.head["stopped"]]
        left = [f"{name} {gap_of(run)}" for name, run in runs.items() if run.head["stopped"]]
        return [f"{n:,}", eps, len(times), f"{statistics.median(times):.2f}", f"{max(times):.2f}",
                ", ".join(left)]

    table("`qptas` on the fifteen families, with 10 s each",
          ["n", "ε", "certified", "median s", "slowest s", "gaps left"],
          (row(*case) for case in [(1000, 0.1), (10000, 0.1), (100000, 0.1), (10000, 0.02)]))


def prove(bench: Bench, limits: dict[int, int]) -> None:
    def row(n: int, weights: str) -> list[object]:
        runs, checks = [], []
        for tree in (bench.tree(shape, weights, n) for shape in SHAPES):
            runs.append(bench.solve(tree, "auto", "--time-limit", limits[n], "--proof", "proof"))
            checks.append(bench.run("proof", tree, "proof", "--json"))
            assert checks[-1].head["lower_bound"] == runs[-1].head["lower_bound"]
        return [f"{n:,}", weights, ", ".join(map(gap_of, runs)),
                f"{max(check.seconds for check in checks):.1f}",
                f"{max(run.megabytes for run in runs):.0f}"]

    table(f"`auto --proof` with {max(limits.values())} s: the gap left on {', '.join(SHAPES)}",
          ["n", "weights", "gaps", "slowest check, s", "peak MB"],
          (row(n, weights) for n in limits for weights in WEIGHTINGS))


def proved(bench: Bench) -> None:
    prove(bench, {10000: 10, 100000: 10})


def proved_million(bench: Bench) -> None:
    prove(bench, {1000000: 60})


def million(bench: Bench) -> None:
    def row(shape: str, weights: str) -> list[object]:
        tree = bench.tree(shape, weights, 1000000)
        centroid, beam = bench.solve(tree, "centroid"), bench.solve(tree, "beam")
        check = bench.run("check", tree, "--algo", "centroid", "--time-limit", 0.001,
                          "--db", ":memory:")
        return [f"{shape}-{weights}", f"{centroid.seconds:.2f}", f"{beam.seconds:.2f}",
                f"{beam.megabytes:.0f}", f"{beam.head['cost'] / centroid.head['cost']:.3f}",
                f"{check.seconds:.1f}"]

    families = [(shape, weights) for shape in [*SHAPES, "path", "star"]
                for weights in ("wide", "narrow")]
    few = [("uniform", "wide"), ("caterpillar", "wide"), ("path", "narrow")]
    table("A million vertices, whole process",
          ["family", "`centroid` s", "`beam` s", "`beam` MB", "cost over centroid's", "`check` s"],
          (row(*family) for family in (families if bench.long else few)))


def nightly(bench: Bench) -> None:
    seconds = 3600 if bench.long else 60
    run = bench.run("suite", "nightly", "--seed", 1, "--time-limit", seconds, "--json").head
    table(f"`suite nightly` for {seconds} s", ["cases", "failed", "inconclusive"],
          [[f"{run['cases']:,}", run["failed"], run["inconclusive"]]])


def coverage(bench: Bench) -> None:
    """The lines that the fuzzer's shipped seeds reach."""
    def call(*command: object) -> str:
        return subprocess.run(list(map(str, command)), cwd=bench.folder, check=True, text=True,
                              capture_output=True).stdout

    def share(layer: str) -> str:
        report = call("gcov", "-n", *bench.folder.glob(f"CMakeFiles/{layer}.dir/**/*.gcno"))
        return f"{float(report.rsplit('Lines executed:', 1)[1].split('%')[0]):.1f}%"

    call("cmake", ROOT, "-DARBISECT_FUZZ_ONLY=ON", "-DCMAKE_BUILD_TYPE=None",
         "-DCMAKE_C_FLAGS=--coverage -O0")
    call("cmake", "--build", ".", "-j", os.cpu_count())
    for seeds in (ROOT / "corpus").iterdir():
        if seeds.is_dir() and seeds.name != "regressions":
            call("./arbisect-target", seeds.name, *seeds.iterdir())
    layers = ["oracle", "solver", "formats"]
    table("Lines that the corpus reaches", [f"`{layer}/`" for layer in layers],
          [[*map(share, layers)]])


def throughput(bench: Bench) -> None:
    def rate(jobs: int, attempt: int) -> float:
        run = bench.run("suite", "nightly", "--algo", "centroid", "--part", "small", "--min-n", 10,
                        "--max-n", 10, "--time-limit", 5, "--jobs", jobs, "--json",
                        "--db", f"rate-{jobs}-{attempt}.db")
        return float(run.head["cases"] / run.seconds)

    rates = [(rate(1, attempt), rate(2, attempt)) for attempt in range(3)]
    one, two = (statistics.median(column) for column in zip(*rates))
    table("Ten-vertex cases generated, solved by centroid, judged and stored (median of 3)",
          ["one job, a second", "two jobs, a second", "speed-up"],
          [[f"{one:,.0f}", f"{two:,.0f}", f"{two / one:.2f}"]])


def history(bench: Bench) -> None:
    db = bench.folder / "large.db"
    stored = 0
    while stored < (10000000 if bench.long else 1000000):
        stored += bench.run("suite", "nightly", "--algo", "centroid", "--claim", "ratio=2.9",
                            "--max-n", 10, "--rounds", 3000 if bench.long else 1000,
                            "--db", db, "--json").head["cases"]
    failure = bench.run("failures", "--db", db, "--json").head["id"]
    with sqlite3.connect(db) as connection:
        (own,) = connection.execute(
            "SELECT sum(pgsize) FROM dbstat WHERE name = 'stored_outcome'").fetchone()
    times = [bench.run(*command, "--db", db).seconds
             for command in (["failures"], ["runs"], ["show", failure])]
    table("A large history",
          ["outcomes", "bytes each", "with their trees", "`failures` s", "`runs` s", "`show` s"],
          [[f"{stored:,}", f"{own / stored:.0f}", f"{db.stat().st_size / stored:.0f}",
            *(f"{seconds:.3f}" for seconds in times)]])


USUAL = [algorithms, special, oracle, hubs, mean, scheme, proved, million, python, refuting, unseen,
         probing, solvers, hunt, coverage, nightly, throughput, history]
SECTIONS: dict[str, Callable[[Bench], None]] = {
    section.__name__: section
    for section in (*USUAL, proved_million, standing, year, tuning, against, storing)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", required=True)
    parser.add_argument("--against", metavar="PROGRAM", help="another build, for that section")
    parser.add_argument("--long", action="store_true",
                        help="all sections, with more seeds and longer limits: about four hours")
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)}")
    options = parser.parse_args()
    if not set(options.sections) <= set(SECTIONS):
        parser.error(f"the sections are {', '.join(SECTIONS)}")
    for name in options.sections or (SECTIONS if options.long else [s.__name__ for s in USUAL]):
        with tempfile.TemporaryDirectory() as folder:
            other = options.against and os.path.abspath(options.against)
            SECTIONS[name](Bench(os.path.abspath(options.program), Path(folder), other,
                                 options.long))


if __name__ == "__main__":
    main()
