"""How soon `arbisect fuzz` finds each planted bug, and how fast it runs outside solvers.

These variables narrow or lengthen `hunt` and `tuning`:

    HUNT_FORMS    any of function,program,python, between commas (default: all)
    HUNT_RUNS     runs on each bug in each form, with seeds from 1 (default: 1, or 3 with --long)
    HUNT_SECONDS  the length of a run (default: 30, or 60 with --long)
"""

import math
import os
import re
import shutil
import sqlite3
import statistics
import subprocess
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from itertools import product
from pathlib import Path

from measure import Bench, table

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
BUGS = HERE / "bugs"
PROGRAM = BUGS / "program.c"
FORMS = ["function", "program", "python"]
EFFECTS = ["crash", "crash", "wrong cost", "suboptimal", "invalid", "suboptimal", "invalid",
           "wrong cost"]
RATE_SECONDS = 4
TURNS = 3


def chosen_forms() -> list[str]:
    forms = (os.environ.get("HUNT_FORMS") or ",".join(FORMS)).split(",")
    if not set(forms) <= set(FORMS):
        raise SystemExit(f"HUNT_FORMS takes any of {','.join(FORMS)}")
    return [form for form in FORMS if form in forms]


def chosen_number(name: str, default: int) -> int:
    text = os.environ.get(name) or str(default)
    if not text.isdecimal() or int(text) < 1:
        raise SystemExit(f"{name} takes a whole number from 1")
    return int(text)


def claim_of(bug: int) -> str:
    return "valid" if bug % 2 else "exact"


def subject_of(form: str, source: Path, script: Path, bug: int) -> list[object]:
    if form == "python":
        return ["--solver-python", f"{script}:bug{bug}"]
    files: list[object] = ([source] if form == "function"
                           else [f"{source},{PROGRAM}", "--solver-format", "native"])
    return ["--solver-source", *files, "--solver-flags", f"-DBUG={bug}"]


def seconds_to_bug(bench: Bench, *options: object) -> float:
    """By afl-fuzz's clock, which leaves out building and shrinking. Infinite for a miss."""
    run = bench.run("fuzz", *options, "--fail-fast", "--jobs", 1, "--db", "fuzz.db")
    with closing(sqlite3.connect(bench.folder / "fuzz.db")) as history:
        # No planted bug hangs, so a hang is a slow solver and not a find.
        found = history.execute("SELECT 1 FROM failures WHERE \"check\" <> 'hang'").fetchone()
    if not found:
        return math.inf
    # A failure among the seeds, or in the queue afterwards, has only the whole command's time.
    return min((int(time) / 1000 for path in bench.folder.glob("arbisect-fuzz/**/crashes*/id:*")
                for time in re.findall(r"time:(\d+)", path.name)), default=run.seconds)


def hunt_bugs(bench: Bench, title: str, source: Path, script: Path, count: int) -> None:
    forms = chosen_forms()
    seeds = range(1, chosen_number("HUNT_RUNS", 3 if bench.long else 1) + 1)
    seconds = chosen_number("HUNT_SECONDS", 60 if bench.long else 30)
    bugs = range(1, count + 1)

    def attempt(bug: int, form: str, seed: int) -> float:
        folder = bench.folder / f"{bug}-{form}-{seed}"
        folder.mkdir()
        return seconds_to_bug(Bench(bench.program, folder), *subject_of(form, source, script, bug),
                              "--claim", claim_of(bug), "--seed", seed, "--time-limit", seconds)

    def shown(time: float) -> str:
        return f"{time:.1f}" if time <= seconds else "missed"

    def rows(pool: ThreadPoolExecutor) -> Iterator[list[object]]:
        attempts = {case: pool.submit(attempt, *case) for case in product(bugs, forms, seeds)}
        found = dict.fromkeys(forms, 0)
        for bug in bugs:
            row: list[object] = [bug, EFFECTS[(bug - 1) % len(EFFECTS)], claim_of(bug)]
            for form in forms:
                times = [attempts[bug, form, seed].result() for seed in seeds]
                median = statistics.median(times)
                found[form] += median <= seconds
                row.append(", ".join(map(shown, times)))
            yield row
        yield ["found", "", "", *(f"{found[form]} of {len(bugs)}" for form in forms)]

    pool = ThreadPoolExecutor(2)
    try:
        table(f"{title}: seconds of fuzzing to the bug, out of {seconds}; found by the median run",
              ["bug", "effect", "claim", *forms], rows(pool))
    finally:
        pool.shutdown(cancel_futures=True)


def hunt(bench: Bench) -> None:
    hunt_bugs(bench, "Bugs held back", BUGS / "held_back.c", BUGS / "held_back.py", 8)


def tuning(bench: Bench) -> None:
    hunt_bugs(bench, "Bugs that the fuzzer was tuned on", BUGS / "bugs.c", BUGS / "tuning.py", 28)


def fuzz_rate(bench: Bench, *subject: str) -> float:
    shutil.rmtree(bench.folder / "arbisect-fuzz", ignore_errors=True)
    run = bench.run("fuzz", *subject, "--jobs", 1, "--seed", 1, "--time-limit", RATE_SECONDS)
    if run.status == 1:
        raise SystemExit(f"a sound solver failed: arbisect fuzz {' '.join(subject)}")
    coverage = bench.run("runs", "--json").head["coverage"]
    return float(re.findall(r"\((\d+) a second\)", coverage)[0])


