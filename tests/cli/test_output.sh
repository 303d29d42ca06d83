#!/usr/bin/env bash
# A result is written whole or not at all; a full disk is an error, and a closed pipe is not.
# shellcheck source=../helpers/cli.sh
source "$(dirname "$0")/../helpers/cli.sh"
write_system a.ms x,y 7 x-1, y-2

for command in "solve a.ms" "basis a.ms" "analyze a.ms" "export a.ms --to sage" topology \
    "generate cyclic 3" --help --version "bench tables --list"; do
    exits 4 bash -c "sparsegb $command >/dev/full"
    says "cannot write standard output"
done
exits 4 sparsegb solve a.ms -o /dev/full
says "No space left"

# A limit on file size stands for a disk that fills up half-way.
echo old >result
exits 4 bash -c "ulimit -f 4; exec sparsegb generate bilinear 6 27 71 -o result"
says "cannot write result"
[[ $(cat result) == old && $(ls -A) == $'a.ms\nresult' ]] || fail "a partial file was left"

# An output that cannot be written is refused before the input, here a stalled one, is read.
mkfifo unopened
exits 4 timeout 120 sparsegb solve unopened -o nowhere/result
says "cannot write nowhere/result: No such file"
exits 4 timeout 120 sparsegb solve unopened --trace .
says "Is a directory"

exits 0 bash -o pipefail -c "sparsegb generate bilinear 6 27 171 | head -c 1"
says_nothing
# Repeated, because the runner forks as soon as it starts, and that can race with other threads.
for _ in {1..50}; do
    exits 0 timeout 60 bash -o pipefail -c "sparsegb bench tables --competitors auto --list | true"
    says_nothing
done

exits 0 sparsegb basis a.ms -o a.ms
exits 0 sparsegb solve a.ms -o -
prints "x = 1, y = 2"
