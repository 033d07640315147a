"""This build beside another, run by turns."""

import statistics

from measure import FAMILIES, SHAPES, Bench, table


def treedepth(ours: Bench, theirs: Bench) -> None:
    def row(shape: str) -> list[object]:
        ours.run("gen", "--shape", shape, "--weights", "equal", "-n", 100000, "--pace", "-o", "gr")
        turns = [[bench.run("solve", "gr", "--model", "treedepth", "--pace").seconds
                  for bench in (theirs, ours)] for _ in range(21)]
        before, now = (statistics.median(column) for column in zip(*turns))
        return [shape, f"{1000 * before:.0f}", f"{1000 * now:.0f}", f"{before / now:.1f}"]

    table("Reading, solving and printing a treedepth instance of 100,000 vertices (median of 21)",
          ["shape", "other, ms", "this, ms", "times as fast"], map(row, SHAPES))


def closing(ours: Bench, theirs: Bench) -> None:
    """At a million vertices it takes only the log-uniform weights, which close within seconds."""
    def row(algorithm: str, model: str, n: int, *more: object) -> list[object]:
        turns = {"-".join(family): [bench.solve(ours.tree(*family, n), algorithm, "--model", model,
                                                *more) for bench in (theirs, ours)]
                 for family in FAMILIES if n < 1000000 or family[1] == "log"}
        closed = {name: runs for name, runs in turns.items() if runs[0].head["optimal"]}
        # Under a twentieth of a second, starting the process decides.
        slowing, worst = max((max(now.seconds, 0.05) / max(before.seconds, 0.05), name)
                             for name, (before, now) in closed.items())
        return [f"`{' '.join(map(str, [algorithm, *more]))}`", model, f"{n:,}", len(closed),
                sum(now.head["optimal"] for _, now in turns.values()),
                sum(not now.head["optimal"] for _, now in closed.values()),
                f"{slowing:.2f} ({worst})"]

    cases: list[tuple[str, str, int]] = [("auto", "vertex", 1000), ("auto", "edge", 1000),
                                         ("auto", "vertex", 10000), ("auto", "vertex", 100000)]
    table("The fifteen families: what the other build closes",
          ["command", "model", "n", "other closes", "this closes", "lost", "most times as long"],
          [*(row(*case) for case in cases),
           row("exact", "vertex", 10000, "--time-limit", 10),
           row("auto", "vertex", 1000000, "--time-limit", 60)])


def storing(ours: Bench) -> None:
    """The cheapest cases show most of what the history costs."""
    def rate(bench: Bench, turn: int, *options: object) -> float:
        run = bench.run("suite", "quick", *options, "--jobs", 1, "--json", "--db",
                        f"{turn}-{len(options)}-{bench is ours}.db")
        return float(run.head["cases"] / run.seconds)

    def row(what: str, *options: object) -> list[object]:
        turns = [[rate(bench, turn, *options) for bench in (theirs, ours)] for turn in range(9)]
        before, now = (statistics.median(column) for column in zip(*turns))
        return [what, f"{before:,.0f}", f"{now:,.0f}", f"{now / before:.3f}"]

    if ours.other is None:
        print("\nThe section `storing` needs --against PROGRAM.")
        return
    theirs = Bench(ours.other, ours.folder)
    table("Cases a second, judged and stored (median of 9)", ["suite", "other", "this", "ratio"],
          [row("`centroid` on small trees", "--algo", "centroid", "--part", "small", "--rounds",
               3000),
           row("every algorithm on them", "--part", "small", "--rounds", 100)])


def against(bench: Bench) -> None:
    if bench.other is None:
        print("\nThe section `against` needs --against PROGRAM.")
        return
    theirs = Bench(bench.other, bench.folder)
    treedepth(bench, theirs)
    closing(bench, theirs)
