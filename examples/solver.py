#!/usr/bin/env python3
"""An exact solver that speaks arbisect's protocol, by plain recursion over connected sets.

    arbisect suite quick --solver 'python3 examples/solver.py' --claim exact
"""

from __future__ import annotations

import json
import sys
from functools import lru_cache

weight: dict[str, int] = {}
neighbours: dict[str, list[str]] = {}


def read_tree() -> None:
    """The header comes first, then parents before their children."""
    for line in sys.stdin.readlines()[1:]:
        name, parent, text = line.split()
        weight[name] = int(text)
        neighbours[name] = []
        if parent != "-":
            neighbours[name].append(parent)
            neighbours[parent].append(name)


@lru_cache(maxsize=None)
def side(query: str, toward: str) -> frozenset[str]:
    """The vertices that the reply `toward` leaves possible."""
    reached = {query, toward}
    stack = [toward]
    while stack:
        fresh = [v for v in neighbours[stack.pop()] if v not in reached]
        reached.update(fresh)
        stack.extend(fresh)
    return frozenset(reached - {query})


def pieces(candidates: frozenset[str], query: str) -> list[frozenset[str]]:
    return [candidates & side(query, v) for v in neighbours[query] if v in candidates]


@lru_cache(maxsize=None)
def best(candidates: frozenset[str]) -> tuple[int, str]:
    """The least worst-case cost, and a first query that attains it."""
    if len(candidates) == 1:
        return 0, min(candidates)
    return min(
        (weight[query] + max(best(piece)[0] for piece in pieces(candidates, query)), query)
        for query in candidates
    )


def main() -> None:
    read_tree()
    search_tree: dict[str, str | None] = {}
    stack: list[tuple[frozenset[str], str | None]] = [(frozenset(weight), None)]
    while stack:
        candidates, previous = stack.pop()
        query = best(candidates)[1]
        search_tree[query] = previous
        stack.extend((piece, query) for piece in pieces(candidates, query))
    json.dump({"search_tree": search_tree, "cost": best(frozenset(weight))[0]}, sys.stdout)


if __name__ == "__main__":
    main()
