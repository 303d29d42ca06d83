#!/usr/bin/env bash
# What the commands on one system print.
# shellcheck source=../helpers/cli.sh
source "$(dirname "$0")/../helpers/cli.sh"

exits 0 sparsegb generate bilinear 2 9 14 --seed 5 -o system.ms --planted point.json
prints_nothing
exits 0 sparsegb generate bilinear 2 9 14 --seed 5
prints_exactly <system.ms
exits 0 sparsegb generate bilinear 2 9 14 --seed 6 --prime 251
prints "^251$"

for algorithm in matrix-f5 walk classical-f5; do
    exits 0 sparsegb solve - --json --algorithm $algorithm --threads 2 --isa portable -q <system.ms
    says_nothing
    prints_json ".status == \"finite\" and .prime == 65521 and (.variables | length) == 11 and
        .count == 1 and .solutions == [$(cat point.json)] and .degree == 1 and
        .algorithm == \"$algorithm\" and .threads == 2 and .isa == \"portable\" and
        .seconds.read > 0 and .seconds.solve > 0 and .peak_memory > 0 and .multiply_adds > 0 and
        (.phases | add) > 0 and (.ring | IN(\"polynomial\", \"semigroup\")) and
        .shortcut == any(.steps[]; .method == \"staircase\") and
        (.steps[0] | keys) ==
            [\"columns\", \"degree\", \"method\", \"rank\", \"rows\", \"seconds\", \"zero_reductions\"]"
done
exits 0 env OMP_NUM_THREADS=3 sparsegb solve system.ms --json
prints_json '.threads == 3'
exits 0 sparsegb solve system.ms --algorithm matrix-f5 -v --trace trace.json
says "^matrix-f5 degree 1: 14 rows, 30 columns, rank 14, 0 zero reductions, [0-9.]+ s$"
prints "^1 solution over GF\(65521\)"
jq -e '(.traceEvents? // .) | length > 0' trace.json >/dev/null

write_system four.ms x,y 7 'x^2-x,' 'y^2-1'
exits 0 sparsegb solve four.ms --algorithm classical-f5
prints_exactly <<'END'
4 solutions over GF(7) (degree 4 in the polynomial ring)
x = 0, y = 1
x = 0, y = 6
x = 1, y = 1
x = 1, y = 6
END
exits 0 sparsegb solve four.ms --max-solutions 1
prints "^4 solutions.*; 1 listed$"
exits 0 sparsegb solve four.ms --max-solutions 0 --json
prints_json '.count == 4 and .solutions == []'
exits 0 sparsegb solve four.ms --torus --json
prints_json '.solutions == [[1, 1], [1, 6]]'

write_system none.ms x 7 x-1, x-2
exits 0 sparsegb solve none.ms
prints "^no solution"
exits 0 sparsegb solve none.ms --json
prints_json '.status == "none" and .count == 0 and .solutions == []'

write_system family.ms x,y 7 'x*y-3'
exits 0 sparsegb solve family.ms
prints "^infinitely many"
prints "family of dimension 1 with x\*y = 3"
exits 0 sparsegb solve family.ms --json
# shellcheck disable=SC2016 # the variable is jq's
prints_json '.status == "infinite" and .count == null and .family_dimensions == [1] and
    (.solutions[0] | .[0] * .[1] % 7) == 3 and
    (.monomials | index(["x*y"])) as $i | .monomial_values[0][$i] == 3'

write_system closure.ms x,y 7 'x-2*y,' 'y^2+1'
exits 0 sparsegb solve closure.ms --parametrize
prints_exactly <<'END'
0 solutions over GF(7), finitely many over its closure (degree 2 in the polynomial ring)
over the closure, one solution for each root T of T^2+1
  x = 2*T
  y = T
END
exits 0 sparsegb solve closure.ms --parametrize --json
prints_json '.parametrization == {form: [0, 1], eliminant: [1, 0, 1], coordinates: [[0, 2], [0, 1]]}'

# A basis says where it lives and whether it is complete, and its text is a system file.
exits 0 sparsegb basis closure.ms --algorithm classical-f5 --json
prints_json '.ring == "polynomial" and .complete and .basis == ["x+5*y", "y^2+1"]'
write_system even.ms x,y 7 'x^2+x*y-2,' 'y^2+x*y-2'
exits 0 sparsegb basis even.ms --order lex --json
prints_json '.ring == "semigroup" and (.monomial_map | keys) == (.variables | sort) and
    ([.monomial_map[]] | sort) == ["x*y", "x^2", "y^2"]'
sparsegb generate katsura 4 -o katsura.ms
exits 0 sparsegb basis katsura.ms --support simplex --max-degree 2 --json
prints_json '.complete == false'
sparsegb basis katsura.ms --algorithm classical-f5 -o basis.ms
exits 0 sparsegb solve basis.ms --json
prints_json '.degree == 8'

exits 0 sparsegb analyze system.ms --json
prints_json '(.volume | tostring) == "55" and has("regularity") and has("witness_degree_bound")'
exits 0 sparsegb export four.ms --to singular
prints "ring"
exits 0 sparsegb topology --json
prints_json 'length > 0'
