"""A year of nights, and how long its history takes to read."""

import os
import random
import shutil
import sqlite3
import statistics
from contextlib import closing
from pathlib import Path

from measure import Bench, table

SOLVER = Path(__file__).resolve().parent.parent / "e2e" / "moody.c"
BUGS = ["degree", "depth", "size", "heavy", "ties", "zero", "luck"]
SEASON = 73  # nights
TIMES = {"run": ["started", "updated"], "sighting": ["first_seen", "last_seen"],
         "observation": ["time"], "retest": ["time"]}
# Forty bugs, each with an exit status of its own. Those below the number filled in are mended.
FORTY_BUGS = """#include <unistd.h>
int64_t arbisect_user_solve(int n, const int *parents, const int64_t *weights, int *search_tree) {
  uint64_t hash = 0;
  for (int v = 0; v < n; v++) {
    hash = (hash + (uint64_t)(weights[v] + parents[v])) * 0x9E3779B97F4A7C15u;
    search_tree[v] = parents[v];
  }
  if (n > 2 && (hash >> 33) %% 40 >= %d)
    _exit(1 + (hash >> 33) %% 40);
  return -1;
}
"""


def age(db: Path, days: int) -> None:
    with closing(sqlite3.connect(db)) as history, history:
        for name, columns in TIMES.items():
            changes = ", ".join(f"{column} = {column} - {86400 * days}" for column in columns)
            history.execute(f"UPDATE stored_{name} SET {changes}")


def run_season(bench: Bench) -> None:
    draw = random.Random(1)
    bugs: set[str] = set()
    for day in range(SEASON):
        if day % 5 == 0:
            bugs = {bug for bug in BUGS if draw.random() < (0.6 if bug in bugs else 0.15)}
        os.environ.update(MOODY_BUGS=" ".join(bugs), MOODY_DRIFT=str(day // 4))
        for shard in ("1/2", "2/2"):
            bench.run("suite", "nightly", "--solver-source", SOLVER, "--no-sanitizers", "--algo",
                      "greedy", "--max-n", 24, "--rounds", 8, "--seed", day, "--shard", shard,
                      "--label", f"rev{day}")
        age(bench.folder / "arbisect.db", 1)


def repeat_season(bench: Bench) -> None:
    """Running all the nights would take an hour, so the earlier ones are copies."""
    earlier = bench.folder / "earlier"
    shutil.copy(bench.folder / "arbisect.db", earlier)
    for _ in range(365 // SEASON - 1):
        age(earlier, SEASON)
        with closing(sqlite3.connect(earlier)) as history, history:
            history.execute(f"UPDATE stored_run SET uid = uid || '-', seed = seed + {SEASON}")
            history.execute("UPDATE stored_followup SET met_in = met_in || '-'")
        bench.run("merge", earlier)


def year(bench: Bench) -> None:
    run_season(bench)
    repeat_season(bench)
    db = bench.folder / "arbisect.db"
    commands = [["report", "-o", "page"], ["failures"], ["worst"]]
    seconds = [f"{statistics.median(bench.run(*command).seconds for _ in range(3)):.2f}"
               for command in commands]
    table("A year of nights",
          ["history MB", "page MB", "`report` s", "`failures` s", "`worst` s"],
          [[f"{db.stat().st_size / 1e6:.0f}", f"{(bench.folder / 'page').stat().st_size / 1e6:.2f}",
            *seconds]])


def standing(bench: Bench) -> None:
    def night(seed: int, db: str, rounds: int = 1) -> float:
        return bench.run("suite", "nightly", "--solver-source", "s.c", "--no-sanitizers", "--jobs",
                         1, "--max-n", 5, "--rounds", rounds, "--seed", seed, "--db", db).seconds

    (bench.folder / "s.c").write_text(FORTY_BUGS % 0)
    night(0, "year", rounds=4)
    (bench.folder / "s.c").write_text(FORTY_BUGS % 30)
    for day in range(1, 365):
        night(day, "year")
        if day == 6:
            shutil.copy(bench.folder / "year", bench.folder / "week")
    seconds = [(night(seed, "week"), night(seed, "year")) for seed in range(365, 370)]
    week, whole = (statistics.median(column) for column in zip(*seconds))
    with closing(sqlite3.connect(bench.folder / "year")) as history:
        counts = history.execute("SELECT count(*), sum(status = 'open') FROM failures").fetchone()
    table("A nightly of one round (median of five)",
          ["failures", "open", "after a week, s", "after a year, s", "times"],
          [[*counts, f"{week:.2f}", f"{whole:.2f}", f"{whole / week:.2f}"]])
