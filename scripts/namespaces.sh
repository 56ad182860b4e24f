# shellcheck shell=bash
# common.sh, and hosts that are network namespaces on one switch, with MPICH over TCP between them. The switch and
# the launcher are in one more namespace, and none of them has a way out. All go when the script ends.
# shellcheck source=scripts/common.sh
. "$(dirname "${BASH_SOURCE[0]}")/common.sh"

readonly subnet=192.0.2 switch=254 name=dohs-$$
made=() hosts=()

inside() { ip netns exec "$name-$1" "${@:2}"; }

# Only this script has put processes in these namespaces.
clean_up() {
    local place
    for place in "${made[@]}"; do
        ip netns pids "$name-$place" | xargs -r kill -KILL 2>/dev/null || true
        ip netns delete "$name-$place"
    done
    rm -rf "$scratch"
}

make_namespace() {
    ip netns add "$name-$1"
    made+=("$1")
    inside "$1" ip link set lo up
}

plug_in() { inside "$switch" ip link set "link$1" master switch; }

# make_network COUNT CONNECT: CONNECT HOST joins linkHOST to the switch, as plug_in does.
make_network() {
    local host
    ((EUID == 0)) || die "making network namespaces needs root"
    need_packages iproute2
    mapfile -t hosts < <(seq "$1")
    scratch=$(mktemp -d)
    trap clean_up EXIT
    make_namespace "$switch"
    inside "$switch" ip link add switch up address 02:00:00:00:00:fe type bridge
    inside "$switch" ip address add "$subnet.$switch/24" dev switch
    for host in "${hosts[@]}"; do
        make_namespace "$host"
        inside "$switch" ip link add "link$host" up type veth peer name eth0 netns "$name-$host"
        inside "$host" ip address add "$subnet.$host/24" dev eth0
        inside "$host" ip link set eth0 up
        "$2" "$host"
    done
    # Stands in for ssh: options, the host's address, and a command.
    cat >"$scratch/remote-shell" <<EOF
#!/bin/bash
while [[ \$1 == -* ]]; do shift; done
exec ip netns exec "$name-\${1##*.}" sh -c "\${*:2}"
EOF
    chmod +x "$scratch/remote-shell"
}

# launch SECONDS MPIEXEC COMMAND...: a rank on each host. 0 seconds is no limit.
launch() {
    local addresses=("${hosts[@]/#/$subnet.}")
    inside "$switch" env UCX_TLS=tcp,self UCX_NET_DEVICES=eth0 timeout --foreground --kill-after 5 "$1" \
        "$2" -launcher ssh -launcher-exec "$scratch/remote-shell" -localhost "$subnet.$switch" \
        -hosts "$(IFS=, && echo "${addresses[*]}")" -n ${#hosts[@]} "${@:3}" </dev/null
}
