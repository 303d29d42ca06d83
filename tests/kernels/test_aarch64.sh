#!/usr/bin/env bash
# Builds the kernels and their test for AArch64, and runs it under emulation.
set -euo pipefail

for tool in aarch64-linux-gnu-gcc qemu-aarch64; do
    command -v "$tool" >/dev/null || { echo "skipped: $tool is not installed"; exit 77; }
done

if [[ -n ${1-} ]] && grep -q __asan_init "$1"; then
    echo "skipped: the sanitisers do not reach this test, and the plain build runs it"
    exit 77
fi

cd "$(dirname "$0")/../.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

sources=("$PWD"/kernels/{,portable/,neon/}*.c "$PWD"/tests/kernels/test_*.c)
includes=(-I"$PWD" -I"$PWD/src")
cd "$scratch"
for source in "${sources[@]}"; do
    # The portable kernels are only linked here, so they are compiled the quickest way.
    level=(-O1)
    [[ $source != */portable/* ]] || level=(-O0 -DSGB_SANITIZED)
    aarch64-linux-gnu-gcc -std=c17 "${level[@]}" -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Werror \
        "${includes[@]}" -c "$source" -o "$(basename "$(dirname "$source")")_$(basename "$source").o"
done
mkdir tests
mv kernels_test_*.o tests
for test in tests/*.o; do
    aarch64-linux-gnu-gcc -static "$test" ./*.o -o program
    qemu-aarch64 program neon | tee log
    grep -qx 'neon: passed' log
done
