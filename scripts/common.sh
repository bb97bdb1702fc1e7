# Shared by the scripts in this folder: where things are, installing packages, and building.
# shellcheck shell=bash disable=SC2034
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cores=$(getconf _NPROCESSORS_ONLN)
venv=$root/build/venv
# Few of the modules that pip installs are ever imported, and Python compiles those by itself.
export PIP_COMPILE=0

BUILD_PACKAGES=(cmake make gcc libc6-dev libgf-complete-dev libgmp-dev libjansson-dev
    libnifticdf-dev libxxhash-dev zlib1g-dev)
CLANG_PACKAGES=(clang libomp-dev libclang-rt-dev)
BENCH_PACKAGES=(g++ libbenchmark-dev libntl-dev)

say() {
    echo "==> $*" >&2
}

# Installs those of the Debian packages that are missing. Elsewhere it can only name them.
need_packages() {
    wanted_packages+=("$@")
    command -v dpkg-query >/dev/null && command -v apt-get >/dev/null || return 0
    local package missing=() as_root=()
    for package; do
        [[ $(dpkg-query -W -f '${db:Status-Abbrev}' "$package" 2>/dev/null) == ii* ]] ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || as_root=(sudo)
    say "installing Debian packages${as_root:+ with sudo}: ${missing[*]}"
    local alone=(flock "$root/scripts/common.sh" "${as_root[@]}") # apt allows one run at a time
    "${alone[@]}" apt-get update -qq </dev/null >&2 || true
    "${alone[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" </dev/null >/dev/null ||
        fail "could not install them; run as root: apt-get install ${missing[*]}"
}

fail() {
    say "$*"
    exit 4
}

# build NAME [CMAKE OPTION...] builds in build/NAME, and shows the log only if that fails.
# $only may name the targets.
build() {
    local folder=$root/build/$1 chosen
    read -ra chosen <<<"${only:-all}"
    shift
    mkdir -p "$folder"
    [[ -e $folder/bchmin ]] || say "building in build/${folder##*/}"
    (
        ! command -v flock >/dev/null || flock 9 # several runs may start at once
        { [[ $# == 0 && -e $folder/Makefile ]] || cmake -S "$root" -B "$folder" "$@"; } &&
            cmake --build "$folder" --parallel "$cores" --target "${chosen[@]}"
    ) 9>"$folder/lock" >"$folder/log.$$" 2>&1 </dev/null && rm "$folder/log.$$" && return
    tail -n 40 "$folder/log.$$" >&2
    fail "the build failed; it needs these packages, by their Debian names: ${wanted_packages[*]}"
}

# The tests' Python tools and peers live in an environment of their own.
need_python_tools() {
    need_packages python3 python3-venv python3-dev
    local list=$root/tests/requirements.txt python=python3
    cmp -s "$list" "$venv/requirements.txt" && return
    [[ ! -x /usr/bin/python3 ]] || python=/usr/bin/python3
    say "installing the Python packages of tests/requirements.txt into build/venv"
    "$python" -m venv "$venv"
    "$venv/bin/pip" install --quiet --disable-pip-version-check -r "$list"
    cp "$list" "$venv/requirements.txt"
}

# Puts the Python package in build/NAME/python as a wheel would, with that build's library.
lay_out_package() {
    local package=$root/build/$1/python/bchmin
    rm -rf "$package"
    mkdir -p "$package"
    cp "$root"/python/bchmin/*.py "$root/build/$1"/{bchmin,engine/libbchmin.so} "$package"
}

# With clang, ASan, UBSan and asserted contracts: the program, the C tests and the fuzzers.
build_sanitized() {
    need_packages "${BUILD_PACKAGES[@]}" "${CLANG_PACKAGES[@]}" libcmocka-dev
    # Clang 14's leak checker guesses the extent of thread-local blocks from their address, and now
    # and then crashes on a wrong guess. Without those blocks it can only report more leaks.
    export ASAN_OPTIONS=intercept_tls_get_addr=0${ASAN_OPTIONS:+:$ASAN_OPTIONS}
    build sanitized -DCMAKE_C_COMPILER=clang -DCMAKE_BUILD_TYPE=None -DCMAKE_C_FLAGS="-O1 -gline-tables-only" \
        -DBCHMIN_SANITIZE=address,undefined -DBCHMIN_CHECKING=ON \
        -DBCHMIN_WERROR=ON -DBCHMIN_TESTS=ON -DBCHMIN_FUZZERS=ON
}

# A folder outside the checkout, in $outside, which goes when the script ends.
make_outside_folder() {
    outside=$(mktemp -d)
    trap 'rm -rf "$outside"' EXIT
}

# describe_interface LIBRARY SOURCE_FOLDER prints what bchmin.h shows of a library built with -g.
describe_interface() {
    abidw --headers-dir "$2/engine/include" --drop-private-types --exported-interfaces-only \
        --no-corpus-path --no-comp-dir-path --no-elf-needed --no-architecture --no-show-locs \
        --type-id-style hash "$1"
}
