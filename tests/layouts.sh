# shellcheck shell=bash
# lib.sh, and what the tests of dohs-run add to it: their models, and running on several layouts at once.
# shellcheck source=tests/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/lib.sh"

# shellcheck disable=SC2034 # for the tests that read this file
readonly EXTREMES=$DOHS_BUILD/tests/models/.libs/extremes.so MISTAKES=$DOHS_BUILD/tests/models/.libs/mistakes.so \
    STRUCTURE=$DOHS_BUILD/tests/models/.libs/structure.so HELLO=$DOHS_SOURCE/tests/models/hello.c

# "RANKS THREADS", for `on`.
PARALLEL_LAYOUTS=('1 2')
if have_mpi; then
    PARALLEL_LAYOUTS+=('2 1')
fi

# everywhere ARGUMENT...: runs on one node, on threads and on ranks. All must give the same status and output,
# and the same message if they fail.
everywhere() {
    local layout first_status
    dohs_run "$@"
    first_status=$status
    mv out first.out
    mv err first.err
    for layout in "${PARALLEL_LAYOUTS[@]}"; do
        on "${layout% *}" "${layout#* }" --partition scatter "$@"
        expect_status "$first_status"
        same_bytes first.out out
        ((status == 0)) || same_bytes first.err err
    done
}

# expect_lines LINE...: the whole output, with | standing for a tab.
expect_lines() {
    (($# == 0)) || printf '%s\n' "$@" | tr '|' '\t' >expected
    (($#)) || : >expected
    same_bytes expected out
}

# expect_refusal STATUS TEXT...: one line on standard error, and nothing on standard output.
expect_refusal() {
    expect_failure "$@"
    expect_equal "$(grep -c '^dohs-run: ' err) $(wc -l <err)" '1 1'
    same_bytes /dev/null out
}

# on_each_rank RANKS SCRIPT ARGUMENT...: the script runs dohs-run as "$@". Leaves every rank's status in `statuses`.
on_each_rank() {
    need_mpi
    : >statuses
    capture "$MPIEXEC" -n "$1" bash -o pipefail -c "$2; echo \$? >>statuses" bash "$DOHS_RUN" "${@:3}"
}

# Every controller that can share a run with others, one a line.
parallel_controllers() {
    "$DOHS_RUN" --help | sed '1,/^Controllers/d; /^$/,$d' | awk '$1 != "sequential" { print $1 }'
}