def plain_afl_rate(bench: Bench, program: str) -> float:
    shutil.rmtree(bench.folder / "out", ignore_errors=True)
    (bench.folder / "seeds").mkdir(exist_ok=True)
    for shape in ("path", "star", "binary"):
        rows = ["node parent weight", "v0 - 100"]
        for v in range(1, 8):
            parent = {"path": v - 1, "star": 0, "binary": (v - 1) // 2}[shape]
            rows.append(f"v{v} v{parent} {100 + 7 * v}")
        (bench.folder / "seeds" / shape).write_text("\n".join(rows) + "\n")
    env = {**os.environ, "AFL_NO_UI": "1", "AFL_SKIP_CPUFREQ": "1", "AFL_NO_AFFINITY": "1",
           "AFL_I_DONT_CARE_ABOUT_MISSING_CRASHES": "1"}
    subprocess.run(["afl-fuzz", "-i", "seeds", "-o", "out", "-s", "1", "-V", str(RATE_SECONDS),
                    "--", program], cwd=bench.folder, env=env, check=True, capture_output=True)
    stats = (bench.folder / "out/default/fuzzer_stats").read_text()
    return float(re.findall(r"execs_per_sec *: ([\d.]+)", stats)[0])


def suite_rate(bench: Bench, *subject: str) -> float:
    run = bench.run("suite", "nightly", *subject, "--part", "small", "--min-n", 10, "--max-n", 10,
                    "--time-limit", RATE_SECONDS, "--jobs", 1, "--json", "--db", ":memory:")
    if run.status:
        raise SystemExit(f"a sound solver did not pass: arbisect suite {' '.join(subject)}")
    return float(run.head["cases"] / run.head["seconds"])


def solver_rates(bench: Bench) -> Iterator[list[object]]:
    def row(what: str, rate: float) -> list[object]:
        return [what, f"{rate:,.0f}", ""]

    yield row("`fuzz --solver-source`, a function", fuzz_rate(bench, "--solver-source", "scan.c"))
    yield row("`fuzz --solver-python`", fuzz_rate(bench, "--solver-python", "scan.py"))
    source = ["--solver-source", f"scan.c,{PROGRAM}", "--solver-format", "native"]
    laid_out = ["--solver-source", "parents.c", "--solver-input", r"{n}\n{weights}\n{parents}"]
    turns = [(plain_afl_rate(bench, "./program"), fuzz_rate(bench, "--solver", "./program"),
              fuzz_rate(bench, *source, "--no-sanitizers"), fuzz_rate(bench, *source),
              fuzz_rate(bench, *laid_out))
             for _ in range(TURNS)]
    rates = [statistics.median(column) for column in zip(*turns)]
    for i, what in enumerate(["plain afl-fuzz, a whole program built with `afl-clang-fast`",
                              "`fuzz --solver`, that binary",
                              "`fuzz --solver-source --no-sanitizers`, its source",
                              "`fuzz --solver-source`, the same with the sanitizers",
                              "`fuzz --solver-source --solver-input`, the same in a layout"]):
        yield [what, f"{rates[i]:,.0f}", f"{rates[i] / rates[0]:.2f}"]
    yield row("`suite --solver-source`, ten-vertex cases",
              suite_rate(bench, "--solver-source", "scan.c"))
    yield row("`suite --solver-format stream`, Python with a 300 ms start",
              suite_rate(bench, "--solver", "python3 slow.py", "--solver-format", "stream"))


def solvers(bench: Bench) -> None:
    (bench.folder / "scan.c").write_text(
        "#include <stdint.h>\n"
        "int64_t arbisect_user_solve(int n, const int *p, const int64_t *w, int *s) {\n"
        "  for (int v = 0; v < n; v++) s[v] = p[v];\n  return -1;\n}\n")
    (bench.folder / "parents.c").write_text(
        "#include <stdio.h>\nint main(void) {\n  int n;\n  long long x;\n"
        '  if (scanf("%d", &n) != 1) return 2;\n  printf("0");\n'
        '  for (int i = 0; scanf("%lld", &x) == 1; i++) if (i >= n) printf(" %lld", x);\n}\n')
    (bench.folder / "scan.py").write_text(
        "def solve(parents, weights):\n    return None, parents\n")
    (bench.folder / "slow.py").write_text(
        "import runpy, time\ntime.sleep(0.3)\n"
        f"runpy.run_path({str(ROOT / 'examples/starter/stream.py')!r}, run_name='__main__')\n")
    subprocess.run(["afl-clang-fast", "-O2", f"-I{ROOT / 'harness/build'}", "scan.c", str(PROGRAM),
                    "-o", "program"], cwd=bench.folder, env={**os.environ, "AFL_QUIET": "1"},
                   check=True)

    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    table("Outside solvers, with everything on one core",
          ["what", "executions or cases a second", "over plain afl-fuzz"], solver_rates(bench))
    os.sched_setaffinity(0, cores)
