"""Rewrites a solver's Python as it is imported, so that the fuzzer can see what it does.

Only the user's own modules are rewritten. A rewritten branch costs a few tens of nanoseconds, which
is far less than a tracing hook.
"""

import ast
import builtins
import ctypes
import os
import random
import struct
from collections import defaultdict
from typing import Any, Dict, List, Tuple

PLACES, LOGGED_PLACES, PAIRS = 1 << 16, 1024, 8  # as in comparisons.h
ENTRY = struct.Struct(f"=4i{2 * PAIRS}q")
LOG = "ARBISECT_FUZZ_COMPARISONS"
LARGEST = 1 << 62
Pair = Tuple[Any, Any]
NUMBERS = {int, float, bool}
SIGHTINGS = 1000  # of one comparison in one run, after which it runs at full speed


def attach(variable: str) -> Any:
    shmat = ctypes.CDLL(None).shmat
    shmat.restype = ctypes.c_void_p
    address = shmat(int(os.environ.pop(variable)), None, 0)
    if address == ctypes.c_void_p(-1).value:
        raise OSError(f"cannot attach the fuzzer's shared memory, which ${variable} names")
    return address


def parsed(template: str, at: Any) -> Any:
    tree = ast.parse(template, mode="eval").body
    for node in ast.walk(tree):
        ast.copy_location(node, at)
    return tree


def expression(template: str, inner: Any) -> Any:
    """The template, with `inner` as the last argument of its call."""
    call = parsed(template, inner)
    call.args.append(inner)
    return call


class Rewriter(ast.NodeTransformer):
    """Its helpers are made built-ins, under names that no class mangles."""

    def visit_FunctionDef(self, node: Any) -> Any:
        """A compiler such as numba's would not understand the helpers."""
        return node if "jit" in " ".join(map(ast.dump, node.decorator_list)) else (
            self.generic_visit(node))


class Branches(Rewriter):
    """Counts each block and each part of a condition, into AFL++'s kind of shared map."""

    def __init__(self) -> None:
        self.map = attach("__AFL_SHM_ID")
        self.counts: List[int] = []
        counts = self.counts

        def hit(place: int, value: Any) -> Any:
            counts[place] += 1
            return value

        vars(builtins).update(_ab_counts=counts, _ab_hit=hit)

    def new_place(self) -> int:
        self.counts.append(0)
        return len(self.counts) - 1

    def counted(self, node: Any) -> Any:
        if isinstance(node, ast.Starred):  # as in [*q for q in parts], which is no one value
            return node
        return expression(f"_ab_hit({self.new_place()})", node)

    def generic_visit(self, node: Any) -> Any:
        super().generic_visit(node)
        if isinstance(node, ast.BoolOp):
            node.values[1:] = map(self.counted, node.values[1:])
        elif isinstance(node, ast.IfExp):
            node.body, node.orelse = self.counted(node.body), self.counted(node.orelse)
        elif isinstance(node, (ast.ListComp, ast.SetComp, ast.GeneratorExp)):
            node.elt = self.counted(node.elt)
        elif not isinstance(node, (ast.Module, ast.ClassDef, ast.Lambda)):
            for block in (getattr(node, "body", None), getattr(node, "orelse", None)):
                if isinstance(block, list) and (block or isinstance(node, ast.If)):
                    self.count_block(block, node)
        return node

    def count_block(self, block: List[Any], owner: Any) -> None:
        count = ast.parse(f"_ab_counts[{self.new_place()}] += 1").body[0]
        for node in ast.walk(count):
            ast.copy_location(node, block[0] if block else owner)
        has_docstring = bool(block) and isinstance(getattr(block[0], "value", None), ast.Constant)
        block.insert(has_docstring and isinstance(block[0], ast.Expr), count)

    def begin(self) -> None:
        self.counts[:] = [0] * len(self.counts)

    def finish(self) -> None:
        counts = bytes([count if count < 256 else 255 for count in self.counts])
        ctypes.memmove(self.map, counts, len(counts))


class Header(ctypes.Structure):
    _fields_ = [("wants_all", ctypes.c_int32), ("pursued", ctypes.c_int32),
                ("count", ctypes.c_int64)]


def entry(place: int, is_open: bool, pairs: List[Pair]) -> bytes:
    numbers = [int(number) for pair in pairs for number in pair]
    return ENTRY.pack(place, len(pairs), 0, is_open, *numbers, *[0] * (2 * PAIRS - len(numbers)))


def distance(pair: Pair) -> Any:
    return abs(pair[0] - pair[1])


