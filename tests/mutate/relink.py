"""Builds a copy of a program in which one source file is replaced."""

import json
import os
import shlex
import subprocess
from pathlib import Path


def run(command: list[str], build: Path) -> None:
    subprocess.run(command, cwd=build, check=True, capture_output=True,
                   env={**os.environ, "AFL_QUIET": "1"})


def compile_instead(build: Path, source: Path, text: str, output: Path) -> Path:
    """Compiles `text` as the build would compile `source`, and returns the object file."""
    top = next(p for p in (build, build.parent) if (p / "CMakeCache.txt").exists())
    commands = json.loads((top / "compile_commands.json").read_text())
    compiler = shlex.split(next(e for e in commands
                                if Path(e["file"]).resolve() == source)["command"])
    changed, made = output.with_suffix(".c"), output.with_suffix(".o")
    changed.write_text(text)
    run(compiler[: compiler.index("-o")]
        + ["-w", "-iquote", str(source.parent), "-c", str(changed), "-o", str(made)], build)
    return made


def link_with(build: Path, program: str, replacement: Path, output: Path) -> Path:
    linker = shlex.split((build / f"CMakeFiles/{program}.dir/link.txt").read_text())
    linker[linker.index("-o") + 1] = str(output)
    # An object that comes before the archives takes the place of the member of the same name.
    linker.insert(1, str(replacement))
    run(linker, build)
    return output
