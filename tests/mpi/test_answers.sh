#!/usr/bin/env bash
# sparsegb-mpi prints, once, what sparsegb prints, and its ranks share the memory and the machine.
# shellcheck source=../helpers/cli.sh
source "$(dirname "$0")/../helpers/cli.sh"
# shellcheck source=../helpers/mpi.sh
source "$root/tests/helpers/mpi.sh"

sparsegb generate bidegree 6 3 24 -o small.ms --planted planted.json
sparsegb generate bidegree 8 4 40 -o large.ms
sparsegb generate katsura 6 -o katsura.ms

# agrees COUNT ARGUMENT...: all but the costs of the run is the same on so many ranks.
agrees() {
    local exact='del(.seconds, .phases, .threads, .peak_memory, .ranks, .bytes_sent, .steps[].seconds)'
    sparsegb "${@:2}" --json --threads 1 >alone.json <small.ms
    exits 0 on_ranks "$@" --json --quiet <small.ms
    says_nothing
    prints_json ".ranks == $1"
    diff <(jq "$exact" alone.json) <(jq "$exact" "$out") >&2 || fail "$1 ranks differ from one"
}

agrees 1 solve small.ms
prints_json '.bytes_sent == 0'
jq -e 'has("ranks") or has("bytes_sent") | not' alone.json >/dev/null || fail "sparsegb has ranks"
agrees 3 solve - --algorithm matrix-f5
prints_json ".solutions == [$(cat planted.json)] and .bytes_sent > 1e6"
agrees 2 basis katsura.ms --algorithm classical-f5
agrees 4 solve large.ms
prints_json ".algorithm == \"walk\" and .peak_memory < 0.6 * $(jq .peak_memory alone.json)"
prints_json ".threads * 4 <= ([$(nproc), 4] | max)"

for field in 31 18446744069414584321 'GF(2)[a]/(a^8+a^4+a^3+a+1)'; do
    sparsegb generate bidegree 6 3 24 --prime "$field" -o field.ms --planted point.json
    agrees 2 solve field.ms --algorithm matrix-f5
    prints_json ".solutions == [$(cat point.json)] and .bytes_sent > 1e5"
done

# Rank 0 alone logs and writes.
exits 0 on_ranks 2 solve small.ms --algorithm matrix-f5 --threads 2 -v -o result --trace trace.json
prints_nothing
says "^ranks: 2, of which 2 on this machine"
[[ $(grep -c "^matrix-f5 degree 2:" "$err") == 1 ]] || fail "a step was not logged exactly once"
sparsegb solve small.ms --algorithm matrix-f5 | diff - result >&2 || fail "the file differs"
grep -q '"receive panel"' trace.json || fail "the trace shows no panel of the other rank"

# Ranks may differ in their resources, and in where they keep the same support file.
write_system plane.ms x,y 7 "x^2-1, x*y-1"
write_system support.txt "1, x, y"
cp support.txt copy.txt
exits 0 "${launch[@]}" -n 1 "$mpi_program" solve plane.ms --support support.txt --threads 1 : \
    -n 1 "$mpi_program" solve plane.ms --support copy.txt --threads 2 --timeout 50
prints "^2 solutions"
exits 0 "${launch[@]}" -n 1 "$mpi_program" solve small.ms --algorithm matrix-f5 --isa portable : \
    -n 1 "$mpi_program" solve small.ms --algorithm matrix-f5
diff result "$out" >&2 || fail "ranks with different instruction sets differ from one"

# A launcher that leaves processors idle gets a warning, unless one thread was asked for.
if (($(nproc) > 1)); then
    bound=(env -u OMP_NUM_THREADS timeout 100 mpirun --bind-to hwthread -n 1 "$mpi_program")
    exits 0 "${bound[@]}" solve plane.ms
    says "warning: .*--bind-to none"
    exits 0 "${bound[@]}" solve plane.ms --threads 1
    says_nothing
    exits 0 on_ranks 1 solve plane.ms
    says_nothing
fi
