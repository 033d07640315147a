"""Every one-token change to the solvers and the oracle, in a seeded order."""

import random
import re
from dataclasses import dataclass
from pathlib import Path

SWAPS = {
    "<": ["<=", ">"], "<=": ["<"], ">": [">=", "<"], ">=": [">"], "==": ["!="], "!=": ["=="],
    "+": ["-"], "-": ["+"], "*": ["+"], "/": ["*"], "%": ["/"], "<<": [">>"], ">>": ["<<"],
    "+=": ["-=", "="], "-=": ["+="], "|=": ["=", "&="], "&&": ["||"], "||": ["&&"], "!": [""],
    "AB_MIN": ["AB_MAX"], "AB_MAX": ["AB_MIN"], "AV_MIN": ["AV_MAX"], "AV_MAX": ["AV_MIN"],
    "true": ["false"], "false": ["true"],
    "break": ["continue"], "continue": ["break"],
}
# The formatter puts blanks around binary operators, which tells them from pointers and signs.
TOKEN = re.compile(r"""
    (?P<skipped> /\*.*?\*/ | "(?:\\.|[^"\\])*" | '(?:\\.|[^'\\])*' | ^\#[^\n]* | \{0\} )
  | (?<=\s) [-+*/%<>=!&|]+ (?=\s) | !(?!=) | [A-Za-z_]\w* | \d[\w.]*
""", re.VERBOSE | re.DOTALL | re.MULTILINE)


@dataclass(frozen=True)
class Mutant:
    file: str
    line: int
    column: int
    old: str
    new: str

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}: '{self.old}' to '{self.new}'"

    def apply(self, text: str) -> str:
        lines = text.split("\n")
        line, at = lines[self.line - 1], self.column - 1
        lines[self.line - 1] = line[:at] + self.new + line[at + len(self.old):]
        return "\n".join(lines)


def mutants_of(file: str, text: str) -> list[Mutant]:
    found = []
    for match in TOKEN.finditer(text):
        token, at = match[0], match.start()
        nearby = [int(token) + 1, int(token) - 1] if token.isdigit() else []
        for new in [str(number) for number in nearby if number >= 0] or SWAPS.get(token, []):
            found.append(Mutant(file, text.count("\n", 0, at) + 1, at - text.rfind("\n", 0, at),
                                token, new))
    return found


def draw(source: Path, seed: int, prefix: str) -> list[Mutant]:
    """The published rules are wrong on purpose, and no suite runs them unasked."""
    files = sorted(str(path.relative_to(source)) for folder in ("solver", "oracle")
                   for path in (source / folder).rglob("*.c"))
    every = [mutant for file in files
             if file.startswith(tuple(prefix.split(",")))
             and not file.startswith("solver/published/")
             for mutant in mutants_of(file, (source / file).read_text())]
    random.Random(seed).shuffle(every)
    return every
