"""What the end-to-end tests share. ARBISECT_BUILD names the build under test."""

import json
import os
import re
import shlex
import sqlite3
import subprocess
import sys
import tempfile
import time
import unittest
from contextlib import closing
from pathlib import Path

HERE = Path(__file__).resolve().parent
SOURCE = HERE.parent.parent
sys.path.append(str(SOURCE / "tests" / "mutate"))
BUILD = Path(os.environ.get("ARBISECT_BUILD", SOURCE / "build"))
PROGRAM = BUILD / "arbisect"
RIVER = str(SOURCE / "examples" / "river.csv")
SANITIZED = BUILD.name == "sanitized"
PLAIN_BUILD = BUILD.parent if SANITIZED else BUILD
# A sound solver for scripts to call. It is not what they test, so it need not be sanitized.
SOLVE = shlex.join([str(PLAIN_BUILD / "arbisect"), "solve"])
LEFT_OUT = os.environ.get("ARBISECT_TEST_SKIP", "").split(",")
# Two marks for long tests, this and plain_only. Each runs on one of the two builds, and not in
# `./run test quick`.
sanitized_only = unittest.skipIf("sanitized_only" in LEFT_OUT, "it is run on the other build")
# No test waits this long, however busy the machine, unless it has gone wrong.
PATIENCE = 3000
HUNT = ["--fail-fast", "--executions", 2000000]


def plain_only(test):
    test.is_plain_only = True
    return unittest.skipIf("plain_only" in LEFT_OUT, "it only repeats what shorter tests do")(test)


def python_command(script, *arguments):
    return shlex.join([sys.executable, "-S", str(script), *arguments])


def blocks(page, language):
    """The fenced blocks of a page of the manual."""
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.M | re.S)


def wait_until(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            raise AssertionError(f"gave up waiting until {what}")
        time.sleep(0.02)


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()[0] != "Z"
    except OSError:
        return False


def plant(build, program, file, old, new, output):
    """Links a copy of a program in which one source file has `old` replaced by `new`."""
    from relink import compile_instead, link_with

    text = (SOURCE / file).read_text()
    pattern = r"\s*".join(map(re.escape, re.findall(r"\w+|\S", old)))
    changed, count = re.subn(pattern, lambda _: new, text)
    assert count == 1, f"{file} holds <{old}> {count} times"
    return link_with(build, program, compile_instead(build, SOURCE / file, changed, output), output)


class Case(unittest.TestCase):
    """Each test has a folder of its own, with its history in it."""

    folder_prefix = "arbi sect'"
    python = shlex.join([sys.executable, "-S"])

    def run(self, result=None):
        marked = (self, getattr(self, self._testMethodName))
        if "unmarked" in LEFT_OUT and not any(hasattr(each, "is_plain_only") for each in marked):
            return result  # the sanitized build runs it
        return super().run(result)

    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix=self.folder_prefix)
        self.folder = Path(self.enterContext(folder))
        self.program = PROGRAM
        self.env = {k: v for k, v in os.environ.items() if not k.startswith("ARBISECT_")}
        self.env.update(ASAN_OPTIONS="exitcode=99", UBSAN_OPTIONS="exitcode=99",
                        XDG_CACHE_HOME=str(BUILD / "cache"))

    def skip_waiting(self):
        """A solver whose bugs are switched from outside looks the same once it is mended, so a
        retest would spread its tries over ten seconds."""
        self.env["LD_PRELOAD"] = str(PLAIN_BUILD / "tests/libclock.so")

    def write(self, name, text):
        (self.folder / name).write_text(text)
        return name

    def call(self, command, status=0, stdin="", **options):
        done = subprocess.run(
            [str(word) for word in command], input=stdin, capture_output=True, text=True,
            cwd=self.folder, env=self.env, timeout=PATIENCE, **options)
        if status is not None:
            self.assertEqual(done.returncode, status, f"{command}\n{done.stdout}{done.stderr}")
        return done

    def cli(self, *arguments, **options):
        return self.call([self.program, *arguments], **options)

    def start(self, *arguments):
        return self.spawn([self.program, *arguments])

    def spawn(self, command):
        process = subprocess.Popen(
            [str(word) for word in command], cwd=self.folder, env=self.env, text=True,
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        self.addCleanup(process.stdout.close)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        return process

    def lines(self, *arguments, **options):
        output = self.cli(*arguments, "--json", **options).stdout
        return [json.loads(line) for line in output.splitlines()]

    def one(self, *arguments, **options):
        (only,) = self.lines(*arguments, **options)
        return only

    def query(self, sql, db="arbisect.db"):
        with closing(sqlite3.connect(self.folder / db, timeout=PATIENCE)) as connection, connection:
            return connection.execute(sql).fetchall()

    def generate(self, shape, weights, n):
        name = f"{shape}-{weights}-{n}.txt"
        self.cli("gen", "--shape", shape, "--weights", weights, "-n", n, "-o", name)
        return name

    def assert_reproduces(self, failure):
        command = self.one("show", failure["id"])["command"]
        output = self.call(["sh", "-c", command], status=1).stdout
        self.assertIn(failure["check"], output)
