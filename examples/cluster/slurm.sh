#!/usr/bin/env bash
# slurm.sh SHARDS FOLDER [SUITE OPTION...]
#
# Runs the nightly suite as a Slurm array with one history for each shard, then merges them into
# FOLDER/history.db and writes FOLDER/report.html. FOLDER and $ARBISECT must be on a shared file
# system. The exit status is the worst among the shards. SBATCH_PARTITION, SBATCH_TIMELIMIT and the
# other SBATCH_* variables choose the resources, and CORES the cores for each shard.
set -euo pipefail

arbisect=${ARBISECT:-arbisect}
script=$(realpath "${BASH_SOURCE[0]}")

case ${1-} in
--task)
  night=$2 seed=$3
  shift 3
  exec "$arbisect" suite nightly --seed "$seed" --jobs "${SLURM_CPUS_PER_TASK:-1}" \
    --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT" --db "$night/shard-$SLURM_ARRAY_TASK_ID.db" "$@"
  ;;
--merge)
  "$arbisect" merge "$2"/shard-*.db --db "$3/history.db"
  exec "$arbisect" report --db "$3/history.db" -o "$3/report.html"
  ;;
esac

if (($# < 2)); then
  echo 'usage: slurm.sh SHARDS FOLDER [SUITE OPTION...]' >&2
  exit 2
fi
shards=$1
folder=$(realpath -m "$2")
shift 2
seed=${SEED:-$((SRANDOM >> 1))}
night=$folder/seed-$seed
mkdir -p "$night"
echo "seed $seed; logs in $night"

status=0
sbatch --wait --job-name arbisect --array "1-$shards" --cpus-per-task "${CORES:-1}" \
  --output "$night/shard-%a.log" "$script" --task "$night" "$seed" "$@" || status=$?
# Shards that failed are merged too: their failures are what the night was for.
sbatch --wait --job-name arbisect-merge --output "$night/merge.log" "$script" --merge "$night" "$folder"
exit "$status"
