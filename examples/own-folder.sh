#!/bin/sh
# Runs a solver that reads and writes fixed file names in a folder of its own, so that several can
# run at once. Standard input becomes the file INPUT, and the file OUTPUT is printed.
#
#     arbisect suite quick --solver './own-folder.sh tree.txt answer.json ./solver'
#
# What the program prints goes to standard error. PROGRAM may be a relative path, but a file among
# ARGS needs an absolute one. The folder is under $TMPDIR, and only SIGKILL leaves it behind.
set -u

if [ $# -lt 3 ]; then
  echo "usage: $0 INPUT OUTPUT PROGRAM [ARGS...]" >&2
  exit 2
fi
input=$1 output=$2 program=$3
shift 3
case $program in
/*) ;;
*/*) program=$PWD/$program ;;
esac

folder=$(mktemp -d) || exit 2
trap 'rm -rf -- "$folder"' EXIT
# A signal to the process group is the program's to answer, as under --anytime.
trap : HUP INT PIPE TERM

cat >"$folder/$input" || exit 2
(cd -- "$folder" && exec "$program" "$@" >&2)
status=$?
if [ -f "$folder/$output" ]; then
  cat -- "$folder/$output"
elif [ "$status" -eq 0 ]; then
  echo "$0: $program wrote no $output" >&2
fi
exit "$status"
