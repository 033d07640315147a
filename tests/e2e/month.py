"""A simulated run of nights, with bugs that come and go and a ratio that drifts."""

import sqlite3
from contextlib import closing

from support import HERE, Case

SOLVER = ["--solver-source", HERE / "moody.c", "--no-sanitizers", "--solver-flags", "-O0"]


class Month(Case):
    """The solver reads its bugs from the environment, so it is compiled only once."""

    def judge(self, *arguments, bugs=(), drift=0):
        self.skip_waiting()
        self.env.update(MOODY_BUGS=" ".join(bugs), MOODY_DRIFT=str(drift))
        return self.cli(*arguments, *SOLVER, status=None)

    def night(self, day, bugs, drift=0, rounds=12, shards=2):
        for shard in range(1, shards + 1):
            self.judge("suite", "nightly", "--seed", day, "--rounds", rounds, "--max-n", 24,
                       "--jobs", 1, "--shard", f"{shard}/{shards}", "--label", f"rev{day}",
                       bugs=bugs, drift=drift)

    def age(self, days):
        """Moves everything that has happened into the past."""
        times = {"run": ["started", "updated"], "sighting": ["first_seen", "last_seen"],
                 "observation": ["time"], "retest": ["time"], "ignore": ["time"]}
        with closing(sqlite3.connect(self.folder / "arbisect.db")) as db, db:
            for table, columns in times.items():
                changes = ", ".join(f"{column} = {column} - {days * 86400}" for column in columns)
                db.execute(f"UPDATE stored_{table} SET {changes}")

    def live(self, nights, rounds=12):
        """On the last night `depth` is new, `zero` is fixed and `degree` is back again."""
        for day in range(1, nights + 1):
            last = day == nights
            bugs = (["degree"] * (2 <= day <= nights // 2 or last) +
                    ["zero"] * (3 <= day < nights) +
                    ["depth"] * last + ["luck"] * (day >= nights - 2))
            if day > 1:
                self.age(1)
            self.night(day, bugs, drift=100 * day // nights, rounds=rounds)
