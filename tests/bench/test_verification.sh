#!/bin/bash
# A wrong answer fails the benchmark, whoever gives it, and a limit is neither a time nor a failure.
# shellcheck disable=SC2016 # some quoted text is for impostors to expand, and some for nobody
# shellcheck source=tests/bench/runs.sh
source "$(dirname "$0")/runs.sh"

echo '{"competitors": ["matrix-f5", "classical-f5"], "threads": [1], "repetitions": 2,
       "systems": ["bilinear 1 2 3"]}' >planted.json
printf 'x,y\n65521\nx^2-1, y^2-4\n' >'four $(points).ms'
echo '{"competitors": ["auto", "classical-f5"], "threads": [1], "repetitions": 1,
       "systems": [{"file": "four $(points).ms"}]}' >file.json
echo '{"competitors": ["classical-f5"], "task": "basis", "threads": [1], "repetitions": 1,
       "systems": ["bilinear 1 2 3"]}' >basis.json

exits 0 "$sparsegb" bench planted.json -o right.json
holds right.json '[.benchmarks[].competitor] == ["matrix-f5", "classical-f5", "matrix-f5", "classical-f5"]'
holds right.json '.benchmarks[-1] | .name == "bilinear/1/2/3/classical-f5/threads:1"
    and .verified == "substitution,planted,agreement" and .real_time > 0 and .peak_memory > 0
    and .seconds_solve > 0 and .counts.rows > 0 and .counts.rank > 0'
exits 0 "$sparsegb" bench basis.json -o right.json
holds right.json '.benchmarks[0] | .verified == "planted" and (.answer | contains("degree=3"))'

# The Hilbert numerator of this basis, (1 - t)^80, has integers past 64 bits.
printf '%s\n65521\n%s\n' "$(seq -s, -f x%g 80)" "$(seq -s, -f x%g-1 80)" >wide.ms
jq '.systems = [{file: "wide.ms"}]' basis.json >wide.json
exits 0 "$sparsegb" bench wide.json

# tampered SUITE FILTER CAUSE: classical F5's answer goes through a jq filter.
impostor tamper <<'END'
[[ $* == *classical-f5* ]] || exec "$sparsegb" "$@"
"$sparsegb" "$@" | jq "$filter"
END
tampered() {
    rm -f wrong.json
    filter=$2 exits 4 "$sparsegb" bench "$1" --program tamper -o wrong.json
    says "$3"
    holds wrong.json '[.benchmarks[] | select(.competitor == "classical-f5")]
        | length == 1 and .[0].error_occurred and .[0].real_time == 1e12'
}
tampered planted.json '.solutions[0][1] += 1' 'does not satisfy'
tampered planted.json '.solutions[0][1] += 65521' 'no point over the field'
tampered planted.json '.solutions = [] | .count = 0' 'misses the planted'
tampered planted.json '.solutions = [] | .status = "none"' 'one was planted'
tampered planted.json '.count += 1' 'and lists'
tampered planted.json 'del(.status)' 'unreadable output'
tampered file.json '.solutions[1] = .solutions[0]' 'repeated'
tampered file.json '.solutions |= .[1:] | .count = 3' 'auto/threads:1 says'
tampered file.json '.status = "infinite"' 'auto/threads:1 says'
tampered basis.json '.basis[0] += "+x1"' 'not zero at the planted'

# Over Q. The overdetermined system has its planted point, and the Laurent one has inverses for peers.
echo '{"competitors": ["auto", "classical-f5"], "primes": [0], "threads": [1], "repetitions": 1,
       "systems": ["katsura 3", "bilinear 1 2 4", "cross 1 1"]}' >rational.json
exits 0 "$sparsegb" bench rational.json --competitors auto,classical-f5,msolve -o right.json
holds right.json 'all(.benchmarks[]; .outcome == "done") and (.benchmarks[1] |
    .name == "katsura/3/classical-f5/threads:1/prime:0" and .verified == "intervals,agreement")'
holds right.json 'any(.benchmarks[]; .answer | contains("count=1 degree=1"))'
jq '.systems = ["katsura 3"]' rational.json >katsura.json
tampered katsura.json '.solutions[0][0] = ["1/7", "1/7"]' 'holds no solution'
tampered katsura.json '.solutions[0][0] = ["-9", "9"]' 'empty or wide'
tampered katsura.json '.solutions[1] = .solutions[0]' 'says'

