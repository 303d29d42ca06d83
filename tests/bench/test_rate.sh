#!/usr/bin/env bash
# `bench rate` as a centre uses it. It runs class A once, on two ranks if there is MPI.
# shellcheck source=../helpers/cli.sh
source "$(dirname "$0")/../helpers/cli.sh"

exits 0 sparsegb bench rate --list --max-memory 1G --threads 1
prints '^B  *11  5  66  *28665  *1.178e.12 .* MiB .* yes$'
prints '^C .* GiB .* no$'
exits 0 sparsegb bench rate --list --json --threads 1
cp "$out" list.json
prints_json '.classes | [.[:-1], .[1:]] | transpose |
    all(.[1].operations / .[0].operations | . > 6.5 and . < 9) and all(.[1].seconds > .[0].seconds)'

# The list knows as much as the analysis of the system itself.
read -ra system < <(jq -r '.classes[0].system' list.json)
sparsegb generate "${system[@]}" -o a.ms
exits 0 env OMP_NUM_THREADS=1 sparsegb analyze a.ms --json
prints_json ".seconds[\"matrix-f5\"] > 0 and
    ((.matrices[1].memory | tonumber) / $(jq '.classes[0].memory' list.json) - 1 | fabs) < 0.05"

exits 3 sparsegb bench rate --class H -o never.json --max-memory 100G
says 'class H needs .* of memory, and the limit is 100 GiB'
[[ ! -e never.json ]] || fail "a refused class left a file"
exits 3 sparsegb bench rate --fill 0.01 --max-memory 1G
says 'class A needs'
exits 3 sparsegb bench rate --fill 0.5 --max-memory 2G --threads 1 --timeout 0.5 -v
says 'class B should take'
exits 2 sparsegb bench rate --class Z
exits 2 sparsegb bench rate --fill 80
exits 2 sparsegb bench rate --fill 0.5 --class A
exits 4 sparsegb bench rate --class B -o nowhere/rating.json

ranks=1
rate=(sparsegb bench rate --threads 2)
if [[ -x $program-mpi && $(mpirun --version 2>&1) == *"Open MPI"* ]]; then
    # shellcheck source=../helpers/mpi.sh
    source "$root/tests/helpers/mpi.sh"
    exits 4 "${launch[@]}" -n 1 "$mpi_program" bench rate --seed 2 : -n 1 "$mpi_program" bench rate
    says 'the ranks differ in --seed'
    ranks=2
    rate=(on_ranks 2 bench rate --threads 1)
fi
exits 0 "${rate[@]}" --class A --json -o rating.json
prints_json ".class == \"A\" and .valid and .ranks == $ranks and .machines == 1 and
    .rating == .operations / .seconds and (.multiply_adds / .operations - 1 | fabs) < 0.2 and
    (.isa == \"portable\" or (.share_of_peak * .peak * .seconds / .multiply_adds - 1 | fabs) < 1e-4)"
jq '.benchmarks[0] |= . + {outcome: "wrong", error_occurred: true}' rating.json >invalid.json
exits 0 sparsegb compare rating.json rating.json
exits 1 sparsegb compare rating.json invalid.json
exits 0 sparsegb history rating.json
prints 'in 1 series'

# The job script, with a pretended srun.
# shellcheck disable=SC2016 # for srun to expand
printf '%s\n' '#!/bin/bash' 'echo "$*" >>srun.log; exec "${@:3}"' >"$scratch/bin/srun"
chmod +x "$scratch/bin/srun"
exits 2 env -u SLURM_JOB_ID "$root/scripts/slurm-rate"
exits 3 env SLURM_JOB_ID=7 SLURM_JOB_NUM_NODES=1 SLURM_CPUS_ON_NODE=2 "$root/scripts/slurm-rate" \
    --class H --max-memory 1G
prints '^H .* no$'
grep -q -- '--cpus-per-task=2 .* sparsegb bench rate -o rating-7.json --class H' srun.log || fail "$(<srun.log)"
