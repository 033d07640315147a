"""Binary search in weighted trees: optimal strategies, and a judge for your own.

A tree is a networkx graph, or a pair of lists (parents, weights) in which the root's parent is -1
or None. A query is a node or, in the edge model, an edge (u, v).
"""

from __future__ import annotations

from array import array
from collections.abc import Hashable, Mapping, Sequence
from ctypes import c_void_p
from dataclasses import dataclass
from typing import Any, Literal

from . import _library, _printing
from ._tree import Cost, Tree, TreeLike

__all__ = ["Answer", "Judgement", "check", "solve"]
__version__: str = _library.version().decode()

Model = Literal["vertex", "edge", "treedepth"]
Verdict = Literal["pass", "fail", "inconclusive"]
_VERDICTS: tuple[Verdict, ...] = ("pass", "fail", "inconclusive")
_LEFT_OUT = -2


@dataclass(repr=False)
class Answer:
    """A strategy, with lower_bound <= optimum <= cost in the units of the weights."""

    cost: Cost
    lower_bound: Cost
    optimal: bool
    search_tree: dict[Any, Any]  # the query before each, or None for the first
    rounded_weights: int  # how many had more digits than fit in 64 bits

    def __repr__(self) -> str:
        return (f"Answer(cost={self.cost!r}, lower_bound={self.lower_bound!r}, "
                f"optimal={self.optimal})")

    def __str__(self) -> str:
        return _printing.describe(self.cost, self.lower_bound, self.optimal, self.rounded_weights,
                                  self.search_tree)

    def _repr_pretty_(self, printer: Any, _: bool) -> None:
        printer.text(str(self))


@dataclass
class Judgement:
    """It is true only if the verdict is "pass", so `assert check(...)` is a test."""

    verdict: Verdict
    reason: str  # for a failure: the check, what was expected and what was observed
    cost: Cost | None  # replayed; None if the strategy is invalid
    lower_bound: Cost
    optimum: Cost | None  # None if it is not known

    def __bool__(self) -> bool:
        return self.verdict == "pass"


def _call(tree: Tree, function: Any, arguments: tuple[object, ...], result: object) -> None:
    """Calls the library in such a way that Ctrl-C stops it."""
    raised: list[BaseException] = []
    watcher = _library.watch_signals(raised)
    next(watcher)
    status = function(tree.handle, *arguments, _library.should_stop, watcher, result, tree.error)
    if raised:
        raise raised.pop()
    tree.require(status)


def solve(tree: TreeLike, algo: str = "auto", eps: Cost | None = None,
          time_limit: float | None = None, model: Model = "vertex",
          weight: str | None = "weight") -> Answer:
    """Finds a strategy whose costliest target is cheap.

    `algo` and `eps` are those of `arbisect solve`. Reaching `time_limit`, in seconds, is no error:
    the answer shows what was achieved. `weight` names the attribute of the nodes or, in the edge
    model, of the edges; with None every query costs 1. A bad tree or option is a ValueError.
    """
    if time_limit is not None and not time_limit > 0:
        raise ValueError("time_limit must be above 0, or None")
    strategy = c_void_p()
    with Tree(tree, model, weight) as held:
        try:
            options = algo.encode(), None if eps is None else str(eps).encode(), time_limit or 0
            _call(held, _library.solve_until, options, strategy)
            cost, lower = _library.strategy_cost(strategy), _library.strategy_lower_bound(strategy)
            before = _library.strategy_search_tree(strategy)[:len(held.nodes)]
        finally:
            _library.strategy_free(strategy)
        queries = held.queries()
        return Answer(held.cost(cost), held.cost(lower), cost == lower,
                      {query: queries.get(before[v]) for v, query in queries.items()},
                      _library.tree_rounded(held.handle))


def check(tree: TreeLike, search_tree: Mapping[Any, Any] | Sequence[int | None],
          claim: str = "valid", model: Model = "vertex",
          weight: str | None = "weight") -> Judgement:
    """Replays every target against a search tree, and holds its cost to the claim.

    `search_tree` is as in an Answer. For a pair of lists it may be a list too, in which an edge is
    named by its lower end. `claim` is one that `arbisect check --claim` takes, such as "exact" or
    "ratio=2". A wrong strategy is a verdict; one that names no query of the tree is a ValueError.
    """
    with Tree(tree, model, weight) as held:
        number: dict[Hashable, int] = {query: v for v, query in held.queries().items()}
        if held.of_edges:
            number.update({edge[::-1]: v for edge, v in number.items() if isinstance(edge, tuple)})
        if not isinstance(search_tree, Mapping):
            if not isinstance(tree, (tuple, list)) or len(search_tree) != len(held.nodes):
                raise ValueError("search_tree must be a dict, or a list as long as the parents")
            named = {edge[1]: edge for edge in held.edges if held.of_edges}
            search_tree = {named.get(v, v): None if before == -1 else named.get(before, before)
                           for v, before in enumerate(search_tree)
                           if v in named or not held.of_edges}
        befores = array("i", [_LEFT_OUT]) * len(held.nodes)
        try:
            for query, before in search_tree.items():
                befores[number[query]] = -1 if before is None else number[before]
        except KeyError as error:
            raise ValueError(f"search_tree names {error}, which is no query of this tree") from None
        found = _library.Judgement()
        _call(held, _library.check_search_tree, (befores.tobytes(), claim.encode()), found)
        cost, optimum = (None if units < 0 else held.cost(units)
                         for units in (found.cost, found.optimum))
        return Judgement(_VERDICTS[found.verdict], held.with_nodes(found.reason), cost,
                         held.cost(found.lower_bound), optimum)
