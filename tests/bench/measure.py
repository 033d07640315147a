"""What the benchmark's sections share."""

import json
import os
import subprocess
import time
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

SHAPES = ["uniform", "recursive", "binary", "caterpillar", "spider"]
WEIGHTINGS = ["wide", "narrow", "log"]
FAMILIES = [(shape, weights) for shape in SHAPES for weights in WEIGHTINGS]


@dataclass
class Run:
    seconds: float
    megabytes: float
    status: int
    head: dict[str, Any]  # the JSON output, up to the strategy


class Bench:
    def __init__(self, program: str, folder: Path, other: str | None = None,
                 long: bool = False) -> None:
        self.long = long  # more seeds, larger trees and longer limits
        self.program = program
        self.other = other  # another build to compare with
        self.folder = folder

    def run(self, *arguments: object) -> Run:
        output = self.folder / "output"
        with output.open("w") as sink:
            start = time.monotonic()
            process = subprocess.Popen([self.program, *map(str, arguments)], stdout=sink,
                                       stderr=subprocess.DEVNULL, cwd=self.folder)
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.monotonic() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode not in (0, 1, 3):
            raise SystemExit(f"failed: arbisect {arguments}")
        with output.open() as source:
            line = source.readline(20000)
        head, cut, _ = line.partition(', "search_tree"')
        answer = json.loads(head + "}" * bool(cut)) if "--json" in arguments else {}
        return Run(seconds, usage.ru_maxrss / 1024, process.returncode, answer)

    def tree(self, shape: str, weights: str, n: int, seed: int = 1) -> str:
        name = f"{shape}-{weights}-{n}-{seed}"
        if not (self.folder / name).exists():
            self.run("gen", "--shape", shape, "--weights", weights, "-n", n, "--seed", seed,
                     "-o", name)
        return name

    def solve(self, tree: str, algorithm: str, *more: object) -> Run:
        return self.run("solve", tree, "--algo", algorithm, "--json", *more)


def table(title: str, header: list[str], rows: Iterable[list[object]]) -> None:
    print(f"\n{title}\n\n| " + " | ".join(header) + " |\n|" + "---|" * len(header))
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
