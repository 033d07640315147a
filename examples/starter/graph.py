"""A heuristic on a networkx graph: the lightest query that rules out a third of the candidates.

    arbisect suite quick --solver-python graph.py
"""

from __future__ import annotations

import networkx as nx  # type: ignore[import]


def choose(graph: nx.Graph, start: int, weights: list[int]) -> int:
    """The query for the component that holds `start`."""
    edges = list(nx.dfs_edges(graph, start))
    size = {start: 1} | {child: 1 for _, child in edges}
    largest_child = dict.fromkeys(size, 0)
    for parent, child in reversed(edges):
        size[parent] += size[child]
        largest_child[parent] = max(largest_child[parent], size[child])
    left = {v: max(largest_child[v], len(size) - size[v]) for v in size}
    balanced: list[int] = [v for v in size if 3 * left[v] <= 2 * len(size)]
    return min(balanced, key=lambda v: (weights[v], left[v]))


def solve(parents: list[int], weights: list[int]) -> tuple[None, list[int]]:
    """Returns no cost, and the query just before each vertex, or -1 for the first."""
    graph = nx.Graph()
    graph.add_nodes_from(range(len(parents)))
    graph.add_edges_from((parents[v], v) for v in range(1, len(parents)))

    search_tree = [-1] * len(parents)
    stack = [(0, -1)]  # any vertex of a component, and the query that cut it off
    while stack:
        start, previous = stack.pop()
        query = choose(graph, start, weights)
        search_tree[query] = previous
        stack.extend((neighbour, query) for neighbour in graph[query])
        graph.remove_node(query)
    return None, search_tree
