#!/usr/bin/env bash
# Optional work never costs the answer, and never goes by the clock.
# shellcheck source=tests/helpers/cli.sh
source "$(dirname "$0")/../helpers/cli.sh"

# Under each budget that is enough for classical F5, the default prints the same first line.
answers_as_classical_f5() {
    local compared=0 budget
    for budget in 42K 45K 50K 60K 100K 300K 500K 700K; do
        if sparsegb "$@" --threads 1 --max-memory $budget --algorithm classical-f5 >named 2>&1; then
            exits 0 sparsegb "$@" --threads 1 --max-memory $budget
            [[ $(head -n 1 "$out") == "$(grep -v '^sparsegb:' named | head -n 1)" ]] || fail "$budget"
            compared=$((compared + 1))
        fi
    done
    ((compared >= 3)) || fail "too few budgets were enough for $*"
}

# The search for families, and the slices.
write_system curve.ms x,y,z,w 101 'x^2*y+z*w+x*z+1, x*y*z+w^2+y^2+3, x*w+y*z+z^2*w+5'
answers_as_classical_f5 solve curve.ms

# The test of whether a saturation changes anything.
write_system quadrics.ms x,y,z 101 'x^2+y*z-1, y^2+x*z-2, z^2+x*y-3'
answers_as_classical_f5 basis quadrics.ms --saturate x

# The witness degree.
sparsegb generate katsura 6 >katsura.ms
exits 0 sparsegb basis katsura.ms --algorithm classical-f5 --threads 1 --json
budget=$(($(jq .peak_memory "$out") * 3 / 2))
exits 0 sparsegb basis katsura.ms --support simplex --threads 1 --max-memory $budget -v
says 'the witness degree is not pursued: .* memory'

# A slice of this curve has billions of roots to try. The search ends, at the same count each time.
write_system high.ms x,y 2147483647 'x^2000000000*y+x^3+y^1999999999+1'
for threads in 1 2; do
    exits 0 sparsegb solve high.ms --threads $threads --json -v
    says 'a slice costs too much'
    jq -c '[.status, .solutions, .multiply_adds]' "$out" >"counts$threads"
done
diff counts1 counts2 || fail "the counts depend on the threads"
