#!/usr/bin/env bash
# compare and history name the phase that changed.
# shellcheck source=runs.sh
source "$(dirname "$0")/runs.sh"

# record DAY CHANGES: ten runs of a second with 1% of noise, with so many seconds added to phases.
record() {
    jq -n --argjson day "$1" --argjson more "$2" '
        {context: {commit: "c\($day)", commit_date: "2024-01-0\($day)"},
         benchmarks: [range(10) | (1 + (. * 7 + $day) % 5 / 400) as $noise |
            {name: "job", repetition_index: ., time_unit: "s",
             real_time: ($noise * (1 + ([$more | del(.symbolic)[]] | add // 0)))} +
            ({read: 0.02, build: 0.35, symbolic: 0.2, reduce: 0.3, echelon: 0.3} |
             with_entries(.value = $noise * (.value + ($more[.key] // 0)) | .key |= "seconds_" + .))]}' \
        >"day$1.json"
}

# finds CODE CHANGES WORDS JSON: what compare says of these changes.
finds() {
    record 2 "$2"
    exits "$1" "$sparsegb" compare day1.json day2.json
    says "$3"
    exits "$1" "$sparsegb" compare day1.json day2.json --json
    holds out ".benchmarks[0] | [.findings, .phase, .subphase] == $4"
}
record 1 '{}'
finds 0 '{}' 'no change' '[[], null, null]'
# A tenth of a phase is under the threshold for the whole.
finds 1 '{"reduce": 0.03}' 'slower in reduce: +10.0%' '[["slower-phase"], "reduce", null]'
finds 1 '{"build": 0.02, "symbolic": 0.02}' 'slower in build (symbolic): +10.0%' \
    '[["slower-phase"], "build", "symbolic"]'
finds 1 '{"build": 0.04}' 'slower in build: ' '[["slower-phase"], "build", null]'
finds 1 '{"read": 0.2, "reduce": 0.03}' 'slower in read: +0.2' '[["slower", "slower-phase"], "read", null]'
finds 1 '{"start": 0.2}' 'slower outside the phases' '[["slower"], "outside", null]'
finds 0 '{"echelon": -0.15}' 'faster in echelon: -50' '[["faster"], "echelon", null]'
# Work that moves between phases, and a small phase, are no regression.
finds 0 '{"reduce": 0.1, "echelon": -0.1}' 'no change' '[[], null, null]'
finds 0 '{"read": 0.01}' 'no change' '[[], null, null]'
record 2 '{"reduce": 0.03}'
exits 0 "$sparsegb" compare day1.json day2.json --threshold 12

record 2 '{}'
for day in 3 4 5; do record "$day" '{"echelon": 0.2}'; done
for day in 6 7 8; do record "$day" '{"echelon": 0.2, "build": 0.2, "symbolic": 0.19}'; done
exits 0 "$sparsegb" history day?.json --json
holds out '[.changes[] | .commit, .phase, .subphase] == ["c3", "echelon", null, "c6", "build", "symbolic"]'
exits 0 "$sparsegb" history day?.json
says 'build (symbolic)'

# The solver records what they read.
echo '{"systems": ["cyclic 5"], "competitors": ["classical-f5"], "repetitions": 1}' >suite.json
exits 0 "$sparsegb" bench suite.json -o -
holds out '.benchmarks[0] | 0 < .seconds_symbolic and .seconds_symbolic < .seconds_build'
