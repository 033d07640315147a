"""host.py FILE NAME [cost-only] ['KEY=VALUE ...']: calls a Python function on each tree.

It speaks as host.c says, and each reply ends with a complaint about the result, or with zeros.
It needs only the standard library, of Python 3.8 or later.
"""

import faulthandler
import importlib.util
import operator
import os
import struct
import sys
import sysconfig
import traceback
from importlib.machinery import SourceFileLoader
from types import CodeType
from typing import Any, BinaryIO, Callable, Dict, List, Tuple

CANNOT_START = 127
COMPLAINT_SIZE = 200
UNSET = -2


class FreshLoader(SourceFileLoader):
    """A cached .pyc can outlive an edit that is made within the same second."""

    def get_code(self, fullname: str) -> CodeType:
        return self.source_to_code(self.get_data(self.path), self.path)


def claim_standard_streams() -> Tuple[BinaryIO, BinaryIO]:
    """The user's code reads nothing, and what it prints goes to standard error."""
    ours = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    return ours


def use_loader_for_own_modules(loader: Any) -> None:
    from importlib import machinery

    loaders = [(machinery.ExtensionFileLoader, machinery.EXTENSION_SUFFIXES),
               (loader, machinery.SOURCE_SUFFIXES)]

    standard = tuple(os.path.realpath(sysconfig.get_path(name)) + os.sep
                     for name in ("stdlib", "platstdlib", "purelib", "platlib"))

    def find(folder: str) -> Any:
        is_installed = (os.path.realpath(folder) + os.sep).startswith(standard)
        if is_installed or "-packages" in folder or not os.path.isdir(folder):
            raise ImportError
        return machinery.FileFinder(folder, *loaders)

    sys.path_hooks.insert(0, find)
    sys.path_importer_cache.clear()


def load(path: str, name: str, loader: Any) -> Callable[..., Any]:
    """Imports the file as a module, so that code under `__name__ == "__main__"` is not run."""
    sys.path[0] = os.path.dirname(os.path.abspath(path))
    sys.argv = [path]
    use_loader_for_own_modules(loader)
    stem = os.path.splitext(os.path.basename(path))[0]
    stem = "solver_" + stem if stem in sys.modules else stem
    try:
        spec: Any = importlib.util.spec_from_file_location(stem, path, loader=loader(stem, path))
        module = sys.modules[stem] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
    except BaseException:
        traceback.print_exc()
        os._exit(CANNOT_START)
    function: Any = module
    for part in name.split("."):
        function = getattr(function, part, None)
    if not callable(function):
        print(f"{path} has no function {name}; FILE.py:NAME names another", flush=True)
        os._exit(CANNOT_START)
    found: Callable[..., Any] = function
    return found


def whole_number(value: Any, what: str, bits: int) -> int:
    """None is -1. Floats and the integers of other libraries will do, if they are whole."""
    try:
        number = -1 if value is None else int(value)
        if (value is None or number == value) and abs(number) < 1 << (bits - 1):
            return number
    except (TypeError, ValueError, OverflowError):
        pass
    raise ValueError(f"{what} is {value!r:.60}, which is not a whole number of {bits} bits")


def understand(result: Any, n: int, cost_only: bool) -> Tuple[int, List[int]]:
    is_pair = isinstance(result, (tuple, list)) and len(result) == 2
    if cost_only:
        return whole_number(result[0] if is_pair else result, "the cost", 64), [UNSET] * n
    if not is_pair or not hasattr(result[1], "__len__"):
        raise ValueError(f"it returned {result!r:.80}, and not a cost and a search tree")
    cost, before = result
    if isinstance(before, dict):
        before = [before.get(v, UNSET) for v in range(n)]
    if len(before) != n:
        raise ValueError(f"the search tree has {len(before)} entries for {n} vertices")
    try:
        entries = list(map(operator.index, before))
        struct.pack(f"={n}i", *entries)
    except (TypeError, struct.error):
        entries = [whole_number(entry, f"search_tree[{v}]", 32) for v, entry in enumerate(before)]
    return whole_number(cost, "the cost", 64), entries


def encode(result: Any, n: int, cost_only: bool) -> bytes:
    complaint = b""
    try:
        cost, before = understand(result, n, cost_only)
    except ValueError as error:
        cost, before = -1, [UNSET] * n
        complaint = str(error).encode(errors="replace")[:COMPLAINT_SIZE - 1]
    return struct.pack(f"=q{n}i{COMPLAINT_SIZE}s", cost, *before, complaint)


def keyword_value(text: str) -> Any:
    for kind in (int, float):
        try:
            return kind(text)
        except ValueError:
            pass
    return text


def require_keywords(function: Callable[..., Any], name: str, keywords: Dict[str, Any]) -> None:
    """A mistyped --param is bad usage, and no crash of the solver."""
    import inspect

    try:
        inspect.signature(function).bind_partial(**keywords)
    except ValueError:  # a built-in function may not tell what it takes
        pass
    except TypeError as error:
        print(f"{name} does not take the --param: {error}", flush=True)
        os._exit(CANNOT_START)


def main() -> None:
    path, name, *options = sys.argv[1:]
    requests, replies = claim_standard_streams()
    faulthandler.enable()  # so that a signal leaves a stack
    watcher: Any = None
    if "__AFL_SHM_ID" in os.environ:
        import watchers

        watcher = watchers.Watcher()
    solve = load(path, name, watcher.loader(FreshLoader) if watcher else FreshLoader)
    pairs = [word.split("=", 1) for word in " ".join(options).split() if "=" in word]
    keywords = {key: keyword_value(text) for key, text in pairs}
    if keywords:
        require_keywords(solve, name, keywords)
    for size in iter(lambda: requests.read(4), b""):
        (n,) = struct.unpack("=i", size)
        numbers = struct.unpack(f"={n}q{n}i", requests.read(12 * n))
        if watcher:
            watcher.begin()
        result = solve(list(numbers[n:]), list(numbers[:n]), **keywords)
        reply = encode(result, n, "cost-only" in options)
        if watcher:
            watcher.finish()
        replies.write(reply)
        replies.flush()


if __name__ == "__main__":
    main()
