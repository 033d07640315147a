"""A plain exact solver: a memoised recursion over connected sets, held as bit masks.

`vertex`, `edge` and `treedepth` return the optimum and a strategy. With the suffix `_cost` they
return the optimum alone, and with `_pruned` or `_cost_pruned` they use a rule that is unsound.
"""

from functools import cache


def solve(parents, weights, model, prune):
    """An edge goes by its lower vertex."""
    n = len(parents)
    subtree = [1 << v for v in range(n)]
    children = [[] for _ in range(n)]
    for v in range(n - 1, 0, -1):
        subtree[parents[v]] |= subtree[v]
        children[parents[v]].append(v)
    # What is left of the whole tree without each vertex, or without the edge above it.
    sides = [[~subtree[v], *(subtree[u] for u in ([v] if model == "edge" else children[v]))]
             for v in range(n)]

    def split(part, query):
        return [part & side for side in sides[query] if part & side]

    @cache
    def best(part):
        """The least cost, and a first query that attains it, or None if there is nothing to ask."""
        members = [v for v in range(n) if part >> v & 1]
        if len(members) == 1:
            (last,) = members
            return weights[last] if model == "treedepth" else 0, None if model == "edge" else last
        queries = members[1:] if model == "edge" else members
        if prune:
            # "The dearest queries can wait, since fewer targets then pay for them."
            dearest = max(weights[v] for v in queries)
            queries = [v for v in queries if weights[v] < dearest] or queries
        return min((weights[v] + max([best(piece)[0] for piece in split(part, v)]), v)
                   for v in queries)

    search_tree = [-1] * n
    stack = [(subtree[0], -1)]
    while stack:
        part, previous = stack.pop()
        query = best(part)[1]
        if query is not None:
            search_tree[query] = previous
            stack.extend((piece, query) for piece in split(part, query))
    return best(subtree[0])[0], search_tree


def variants(model):
    def whole(parents, weights):
        return solve(parents, weights, model, prune=False)

    def cost(parents, weights):
        return whole(parents, weights)[0]

    def pruned(parents, weights):
        return solve(parents, weights, model, prune=True)

    def cost_pruned(parents, weights):
        return pruned(parents, weights)[0]

    return whole, cost, pruned, cost_pruned


vertex, vertex_cost, vertex_pruned, vertex_cost_pruned = variants("vertex")
edge, edge_cost, edge_pruned, edge_cost_pruned = variants("edge")
treedepth, treedepth_cost, treedepth_pruned, treedepth_cost_pruned = variants("treedepth")
