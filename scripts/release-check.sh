#!/bin/sh
# Installs the command from the packaged crate (package) or from the last commit (git), and uses it
# outside the checkout.
set -eu
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
# The dependencies are built once for all runs.
export CARGO_TARGET_DIR="$checkout/target"

case $1 in
package)
    (cd "$checkout" && cargo package --locked --allow-dirty --no-verify --target-dir "$work")
    tar -xzf "$work"/package/nls-oracle-*.crate -C "$work"
    (cd "$work" && cargo install --locked --root "$work" --path "$work"/nls-oracle-*/)
    rm -r "$work"/nls-oracle-*/
    ;;
git) (cd "$work" && cargo install --locked --root "$work" --git "file://$checkout") ;;
*) echo "usage: $0 package|git" >&2 && exit 2 ;;
esac

cd "$work"
bin/nls-oracle audit --html audit.html
bin/nls-oracle run table1-j10 --out levels.npy
bin/nls-oracle check table1-j10 levels.npy
bin/nls-oracle conform -- "$checkout/.venv/bin/python" "$checkout/examples/scipy_solver.py"
