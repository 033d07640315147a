#!/usr/bin/env python3
"""A solver that stays running: it queries whichever candidate comes first by weight per neighbour.

    arbisect suite quick --solver 'python3 stream.py' --solver-format stream
"""

from __future__ import annotations

import json
import sys


def solve(rows: list[list[str]]) -> dict[str, str | None]:
    """Each row is a name, its parent's and a weight. Returns the query just before each vertex."""
    neighbours: dict[str, list[str]] = {name: [] for name, _, _ in rows}
    for name, parent, _ in rows[1:]:
        neighbours[name].append(parent)
        neighbours[parent].append(name)
    order = sorted(rows, key=lambda row: int(row[2]) / max(len(neighbours[row[0]]), 1))

    # Backwards, each vertex joins its later neighbours' parts, and is the first query in the whole.
    search_tree: dict[str, str | None] = {}
    for name, _, _ in reversed(order):
        for first in filter(search_tree.__contains__, neighbours[name]):
            while (before := search_tree[first]) is not None:
                first = before
            search_tree[first] = name
        search_tree[name] = None
    return search_tree


def main() -> None:
    lines: list[list[str]] = []
    for line in sys.stdin:
        if line.strip():
            lines.append(line.split())
        else:
            print(json.dumps({"search_tree": solve(lines[1:])}), flush=True)
            lines = []


if __name__ == "__main__":
    main()
