#!/usr/bin/env bash
# Runs examples/cluster/slurm.sh on a private one-node Slurm on loopback, and compares the merged
# history with an unsharded run. Needs root, a build, and the packages slurmctld, slurmd, munge.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
export ARBISECT=$root/build/arbisect
work=$(mktemp -d)
chmod 755 "$work"
daemons=()
trap 'kill "${daemons[@]}"; wait; rm -rf "$work"' EXIT
cd "$work"
mkdir munge state spool

export SLURM_CONF=$work/slurm.conf
cat >"$SLURM_CONF" <<END
ClusterName=local
SlurmctldHost=localhost(127.0.0.1)
NodeName=localhost NodeAddr=127.0.0.1 CPUs=$(nproc) State=UNKNOWN
PartitionName=main Nodes=localhost Default=YES State=UP
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmctldPort=16817
SlurmdPort=16818
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$work/munge/socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/controller.pid
SlurmdPidFile=$work/node.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
MpiDefault=none
MailProg=/bin/true
ReturnToService=2
END

mungekey --create --keyfile munge/key
munged --foreground --force --socket "$work/munge/socket" --key-file "$work/munge/key" \
  --pid-file "$work/munge/pid" --seed-file "$work/munge/seed" 2>munge.log &
daemons+=($!)
sleep 1
slurmctld -D >controller.log 2>&1 &
daemons+=($!)
slurmd -D -N localhost >node.log 2>&1 &
daemons+=($!)
for _ in $(seq 60); do
  [[ $(sinfo --noheader --format %T 2>/dev/null) == idle ]] && break
  sleep 1
done

cases() {
  "$ARBISECT" sql --db "$1" --csv \
    'SELECT number, subject, options, tree_hash, verdict, cost FROM outcomes ORDER BY 1, 2'
}

SEED=7 timeout 600 "$root/examples/cluster/slurm.sh" 3 night --rounds 8 --max-n 100
"$ARBISECT" merge night/seed-7/shard-*.db --db night/history.db
"$ARBISECT" suite nightly --seed 7 --rounds 8 --max-n 100 --db whole.db >/dev/null
cmp <(cases night/history.db) <(cases whole.db)
test -s night/report.html

status=0
SEED=8 timeout 600 "$root/examples/cluster/slurm.sh" 3 night --rounds 2 --algo sqrtlog --as-published ||
  status=$?
((status == 1))
"$ARBISECT" failures --db night/history.db | grep -q 'as-published'
echo "The array's $(($(cases whole.db | wc -l) - 1)) outcomes equal the unsharded run's, and a failing night exits 1."
