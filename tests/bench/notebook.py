"""The Python package beside a bare ctypes loop, on the same networkx trees."""

import ctypes
import random
import statistics
import sys
import time
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

from measure import Bench, table

TREES, VERTICES, TURNS = 2000, 12, 7


def bare_solver(path: Path) -> Callable[[Any], int]:
    """The least that gets an optimum: nodes are taken to be 0 to n - 1, each after its parent."""
    library = ctypes.CDLL(str(path))
    library.arbisect_strategy_cost.restype = ctypes.c_int64

    def solve(graph: Any) -> int:
        parents = (ctypes.c_int * VERTICES)(-1)
        for parent, child in graph.edges:
            parents[child] = parent
        weights = (ctypes.c_int64 * VERTICES)(*(w for _, w in graph.nodes(data="weight")))
        tree, strategy = ctypes.c_void_p(), ctypes.c_void_p()
        library.arbisect_tree_create(VERTICES, parents, weights, None, ctypes.byref(tree), None)
        library.arbisect_solve(tree, None, None, ctypes.c_double(0), ctypes.byref(strategy), None)
        cost: int = library.arbisect_strategy_cost(strategy)
        library.arbisect_strategy_free(strategy)
        library.arbisect_tree_free(tree)
        return cost
    return solve


def python(bench: Bench) -> None:
    build = Path(bench.program).parent
    sys.path.insert(0, str(build / "python"))
    package, networkx = import_module("arbisect"), import_module("networkx")
    draw = random.Random(1)
    graphs = [networkx.Graph() for _ in range(TREES)]
    for graph in graphs:
        graph.add_nodes_from((v, {"weight": draw.randint(1, 1000)}) for v in range(VERTICES))
        graph.add_edges_from((draw.randrange(v), v) for v in range(1, VERTICES))
    solvers: list[Callable[[Any], int]] = [
        bare_solver(build / "libarbisect.so"), lambda graph: int(package.solve(graph).cost)]
    if [solvers[0](graph) for graph in graphs] != [solvers[1](graph) for graph in graphs]:
        raise SystemExit("the package and the bare loop disagree")

    def seconds(solve: Callable[[Any], int]) -> float:
        start = time.process_time()
        for graph in graphs:
            solve(graph)
        return time.process_time() - start

    turns = [[seconds(solve) for solve in solvers] for _ in range(TURNS)]
    bare, own = (statistics.median(turn[i] for turn in turns) for i in (0, 1))
    table(f"{TREES:,} networkx trees of {VERTICES} vertices", ["through", "seconds", "ratio"],
          [["a bare ctypes loop", f"{bare:.3f}", "1.00"],
           ["`arbisect.solve`", f"{own:.3f}", f"{own / bare:.2f}"]])
