"""The mean cost of `auto`: beside a plain pass on its start, and beside the best possible."""

import json
import math
from functools import cache

from measure import SHAPES, WEIGHTINGS, Bench, table

Part = frozenset[int]


class Tree:
    def __init__(self, bench: Bench, file: str) -> None:
        rows = [line.split() for line in (bench.folder / file).read_text().splitlines()[1:]]
        self.number = {row[0]: v for v, row in enumerate(rows)}
        self.weight = [int(row[2]) for row in rows]
        self.parent = [self.number.get(row[1], -1) for row in rows]
        self.around: list[list[int]] = [[] for _ in rows]
        for v in range(1, len(rows)):
            self.around[v].append(self.parent[v])
            self.around[self.parent[v]].append(v)
        self.whole = frozenset(range(len(rows)))

    def pieces(self, part: Part, query: int) -> list[Part]:
        found = []
        for start in (u for u in self.around[query] if u in part):
            piece = [(start, query)]
            for v, source in piece:
                piece.extend((u, v) for u in self.around[v] if u != source and u in part)
            found.append(frozenset(v for v, _ in piece))
        return found

    def worst(self, part: Part, rank: dict[int, int]) -> int:
        if len(part) == 1:
            return 0
        query = min(part, key=rank.__getitem__)
        return self.weight[query] + max(self.worst(p, rank) for p in self.pieces(part, query))

    def by_weight_per_bit(self, part: Part) -> list[int]:
        size = dict.fromkeys(part, 1)
        left = dict.fromkeys(part, 0.0)
        for v in sorted(part, reverse=True)[:-1]:
            size[self.parent[v]] += size[v]
            left[self.parent[v]] += size[v] * math.log2(size[v])
            left[v] += (len(part) - size[v]) * math.log2(len(part) - size[v])
        return sorted(part, key=lambda v: self.weight[v] /
                      (len(part) * math.log2(len(part)) - left[v]))

    def plain_pass(self, part: Part, rank: dict[int, int], budget: int) -> int:
        """The sum of the costs, taking the first of eight after which the old order fits."""
        if len(part) == 1:
            return 0
        query = next((v for v in self.by_weight_per_bit(part)[:8] if all(
            self.weight[v] + self.worst(p, rank) <= budget for p in self.pieces(part, v))),
            min(part, key=rank.__getitem__))
        return len(part) * self.weight[query] + sum(
            self.plain_pass(p, rank, budget - self.weight[query]) for p in self.pieces(part, query))

    def least_sum(self, worst: int) -> float:
        @cache
        def least(part: Part, budget: int) -> float:
            if len(part) == 1:
                return 0
            return min((len(part) * self.weight[v] +
                        sum(least(p, budget - self.weight[v]) for p in self.pieces(part, v))
                        for v in part if self.weight[v] <= budget), default=math.inf)

        return least(self.whole, worst)


def depths(bench: Bench, tree: Tree) -> dict[int, int]:
    """In the search tree of the latest answer."""
    before = json.loads((bench.folder / "output").read_text())["search_tree"]

    def depth(name: str) -> int:
        return 0 if before[name] is None else 1 + depth(before[name])

    return {tree.number[name]: depth(name) for name in before}


def mean(bench: Bench) -> None:
    def ratios(shape: str, weights: str) -> list[float]:
        file = bench.tree(shape, weights, 1000)
        tree = Tree(bench, file)
        auto, greedy, beam = (bench.solve(file, name).head for name in ("auto", "greedy", "beam"))
        plain = tree.plain_pass(tree.whole, depths(bench, tree), beam["cost"]) / 1000
        gaps = []
        for seed in range(10):
            small = bench.tree(shape, weights, 11, seed)
            answer = bench.solve(small, "auto").head
            gaps.append(11 * answer["mean_cost"] / Tree(bench, small).least_sum(answer["cost"]))
        others = (greedy["mean_cost"], beam["mean_cost"], plain)
        return [*(auto["mean_cost"] / other for other in others), max(gaps)]

    def row(weights: str) -> list[object]:
        columns = zip(*(ratios(shape, weights) for shape in SHAPES))
        return [weights, *(f"{min(column):.3f}–{max(column):.3f}" for column in columns)]

    table("The mean cost of `auto` at 1,000 vertices, and on ten trees of 11, across the shapes",
          ["weights", "over `greedy`'s", "over `beam`'s", "over the plain pass", "over the best"],
          map(row, WEIGHTINGS))
