#!/usr/bin/env bash
# `bench scaling` over rank counts.
# shellcheck source=../helpers/cli.sh
source "$(dirname "$0")/../helpers/cli.sh"
# shellcheck source=../helpers/mpi.sh
source "$root/tests/helpers/mpi.sh"

exits 0 timeout 200 sparsegb bench scaling --strong bilinear/6/19/52 --rank-counts 1,2 \
    --repetitions 1 -o ranks.json
prints '^Strong scaling of matrix-f5 on bilinear/6/19/52, ranks of 1 thread$'
prints '^ +2  solve '
prints 'sent, and .* on the largest rank'
exits 0 jq '[.benchmarks[] | select(.run_type == "iteration")]' ranks.json
prints_json 'map(.ranks) == [1, 2] and .[0].bytes_sent == 0 and .[1].bytes_sent > 0'
prints_json '.[0].counts == .[1].counts and all(.verified | contains("planted"))'

exits 0 sparsegb report ranks.json -o page
grep -q 'Sent (MB)' page/scaling.csv || fail "the report has no bytes sent"

# A launcher that does not start the ranks asked for gives no time.
printf '#!/bin/sh\nshift 2\nexec mpirun -n 1 "$@"\n' >alone
chmod +x alone
exits 4 timeout 200 sparsegb bench scaling --strong bilinear/2/9/14 --rank-counts 2 --mpirun ./alone
says 'it ran on 1 ranks'
