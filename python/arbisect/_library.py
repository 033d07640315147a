"""arbisect.h, as ctypes sees it. Other threads run during each call."""

from __future__ import annotations

import ctypes
import os
from collections.abc import Generator
from ctypes import POINTER, c_bool, c_char, c_char_p, c_double, c_int, c_int64, c_void_p
from typing import Any

PREFIX = os.path.join(os.path.dirname(__file__), "prefix")
NO_MEMORY = 3
Error = c_char * 1024
ShouldStop = ctypes.CFUNCTYPE(c_bool, ctypes.py_object)
_library = ctypes.CDLL(os.path.join(PREFIX, "lib", "libarbisect.so"))


class Judgement(ctypes.Structure):
    _fields_ = [("verdict", c_int), ("cost", c_int64), ("lower_bound", c_int64),
                ("optimum", c_int64), ("reason", c_char * 512)]


def _declare(name: str, result: Any, *arguments: Any) -> Any:
    function = getattr(_library, "arbisect_" + name)
    function.restype, function.argtypes = result, arguments
    return function


version = _declare("version", c_char_p)
tree_from_edges = _declare("tree_from_edges", c_int, c_int, c_int, c_char_p, c_char_p, c_char_p,
                           POINTER(c_void_p), c_char_p)
tree_free = _declare("tree_free", None, c_void_p)
tree_scale = _declare("tree_scale", c_int, c_void_p)
tree_rounded = _declare("tree_rounded", c_int, c_void_p)
tree_parent = _declare("tree_parent", c_int, c_void_p, c_int)
solve_until = _declare("solve_until", c_int, c_void_p, c_char_p, c_char_p, c_double, ShouldStop,
                       ctypes.py_object, POINTER(c_void_p), c_char_p)
strategy_free = _declare("strategy_free", None, c_void_p)
strategy_cost = _declare("strategy_cost", c_int64, c_void_p)
strategy_lower_bound = _declare("strategy_lower_bound", c_int64, c_void_p)
strategy_search_tree = _declare("strategy_search_tree", POINTER(c_int), c_void_p)
check_search_tree = _declare("check_search_tree", c_int, c_void_p, c_char_p, c_char_p, ShouldStop,
                             ctypes.py_object, POINTER(Judgement), c_char_p)

# Pass it with a watcher as its context.
should_stop = ShouldStop(next)


def watch_signals(raised: list[BaseException]) -> Generator[bool, None, None]:
    """Start it with next(). Python runs signal handlers whenever it is resumed, and it yields True
    once one has raised. A plain callback could be interrupted before it had reached its `try`,
    and ctypes would then drop the exception."""
    try:
        while True:
            yield False
    except GeneratorExit:
        raise
    except BaseException as exception:
        raised.append(exception)
        yield True
