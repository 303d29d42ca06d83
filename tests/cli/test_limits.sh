#!/usr/bin/env bash
# Time limits, memory limits and signals end a job in any phase, and say how far it got.
# The outer `timeout` only keeps a broken build from hanging the suite.
# shellcheck source=../helpers/cli.sh
source "$(dirname "$0")/../helpers/cli.sh"
sparsegb generate katsura 24 -o hard.ms
sparsegb generate bidegree 12 6 86 -o large.ms
echo old >result

for algorithm in auto matrix-f5 walk classical-f5; do
    exits 3 timeout 120 sparsegb solve hard.ms --algorithm $algorithm --timeout 0.2 -o result
    says "(time limit was reached|of memory.*); stopped after [0-9.]+ s in phase [a-z]+"
done
exits 3 timeout 120 sparsegb basis hard.ms --algorithm classical-f5 --timeout 0.2
says "time limit"
prints_nothing

exits 3 sparsegb solve large.ms --algorithm matrix-f5 --max-memory 256M -o result
says "needs [0-9.]+ [MG]iB of memory, and the limit is 256 MiB; .*last step was matrix-f5 degree 1"
exits 3 sparsegb solve large.ms --max-memory 4K
says "memory.* in phase read"
exits 3 sparsegb generate bidegree 300 300 900 --max-memory 64M
says "memory"
exits 3 sparsegb solve hard.ms --algorithm matrix-f5 --max-degree 1
says "degree"

# A pipe that nobody opens, one that nobody writes to, and one that nobody reads.
mkfifo unopened stalled
exec 3<>stalled
exits 3 timeout 120 sparsegb solve unopened --timeout 0.1
says "time limit.* in phase read"
exits 3 timeout 120 sparsegb compare unopened unopened --timeout 0.1
says "time limit"
exits 3 timeout 120 sparsegb analyze - --timeout 0.1 <&3
says "time limit.* in phase read"
exits 3 timeout 120 sparsegb generate bilinear 6 27 171 --timeout 0.3 -o stalled
says "time limit"
exec 3>&-

# interrupt SIGNAL PATTERN ARGUMENT...: sends the signal once the log matches the pattern.
interrupt() {
    : >"$err"
    env --default-signal=INT sparsegb "${@:3}" >"$out" 2>"$err" &
    local job=$! code=0
    until grep -qE "$2" "$err" || ! kill -0 $job; do
        sleep 0.02
    done
    kill "-$1" $job
    wait $job 2>/dev/null || code=$?
    ((code == 128 + $(kill -l "$1"))) || fail "SIG$1 gave exit code $code"
    prints_nothing
}
interrupt INT "degree [0-9]+:" solve hard.ms --algorithm classical-f5 -v -o result
says "^sparsegb: interrupted; stopped after .* in phase .*the last step was classical-f5"

# A log gets plain lines, and a terminal one line that is redrawn and then wiped.
interrupt TERM "^\[[0-9.]+ s\] phase read$" solve unopened
says "^sparsegb: interrupted; stopped after .* in phase read"
! grep -q $'[\r\033]' "$err" || fail "the log holds control characters"
exits 3 env TERM=xterm script -qec "sparsegb solve unopened --timeout 0.7" /dev/null </dev/null
prints $'\r\\[[0-9.]+ s\\] phase read\033\\[K\r\033\\[Ksparsegb: the time limit'

[[ $(cat result) == old ]] || fail "a job that was stopped changed its output file"
