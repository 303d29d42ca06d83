#!/usr/bin/env bash
# Whatever stops one rank ends them all, with one message, the usual exit code and no new file.
# shellcheck source=../helpers/cli.sh
source "$(dirname "$0")/../helpers/cli.sh"
# shellcheck source=../helpers/mpi.sh
source "$root/tests/helpers/mpi.sh"

sparsegb generate bidegree 11 5 66 -o hard.ms
write_system broken.ms x,y 7 "x+*y"
mkdir results
echo old >results/result
job=(solve hard.ms --algorithm walk --threads 1 -o results/result)

says_once() {
    says "$1"
    [[ $(grep -c "^sparsegb: " "$err") == 1 ]] || fail "there is more than one message"
    prints_nothing
}

exits 2 on_ranks 3 solve - <broken.ms
says_once "^sparsegb: <stdin>:3:3: "
exits 2 on_ranks 2 solve missing.ms
says_once "cannot read missing.ms"
exits 2 on_ranks 2 generate katsura 3
says_once "ranks share only solve, basis and reduce"

# with_last ARGUMENT...: runs the job, and gives the last of three ranks more arguments.
with_last() {
    "${launch[@]}" -n 2 "$mpi_program" "${job[@]}" : -n 1 "$mpi_program" "${job[@]}" "$@"
}
exits 3 with_last --timeout 0.2
says_once "the time limit was reached; stopped after"
exits 3 with_last --max-memory 8M
says_once "and the limit is 8 MiB; stopped after"
exits 2 with_last --no-such-flag
says_once "no-such-flag"

sparsegb generate bidegree 6 3 24 -o small.ms

# differ WHAT WORDS OTHER_WORDS: two ranks that were asked different questions give no answer.
differ() {
    # shellcheck disable=SC2086 # each holds several words
    exits 4 "${launch[@]}" -n 1 "$mpi_program" $2 : -n 1 "$mpi_program" $3
    says_once "the ranks differ in $1"
}
sparsegb generate bidegree 8 3 32 --prime 0 -o rational.ms
write_system plane.ms x,y 7 "x^2-1, x*y-1"
write_system support.txt "1, x^2, x*y"
write_system wider.txt "1, x, y"
differ --prime "solve rational.ms --prime 65521" "solve rational.ms --prime 65519"
differ --algorithm "solve small.ms --algorithm walk" "solve small.ms --algorithm matrix-f5"
differ --support "solve plane.ms --support support.txt" "solve plane.ms --support wider.txt"
differ "their command" "reduce plane.ms x" "reduce plane.ms y"

# The other ranks would repeat this work for days, if they kept their own budgets.
sparsegb generate cyclic 12 -o endless.ms
exits 3 "${launch[@]}" -n 1 "$mpi_program" solve endless.ms : \
    -n 1 "$mpi_program" solve endless.ms --max-memory 1M
says_once "and the limit is 1 MiB; stopped after"

# interrupt SIGNAL RANK: sends the signal to one rank, once the walk is under way.
interrupt() {
    : >"$err"
    # shellcheck disable=SC2016 # each rank's own shell expands these
    "${launch[@]}" -n 3 sh -c 'echo $$ >pid.${OMPI_COMM_WORLD_RANK-$PMI_RANK}; exec "$@"' sh \
        "$mpi_program" "${job[@]}" -v >"$out" 2>"$err" &
    local launcher=$! code=0 rank
    until grep -q "^walk degree 4:" "$err" || ! kill -0 $launcher; do
        sleep 0.02
    done
    kill "-$1" "$(cat "pid.$2")"
    wait $launcher || code=$?
    # Of a rank that is killed outright, MPICH reports the bare signal.
    ((code == 128 + $(kill -l "$1"))) || [[ $1 == KILL && $code == 9 ]] || fail "SIG$1 on rank $2 gave exit code $code"
    for rank in 0 1 2; do
        for _ in {1..200}; do
            [[ $(cut -d ' ' -f 3 "/proc/$(cat pid.$rank)/stat" 2>/dev/null) == [RSDT] ]] || continue 2
            sleep 0.05
        done
        fail "rank $rank outlived the job"
    done
}
interrupt TERM 2
says_once "^sparsegb: interrupted; stopped after"
interrupt KILL 1
! grep -q "GF(" "$out" || fail "a killed job gave an answer"

[[ $(ls -A results) == result && $(cat results/result) == old ]] || fail "the output has changed"
