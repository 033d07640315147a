"""An answer as a few lines of text, for print() and for notebooks."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

SHOWN = 24


def describe(cost: object, lower_bound: object, optimal: bool, rounded_weights: int,
             search_tree: dict[Any, Any]) -> str:
    following = defaultdict(list)
    for query, before in search_tree.items():
        following[before].append(query)
    lines = [f"cost {cost}, which is optimal" if optimal
             else f"cost {cost}; the optimum is at least {lower_bound}"]
    if rounded_weights:
        lines[0] += f" ({rounded_weights} of the weights were rounded to fit 64 bits)"
    waiting = [(query, 0) for query in following[None]]
    for _ in range(min(SHOWN, len(search_tree))):
        query, depth = waiting.pop()
        lines.append(f"{'  ' * depth}{query!r}")
        waiting += [(after, depth + 1) for after in reversed(following[query])]
    if len(search_tree) > SHOWN:
        lines.append(f"... and {len(search_tree) - SHOWN} more in search_tree")
    return "\n".join(lines)
