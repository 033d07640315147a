"""Runs the quick suite on one mutant, and sorts it if it survives."""

import hashlib
import os
import signal
import sqlite3
import subprocess
import threading
import time
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path

from mutants import Mutant
from relink import compile_instead, link_with

LIMITS = f'ulimit -v {4 << 20}; ulimit -c 0; exec "$@"'
interrupted = threading.Event()


@dataclass(frozen=True)
class Setting:
    source: Path
    build: Path
    suite_options: list[str]
    patience: float  # seconds for one program


def query(db: Path, sql: str) -> list[tuple[object, ...]]:
    with closing(sqlite3.connect(f"{db.as_uri()}?mode=ro", uri=True)) as connection:
        return connection.execute(sql).fetchall()


def first_failure(db: Path) -> str:
    with suppress(sqlite3.Error):
        for check, in query(db, 'SELECT "check" FROM failures LIMIT 1'):
            return str(check)
    return ""


def supervise(command: list[str], folder: Path, patience: float) -> int | None:
    """The exit status, or None if it was ended. Shrinking a failure is not waited for."""
    deadline = time.monotonic() + patience
    process = subprocess.Popen(["sh", "-c", LIMITS, "sh", *command],
                               cwd=folder, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                               stderr=subprocess.DEVNULL, start_new_session=True)
    while not (time.monotonic() > deadline or first_failure(folder / "db") or interrupted.is_set()):
        with suppress(subprocess.TimeoutExpired):
            return process.wait(0.2)
    os.killpg(process.pid, signal.SIGKILL)
    process.wait()
    if interrupted.is_set():
        raise KeyboardInterrupt
    return None


def run_suite(setting: Setting, program: Path, folder: Path) -> tuple[str, str]:
    """Gives ("caught", a check), ("undecided", why) or ("survived", a digest of the results)."""
    status = supervise([str(program), "suite", "quick", "--db", "db", "--jobs", "1", "--fail-fast",
                        "--case-timeout", "3", *setting.suite_options], folder, setting.patience)
    if check := first_failure(folder / "db"):
        return "caught", check
    if status is None:
        return "undecided", f"no verdict in {setting.patience:.0f} s"
    if status:
        return "caught", f"exit status {status}"
    rows = query(folder / "db", "SELECT number, subject, tree_hash, cost_units, lower_bound,"
                                " optimum_units FROM outcomes WHERE verdict = 'pass' ORDER BY 1, 2")
    return "survived", hashlib.sha256(repr(rows).encode()).hexdigest()


def judge(setting: Setting, baseline: str, mutant: Mutant, folder: Path) -> tuple[str, str]:
    source = setting.source / mutant.file
    try:
        made = compile_instead(setting.build, source, mutant.apply(source.read_text()),
                               folder / "m")
        program = link_with(setting.build, "arbisect", made, folder / "arbisect")
    except subprocess.CalledProcessError as failure:
        if failure.returncode < 0:
            raise KeyboardInterrupt from failure
        return "stillborn", "it does not compile"
    fate, detail = run_suite(setting, program, folder)
    if fate != "survived":
        return fate, detail
    tests = link_with(setting.build / "tests", "unit-tests", made, folder / "unit-tests")
    if supervise([str(tests), mutant.file.split("/")[0]], folder, setting.patience) != 0:
        return "wrong", "the unit tests object"
    return ("unchanged" if detail == baseline else "changed"), ""
