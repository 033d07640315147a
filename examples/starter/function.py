"""An exact solver for small trees, by recursion over connected sets of candidates.

    arbisect suite quick --solver-python function.py --claim exact
"""

from __future__ import annotations

from functools import lru_cache


def solve(parents: list[int], weights: list[int]) -> tuple[int, list[int]]:
    """Parents come before children, and parents[0] is -1.

    Returns the cost, and the query just before each vertex, or -1 for the first.
    """
    n = len(parents)
    below = [1 << v for v in range(n)]  # a set of vertices is a bit mask
    sides: list[list[int]] = [[] for _ in range(n)]  # what each reply to a query leaves possible
    for v in range(n - 1, 0, -1):
        below[parents[v]] |= below[v]
        sides[parents[v]].append(below[v])
        sides[v].append(~below[v])

    def pieces(candidates: int, query: int) -> list[int]:
        return [candidates & side for side in sides[query] if candidates & side]

    @lru_cache(maxsize=None)
    def best(candidates: int) -> tuple[int, int]:
        """The least worst-case cost, and a first query that attains it."""
        queries = [v for v in range(n) if candidates >> v & 1]
        if len(queries) == 1:
            return 0, queries[0]
        return min((weights[v] + max(best(piece)[0] for piece in pieces(candidates, v)), v)
                   for v in queries)

    search_tree = [-1] * n
    stack = [(below[0], -1)]
    while stack:
        candidates, previous = stack.pop()
        query = best(candidates)[1]
        search_tree[query] = previous
        stack.extend((piece, query) for piece in pieces(candidates, query))
    return best(below[0])[0], search_tree
