#!/usr/bin/env bash
# slurm.sh SHARDS FOLDER [SUITE OPTION...]
#
# Runs the nightly suite as a Slurm array with one history for each shard, then merges them into
# FOLDER/history.db and writes FOLDER/report.html. FOLDER and $ARBISECT must be on a shared file
# system. The exit status is that of the night's verdict, in which a failure outweighs a missing
# shard. SBATCH_PARTITION, SBATCH_TIMELIMIT and the other SBATCH_* variables choose the resources,
# and CORES the cores for each shard.
set -euo pipefail

arbisect=${ARBISECT:-arbisect}
script=$(realpath "${BASH_SOURCE[0]}")

case ${1-} in
--task)
  night=$2 seed=$3
  shift 3
  exec "$arbisect" suite nightly --seed "$seed" --jobs "${SLURM_CPUS_PER_TASK:-1}" \
    --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT" --max-inconclusive 5% \
    --db "$night/shard-$SLURM_ARRAY_TASK_ID.db" "$@"
  ;;
--merge)
  night=$2 folder=$3
  "$arbisect" merge "$night"/shard-*.db --db "$night/night.db"
  "$arbisect" merge "$night/night.db" --db "$folder/history.db"
  "$arbisect" report --db "$folder/history.db" -o "$folder/report.html"
  exec "$arbisect" report --db "$night/night.db" --junit "$night/junit.xml" --gate
  ;;
esac

if (($# < 2)); then
  echo 'usage: slurm.sh SHARDS FOLDER [SUITE OPTION...]' >&2
  exit 2
fi
shards=$1
folder=$(realpath -m "$2")
shift 2
seed=${SEED:-$(($(od -An -N4 -tu4 /dev/urandom) >> 1))}
night=$folder/seed-$seed
mkdir -p "$night"
echo "seed $seed; logs in $night"

array=0 verdict=0
sbatch --wait --job-name arbisect --array "1-$shards" --cpus-per-task "${CORES:-1}" \
  --output "$night/shard-%a.log" "$script" --task "$night" "$seed" "$@" || array=$?
# Shards that failed are merged too: their failures are what the night was for.
sbatch --wait --job-name arbisect-merge --output "$night/merge.log" "$script" --merge "$night" "$folder" ||
  verdict=$?
# The array's own status matters only for a task that broke after it had stored a pass.
exit $((verdict ? verdict : array ? 2 : 0))