# ending OUTCOME CODE SCRIPT FLAG...: what comes of a program that ends so. It is not run again.
ending() {
    impostor ends <<<"$3"
    exits "$2" "$sparsegb" bench planted.json --program ends -o ending.json "${@:4}"
    holds ending.json "[.benchmarks[] | [.outcome, .real_time, has(\"lower_bound_seconds\")]]
        == [range(2) | [\"$1\", 1e12, \"$1\" == \"timed-out\"]]"
}
ending timed-out 0 'sleep 600' --timeout 0.05
says '>  0.05 s'
ending failed 4 'ulimit -c 0; kill -SEGV $$'
ending failed 4 'echo oops >&2; exit 4'
says oops
ending declined 0 'echo "the degree limit was reached" >&2; exit 3'
ending out-of-memory 0 'exec "$sparsegb" "${@:1:$#-1}" 1K' --max-memory 16G

# Singular is a dependency of the tests. msolve is checked where it is installed.
exits 0 "$sparsegb" bench examples --repetitions 1 -o peers.json
holds peers.json '[.benchmarks[] | select(.competitor == "singular") | .verified] == [range(5) | "agreement"]'
holds peers.json 'all(.benchmarks[]; .outcome == "done")'
exits 0 "$sparsegb" bench basis.json --competitors classical-f5,singular,msolve -o peers.json
holds peers.json '[.benchmarks[].answer | capture("(?<l>leading=[^ ]*)").l] | length > 1 and (unique | length) == 1'
exits 0 "$sparsegb" bench examples --filter laurent --competitors singular
says 'declined: it takes no negative exponents'

# msolve's answers, with the variables in another order and one added: A = x + y.
mkdir bin
impostor bin/msolve <<<'echo "$reply"'
parametrization="[0, [65521, 3, 4, ['x2', 'x1', 'A'], [1,1,1],
    [1, [[4, [9, 0, 65511, 0, 1]], [0, [1]], [[[3, [0, 54603, 0, 10920]]], [[3, [0, 10919, 0, 54601]]]]]]]]:"
peer() {
    reply=$2 PATH=$PWD/bin:$PATH exits "$1" "$sparsegb" bench "${3-file.json}" --competitors classical-f5,msolve
}
peer 0 "$parametrization"
says substitution,agreement
peer 4 "${parametrization/10919/10918}"
says 'does not satisfy'
peer 4 '[-1]:'
peer 4 '[0, [65521]]:'
says 'unreadable output'
peer 4 $'#Leading ideal data\n[x1^2, y1, y2]:' basis.json
says 'classical-f5/threads:1/task:basis says'

# It cannot solve modulo the largest primes, and would never end. It is asked for a basis instead.
impostor bin/msolve <<<'[[ $1 != -f || $* == *-g1* ]] || exit 1; echo "$reply"'
sed s/65521/2147483647/ 'four $(points).ms' >large-prime.ms
jq '.systems = [{file: "large-prime.ms"}]' file.json >large-prime.json
peer 0 $'#Leading ideal data\n[x1^2, x2^2]:' large-prime.json

# It gets a Laurent system with a variable for each inverse. The roots of x + 6/x = 5 are 2 and 3.
printf 'x\n7\nx+6/x-5\n' >laurent.ms
echo '{"systems": [{"file": "laurent.ms"}], "threads": [1], "repetitions": 1}' >laurent.json
impostor bin/msolve <<<'[[ $1 != -f ]] || cp "$2" "$given"; echo "$reply"'
given=$PWD/given.ms peer 0 "[0, [7, 2, 2, ['inv_x1', 'x1'], [0, 1],
    [1, [[2, [6, 2, 1]], [0, [1]], [[[1, [5, 6]]]]]]]]:" laurent.json
says substitution,agreement
[[ $(<given.ms) == $'x1,inv_x1\n7\nx1+6*inv_x1+2,\nx1*inv_x1+6' ]] || fail "msolve got $(<given.ms)"

# Reduced bases are compared term by term, so a fault below the leading monomials shows.
exits 0 "$sparsegb" bench file.json --task reduced-basis --competitors auto,classical-f5,singular -o reduced.json
holds reduced.json '.benchmarks[1] | .name == "four $(points).ms/classical-f5/threads:1/task:reduced-basis"
    and .verified == "agreement" and (.answer | contains("basis.polynomial=")) and .peak_memory > 0'
