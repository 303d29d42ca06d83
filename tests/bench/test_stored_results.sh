#!/bin/bash
# A file that version 1.0.0 wrote opens whole in every command.
stored=$(realpath "$(dirname "$0")/results-1.0.0.json")
# shellcheck source=tests/bench/runs.sh
source "$(dirname "$0")/runs.sh"

exits 0 "$sparsegb" compare "$stored" "$stored" --json
holds out '[.benchmarks[].old | [.outcome, .runs]] == [["done", 3], ["timed-out", 1]]
    and (.benchmarks[0].old | .seconds > 0 and .peak_memory > 0)'
exits 0 "$sparsegb" history "$stored" --json
holds out '.commits == 1 and .series == 1 and .changes == []'
exits 0 "$sparsegb" report "$stored" -o page
grep -q '^| (2, 29, 40) | 0\.[0-9]* ±.*% (3) | >0\.00100 |' page/tables.md || fail "$(cat page/tables.md)"

# Written anew, it loses nothing. Only the time-out's 0, which read as a speed-up, is corrected.
exits 0 "$sparsegb" bench merge "$stored" -o again.json
holds again.json ".benchmarks == $(jq '[.benchmarks[]
    | if .error_occurred then .real_time = 1e12 | .cpu_time = 1e12 else . end]' "$stored")"
