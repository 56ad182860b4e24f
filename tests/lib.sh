# shellcheck shell=bash
# What the end-to-end tests share. A test file looks like this:
#
#     #!/bin/bash
#     # shellcheck source=tests/lib.sh
#     . "$(dirname "$0")/lib.sh"
#
#     test_threads_change_nothing() {
#         on 1 1 phold --until 10
#         expect_status 0
#         cp out expected
#         on 2 2 phold --until 10
#         expect_same expected
#     }
#
#     run_tests "$@"
#
# Each test_* function runs under `set -e` in an empty folder of its own. To run a file, or some of its tests:
#
#     DOHS_BUILD=build/release bash tests/NAME.test [test_name ...]
set -u

DOHS_SOURCE=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
DOHS_BUILD=$(cd "${DOHS_BUILD:-$DOHS_SOURCE/build/release}" && pwd) || exit
# Libtool's wrapper script would take much of the time of a short run.
DOHS_RUN=$DOHS_BUILD/.libs/dohs-run
export LD_LIBRARY_PATH=$DOHS_BUILD/.libs${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
: "${DOHS_SANITIZER:=no}" "${DOHS_SANITIZER_FLAGS:=}"
mpi_setting() { sed -n "s/^$1=//p" "$DOHS_BUILD/dohs-mpi.pc"; } # mpi, mpiexec or mpifort
: "${MPIEXEC:=$(mpi_setting mpiexec)}"
: "${MPIEXEC:=mpiexec}"
: "${TIME_LIMIT:=120}" # seconds for one command; it is there to end a hang

# A sanitizer's finding must not pass for the status of a run that failed as it should.
readonly SANITIZER_STATUS=66 SKIP_STATUS=77 TIMEOUT_STATUS=124
export ASAN_OPTIONS=exitcode=$SANITIZER_STATUS:allocator_may_return_null=1
export UBSAN_OPTIONS=exitcode=$SANITIZER_STATUS:print_stacktrace=1
export TSAN_OPTIONS=exitcode=$SANITIZER_STATUS:allocator_may_return_null=1:halt_on_error=1
# MPI stays on this machine, and hwloc does not look for devices.
export UCX_TLS=self,sm HYDRA_IFACE=lo HWLOC_PLUGINS_PATH=/nonexistent
export OMPI_MCA_plm=isolated OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader \
    OMPI_MCA_btl_vader_single_copy_mechanism=none
# Open MPI's launcher is to act as MPICH's: for any user and number of ranks, without binding, banners or a pause.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1 \
    OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_orte_execute_quiet=1 OMPI_MCA_odls_base_sigkill_timeout=0
# UCX comes with MPICH, and its hooks on mmap crash TSan even in a run that never starts MPI.
[[ $DOHS_SANITIZER != thread ]] || export UCX_MEM_EVENTS=no

last_command='' status=0

fail() {
    echo "$*"
    if [[ $last_command ]]; then
        echo "after: $last_command"
        tail -v -n 40 out err || true
    fi
    exit 1
} >&2

skip() {
    echo "$*"
    exit "$SKIP_STATUS"
}

# MPICH is not built for TSan. Guard the part of a test that uses ranks with have_mpi, or all of it with need_mpi.
have_mpi() { [[ $DOHS_SANITIZER != thread ]]; }
need_mpi() { have_mpi || skip "MPI does not run under TSan"; }
sanitized() { [[ $DOHS_SANITIZER != no ]]; }

# For a part that a build may leave out, as --version names it: skip one test, or the whole file.
lacks() { [[ $("$DOHS_RUN" --version) == *"$1: no"* ]]; }
skip_without() { ! lacks "$1" || skip "built without $1"; }
skip_all_without() { ! lacks "$1" || skip_all "built without $1"; }

skip_all() {
    echo "1..0 # SKIP $1"
    exit 0
}

# ---- Running. Each leaves the files `out` and `err`, and $status. ----

capture() {
    last_command=$* status=0
    timeout --kill-after 5 "$TIME_LIMIT" "$@" </dev/null >out 2>err || status=$?
    ((status != TIMEOUT_STATUS)) || fail "still running after $TIME_LIMIT seconds"
    ((status != SANITIZER_STATUS)) || fail "the sanitizer found a fault"
}

dohs_run() { capture "$DOHS_RUN" "$@"; }

# on RANKS THREADS ARGUMENT...; under TSan, several ranks skip the rest of the test.
on() {
    local ranks=$1 threads=$2
    shift 2
    if ((ranks == 1)); then
        dohs_run --threads "$threads" "$@"
    else
        need_mpi
        capture "$MPIEXEC" -n "$ranks" "$DOHS_RUN" --threads "$threads" "$@"
    fi
}

# build_model SOURCE.c OUTPUT.so [FLAG...]
build_model() {
    # shellcheck disable=SC2086 # the flags are several words
    cc -O1 -shared -fPIC -ffp-contract=off $DOHS_SANITIZER_FLAGS -I"$DOHS_SOURCE/include" "$1" -o "$2" "${@:3}" -lm
}

# fenced LANGUAGE PAGE: the contents of those code blocks of a Markdown file.
fenced() { awk -v opening="\`\`\`$1" '/^```/ { inside = $0 == opening; next } inside' "$2"; }

# ---- Expectations about the last command ----

expect_status() { ((status == $1)) || fail "expected status $1, got $status"; }

expect_in() {
    local file=$1 text
    shift
    for text; do
        grep -qF -- "$text" "$file" || fail "expected '$text' in $file"
    done
}

expect_output() { expect_in out "$@"; }
expect_message() { expect_in err "$@"; }

# expect_failure STATUS TEXT...
expect_failure() {
    expect_status "$1"
    expect_message "${@:2}"
}

# same_bytes FILE FILE
same_bytes() {
    cmp -s "$1" "$2" || fail "$1 and $2 differ:"$'\n'"$(diff "$1" "$2" | head -n 10)"
}

# expect_same FILE: the command succeeded and printed exactly these bytes.
expect_same() {
    expect_status 0
    same_bytes "$1" out
}

expect_equal() { [[ $1 == "$2" ]] || fail "expected '$2', got '$1'"; }

# json_field FILE PATH, as in: json_field report.json statistics.wait.mean
json_field() { jq -r ".$2 | if . == null then error(\"no such field\") else . end" "$1"; }

# expect_json FILE CONDITION, as in: expect_json report.json '.rolled_back > 0'
expect_json() { jq -e "$2" "$1" >/dev/null || fail "expected $2 in $(cat "$1")"; }

# ---- The runner ----

run_test() (
    set -eE
    trap 'echo "line $LINENO failed: $BASH_COMMAND" >&2' ERR
    mkdir "$scratch/$1"
    cd "$scratch/$1"
    "$1"
)

run_tests() {
    local names=("$@") name number=0 failed=0
    (($#)) || mapfile -t names < <(compgen -A function test_)
    scratch=$(mktemp -d) || exit
    trap 'rm -rf "$scratch"' EXIT
    echo "1..${#names[@]}"
    for name in "${names[@]}"; do
        number=$((number + 1))
        run_test "$name" >"$scratch/log" 2>&1
        case $? in
        0) echo "ok $number - ${name#test_}" ;;
        "$SKIP_STATUS") echo "ok $number - ${name#test_} # SKIP $(tail -n 1 "$scratch/log")" ;;
        *)
            echo "not ok $number - ${name#test_}"
            sed 's/^/# /' "$scratch/log"
            failed=1
            ;;
        esac
    done
    return "$failed"
}
