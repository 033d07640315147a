#!/bin/sh
# gate.sh BASE SUBJECT-OPTION...: is the working tree's solver worse than that of the commit BASE?
#
# Run it at the top of the repository. Both versions get the same trees, and those in the folder
# $REGRESSIONS, which `arbisect failures --export regressions` fills. It exits 1 on a new failure or a
# ratio regression, and 3 if nothing could be compared.
set -eu
base=$1
shift
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
regressions=$PWD/${REGRESSIONS:-regressions}
[ ! -d "$regressions" ] || set -- "$@" --corpus "$regressions"

# A failure of both versions is not the change's doing, so only `compare` decides.
judge() {
  [ -z "${BUILD:-}" ] || sh -c "$BUILD" || return 2
  status=0
  "${ARBISECT:-arbisect}" suite quick --seed "${SEED:-1}" --rounds "${ROUNDS:-60}" \
    --db "$scratch/history.db" "$@" || status=$?
  [ "$status" -le 1 ] || return "$status"
}

mkdir "$scratch/base"
git archive -o "$scratch/base.tar" "$base"
tar -xf "$scratch/base.tar" -C "$scratch/base"
(cd "$scratch/base" && judge --label base "$@")
judge --label head "$@"
"${ARBISECT:-arbisect}" compare 1 2 --gate --db "$scratch/history.db"
