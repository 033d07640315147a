"""Time to each planted bug, for `arbisect fuzz` and for plain byte-level AFL++."""

import os
import re
import sqlite3
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

from measure import Bench, table

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
BUGS = HERE / "bugs" / "bugs.c"
SECONDS = 60
EFFECTS = ["overflow", "overflow", "wrong cost", "suboptimal", "invalid", "suboptimal", "invalid",
           "wrong cost"]


def first_crash(folder: Path) -> str:
    times = [re.findall(r"time:(\d+)", path.name) for path in folder.glob("**/crashes/id:*")]
    return f"{min(int(time[0]) for time in times) / 1000:.1f}" if times else "missed"


def with_arbisect(program: str, folder: Path, bug: int, claim: str) -> list[object]:
    def fails(db: str, *command: object) -> bool:
        subject = ["--solver-source", BUGS, "--solver-flags", f"-DBUG={bug}", "--claim", claim]
        words = [program, *command, *subject, "--fail-fast", "--jobs", 1, "--db", db]
        status = subprocess.run(list(map(str, words)), cwd=folder, capture_output=True).returncode
        assert status in (0, 1), words
        return status == 1

    by_suite = "found" if fails("suite.db", "suite", "quick") else "missed"
    if not fails("fuzz.db", "fuzz", "--time-limit", SECONDS):
        return [by_suite, "missed", ""]
    with closing(sqlite3.connect(folder / "fuzz.db")) as history:
        (smallest,) = history.execute("SELECT min(n) FROM failures").fetchone()
    return [by_suite, first_crash(folder / "arbisect-fuzz").replace("missed", "in a seed"),
            smallest]


def with_plain_afl(folder: Path, bug: int, claim: str) -> str:
    env = {**os.environ, "AFL_QUIET": "1", "AFL_LLVM_CMPLOG": "1", "AFL_NO_UI": "1",
           "AFL_SKIP_CPUFREQ": "1", "AFL_NO_AFFINITY": "1", "AFL_BENCH_UNTIL_CRASH": "1",
           "AFL_I_DONT_CARE_ABOUT_MISSING_CRASHES": "1", "AFL_DONT_OPTIMIZE": "1"}
    subprocess.run(["afl-clang-fast", "-O1", "-g", "-fsanitize=address,undefined", f"-DBUG={bug}",
                    "-DTRAP", f"-I{ROOT / 'harness/build'}", str(BUGS),
                    str(HERE / "bugs" / "plain.c"), "-o", "plain"], cwd=folder, env=env, check=True)
    (folder / "seeds").mkdir()
    (folder / "seeds" / "path").write_bytes(
        b"".join(bytes([max(v - 1, 0)]) + (100 + 7 * v).to_bytes(8, "little") for v in range(8)))
    subprocess.run(["afl-fuzz", "-i", "seeds", "-o", "out", "-V", str(SECONDS), "-G", "1800", "-c",
                    "./plain", "--", "./plain", claim], cwd=folder, env=env, check=True,
                   capture_output=True)
    return first_crash(folder / "out")


def hunt_bugs(bench: Bench, title: str, bugs: range) -> None:
    def row(bug: int) -> list[object]:
        folder = bench.folder / str(bug)
        folder.mkdir()
        claim = "valid" if bug % 2 else "exact"
        return [bug, EFFECTS[(bug - 1) % 8], claim,
                *with_arbisect(bench.program, folder, bug, claim),
                with_plain_afl(folder, bug, claim)]

    with ThreadPoolExecutor(2) as pool:
        table(f"{title}: seconds of fuzzing to the bug, out of {SECONDS}",
              ["bug", "effect", "claim", "`suite quick`", "`fuzz`", "witness n", "plain AFL++"],
              pool.map(row, bugs))


def hunt(bench: Bench) -> None:
    hunt_bugs(bench, "Bugs held back", range(9, 17))


def tuning(bench: Bench) -> None:
    hunt_bugs(bench, "Bugs that the fuzzer was tuned on", range(1, 9))


def solvers(bench: Bench) -> None:
    (bench.folder / "scan.c").write_text(
        "int64_t arbisect_user_solve(int n, const int *p, const int64_t *w, int *s) {\n"
        "  for (int v = 0; v < n; v++) s[v] = p[v];\n  return -1;\n}\n")
    (bench.folder / "slow.py").write_text(
        "import time\ntime.sleep(0.3)\n" + (ROOT / "examples/starter/stream.py").read_text())
    cores = os.sched_getaffinity(0)

    def suite_rate(*subject: str) -> str:
        run = bench.run("suite", "nightly", *subject, "--part", "small", "--min-n", 10, "--max-n",
                        10, "--time-limit", 10, "--jobs", 1, "--json", "--db", ":memory:")
        return f"{run.head['cases'] / run.head['seconds']:,.0f}"

    def fuzz_rate() -> str:
        bench.run("fuzz", "--solver-source", "scan.c", "--jobs", 1, "--time-limit", 20)
        coverage = bench.run("runs", "--json").head["coverage"]
        return format(int(re.findall(r"(\d+) a second", coverage)[0]), ",")

    os.sched_setaffinity(0, {min(cores)})
    table("Outside solvers, with everything on one core", ["what", "a second"], [
        ["`fuzz --solver-source`, executions", fuzz_rate()],
        ["`suite --solver-source`, ten-vertex cases", suite_rate("--solver-source", "scan.c")],
        ["`suite --solver-format stream`, Python with a 300 ms start",
         suite_rate("--solver", "python3 slow.py", "--solver-format", "stream")]])
    os.sched_setaffinity(0, cores)
