#!/usr/bin/env bash
# Builds for aarch64 with Debian's compiler, and runs the kernels' tests and a small build of each engine under emulation.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
target=aarch64-unknown-linux-gnu
export RUSTC=/usr/bin/rustc CC_aarch64_unknown_linux_gnu=aarch64-linux-gnu-gcc
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER=qemu-aarch64
# qemu takes the loader and the C library of libc6:arm64. Mixed with those of the cross compiler, new threads hang.
export CARGO_TARGET_DIR=$PWD/target/arm

cargo test -q --locked --target $target --lib -- kernel split:: traces engine::bernoulli::tests --skip long_convolutions
cargo build -q --locked --target $target
arm=(qemu-aarch64 "$CARGO_TARGET_DIR/$target/debug/zetadb")
"${arm[@]}" zeta --verbose --field x --s -1 2>&1 | grep -c 'name="neon"'

compare() {
  local engine=$1
  shift
  "${arm[@]}" build -q --db "$work/arm-$engine.db" --engine "$engine" "$@"
  "$ZETADB" build -q --db "$work/native-$engine.db" --engine "$engine" "$@"
  cmp <("${arm[@]}" export --db "$work/arm-$engine.db") <("$ZETADB" export --db "$work/native-$engine.db")
  echo "$engine: the exports are equal"
}

fields=(--field 'x^2-79' --field 'x^3-4*x-1' --field 'x^4-x^3-3*x^2+x+1')
compare integral "${fields[@]}" --N 1..16,23
compare bernoulli "${fields[@]}" --N 1..8 --s=-1..0
compare analytic "${fields[@]}" --N 1..4 --s=-1..0
compare reference --field 'x^2-79' --field 'x^3-4*x-1' --N 1..4
