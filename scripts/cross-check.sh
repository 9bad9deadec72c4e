#!/bin/sh
# Builds the command for aarch64, and holds it to the bits of this machine under qemu-user.
set -eu
cd "$(dirname "$0")/.."

target=aarch64-unknown-linux-gnu
work=$PWD/target/cross
mkdir -p "$work"

# Where rustup cannot add the target, conda-forge has a whole toolchain.
toolchain=$work/toolchain
if [ ! -d "$toolchain" ] && ! rustup target add $target; then
    command -v micromamba >/dev/null || {
        echo "error: rustup cannot add $target, and micromamba is missing; install either and run this again" >&2
        exit 2
    }
    micromamba create -q -y -p "$toolchain" --override-channels -c conda-forge rust "rust-std-$target"
fi
# GMP's configure reads CC, and does not find Debian's compiler by the target's name.
gcc=aarch64-linux-gnu-gcc
PATH=$toolchain/bin:$PATH CC=$gcc HOST_CC=cc CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=$gcc \
    cargo build --locked --release --target $target --target-dir "$work" \
    --no-default-features --features cli,gmp-mpfr-sys/force-cross

cat >"$work/nls-oracle" <<'END'
#!/bin/sh
exec qemu-aarch64 -L /usr/aarch64-linux-gnu "$(dirname "$0")/aarch64-unknown-linux-gnu/release/nls-oracle" "$@"
END
chmod +x "$work/nls-oracle"

# The pinned fingerprints and vectors.
NLS_ORACLE=$work/nls-oracle cargo test --locked --test release -- fingerprints vectors

# What no fixture pins: the vectors' tolerances, formulas, and a grid that is shared between threads.
# results FOLDER COMMAND
results() {
    rm -rf "$1"
    "$2" cases --export "$1" >/dev/null
    for precision in f64 113; do
        "$2" run manufactured --precision $precision --format json
        "$2" run table1-j10 --precision $precision --solver spec --set time.steps=5 --format json
        "$2" run table1-j10 --precision $precision --set grid.intervals=131 --set time.steps=2 --format json
    done >"$1/runs.json" 2>/dev/null
}
results "$work/native" target/debug/nls-oracle
results "$work/emulated" "$work/nls-oracle"
diff -r "$work/native" "$work/emulated"
echo "aarch64 gives the same bits."
