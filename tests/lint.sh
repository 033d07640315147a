#!/usr/bin/env bash
# lint.sh BUILD [NODES]: formatting and static analysis of all code. BUILD holds
# compile_commands.json. The analyzer explores up to NODES states of each function.
set -euo pipefail
build=$(cd "$1" && pwd)
nodes=${2-225000}
cd "$(dirname "${BASH_SOURCE[0]}")/.."

folders=(core formats solver oracle harness db lifecycle fuzz cli library tests)
find "${folders[@]}" examples \( -name '*.[ch]' -o -name '*.cpp' \) -print0 |
  xargs -0 clang-format --dry-run --Werror
shellcheck run .ci/run tests/*.sh examples/*.sh examples/*/*.sh
find tests examples harness python -name '*.py' -print0 | xargs -0 flake8 --max-line-length 100
mypy --strict --cache-dir "$build/mypy" examples/*.py examples/starter/*.py tests/{bench,mutate}/*.py \
  tests/bench/bugs/*.py harness/build/driver/*.py python/arbisect

if grep -rnE '#include.*oracle/' solver || grep -rnE '#include.*solver/' oracle; then
  echo 'solver/ and oracle/ may share only core/' >&2
  exit 1
fi

clang-tidy --quiet examples/library.c examples/starter/solver.c -- -std=c11 -Ilibrary -Iharness/build
find "${folders[@]}" -name '*.c' -print0 | xargs -0 -P "$(nproc)" -n 10 clang-tidy -p "$build" --quiet \
  --extra-arg={-Xclang,-analyzer-config,-Xclang,"max-nodes=$nodes"}
echo 'lint: clean'