class Comparisons(Rewriter):
    """Logs the numbers that are compared, as comparisons.c does. Each side has a place."""

    def __init__(self) -> None:
        self.log = attach(LOG)
        self.header = Header.from_address(self.log)
        self.wants_all = False
        self.is_open: List[bool] = []
        self.watched: List[bool] = []
        self.first_side: List[int] = []
        self.outcomes: Dict[int, bool] = {}
        self.last: Dict[int, Any] = {}
        self.pairs: Dict[int, List[Pair]] = defaultdict(list)
        self.recent: Dict[int, Pair] = {}  # the latest last
        self.lead_up: List[Pair] = []
        self.closest = LARGEST  # at the pursued place
        self.random = random.Random(0)
        vars(builtins).update(_ab_watched=self.watched, _ab_side=self.side,
                              _ab_outcome=self.outcome)

    def visit_Compare(self, node: Any) -> Any:
        self.generic_visit(node)
        first, count = len(self.is_open), 1 + len(node.ops)
        if first + count > PLACES or any(isinstance(op, (ast.Is, ast.IsNot, ast.In, ast.NotIn))
                                         for op in node.ops):
            return node
        self.is_open += [True] * count
        self.watched += [False] * count
        self.first_side += [first] * count
        left, *others = (expression(f"_ab_side({first + i})", side)
                         for i, side in enumerate([node.left, *node.comparators]))
        traced = ast.copy_location(ast.Compare(left, node.ops, others), node)
        return ast.copy_location(ast.IfExp(parsed(f"_ab_watched[{first}]", node),
                                           expression(f"_ab_outcome({first})", traced), node), node)

    def side(self, place: int, value: Any) -> Any:
        self.last[place] = value
        first = self.first_side[place]
        if place == first:
            return value
        left = self.last[place - 1]
        if type(left) not in NUMBERS or type(value) not in NUMBERS:
            self.watched[first] = self.is_open[first] = False
        elif abs(left) < LARGEST > abs(value):
            pairs = self.pairs[place]
            pairs.append((left, value))
            if len(pairs) >= SIGHTINGS:
                self.watched[first] = False
            if self.wants_all:
                self.remember(place, pairs[-1])
        return value

    def remember(self, place: int, pair: Pair) -> None:
        if place == self.header.pursued and distance(pair) <= self.closest:
            self.closest = distance(pair)
            self.lead_up = list(self.recent.values())[-PAIRS:]
        if distance(pair):
            self.recent.pop(place, None)
            self.recent[place] = pair

    def outcome(self, first: int, result: Any) -> Any:
        if self.outcomes.setdefault(first, result is True) != (result is True):
            self.is_open[first] = False
            self.watched[first] &= self.wants_all
        return result

    def begin(self) -> None:
        self.wants_all = bool(self.header.wants_all)
        self.watched[:] = [True] * len(self.is_open) if self.wants_all else self.is_open
        self.lead_up, self.closest = [], LARGEST
        self.pairs.clear()
        self.recent.clear()

    def sample(self, pairs: List[Pair]) -> List[Pair]:
        unequal = list(filter(distance, pairs)) if self.wants_all else []
        if len(unequal) >= PAIRS:
            unequal = self.random.sample(unequal, PAIRS - 1)
        return [min(pairs, key=distance), *unequal]

    def finish(self) -> None:
        entries = [entry(place, self.is_open[self.first_side[place]], self.sample(pairs))
                   for place, pairs in self.pairs.items()][:LOGGED_PLACES]
        logged = entry(0, False, self.lead_up) + b"".join(entries)
        ctypes.memmove(self.log + ctypes.sizeof(Header), logged, len(logged))
        self.header.count = len(entries)


class Watcher:
    def __init__(self) -> None:
        self.parts: List[Any] = [Branches(), Comparisons()] if LOG in os.environ else [Branches()]

    def loader(self, base: Any) -> Any:
        def source_to_code(_: Any, data: bytes, path: str) -> Any:
            try:
                tree = ast.parse(data, path)
                for part in self.parts:
                    tree = part.visit(tree)
                return compile(ast.fix_missing_locations(tree), path, "exec", dont_inherit=True)
            except Exception:  # it is too deep for the rewriter, or its syntax is too new
                return compile(data, path, "exec", dont_inherit=True)

        return type("Loader", (base,), {"source_to_code": source_to_code})

    def begin(self) -> None:
        for part in self.parts:
            part.begin()

    def finish(self) -> None:
        for part in self.parts:
            part.finish()
