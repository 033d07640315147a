"""The Python package, used from the build tree and after pip has installed it."""

import os
import random
import signal
import sys
import threading
import unittest
from decimal import Decimal

import networkx as nx

from support import BUILD, RIVER, SOURCE, Case

sys.path.insert(0, str(BUILD / "python"))
import arbisect  # noqa: E402


def path(nodes, weights):
    graph = nx.path_graph(nodes)
    nx.set_node_attributes(graph, dict(zip(nodes, weights)), "weight")
    return graph


def hard_tree():
    draw = random.Random(1)
    parents = [-1] + [draw.randrange(v) for v in range(1, 200)]
    return parents, [draw.randint(500, 1000) for _ in parents]


class Solving(unittest.TestCase):
    def test_nodes_come_back_as_given(self):
        nodes = [(0, 1), 7, "7", frozenset([1])]
        answer = arbisect.solve(path(nodes, [9, 1, 9, 2]))
        self.assertEqual((answer.cost, answer.lower_bound, answer.optimal), (3, 3, True))
        self.assertEqual(answer.search_tree[7], None)
        self.assertEqual(set(answer.search_tree), set(nodes))
        self.assertEqual(answer.search_tree[0, 1], 7)

    def test_costs_are_in_the_callers_units(self):
        for weights, cost in [([5, 3], 3), ([0.1, 0.2], 0.1), ([2.0, 3], 2.0), ([0, 1], 0),
                              ([Decimal("0.30"), 1], Decimal("0.3")), ([10**30, 10**31], 10**30)]:
            found = arbisect.solve(([None, 0], weights)).cost
            self.assertEqual((found, type(found)), (cost, type(cost)))
        self.assertEqual(arbisect.solve(([-1, 0], [0.1, 0.2]), model="treedepth").cost, 0.3)
        self.assertIs(type(arbisect.solve(nx.path_graph(5)).cost), int)
        self.assertIn("were rounded", str(arbisect.solve(([-1, 0], [1e18 / 3, 1e-9 / 3]))))

    def test_every_answer_passes_check_in_every_model(self):
        draw = random.Random(2)
        for number in range(90):
            model = ["vertex", "edge", "treedepth"][number % 3]
            n = draw.randint(1, 9)
            names = draw.sample(range(100), n)
            graph = nx.Graph()
            graph.add_nodes_from((name, {"time": draw.randint(0, 9)}) for name in sorted(names))
            graph.add_edges_from((names[v], names[draw.randrange(v)], {"time": draw.randint(0, 9)})
                                 for v in range(1, n))
            answer = arbisect.solve(graph, model=model, weight="time")
            self.assertEqual(set(answer.search_tree),
                             set(graph.edges if model == "edge" else graph))
            found = arbisect.check(graph, answer.search_tree, "exact", model, "time")
            self.assertEqual((found.verdict, found.cost, found.optimum),
                             ("pass", answer.cost, answer.cost))

    def test_a_wrong_strategy_is_a_verdict(self):
        graph = path("abc", [5, 1, 5])
        found = arbisect.check(graph, {"a": None, "b": "a", "c": "b"}, claim="ratio=2")
        self.assertEqual((bool(found), found.verdict, found.cost, found.optimum),
                         (False, "fail", 6, 1))
        self.assertIn("target 'c'", arbisect.check(graph, {"b": None, "a": "b"}).reason)
        self.assertEqual(arbisect.check(([-1, 0, 1], [5, 1, 5]), [1, -1, 1], "exact").cost, 1)
        self.assertEqual(arbisect.check(([2, 2, -1], [4, 3, 0]), [-1, 0, -1], model="edge").cost, 7)
        self.assertTrue(arbisect.check(nx.path_graph(2), {(1, 0): None}, model="edge"))

    def test_bad_input_is_a_value_error_that_names_the_node(self):
        weighted_edges = nx.Graph([(1, 2, {"weight": 3})])
        for call, message in [
                (lambda: arbisect.solve(nx.cycle_graph([(1, 1), (2, 2), (3, 3)])), r"\(2, 2\)"),
                (lambda: arbisect.solve(nx.Graph([("a", "b"), ("c", "d")])), "'c'"),
                (lambda: arbisect.solve(path("ab", [1, -1])), "'b' needs a weight.*-1"),
                (lambda: arbisect.solve(path("ab", [1])), "'b' needs a weight.*None"),
                (lambda: arbisect.solve(path("ab", [1, float("inf")])), "'b' needs"),
                (lambda: arbisect.solve("tree.txt"), "a networkx graph or a pair"),
                (lambda: arbisect.solve([-1, 0, 1]), "a networkx graph or a pair"),
                (lambda: arbisect.solve(nx.Graph()), "at least one vertex"),
                (lambda: arbisect.solve(weighted_edges), "model='edge'"),
                (lambda: arbisect.solve(weighted_edges, weight="wieght"), "'wieght'"),
                (lambda: arbisect.solve(([-1, 5], None)), "node 1 is 5"),
                (lambda: arbisect.solve(([-1, 0], [1])), "2 parents but 1 weights"),
                (lambda: arbisect.solve(([-1], [1]), algo="best"), "unknown algorithm"),
                (lambda: arbisect.solve(([-1], [1]), model="leaf"), "vertex, edge or treedepth"),
                (lambda: arbisect.solve(([-1], [1]), time_limit=0), "above 0"),
                (lambda: arbisect.check(([-1], [1]), {9: None}), "names 9"),
                (lambda: arbisect.check(([-1], [1]), [-1], "ratio=)"), "claim")]:
            with self.subTest(message), self.assertRaisesRegex(ValueError, message):
                call()

    def test_the_manuals_example_holds(self):
        exec((SOURCE / "docs" / "library.md").read_text().split("```python")[1].split("```")[0], {})

    def test_an_answer_prints_as_an_outline(self):
        answer = arbisect.solve(path("abc", [5, 1, 5]))
        self.assertEqual(str(answer), "cost 1, which is optimal\n'b'\n  'a'\n  'c'")
        self.assertEqual(repr(answer), "Answer(cost=1, lower_bound=1, optimal=True)")
        self.assertIn("and 76 more", str(arbisect.solve(nx.path_graph(100))))

    def test_another_thread_runs_and_its_ctrl_c_stops_an_endless_solve(self):
        caller = threading.get_ident()

        def interrupt():
            while sys._current_frames()[caller].f_code.co_name != "_call":
                pass
            os.kill(os.getpid(), signal.SIGINT)

        self.addCleanup(signal.signal, signal.SIGINT,
                        signal.signal(signal.SIGINT, signal.default_int_handler))
        threading.Thread(target=interrupt, daemon=True).start()
        with self.assertRaises(KeyboardInterrupt):
            arbisect.solve(hard_tree(), algo="qptas-theorem", eps=0.1)


