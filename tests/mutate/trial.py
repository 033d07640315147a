"""Runs the quick suite on one mutant, and sorts it if it survives."""

import hashlib
import os
import signal
import sqlite3
import subprocess
import sys
import threading
import time
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path

from mutants import Mutant
from relink import compile_instead, link_with, run

LIMITS = f'ulimit -v {4 << 20}; ulimit -c 0; exec "$@"'
MANY_CASES = 60000
WORKER_LOST = "a worker crashed or hung"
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


def children_of(process: int) -> set[str]:
    with suppress(OSError):
        return set(Path(f"/proc/{process}/task/{process}/children").read_text().split())
    return set()


def supervise(command: list[str], folder: Path, patience: float) -> int | str:
    """The exit status, or why it was ended. It would take minutes to shrink a failure, or to
    confirm a hang. So it is enough that a suite has had to replace its worker."""
    deadline = time.monotonic() + patience
    process = subprocess.Popen(["sh", "-c", LIMITS, "sh", *command], cwd=folder,
                               stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                               stderr=subprocess.DEVNULL, start_new_session=True)
    workers: set[str] = set()
    while not (time.monotonic() > deadline or first_failure(folder / "db") or interrupted.is_set()):
        with suppress(subprocess.TimeoutExpired):
            return process.wait(0.1)
        workers |= children_of(process.pid)
        if len(workers) > 1:
            deadline = min(deadline, time.monotonic() + 1)
    os.killpg(process.pid, signal.SIGKILL)
    process.wait()
    if interrupted.is_set():
        raise KeyboardInterrupt
    return WORKER_LOST if len(workers) > 1 else f"no verdict in {patience:.0f} s"


def run_suite(setting: Setting, program: Path, folder: Path) -> tuple[str, str]:
    """Gives ("caught", a check), ("undecided", why) or ("survived", a digest of the results)."""
    status = supervise([str(program), "suite", "quick", "--db", "db", "--jobs", "1", "--fail-fast",
                        "--case-timeout", "3", *setting.suite_options], folder, setting.patience)
    if check := first_failure(folder / "db"):
        return "caught", check
    if isinstance(status, str):
        return "caught" if status == WORKER_LOST else "undecided", status
    if status:
        return "caught", f"exit status {status}"
    rows = query(folder / "db", "SELECT number, subject, tree_hash, cost_units, lower_bound,"
                                " optimum_units FROM outcomes WHERE verdict = 'pass' ORDER BY 1, 2")
    return "survived", hashlib.sha256(repr(rows).encode()).hexdigest()


def unit_tests_object(setting: Setting, tests: Path, layer: str, folder: Path) -> bool:
    """The errata's tests pin wrong answers of the published rules, down to how ties are broken.
    A sound mutant can move those, so only their crashes count. It can also raise a mean."""
    status = supervise([str(tests), layer], folder, setting.patience)
    if status != 1:
        return status != 0
    parts = sorted(path.name for path in (setting.source / "tests" / "unit" / layer).iterdir())
    return any(supervise([str(tests), f"{layer}/{part}"], folder, setting.patience) != 0
               for part in parts if part not in ("published", "quality.c"))


def judge_verifier(setting: Setting, mutant: Mutant, made: Path, folder: Path) -> tuple[str, str]:
    """A suite gives the checker few false certificates, so here the verifier's tests do the
    catching. A survivor is wrong if far more cases, judged by the reference oracle, show it up."""
    sources = [str(made if path.name == Path(mutant.file).name else path)
               for path in (setting.source / "oracle" / "verify").glob("*.c")]
    tests = [str(setting.build / "tests" / "unit-tests")]
    if not mutant.file.endswith("/main.c"):
        tests = [str(link_with(setting.build / "tests", "unit-tests", made, folder / "unit-tests"))]
        if any(supervise([*tests, f"oracle/{part}"], folder, setting.patience) != 0
               for part in ("verify", "proof", "hub", "profile")):
            return "caught", "unit tests"
    run(["cc", *sources, "-o", "verifier"], folder)
    if supervise(["env", f"ARBISECT_BUILD={setting.build}", f"ARBISECT_VERIFIER={folder}/verifier",
                  f"PYTHONPATH={setting.source}/tests/e2e", sys.executable, "-B", "-m", "unittest",
                  "-f", "test_verifier.Verifier"], folder, setting.patience) != 0:
        return "caught", "e2e/verifier"
    if supervise(["env", f"ARBISECT_TEST_CASES={MANY_CASES}", *tests, "oracle/verify"], folder,
                 10 * setting.patience) != 0:
        return "wrong", "more cases show it"
    return "unchanged", ""


def judge(setting: Setting, baseline: str, mutant: Mutant, folder: Path) -> tuple[str, str]:
    source = setting.source / mutant.file
    try:
        made = compile_instead(setting.build, source, mutant.apply(source.read_text()),
                               folder / "m")
        if mutant.file.startswith("oracle/verify/"):
            return judge_verifier(setting, mutant, made, folder)
        program = link_with(setting.build, "arbisect", made, folder / "arbisect")
    except subprocess.CalledProcessError as failure:
        if failure.returncode < 0:
            raise KeyboardInterrupt from failure
        return "stillborn", "it does not compile"
    fate, detail = run_suite(setting, program, folder)
    if fate != "survived":
        return fate, detail
    # The suite checks all that the beam promises. Its unit tests are about quality.
    if not mutant.file.startswith("solver/beam/"):
        tests = link_with(setting.build / "tests", "unit-tests", made, folder / "unit-tests")
        if unit_tests_object(setting, tests, mutant.file.split("/")[0], folder):
            return "wrong", "the unit tests object"
    return ("unchanged" if detail == baseline else "changed"), ""
