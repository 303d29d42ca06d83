#!/usr/bin/env bash
# Builds the kernels and their test for AArch64, and runs it under emulation.
set -euo pipefail

for tool in aarch64-linux-gnu-gcc qemu-aarch64; do
    command -v "$tool" >/dev/null || { echo "skipped: $tool is not installed"; exit 77; }
done

cd "$(dirname "$0")/../.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

aarch64-linux-gnu-gcc -std=c17 -O2 -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Werror -static \
    -I. -Isrc kernels/*.c kernels/portable/*.c kernels/neon/*.c tests/kernels/test_arithmetic.c \
    -o "$scratch/test"
qemu-aarch64 "$scratch/test" | tee "$scratch/log"
grep -qx 'neon: passed' "$scratch/log"
