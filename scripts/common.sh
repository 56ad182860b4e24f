# shellcheck shell=bash
# What the scripts share. Nothing here writes to standard output unless that is its result.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd -P)
# shellcheck disable=SC2034 # for the scripts that read this file
cores=$(nproc)

say() { echo "dohs: $*" >&2; }

die() {
    say "$*"
    exit 1
}

# logged LOG COMMAND...: shows the command's output only if it fails.
logged() {
    local log=$1
    shift
    "$@" </dev/null >>"$log" 2>&1 && return
    tail -n 40 "$log" >&2
    die "'$*' failed; its whole output is in $log"
}

missing_packages() {
    local installed package
    installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null) || true
    for package; do
        [[ $installed$'\n' == *"installed $package"$'\n'* && $installed$'\n' != *"-installed $package"$'\n'* ]] ||
            echo "$package"
    done
}

# Installs those of these Debian packages that are missing. On other systems, configure names what it lacks.
need_packages() {
    local missing apt=(env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=300)
    if [[ ${DOHS_NO_INSTALL:-} ]] || ! command -v apt-get >/dev/null; then
        return
    fi
    mapfile -t missing < <(missing_packages "$@")
    ((${#missing[@]})) || return 0
    if ((EUID != 0)); then
        command -v sudo >/dev/null || die "run this as root first: apt-get install ${missing[*]}"
        apt=(sudo "${apt[@]}")
    fi
    mkdir -p "$root/build"
    {
        flock 8 # scripts run side by side, and an update does not wait for another
        say "installing Debian packages: ${missing[*]}"
        # One unreachable source makes the update fail, and need not stop the installation.
        "${apt[@]}" update </dev/null >"$root/build/apt.log" 2>&1 8>&- || true
        logged "$root/build/apt.log" "${apt[@]}" install -y --no-install-recommends "${missing[@]}" 8>&-
    } 8>>"$root/build/apt.lock"
}

need_libraries() {
    need_packages gcc libc6-dev pkgconf mpich libmpich-dev libhwloc-dev libjemalloc-dev libjansson-dev \
        libmetis-dev libxxhash-dev libunistring-dev libcunit1-dev libjs-chart.js \
        libcurl4-openssl-dev libmicrohttpd-dev "$@"
}

# sources PATTERN...: the project's files with such a name, relative to its root. The root itself and m4/ have
# no code to check, and autoreconf may be at work there.
sources() {
    local pattern names=(-false)
    for pattern; do
        names+=(-o -name "$pattern")
    done
    (cd "$root" && find .ci ./*/ \( -regex '\./\(build\|build-aux\|m4\)/' -o -name '*cache*' -type d \) -prune \
        -o -type f \( "${names[@]}" \) -print | sed 's|^\./||' | sort)
}

# What compiles any C file of the project without configuring it, one flag a line.
source_flags() {
    local flag
    printf '%s\n' -std=gnu11 -Isrc -Iinclude -D_GNU_SOURCE '-DPACKAGE_VERSION="0"'
    for flag in $(pkg-config --cflags mpich hwloc jansson cunit); do
        echo "${flag/#-I/-isystem}"
    done
}
