# shellcheck shell=bash
# stopping.sh, and the models of the tests of studies.
# shellcheck source=tests/stopping.sh
. "$(dirname "${BASH_SOURCE[0]}")/../stopping.sh"

# shellcheck disable=SC2034 # for the tests that read this file
readonly LOTTERY=$DOHS_BUILD/tests/study/.libs/lottery.so MM1=$DOHS_BUILD/tests/study/.libs/mm1.so \
    SHOP=$DOHS_BUILD/tests/statistics/.libs/shop.so

# The shop keeps a statistic of each kind.
# shellcheck disable=SC2034
EVERY_KIND=("$SHOP" --until 20 --warmup 2 --sample 9 --per-component floor)

# row STATISTIC MEASURE: a filter for jq, which picks from a report's results.
row() { echo "(.results[] | select([.statistic, .component, .measure] == [\"$1\", null, \"$2\"]))"; }
