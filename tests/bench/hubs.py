"""Hubs in the edge model, which are where the problem is NP-hard."""

import random
from itertools import product

from measure import Bench, table

WEIGHTS = {"wide": 1, "narrow": 500}
SMALL = [(15, 45), (15, 99), (20, 100), (24, 48), (25, 100), (33, 99), (35, 70), (35, 100)]
LARGE = [(30, 300), (28, 896), (15, 1995), (35, 1995), (100, 2000), (300, 1500)]


def write_hub(bench: Bench, branches: int, edges: int, forked: bool, weights: str,
              seed: int) -> str:
    """The branches are of equal size. In a forked one, an edge hangs on one of the last three."""
    draw = random.Random(f"{branches} {edges} {forked} {weights} {seed}")
    rows = ["node parent weight", "v0 - 0"]
    members: list[list[int]] = [[] for _ in range(branches)]
    for v in range(1, edges + 1):
        own = members[v % branches]
        parent = draw.choice(own[-3 if forked else -1:]) if own else 0
        rows.append(f"v{v} v{parent} {draw.randint(WEIGHTS[weights], 1000)}")
        own.append(v)
    (bench.folder / "hub").write_text("\n".join(rows) + "\n")
    return "hub"


def hubs(bench: Bench) -> None:
    def row(sizes: list[tuple[int, int]], seeds: int) -> list[object]:
        gaps, searches, checks = [], [], []
        for (branches, edges), forked, weights, seed in product(sizes, (False, True), WEIGHTS,
                                                                range(seeds)):
            tree = write_hub(bench, branches, edges, forked, weights, seed)
            run = bench.solve(tree, "auto", "--model", "edge", "--time-limit", 10,
                              "--proof", "proof")
            check = bench.run("proof", tree, "proof", "--model", "edge")
            if check.status:
                raise SystemExit(f"the proof for {branches} branches is rejected")
            gaps.append(run.head["cost"] / run.head["lower_bound"] - 1)
            searches.append(run.seconds)
            checks.append(check.seconds / run.seconds)
        ranges = [f"{min(column):,} to {max(column):,}" for column in zip(*sizes)]
        return [*ranges, f"{gaps.count(0)} of {len(gaps)}",
                f"{100 * max(gaps):.2f}%",
                f"{max(searches):.2f}", f"{max(checks):.2f}"]

    table("Hubs with paths or forks, and wide or narrow weights: auto --proof with 10 s",
          ["branches", "edges", "closed", "widest gap", "slowest s", "check over search, at most"],
          [row(SMALL, 3), row(LARGE, 1)])