jq '.task = "reduced-basis"' file.json >reduced-suite.json
peer 0 $'#Reduced\n[1*x2^2+65517,\n1*x1^2+65520]:' reduced-suite.json
says agreement
peer 4 $'#Reduced\n[1*x2^2+65517,\n1*x1^2+65519]:' reduced-suite.json
says 'task:reduced-basis says'

# msolve tries its settings once, cuts the slower ones short, and keeps the fastest that is right.
mkdir tuned
impostor tuned/msolve <<'END'
[[ $1 == -h ]] && exit
echo "${*:4}" >>settings
case $* in
*'-l44 -m1000'*) sleep 0.05 ;;
*-l44*) exit 1 ;;
*-l42*) sleep 600 ;;
esac
echo "$reply"
END
export reply=$parametrization
PATH=$PWD/tuned:$PATH exits 0 "$sparsegb" bench file.json --competitors msolve --repetitions 2 \
    --msolve-settings '-l 44, -l44 -m1000, -l 42' -o tuned.json
holds tuned.json '[.benchmarks[].settings] == [range(2) | "-l 44 -m 1000"] and (.benchmarks[0].settings_tried
    | test("^-l 44: failed; -l 44 -m 1000: [0-9.]+ s; -l 42: over [0-9.]+ s$"))'
[[ $(wc -l <settings) -le 4 && $(tail -n 1 settings) == '-l44 -m1000' ]] || fail "it ran $(cat settings)"
echo '{"systems": [{"files": "sma*.ms"}], "competitors": ["msolve"], "repetitions": 1}' >small.json
for case in '32749 -l 2; -l 2 -m 1000' '32771 -l 44; -l 44 -m 1000; -l 42; -l 2'; do
    printf 'x\n%s\nx^2+1, x\n' "${case%% *}" >small.ms
    reply='[-1]:' PATH=$PWD/tuned:$PATH exits 0 "$sparsegb" bench small.json -o -
    holds out ".benchmarks[0] | .system == \"small.ms\" and (.settings_tried | gsub(\":[^;]*\"; \"\")) == \"${case#* }\""
done
exits 2 "$sparsegb" bench file.json --msolve-settings '-l 2 -o stolen'

PATH=$PWD/tuned:$PATH exits 0 "$sparsegb" bench file.json --competitors auto,msolve \
    --msolve-settings '-l 42' --peer-timeout 0.001 -o -
holds out '[.benchmarks[] | .lower_bound_seconds // .outcome] == ["done", 0.001]'

# Our stand-in for msolve is no peer, and the search goes on behind it.
mkdir stand-in
impostor stand-in/msolve <<<'echo "msolve, as sparsegb plays it"'
PATH=$PWD/stand-in:$PWD/bin:$PATH exits 0 "$sparsegb" bench file.json --competitors auto,msolve
says "stand-in/msolve is sparsegb's stand-in"
says substitution,agreement
PATH=$PWD/stand-in exits 0 "$sparsegb" bench file.json --competitors auto,msolve
says 'msolve is not on PATH'

# Each run has its own counts, or else the sweep says once that there are none.
impostor hungry <<'END'
[[ $* == *classical-f5* ]] && for _ in {1..50}; do env true; done
exec "$sparsegb" "$@"
END
exits 0 "$sparsegb" bench planted.json --program hungry -o counted.json
holds counted.json "(.benchmarks | all(has(\"instructions\"))) == ($(grep -c 'cache misses are not' err) == 0)"
(($(grep -c 'cache misses are not' err) <= 1)) || fail "it said so more than once"
holds counted.json '[.benchmarks[].page_faults] | .[0] == null or (.[1] > 2 * .[0] and .[1] > 2 * .[2])'

# OpenMP binds the runner's own thread, and the programs must not inherit that.
impostor unbound <<'END'
grep Cpus_allowed: /proc/self/status >allowed
exec "$sparsegb" "$@"
END
OMP_PROC_BIND=true exits 0 "$sparsegb" bench file.json --program unbound
grep Cpus_allowed: /proc/self/status | cmp - allowed || fail "the programs lost CPUs"

PATH=$PWD/tmp exits 0 "$sparsegb" bench file.json --competitors auto,msolve
says 'msolve is not on PATH'
[[ -z $(ls tmp) ]] || fail "scratch files were left"
