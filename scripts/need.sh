#!/bin/sh
# Installs whatever is missing of the things named: rust, linters, mutants, coq, fortran, python, peers, aarch64.
set -eu
cd "$(dirname "$0")/.."

has() { command -v "$1" >/dev/null 2>&1; }
say() { echo "$*" >&2; }
stop() { say "error: $*"; exit 2; }

# install PURPOSE DEBIAN-PACKAGE...
install() {
    purpose=$1
    shift
    by_hand="install $purpose (on Debian or Ubuntu: apt-get install $*) and run this again"
    has apt-get || stop "$purpose is missing, and there is no apt-get here; $by_hand"
    as_root=
    if [ "$(id -u)" -ne 0 ]; then
        has sudo || stop "$purpose is missing, and installing it needs root; $by_hand"
        as_root=sudo
    fi
    say "$purpose is missing. Installing: ${as_root:+$as_root }apt-get install $*"
    # One broken source need not stop the others from serving the package.
    $as_root apt-get update -qq >&2 || true
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null ||
        stop "apt-get failed; $by_hand"
}

# into_venv REQUIREMENTS-FILE
into_venv() {
    stamp=.venv/$(echo "$1" | tr / -)
    cmp -s "$1" "$stamp" && return
    python3 -c 'import ensurepip' 2>/dev/null || install "Python with venv" python3 python3-venv
    python3 -c 'import sys; sys.exit(sys.version_info < (3, 11))' ||
        stop "python3 is $(python3 -V); put Python 3.11 or later first on the PATH and run this again"
    say "Installing the Python packages in $1 into .venv"
    { python3 -m venv .venv && .venv/bin/python -m pip install --quiet --disable-pip-version-check -r "$1"; } ||
        stop "pip could not install $1"
    cp "$1" "$stamp"
}

for thing in "$@"; do
    case $thing in
    rust)
        has cargo || stop "Rust is missing; install it with rustup (https://rustup.rs) and run this again"
        has cc || install "A C compiler, for GMP," build-essential
        has m4 || install "m4, for GMP," m4
        ;;
    linters)
        if ! cargo fmt --version >/dev/null 2>&1 || ! cargo clippy --version >/dev/null 2>&1; then
            say "rustfmt or clippy is missing. Installing: rustup component add rustfmt clippy"
            rustup component add rustfmt clippy || stop "install rustfmt and clippy, and run this again"
        fi
        ;;
    mutants)
        for tool in mutants nextest; do
            if ! cargo "$tool" --version >/dev/null 2>&1; then
                say "cargo-$tool is missing. Installing: cargo install cargo-$tool"
                cargo install --locked "cargo-$tool"
            fi
        done
        ;;
    coq)
        { has coqc && [ -d "$(coqc -where)/user-contrib/Coquelicot" ] && [ -d "$(coqc -where)/user-contrib/Interval" ]; } ||
            install "Coq with Coquelicot and Interval" coq libcoq-coquelicot libcoq-interval
        ;;
    fortran) has gfortran || install gfortran gfortran ;;
    python) into_venv tests/requirements.txt ;;
    peers)
        # Arb is a part of FLINT from version 3 on, as in Debian 13.
        [ -f /usr/include/flint/flint.h ] || install FLINT libflint-dev
        [ -f /usr/include/flint/acb.h ] || [ -f /usr/include/acb.h ] || install Arb libflint-arb-dev
        [ -x /usr/bin/time ] || install "GNU time" time
        [ -f /usr/include/fftw3.h ] || install FFTW libfftw3-dev
        ;;
    aarch64)
        has qemu-aarch64 || install "QEMU" qemu-user
        { has aarch64-linux-gnu-gcc && [ -f /usr/aarch64-linux-gnu/include/stdio.h ]; } ||
            install "A C compiler for aarch64" gcc-aarch64-linux-gnu libc6-dev-arm64-cross
        ;;
    *) stop "$0 does not know $thing" ;;
    esac
done
