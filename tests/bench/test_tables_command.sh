#!/bin/bash
# `bench tables` as its user sees it.
# shellcheck source=tests/bench/runs.sh
source "$(dirname "$0")/runs.sh"

# The row keeps its released name for a filter, and is the median of five instances from the seed.
exits 0 "$sparsegb" bench tables --filter '^fewnomial/40/160/128/' --repetitions 1 --seed 7 -o run.json
holds run.json '[.benchmarks[].seed] | unique == [7, 1007, 2007, 3007, 4007]'
grep -qE '^\(40, 160, 128\)( +[0-9.]+){3} +28( +[0-9.]+){2}$' out || fail "no complete row"
says "median of 5 instances"
says "The paper's claim"
says "Every answer was verified"
! grep -q 'Largest matrix' out || fail "the short page has the other tables"
(($(wc -l <err) <= 2)) || fail "more progress than a line for each family"

exits 0 "$sparsegb" bench tables --filter 'fewnomial/40/160/128/' --quick --repetitions 1 -v
says "Largest matrix"
says "The paper's claim"
! grep -q 'instances' out || fail "--quick runs several instances"

# With distinct monomials this row needs degree 3, where Algorithm 1 is stopped whatever the machine.
exits 0 "$sparsegb" bench fewnomial --filter '40/160/128/(no-shortcut|pure)' --quick --timeout 60 --repetitions 1
grep -q '^(40, 160, 128) *declined' out || fail "Algorithm 1 went past degree 2"
says "The paper's claim does not hold here"
