#!/usr/bin/env bash
# Mistakes on the command line get a message that helps, and exit code 2.
# shellcheck source=../helpers/cli.sh
source "$(dirname "$0")/../helpers/cli.sh"
write_system a.ms x,y 7 x-1, y-2

refuses "no command"
refuses "did you mean 'solve'" slove a.ms
refuses "did you mean 'analyze'" analyse a.ms
refuses "unknown command 'frobnicate'$" frobnicate
refuses "did you mean '--algorithm'" solve a.ms --algoritm walk
refuses "did you mean '--threads'" solve a.ms --thread=2
refuses "did you mean '--max-memory'" solve a.ms --memory 1G
refuses "did you mean '--json'" solve a.ms -json
refuses "unknown flag '--frobnicate'$" solve a.ms --frobnicate
says "sparsegb solve --help"
refuses "solve does not take --seed" solve a.ms --seed 3
refuses "solve needs FILE" solve
refuses "unexpected argument 'b.ms'" solve a.ms b.ms
refuses "export needs --to" export a.ms
refuses "--threads needs a value" solve a.ms --threads
refuses "--output needs a value" solve a.ms -o --json
refuses "--output needs a value" solve a.ms -o ""
refuses "--json takes no value" solve a.ms --json=yes
refuses "contradicts" solve a.ms --json --format msolve

for value in 0 -1 2x 1.5 " 2" 99999999999999999999; do
    refuses "--threads: expected a whole number" solve a.ms --threads "$value"
done
for value in 0 -1 nan inf 1e999 soon; do
    refuses "--timeout: expected a number above 0" solve a.ms --timeout "$value"
done
for value in 0 -1M 12Q M 1MBs; do
    refuses "--max-memory: expected a size" solve a.ms --max-memory "$value"
done
refuses "expected auto, matrix-f5, walk, classical-f5 or pure-f5, not 'f4'" solve a.ms --algorithm f4
refuses "--isa: expected" solve a.ms --isa sse9
refuses "--placement: expected" topology --placement far
refuses "--prime: 1 is not prime" generate cyclic 3 --prime 1
refuses "only over prime fields" generate stewart 6 --prime 0
refuses "whole number" generate cyclic -3
refuses "bilinear" generate bilinear 2
refuses "no planted solution" generate cyclic 3 --planted point.json
refuses "maple" export a.ms --to maple
for value in 1 0/2 3/2 1/0 a/b; do
    refuses "--shard" bench tables --shard "$value"
done
refuses "missing.ms" solve missing.ms
write_system bad.ms x,y 7 x-z, y
refuses "^sparsegb: bad.ms:3:3: .*z" solve bad.ms

# Flags stand anywhere and in either form, and "--" ends them.
cp a.ms ./--odd
exits 0 sparsegb --threads 1 solve --max-memory=1.5GiB --timeout 600 -oresult -- --odd
prints_nothing
grep -q "x = 1, y = 2" result

exits 0 sparsegb --version
prints "^sparsegb [0-9]+\.[0-9]+\.[0-9]+"
exits 0 sparsegb help solve
prints "^Usage: sparsegb solve FILE"
exits 0 sparsegb solve a.ms -o untouched -h
[[ ! -e untouched ]] || fail "help went to the output file"

# The classical engine does not read the ordering when it solves.
write_system unordered.ms x,y 7 'x^2-1, y-x'
refuses "cannot read the ordering" solve unordered.ms --order deglex
exits 0 sparsegb solve unordered.ms --order deglex --algorithm classical-f5
prints "^2 solutions"
