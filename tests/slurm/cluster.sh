#!/bin/bash
# Usage: cluster.sh UNPACKED COMMAND...
# Starts a Slurm cluster of one node, and runs the command. For scripts/test-slurm, which makes the namespaces.
set -euo pipefail

if (($$ != 1)); then
    echo "run scripts/test-slurm instead" >&2
    exit 2
fi

mount -t overlay overlay -o "lowerdir=$1/usr:/usr" /usr
mount -t tmpfs tmpfs /run
ip link set lo up
ip address add 127.0.0.2/8 dev lo # with 127.0.0.1 alone, getaddrinfo tells Slurm that there is no IPv4
hostname localhost

state=/run/cluster
mkdir -p "$state"/{controller,node} /run/munge
export SLURM_CONF=$state/slurm.conf
cat >"$SLURM_CONF" <<EOF
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=cred_expire=5 # a requeued job waits this long
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/node
SlurmctldLogFile=$state/controller.log
SlurmdLogFile=$state/node.log
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
MailProg=/bin/true
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4
PartitionName=test Nodes=localhost Default=YES State=UP
EOF

(umask 077 && head -c 128 /dev/urandom >"$state/key")
munged --key-file "$state/key" --log-file "$state/munge.log" --seed-file "$state/seed"
slurmctld-wlm
slurmd-wlm -d /usr/sbin/slurmstepd-wlm

until [[ $(sinfo --noheader --format %t 2>/dev/null) == idle ]]; do
    if ((SECONDS > 60)); then
        tail -v "$state"/*.log >&2
        exit 1
    fi
    sleep 0.5
done

# Not exec: this process has to collect the daemons' orphans.
"${@:2}"
