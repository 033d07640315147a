"""A solver with one planted bug, less the rule for where it strikes. planted.h is its twin."""

import sys
from collections.abc import Callable
from importlib import import_module
from pathlib import Path

Answer = tuple[int, list[int]]
Solver = Callable[[list[int], list[int]], Answer]

sys.path.append(str(Path(__file__).resolve().parents[3] / "examples" / "starter"))
solve_exactly: Solver = import_module("function").solve


class Facts:
    def __init__(self, parents: list[int], weights: list[int]) -> None:
        self.n = n = len(parents)
        self.parent = parents
        self.w = weights
        self.cost = 0  # of the sound answer
        self.children, self.depth, self.size = [0] * n, [0] * n, [1] * n
        self.child_sum = [0] * n
        self.below, self.above = list(weights), list(weights)  # both include the vertex
        for v in range(1, n):
            self.depth[v] = self.depth[parents[v]] + 1
            self.above[v] += self.above[parents[v]]
        for v in range(n - 1, 0, -1):
            self.children[parents[v]] += 1
            self.size[parents[v]] += self.size[v]
            self.child_sum[parents[v]] += weights[v]
            self.below[parents[v]] += self.below[v]


Test = Callable[[Facts, int], bool]


def count_children(t: Facts, v: int, test: Test) -> int:
    count = 0
    for u in range(v + 1, t.n):
        if t.parent[u] == v and test(t, u):
            count += 1
    return count


def run_upward(t: Facts, v: int, test: Test) -> int:
    length = 0
    while v > 0 and test(t, v):
        length += 1
        v = t.parent[v]
    return length


def scan_from_root(t: Facts) -> Answer:
    return max((t.above[v] for v in range(t.n) if t.children[v]), default=0), list(t.parent)


def misbehave(bug: int, t: Facts, v: int, search_tree: list[int]) -> Answer:
    effect = (bug - 1) % 8
    if effect in (2, 7):
        return t.cost + 1, search_tree
    if effect in (3, 5):
        return scan_from_root(t)
    search_tree[t.n if effect < 2 else v] = v
    return t.cost, search_tree


def planted(bug: int) -> Callable[[Test], Solver]:
    """Turns a rule into a solver that has the bug wherever the rule holds for a vertex.

    Even bugs are in an exact solver and odd ones in a heuristic.
    """
    def plant(strikes: Test) -> Solver:
        def solve(parents: list[int], weights: list[int]) -> Answer:
            t = Facts(parents, weights)
            t.cost, search_tree = scan_from_root(t) if bug % 2 else solve_exactly(parents, weights)
            for v in range(t.n):
                if strikes(t, v):
                    return misbehave(bug, t, v, search_tree)
            return t.cost, search_tree
        return solve
    return plant
