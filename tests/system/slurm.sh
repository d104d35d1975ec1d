#!/usr/bin/env bash
# Runs a simulated study and small simulations on a one-node Slurm, and compares them with local runs.
# Needs root and Debian's slurm-wlm, munge and iproute2. The cluster lives in its own namespaces, on loopback.
set -euo pipefail
if [ "${1:-}" != inside ]; then
    for program in sbatch slurmctld slurmd munged ip; do
        command -v $program > /dev/null || { echo "$program is missing: apt-get install slurm-wlm munge iproute2"; exit 1; }
    done
    exec unshare --net --uts --mount bash "$0" inside
fi

export PATH=${BIN:-$PWD/.venv/bin}:$PATH
work=$(mktemp -d)
trap 'kill $(jobs -p); wait; rm -rf "$work"' EXIT
chmod 755 "$work"
mkdir "$work"/{etc,state,spool,munge}
hostname localhost
ip link set lo up
ip addr add 127.0.0.2/8 dev lo # getaddrinfo ignores IPv4 while 127.0.0.1 is the only address

cat > "$work/etc/slurm.conf" << END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$work/munge/socket
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_Core_Memory
SchedulerParameters=batch_sched_delay=0
MinJobAge=3600
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=8000
PartitionName=main Nodes=localhost Default=YES State=UP
END
# The job-step plugin drops SLURM_CONF, so the file must be at its default path.
mount --bind "$work/etc" /etc/slurm

mungekey --create --keyfile "$work/munge/key"
munged --foreground --force --key-file "$work/munge/key" --socket "$work/munge/socket" \
    --pid-file "$work/munge/pid" --seed-file "$work/munge/seed" &> "$work/munged.log" &
sleep 1
slurmctld -D &> "$work/slurmctld.log" &
slurmd -D -N localhost &> "$work/slurmd.log" &
timeout 60 bash -c 'until sinfo --noheader --format %t 2> /dev/null | grep -q idle; do sleep 1; done' ||
    { tail "$work"/*.log; exit 1; }

run_in() {
    mkdir "$work/$1"
    cd "$work/$1"
    cat > config.yaml << END
study: simulated
portal: {url: portal, simulated: {scale: 0.02}, periods: [1900-1999, 2000-2029]}
weather: {region: NRW, url: portal/weather}
parts: 2
report: {max_figures: 0}
stations: [{min_years: 30}]
simulations:
  critical_values: {lengths: []}
  size_and_power: {lengths: [50, 75], replications: 200}
  path_tests: {lengths: []}
  null_densities: {lengths: []}
  asymptotic_power: {lengths: []}
  local_power: {lengths: []}
END
    gwurt run all simulations "${@:2}"
    gwurt run all simulations "${@:2}" | grep "Nothing new"
}

run_in local --cores 1
run_in slurm --profile workflow/profiles/slurm --slurm-status-command squeue --slurm-no-account \
    --slurm-init-seconds-before-status-checks 5 --seconds-between-status-checks 3

jobs_run=$(squeue --noheader --states COMPLETED | wc -l)
test "$jobs_run" -ge 10
for table in results summary series watch; do
    cmp "$work"/{local,slurm}/reports/simulated/$table.csv
done
cmp "$work"/{local,slurm}/reports/simulations/size_and_power.csv
echo "$jobs_run Slurm jobs gave the same bytes as the local run."
