"""A year of nights, as two shards each, and how long its history takes to read."""

import os
import random
import sqlite3
from contextlib import closing
from pathlib import Path

from measure import Bench, table

SOLVER = Path(__file__).resolve().parent.parent / "e2e" / "moody.c"
BUGS = ["degree", "depth", "size", "heavy", "ties", "zero", "luck"]
TIMES = {"run": ["started", "updated"], "sighting": ["first_seen", "last_seen"],
         "observation": ["time"], "retest": ["time"]}


def year(bench: Bench) -> None:
    draw = random.Random(1)
    bugs: set[str] = set()
    db = bench.folder / "arbisect.db"
    for day in range(365):
        if day % 5 == 0:
            bugs = {bug for bug in BUGS if draw.random() < (0.6 if bug in bugs else 0.15)}
        os.environ.update(MOODY_BUGS=" ".join(bugs), MOODY_DRIFT=str(day // 4))
        for shard in ("1/2", "2/2"):
            bench.run("suite", "nightly", "--solver-source", SOLVER, "--no-sanitizers", "--algo",
                      "greedy", "--max-n", 24, "--rounds", 8, "--seed", day, "--shard", shard,
                      "--label", f"rev{day}")
        with closing(sqlite3.connect(db)) as history, history:
            for name, columns in TIMES.items():
                changes = ", ".join(f"{column} = {column} - 86400" for column in columns)
                history.execute(f"UPDATE stored_{name} SET {changes}")
    commands = [["report", "-o", "page"], ["failures"], ["worst"]]
    seconds = [f"{bench.run(*command).seconds:.2f}" for command in commands]
    table("A year of nights",
          ["history MB", "page MB", "`report` s", "`failures` s", "`worst` s"],
          [[f"{db.stat().st_size / 1e6:.0f}", f"{(bench.folder / 'page').stat().st_size / 1e6:.2f}",
            *seconds]])
