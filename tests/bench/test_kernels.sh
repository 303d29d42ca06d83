#!/usr/bin/env bash
# bench kernels names, filters and records its runs, and refuses bad options.
set -euo pipefail

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
program=$1
cd "$scratch"

refuses() {
    local status=0
    "$program" bench kernels "${@:2}" 2>error || status=$?
    [[ $status == 2 ]] && grep -q "$1" error
}

"$program" bench kernels --size 70 --repetitions 1 --filter 'sparsegb|flint' -o results.json >table
for operation in product triangular echelon vector; do
    for field in 251 65521 2147483647 18446744069414584321 gf256; do
        grep -Eq "^$operation/$field/70 +[0-9.]+ +[-0-9.%]+ +[0-9.]+ +[0-9.]+x" table
        grep -q "\"$operation/$field/70/sparsegb/threads:1\"" results.json
        grep -q "\"$operation/$field/70/flint/threads:1\"" results.json
    done
done

"$program" bench kernels --prime 2 --size 1 --repetitions 1 --isa portable --threads 2 \
    --filter 'echelon.*sparsegb' -o - >alone.json 2>table
[[ $(grep -c '/2/1 ' table) == 1 && $(head -c 1 alone.json) == '{' ]]
grep -q '"echelon/2/1/sparsegb/threads:2"' alone.json

"$program" bench kernels --prime 'GF(2)[a]/(a^5+a^2+1)' --size 40 --repetitions 1 \
    --filter 'product.*sparsegb' >table
grep -q '^product/gf32/40 ' table

# The table has the median, as a report on the same file does.
"$program" bench kernels --prime 251 --size 70 --repetitions 3 --filter 'product.*sparsegb' \
    -o three.json >table
jq -e --argjson shown "$(awk '/^product/ { print $2 }' table)" \
    '[.benchmarks[].multiply_adds_per_second] | sort | .[1] / 1e9 - $shown | fabs < 0.051' three.json

refuses 'prime.*not.* prime' --prime 65535
refuses 'no benchmark matches' --filter nothing
refuses 'filter' --filter '('
