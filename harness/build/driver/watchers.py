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
from typing import Any, Dict, List, Tuple

REPORT_SIZE = 1 << 15  # as in fuzz/probe.c
PAIRS = 8
LARGEST = 1 << 62


def expression(template: str, inner: Any) -> Any:
    """The template, with `inner` as the last argument of its call."""
    call: Any = ast.parse(template, mode="eval").body
    for node in ast.walk(call):
        ast.copy_location(node, inner)
    call.args.append(inner)
    return call


class Watcher(ast.NodeTransformer):
    """Its helpers are made built-ins, under names that no class mangles."""

    def loader(self, base: Any) -> Any:
        watcher = self

        def source_to_code(_: Any, data: bytes, path: str) -> Any:
            tree = ast.fix_missing_locations(watcher.visit(ast.parse(data, path)))
            return compile(tree, path, "exec", dont_inherit=True)

        return type("Loader", (base,), {"source_to_code": source_to_code})

    def visit_FunctionDef(self, node: Any) -> Any:
        """A compiler such as numba's would not understand the helpers."""
        return node if "jit" in " ".join(map(ast.dump, node.decorator_list)) else (
            self.generic_visit(node))


class Branches(Watcher):
    """Counts each block and each part of a condition, into AFL++'s kind of shared map."""

    def __init__(self) -> None:
        attach = ctypes.CDLL(None).shmat
        attach.restype = ctypes.c_void_p
        self.map = attach(int(os.environ.pop("__AFL_SHM_ID")), None, 0)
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

    def finish(self, reply: bytes) -> bytes:
        counts = bytes([count if count < 256 else 255 for count in self.counts])
        ctypes.memmove(self.map, counts, len(counts))
        return reply


class Comparisons(Watcher):
    """Reports pairs of numbers that were compared, as user_probe.c does."""

    def __init__(self) -> None:
        self.places = 0
        self.last: Dict[int, Any] = {}
        self.pairs: Dict[int, List[Tuple[int, int]]] = {}
        self.seen: Dict[int, int] = {}
        self.was_equal: Dict[int, bool] = {}
        self.random = random.Random(0)
        vars(builtins).update(_ab_side=self.side)

    def visit_Compare(self, node: Any) -> Any:
        self.generic_visit(node)
        if any(isinstance(op, (ast.Is, ast.IsNot, ast.In, ast.NotIn)) for op in node.ops):
            return node
        sides = [expression(f"_ab_side({self.places + i})", side)
                 for i, side in enumerate([node.left, *node.comparators])]
        node.left, node.comparators = sides[0], sides[1:]
        self.places += len(sides) + 1
        return node

    def side(self, place: int, value: Any) -> Any:
        self.last[place] = value
        left = self.last.get(place - 1)
        if isinstance(left, (int, float)) and isinstance(value, (int, float)):
            if left == value:
                self.was_equal[place] = True
            elif abs(left) < LARGEST and abs(value) < LARGEST:
                self.sample(place, (int(left), int(value)))
        return value

    def sample(self, place: int, pair: Tuple[int, int]) -> None:
        pairs = self.pairs.setdefault(place, [])
        seen = self.seen[place] = self.seen.get(place, 0) + 1
        slot = len(pairs) if seen <= PAIRS else int(self.random.random() * seen)
        if slot < PAIRS:
            pairs[slot:slot + 1] = [pair]

    def begin(self) -> None:
        for table in (self.last, self.pairs, self.seen, self.was_equal):
            table.clear()

    def finish(self, _: bytes) -> bytes:
        """What has never been equal is what is worth steering, so it is reported six times."""
        report = b""
        for place, pairs in self.pairs.items():
            record = struct.pack(f"={1 + 2 * len(pairs)}q", len(pairs), *sum(pairs, ()))
            record *= 1 if place in self.was_equal else 6
            report += record if len(report) + len(record) <= REPORT_SIZE else b""
        return report.ljust(REPORT_SIZE, b"\0")
