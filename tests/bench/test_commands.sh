#!/usr/bin/env bash
# A user's own command in a suite, results that hold none of our algorithms, and -q.
# shellcheck source=runs.sh
source "$(dirname "$0")/runs.sh"

mkdir suites
impostor suites/solver <<'END'
printf '%s|' "${@:2}" >words
cp "$1" input
END
cat >suites/mine.json <<'END'
{"systems": ["katsura 2"], "threads": [3], "repetitions": 3,
 "competitors": [{"name": "mine", "command": ["./solver", "{input}", "-t{threads}", "$HOME; *", ""]},
                 "walk"]}
END
exits 0 "$sparsegb" bench suites/mine.json -o both.json
grep -q '^katsura/2/mine/threads:3 .* unchecked$' out || fail "its answer is not shown as unchecked"
# shellcheck disable=SC2016 # no shell reads the words
[[ $(<words) == '-t3|$HOME; *||' ]] || fail "it got the words $(<words)"
"$sparsegb" generate katsura 2 | cmp - input || fail "it got another input"
holds both.json '[.benchmarks[].verified] | unique == ["substitution", "unchecked"]'
exits 0 "$sparsegb" compare both.json both.json
says 'in 2 benchmarks'
says '(answer unchecked)'

# -q leaves the results, and prints nothing else.
exits 0 "$sparsegb" bench suites/mine.json --competitors mine,msolve -q --filter 'mine|msolve' --threads 999
[[ -s out && ! -s err ]] || fail "-q is not quiet"
exits 0 "$sparsegb" bench tables --filter 2/29/40/auto --repetitions 1 -q
[[ -s out && ! -s err ]] || fail "-q is not quiet for the tables"

# Alone, a command or a peer is compared and tracked.
exits 0 "$sparsegb" bench suites/mine.json --competitors mine -o alone.json
for competitor in mine msolve; do
    for day in 1 2 3 4 5 6; do
        jq --arg who "$competitor" --argjson day "$day" '
            .context += {commit: "c\($day)", commit_date: "2024-01-0\($day)"} |
            .benchmarks[] |= . + {competitor: $who,
                                  real_time: ((if $day > 3 then 150 else 100 end) + .repetition_index)}' \
            alone.json >"day$day.json"
    done
    exits 0 "$sparsegb" compare day1.json day2.json
    exits 1 "$sparsegb" compare day1.json day4.json
    exits 0 "$sparsegb" history day?.json --json
    holds out '[.changes[] | .commit, .phase] == ["c4", null]'

    # The same build of sparsegb has timed it each day.
    for day in 1 2 3 4 5 6; do
        jq '.context |= . + {date: .commit_date, commit: "ours", commit_date: "2023-01-01"}' \
            "day$day.json" >"run$day.json"
    done
    exits 0 "$sparsegb" history run?.json --json
    holds out '[.changes[] | .commit, .date] == ["run4.json", "2024-01-04"]'
done

exits 2 "$sparsegb" bench suites/mine.json --competitors yours
says 'unknown competitor "yours"'
refuses() {
    echo "{\"systems\": [\"katsura 2\"], \"competitors\": [$2]}" >bad.json
    exits "$1" "$sparsegb" bench bad.json
    says "$3"
}
refuses 2 '{"name": "auto", "command": ["true"]}' 'give the command another name'
refuses 2 '{"name": "mine", "command": "true"}' '"command" must be a list of words'
refuses 2 '{"name": "mine", "command": []}' '"command" must be a list of words'
refuses 4 '{"name": "mine", "command": ["./absent"]}' 'cannot run ./absent'
refuses 4 '{"name": "mine", "command": ["sh", "-c", "exit 3"]}' 'exit code 3'
