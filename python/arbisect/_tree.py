"""Numbers the caller's nodes for the library, and gives its results back in the caller's terms."""

from __future__ import annotations

import re
from array import array
from collections.abc import Hashable, Sequence
from ctypes import c_void_p
from decimal import Decimal
from typing import Any, Optional, Protocol, Union

from . import _library

Cost = Union[int, float, Decimal]


class Graph(Protocol):
    """What is used of a networkx graph."""

    @property
    def nodes(self) -> Any: ...

    @property
    def edges(self) -> Any: ...


TreeLike = Union[Graph, "tuple[Sequence[Optional[int]], Optional[Sequence[Cost]]]"]
Parts = tuple[list[Any], list[Any], Optional[list[Any]]]  # the nodes, the edges and the weights


def _parts_of_graph(graph: Graph, of_edges: bool, weight: str | None) -> Parts:
    nodes, edges = list(graph.nodes), list(graph.edges(data=weight or ""))
    on_edges = [edge[2] for edge in edges]
    on_nodes = [value for _, value in graph.nodes(data=weight or "")]
    weights, others = (on_edges, on_nodes) if of_edges else (on_nodes, on_edges)
    if weights.count(None) < len(weights):
        return nodes, edges, weights
    if weights and others.count(None) < len(others):
        raise ValueError(f"only the {'nodes' if of_edges else 'edges'} have {weight!r}; give "
                         f"model={'vertex' if of_edges else 'edge'!r}, or weight=None for all 1")
    if weights and weight not in (None, "weight"):
        raise ValueError(f"no {'edge' if of_edges else 'node'} has the attribute {weight!r}")
    return nodes, edges, None


def _parts_of_lists(parents: Sequence[int | None], weights: Sequence[Cost] | None,
                    of_edges: bool) -> Parts:
    nodes = list(range(len(parents)))
    edges = [(parent, v) for v, parent in enumerate(parents) if parent is not None and parent != -1]
    for parent, v in edges:
        if parent not in range(len(nodes)):
            raise ValueError(f"the parent of node {v} is {parent!r}, which is no node")
    if weights is None:
        return nodes, edges, None
    if len(weights) != len(nodes):
        raise ValueError(f"there are {len(nodes)} parents but {len(weights)} weights")
    return nodes, edges, [weights[v] for _, v in edges] if of_edges else list(weights)


class Tree:
    """A tree that the library holds, until the `with` block ends."""

    def __init__(self, tree: TreeLike, model: str, weight: str | None) -> None:
        self.of_edges = model == "edge"
        if isinstance(tree, (tuple, list)) and len(tree) == 2:
            parents, weights = tree
            parts = _parts_of_lists(parents, None if weight is None else weights, self.of_edges)
        elif not isinstance(tree, (tuple, list)) and hasattr(tree, "nodes"):
            parts = _parts_of_graph(tree, self.of_edges, weight)
        else:
            raise ValueError("a tree is a networkx graph or a pair (parents, weights), "
                             f"not {tree!r:.60}")
        self.nodes, self.edges, self.weights = parts
        self.number = number = {node: v for v, node in enumerate(self.nodes)}
        ends = array("i", [number[end] for edge in self.edges for end in edge[:2]])
        lines = None if self.weights is None else "\n".join(map(str, self.weights)).encode()
        self.handle = c_void_p()
        self.error = _library.Error()
        self.require(_library.tree_from_edges(len(self.nodes), len(self.edges), ends.tobytes(),
                                              lines, model.encode(), self.handle, self.error))
        self.scale: int = _library.tree_scale(self.handle)
        self.kinds = set(map(type, self.weights or ()))

    def __enter__(self) -> Tree:
        return self

    def __exit__(self, *_: object) -> None:
        _library.tree_free(self.handle)

    def require(self, status: int) -> None:
        if status == _library.NO_MEMORY:
            raise MemoryError
        if status:
            raise ValueError(self.with_nodes(self.error.value).removeprefix("tree: "))

    def with_nodes(self, message: bytes) -> str:
        """The library calls the nodes v0, v1 and so on."""
        def name(match: re.Match[str]) -> str:
            v = int(match[2])
            return repr(self.nodes[v]) if v < len(self.nodes) else match[0]
        return re.sub(r"('?)\bv(\d+)\b\1", name, message.decode(errors="replace"))

    def cost(self, units: int) -> Cost:
        """A float if any weight is one, an int if all are whole, and otherwise a Decimal."""
        if self.kinds == {int} and not self.scale:
            return units
        text = f"{units}e{-self.scale}"
        if any(issubclass(kind, float) for kind in self.kinds):
            return float(text)
        return Decimal(text) if self.scale > 0 or Decimal in self.kinds else int(Decimal(text))

    def queries(self) -> dict[int, Hashable]:
        """By the library's number. In the edge model that is the number of the edge's lower end."""
        if not self.of_edges:
            return dict(enumerate(self.nodes))
        queries: dict[int, Hashable] = {}
        for one, other, *_ in self.edges:
            u, v = self.number[one], self.number[other]
            queries[u if _library.tree_parent(self.handle, u) == v else v] = (one, other)
        return queries
