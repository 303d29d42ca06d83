#!/bin/bash
# `bench scaling` from the command line, on systems that take milliseconds.
set -euo pipefail
program=$1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

fail() {
    echo "$*" >&2
    exit 1
}

expect() {
    grep -Eq -- "$2" "$1" || fail "no '$2' in: $(cat "$1")"
}

refused() {
    local status=0
    "$program" bench scaling "${@:2}" 2>error || status=$?
    [[ $status == 2 ]] || fail "exit code $status for ${*:2}"
    expect error "$1"
}

"$program" generate bidegree 2 15 25 -o own.ms
"$program" bench scaling --strong bilinear/2/29/40,own.ms --weak bilinear/2/29/40,bilinear/2/39/53 \
    --thread-counts 1,2 --placements compact,none --repetitions 2 -o results.json >tables
expect tables '^Strong scaling of matrix-f5 on bilinear/2/29/40, placement compact$'
expect tables '^Strong scaling of matrix-f5 on own.ms, placement none$'
expect tables '^Weak scaling of matrix-f5, per multiply-add, placement none$'
expect tables '^ +2  solve( +-?[0-9.]+%?){5} +2  1/[0-9.]+ of the work$'
expect tables '^ +echelon( +-?[0-9.]+%?){5}$'
expect tables '^Projection, not measured'
[[ $(grep -o '"critical_path"' results.json | wc -l) == 16 ]] || fail "not 16 runs"
expect tables '^ +serial share [0-9.]+%'

# The projection may come from an extra run that is cut for more threads, and is no point itself.
"$program" bench scaling --strong bilinear/6/19/52 --thread-counts 1,2 --placements spread \
    --cut-for 64 --repetitions 2 -o cut.json >tables
[[ $(jq -c '[.benchmarks[] | .cut_for // .threads]' cut.json) == '[1,2,1,2,64,64]' ]] ||
    fail "the cut runs are not the last"
expect cut.json '/threads:2/placement:none/cut:64/traced'
expect tables '^Projection, not measured: the tasks cut for 64 threads'
expect tables 'each at its least time in 2 runs'
expect tables '^For 2 threads it projects'
expect tables '^The tasks move about [0-9.]*[1-9].* copies at [0-9.]+ GB/s'
expect tables '^  serial +[0-9.]+ s +[0-9.]+%$'
"$program" report cut.json -o cut >/dev/null
expect cut/index.html 'Projections, not measured'
expect cut/critical-path.csv 'serial'
[[ $(grep -c ' solve ' tables) == 2 ]] || fail "not two points: $(cat tables)"

# The default weak study has the paper's shape: (6, 19, 52) and (6, 27, 71) follow the same rule.
"$program" bench scaling --threads 6 --list >names
expect names '^bidegree/11/5/66/matrix-f5/threads:6/placement:none/traced$'
expect names '^bilinear/6/36/93/matrix-f5/threads:1/traced$'
expect names '^bilinear/6/45/[0-9]+/matrix-f5/threads:4/'
for choice in 2:10/4/50 64:12/6/86 192:13/7/110; do
    "$program" bench scaling --thread-counts "1,${choice%:*}" --list >names 2>error
    expect names "^bidegree/${choice#*:}/"
done

# A study may start anywhere, and is then relative to its first count.
crowd=$(($(nproc) + 1))
"$program" bench scaling --strong bilinear/2/9/14 --thread-counts "$crowd,$((2 * crowd))" --seed 5 \
    --placements none --repetitions 2 -o crowded.json >tables 2>error
expect tables "relative to $crowd threads$"
expect tables "^ +$crowd  solve +[0-9.]+ +1.00 +100.0% "
expect error "warning: $((2 * crowd)) threads outnumber the"
expect crowded.json /seed:5/
"$program" report crowded.json -o page >/dev/null
expect page/index.html 'Time per phase'
expect page/index.html 'threads outnumber'
expect page/phases.csv 'Time \(s\): echelon'

refused 'must rise' --thread-counts 0,4
refused 'must rise' --thread-counts 1,2,2
refused 'rank counts must rise' --rank-counts 2,1
refused 'needs --rank-counts' --mpirun srun
refused 'above every thread count' --thread-counts 1,4 --cut-for 4
refused 'empty item' --placements spread,
refused 'no placement' --placements dense
refused 'a system for each' --weak bilinear/2/29/40 --thread-counts 1,2
refused 'own algorithms' --competitors msolve

# Fewer threads than asked for, and a first thread that OpenMP has already pinned.
"$program" generate bilinear 6 19 52 -o large.ms
answer() {
    "$program" solve large.ms --algorithm matrix-f5 "$@" | grep -v ' s$'
}
answer --threads 1 >expected
for setting in OMP_THREAD_LIMIT=1 OMP_THREAD_LIMIT=3 OMP_DYNAMIC=true OMP_PROC_BIND=true; do
    (export "${setting?}" && answer --threads 8) | cmp - expected
done
"$program" topology | grep -v memory >free
OMP_PROC_BIND=true "$program" topology --placement spread | grep -v memory | cmp - free
OMP_PROC_BIND=true "$program" topology --threads 2 >bound
expect bound 'placement openmp$'
