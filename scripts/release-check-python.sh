#!/bin/sh
# Installs the wheel, and then the last commit by its git URL, each into a fresh environment outside the
# checkout, and runs the package's tests on both.
set -eu
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
# The dependencies are built once for all runs.
export CARGO_TARGET_DIR="$checkout/target"
export OPENBLAS_NUM_THREADS=1

# try NAME REQUIREMENT PYTEST-FLAG...
try() {
    venv=$work/$1 requirement=$2
    shift 2
    python3 -m venv "$venv"
    "$venv/bin/pip" install --quiet --disable-pip-version-check -c "$checkout/tests/requirements.txt" \
        "$requirement" pytest scipy
    "$venv/bin/python" -m pytest -q -p no:cacheprovider "$checkout/python/tests" "$@"
}

(cd "$checkout" && .venv/bin/maturin build --release --out "$work")
cd "$work"
try wheel "$work"/nls_oracle-*.whl

# A clone is compiled afresh, and optimising the same code once more would show nothing.
export MATURIN_PEP517_ARGS="--config profile.release.package.nls-oracle.opt-level=0"
try git "git+file://$checkout" -k "same_bits or any_layout"