class Installing(Case):
    folder_prefix = "arbisect-"

    def test_pip_gives_the_package_and_the_commands(self):
        self.call([sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", "env"])
        # Unoptimised, it builds in a fraction of the time.
        self.call(["env", f"PYTHONPATH={BUILD}/python-tools", "env/bin/python", "-m",
                   "pip", "install", "--no-build-isolation", "--no-index", "--config-settings",
                   "cmake.build-type=None", "--config-settings",
                   "cmake.define.CMAKE_RULE_MESSAGES=OFF", SOURCE])
        script = "import arbisect, networkx; print(arbisect.solve(networkx.path_graph(7)).cost)"
        self.assertEqual(self.call(["env/bin/python", "-c", script]).stdout, "2\n")
        self.call(["env/bin/python", "-B", "-m", "pytest", "-p", "no:cacheprovider",
                   SOURCE / "examples" / "test_heuristic.py"])
        self.program = "env/bin/arbisect"
        self.cli("suite", "quick", "--rounds", 2, "--max-n", 20)
        self.cli("solve", RIVER, "--certificate", "c")
        self.assertIn("optimum", self.call(["env/bin/arbisect-verify", "c"]).stdout)
        self.assertTrue(list(self.folder.glob("env/lib/*/site-packages/arbisect/py.typed")))

    def test_a_missing_library_is_named(self):
        self.env["PKG_CONFIG_LIBDIR"] = str(self.folder)
        self.assertIn("apt install libxxhash-dev",
                      self.call(["cmake", "-S", SOURCE, "-B", "b"], status=1).stderr)
