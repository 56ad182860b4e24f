# shellcheck shell=bash
# layouts.sh, and what the tests of stopping and resuming add to it.
# shellcheck source=tests/layouts.sh
. "$(dirname "${BASH_SOURCE[0]}")/layouts.sh"

TRADERS=$DOHS_BUILD/tests/models/.libs/traders.so
# shellcheck disable=SC2034 # for the tests that read this file
SLOW=("$EXTREMES" scene=slow) SAVED=(--checkpoint saved --continue --log log)

# await COMMAND...: until it succeeds.
await() {
    local deadline=$((SECONDS + TIME_LIMIT))
    until "$@"; do
        ((SECONDS < deadline)) || fail "gave up waiting for: $*"
        sleep 0.01
    done
}

is_gone() { [[ ! -e /proc/$1/exe ]]; }

log_is_longer_than() { [[ -f log ]] && (($(stat -c %s log) > $1)); }

# Like capture, in the background, with standard output to $OUT if that is set. Sets $process.
start() {
    last_command=$*
    : >err
    "$@" </dev/null >"${OUT:-out}" 2>err &
    process=$!
    trap end_leftovers EXIT
}

end_leftovers() {
    local pid
    for pid in ${process:-} $(cat rank*.pid 2>/dev/null); do
        kill -KILL "$pid" 2>/dev/null || true
    done
}

# start_on RANKS THREADS ARGUMENT...: each rank's process id goes into rankN.pid.
start_on() {
    if (($1 == 1)); then
        start "$DOHS_RUN" --threads "${@:2}"
        echo "$process" >rank0.pid
    else
        need_mpi
        # shellcheck disable=SC2016 # for the inner shell
        start "$MPIEXEC" -n "$1" sh -c 'echo $$ >"rank${PMI_RANK:-$OMPI_COMM_WORLD_RANK}.pid"; exec "$@"' sh \
            "$DOHS_RUN" --threads "${@:2}"
    fi
}

# Sets $status.
wait_for_end() {
    local pid
    for pid in "$process" $(cat rank*.pid 2>/dev/null); do
        await is_gone "$pid"
    done
    status=0
    wait "$process" || status=$?
    process=''
    rm -f rank*.pid
    ((status != SANITIZER_STATUS)) || fail "the sanitizer found a fault"
}

signal_rank() { kill "-$1" "$(<"rank$2.pid")"; }

# signal_and_wait SIGNAL [RANK]: without a rank, to the process that was started.
signal_and_wait() {
    if (($# == 2)); then signal_rank "$@"; else kill "-$1" "$process"; fi
    wait_for_end
}

# A whole time some way past that of the last command's summary.
time_soon_after() { sed -n 's/.* reached time \([^:]*\):.*/\1/p' err | awk '{ printf "%d", $1 + 20 }'; }

# straight_run ARGUMENT...: leaves what the traders print in `straight`.
straight_run() {
    "$DOHS_RUN" "$TRADERS" "$@" >straight 2>straight.err || fail "the straight run failed: $(cat straight.err)"
}

# The last command finished the run: the log and the table together are what the straight run printed.
expect_whole_log() {
    expect_status 0
    cat log out >whole
    same_bytes straight whole
}

# finish_at UNTIL PARAMETER...: resumes the traders on one node, and compares.
finish_at() {
    straight_run --until "$@"
    dohs_run "$TRADERS" "${SAVED[@]}" --until "$@"
    expect_message 'resuming from'
    expect_whole_log
}
