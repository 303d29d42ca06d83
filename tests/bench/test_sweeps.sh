#!/bin/bash
# However a sweep is cut up, it ends with the same runs.
scripts=$(realpath "$(dirname "$0")/../../scripts")
# shellcheck source=tests/bench/runs.sh
source "$(dirname "$0")/runs.sh"

echo '{"competitors": ["matrix-f5", "classical-f5"], "threads": [1], "repetitions": 2,
       "primes": [31, 65521], "systems": ["bilinear 1 3 6", "bidegree 1 2 5"]}' >suite.json
runs() {
    jq -c '.benchmarks[] | [.name, .repetition_index, .outcome, .answer, .counts]' "$1"
}
exits 0 "$sparsegb" bench suite.json -o whole.json
holds whole.json '(.benchmarks | length) == 16 and .context.sweep.complete'

# The impostor logs its calls, and hangs in the eighth while the file `stall` is there.
impostor logged <<'END'
echo "$0" >>calls
if [[ -e stall && $(wc -l <calls) == 8 ]]; then
    echo $$ >stalled
    exec sleep 600
fi
exec "$sparsegb" "$@"
END
for signal in KILL TERM; do
    rm -f calls stalled killed.json
    touch stall
    "$sparsegb" bench suite.json --program logged -o killed.json >out 2>err &
    runner=$!
    until [[ -s stalled ]]; do
        kill -0 $runner || fail "the sweep ended early"
        sleep 0.02
    done
    kill -$signal $runner
    wait $runner 2>/dev/null && fail "a killed sweep succeeded"
    while kill -0 "$(cat stalled)" 2>/dev/null || [[ -n $(ls tmp) ]]; do sleep 0.02; done
    holds killed.json '(.benchmarks | length) == 7 and (.context.sweep.complete | not)'
    saved=$(jq -c .benchmarks killed.json)

    exits 2 "$sparsegb" bench suite.json --program logged --repetitions 3 -o killed.json
    says 'unfinished sweep'
    exits 0 "$sparsegb" bench suite.json --program logged -o killed.json
    holds killed.json ".benchmarks[:7] == $saved and .context.sweep.complete"
    [[ $(wc -l <calls) == 17 && $(runs killed.json) == "$(runs whole.json)" ]] ||
        fail "resuming changed the runs"
done
rm stall
exits 0 "$sparsegb" bench suite.json --program logged --resume -o killed.json
[[ $(wc -l <calls) == 17 ]] || fail "--resume ran a finished sweep again"

echo 'my notes' >notes.txt
exits 2 "$sparsegb" bench suite.json -o notes.txt
[[ $(cat notes.txt) == 'my notes' ]] || fail "a file that held no results was replaced"
exits 0 "$sparsegb" bench suite.json --filter 'bideg.*matrix.*prime:31' -o -
holds out '[.benchmarks[].name] == [range(2) | "bidegree/1/2/5/matrix-f5/threads:1/prime:31"]'
exits 2 "$sparsegb" bench suite.json --filter nothing
exits 2 "$sparsegb" bench suite.json --filter '('

# A run that uses up "repeat_for" is not repeated, unless --full or --repetitions says so.
jq '.repeat_for = 1e-9 | .primes = [31] | .systems |= .[:1]' suite.json >brief.json
exits 0 "$sparsegb" bench brief.json -o -
holds out '(.benchmarks | length) == 2'
jq '.repetitions = 5' brief.json >full.json
exits 0 "$sparsegb" bench full.json --full -o -
holds out '(.benchmarks | length) == 6'
exits 0 "$sparsegb" bench brief.json --repetitions 2 -o -
holds out '(.benchmarks | length) == 4'

