"""A scheme for small trees: it rounds the weights up to a unit, and solves those exactly."""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parent / "plain"))


def solve(parents, weights, eps, coarseness=1):
    from dp import vertex

    around = [0] * len(parents)
    for v in range(1, len(parents)):
        around[v] += weights[parents[v]]
        around[parents[v]] += weights[v]
    lower_bound = max(map(min, weights, around))
    unit = max(1, int(coarseness * eps * lower_bound / len(parents)))
    return None, vertex(parents, [-(-weight // unit) for weight in weights])[1]