# Five shards for four instances: the last is empty. This sbatch runs its jobs at once.
mkdir bin
cat >bin/sbatch <<'END'
#!/bin/bash
echo "$*" >>submitted
tasks=1
while [[ $1 == --* ]]; do
    [[ $1 == --array=* ]] && tasks=${1#*=}
    shift
done
for task in ${tasks//,/ }; do SLURM_ARRAY_TASK_ID=$task "$@" >&2; done
echo 1
END
chmod +x bin/sbatch
PATH=$PWD/bin:$PATH SPARSEGB=$sparsegb exits 0 "$scripts/slurm-sweep" 5 'the shards' suite.json
grep -q -- '--array=1,2,3,4,5 .*--mem=0' submitted || fail "it submitted $(cat submitted)"
rm submitted 'the shards'/shard-2.json
sed -i 's/"complete": true/"complete": false/' 'the shards'/shard-4.json
for _ in 1 2; do
    PATH=$PWD/bin:$PATH SPARSEGB=$sparsegb exits 0 "$scripts/slurm-sweep" 5 'the shards' suite.json
done
[[ $(grep -o -- '--array=[^ ]*' submitted) == --array=2,4 && $(grep -c in-merge submitted) == 2 ]] ||
    fail "it resubmitted $(cat submitted)"
mv 'the shards'/*.json .
[[ $(runs results.json | sort) == "$(runs whole.json | sort)" ]] || fail "merging changed the runs"

jq '.context.sweep.complete = false' shard-4.json >cut.json
exits 2 "$sparsegb" bench merge cut.json shard-1.json -o partial.json
says 'missing: 2-3,5; unfinished: 4'
[[ ! -e partial.json ]] || fail "a partial merge was written"
exits 2 "$sparsegb" bench merge shard-*.json shard-2.json -o partial.json
says 'both shard 2'
exits 2 "$sparsegb" bench merge whole.json -o partial.json
exits 0 "$sparsegb" bench suite.json --shard 5/5 --timeout 77 -o shard-5.json
exits 2 "$sparsegb" bench merge shard-*.json -o partial.json
says 'different sweeps'

# Shards from unlike nodes merge if their runs had the same threads. Only the first system leaves
# its thread count to the node.
echo '{"repetitions": 1, "systems": ["katsura 2", {"generate": "katsura 3", "threads": [1]}]}' >mixed.json
jq '.systems[1] = "katsura 3"' mixed.json >unset.json
on_unlike_nodes() {
    OMP_NUM_THREADS=2 exits 0 "$sparsegb" bench "${@:2}" --shard 1/2 -o small-node.json
    OMP_NUM_THREADS=3 exits 0 "$sparsegb" bench "${@:2}" --shard 2/2 -o large-node.json
    jq '.context.num_cpus += 1' large-node.json >other-node.json
    exits "$1" "$sparsegb" bench merge small-node.json other-node.json -o unlike.json
}
on_unlike_nodes 0 mixed.json
on_unlike_nodes 0 unset.json --threads 2
on_unlike_nodes 2 unset.json
says 'ran on 2 threads and other-node.json on 3'

exits 0 "$sparsegb" bench brief.json --seed 7 --competitors matrix-f5 -o -
holds out '.benchmarks[0] | .seed == 7 and (.name | endswith("/seed:7")) and .largest_columns > 0'

# Two builds take turns to go first.
rm calls
cp logged older
both=("$sparsegb" bench brief.json --competitors auto --repetitions 3 --program logged
    --against older --against-output old.json -o new.json)
exits 0 "${both[@]}"
[[ $(xargs -n1 basename <calls | xargs) == 'older logged logged older older logged' ]] ||
    fail "the builds did not alternate"
holds old.json "(.benchmarks | length) == 3 and .context.executable == \"older\"
    and .context.pairing == $(jq -e .context.pairing new.json)"
exits 2 "$sparsegb" bench brief.json --against older -o new.json
PATH=$(dirname "$sparsegb"):$PATH exits 0 sparsegb bench brief.json -o -
holds out '.context.executable == "sparsegb"'
rm old.json
exits 2 "${both[@]}" --resume
says 'only together'

# Beside an erratic build the runs go on to max_repetitions. Alone they do not.
impostor erratic <<'END'
echo >>turns
sleep "0.$(($(wc -l <turns) % 3 == 1 ? 3 : 0))"
exec "$sparsegb" "$@"
END
echo '{"repetitions": 3, "max_repetitions": 6, "systems": ["katsura 2"]}' >noisy.json
exits 0 "$sparsegb" bench noisy.json --against erratic --against-output erratic.json -o steady.json
holds erratic.json '(.benchmarks | length) == 6'
holds steady.json '(.benchmarks | length) == 6'
exits 0 "$sparsegb" bench noisy.json --program erratic -o -
holds out '(.benchmarks | length) == 3'

# The tables need no checkout. A time-out shows as a bound.
exits 0 "$sparsegb" bench tables --filter '2/29/40/(auto|classical)' --repetitions 1 --timeout 1e-6
grep -q '^(2, 29, 40) .*>' out || fail "no bound in the row"
