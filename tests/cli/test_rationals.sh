#!/usr/bin/env bash
# The commands in characteristic 0: what they print, and their limits.
# shellcheck source=../helpers/cli.sh
source "$(dirname "$0")/../helpers/cli.sh"

write_system curve.ms x,y 0 'y = x^3,' '(3*x - 1)^2*(x^2 - 2)*(x^2 + 1)'
exits 0 sparsegb solve curve.ms
prints_exactly <<'END'
3 real solutions, of 5 over the complex numbers (6 with multiplicity)
x = -1.41421356237310, y = -2.82842712474619
x = 1/3, y = 1/27
x = 1.41421356237310, y = 2.82842712474619
END
exits 0 sparsegb solve curve.ms --precision 200 --max-solutions 1
prints '; 1 listed$'
prints '^x = -1.4142135623730950488016887242096980785696718753769480731766'
exits 0 sparsegb solve curve.ms --json --precision 10 --parametrize
prints_json '[.prime, .status, .count, .degree, .dimension] == [0, "finite", 3, 6, 0]'
prints_json '.solutions[1] == [["1/3", "1/3"], ["1/27", "1/27"]]'
prints_json '.solutions[2][0] | map(split("/") | map(tonumber) | .[0] / .[1]) |
             .[0] < (2 | sqrt) and (2 | sqrt) < .[1] and .[1] - .[0] <= 1 / 1024'
prints_json '.parametrization.eliminant | length == 6'
refuses '--precision: expected' solve curve.ms --precision 0

write_system root.ms x 0 '2*x^2 - 1'
exits 0 sparsegb solve root.ms --parametrize
prints '^one complex solution for each root T of Q\(T\) = 2\*T\^2-1$'
prints "^  x = \(2\) / Q'\(T\)$"

# Points that agree in 15 digits get more.
write_system close.ms x 0 '(x - 1)^2 = 2e-50'
exits 0 sparsegb solve close.ms
prints '^x = 0.99999999999999999999999985857'
prints '^x = 1.00000000000000000000000014142'

write_system none.ms x 0 'x - 0.1, x - 0.10000000000000000000000001'
exits 0 sparsegb solve none.ms --json
prints_json '[.status, .count, .solutions, .dimension] == ["none", 0, [], -1]'
write_system cusp.ms t,x,y 0 'x - t^2/2, y - t^3/3'
exits 0 sparsegb solve cusp.ms --json
prints_json '[.status, .count, .degree, .dimension] == ["infinite", null, null, 1]'

for exact in false true; do
    flags=(--json)
    [[ $exact == false ]] || flags+=(--exact)
    exits 0 sparsegb basis cusp.ms --eliminate t "${flags[@]}"
    prints_json "[.prime, .basis, .dimension, .hilbert_numerator, .certified] ==
                 [0, [\"x^3-9/8*y^2\"], 1, [1, 0, 0, -1], $exact]"
    exits 0 sparsegb reduce cusp.ms '8*x^3 - 9*y^2' '0.5*t^2' "${flags[@]}"
    prints_json "[.normal_forms, .members, .certified] == [[\"0\", \"x\"], [true, false], $exact]"
done
exits 0 sparsegb basis cusp.ms --max-degree 2 --json
prints_json '.certified == false'
exits 3 sparsegb basis cusp.ms --max-degree 2 --exact
refuses "eliminate: '2\*t' is not a variable" basis cusp.ms --eliminate '2*t'
refuses 'saturate:1:1: unknown variable' basis cusp.ms --saturate z
exits 0 sparsegb analyze curve.ms --json
prints_json '.prime == 0 and .mixed_volume == "6"'

write_system comma.ms x 0 'x^2-1,5'
exits 0 sparsegb export comma.ms --to sage
says 'comma.ms:3:6: warning: .*decimal'
write_system comma.ms x,y 0 'x^2-1,5*y'
exits 0 sparsegb export comma.ms --to sage
says_nothing

# The normal form has 10^7 digits, which take a million primes.
write_system long.ms x 0 'x - 10^1000'
exits 3 sparsegb reduce long.ms 'x^10000' --timeout 0.5
says 'phase lifting \([0-9]+ primes, [0-9]+ bits\)'
exits 3 sparsegb reduce long.ms 'x^1000000' --exact --timeout 0.3
exits 3 sparsegb reduce long.ms 'x^100000' --exact --max-memory 300K --threads 1
says 'memory.*phase certify'
write_system huge.ms x 0 'x - 1e999999999'
exits 3 sparsegb solve huge.ms
says 'huge.ms:3:5: .*limit'

# An input that was built against the primes of version 1.1.0.
write_system aimed.ms x,y 0 "x+y, x+601325279837307863166301880*y-571725602660729566"
exits 0 sparsegb solve aimed.ms --exact
prints "^1 real solution, of 1 "
says_nothing

# A result without a proof says so in one line, unless it has `certified` to say it in.
write_system double.ms x,y 0 "x^2, y-x"
for command in solve basis "solve --format msolve"; do
    # shellcheck disable=SC2086 # it may hold a flag
    exits 0 sparsegb $command double.ms
    says "not proved"
    [[ $(wc -l <"$err") == 1 ]] || fail "that took more than a line"
done
for flag in --exact --json --quiet; do
    exits 0 sparsegb solve double.ms $flag
    says_nothing
done

# No two points print alike, however close they are and wherever they stand in the list.
for gap in 1e-20 1e-40 1e-200; do
    write_system close.ms x,y 0 "(x^2-2)*(x^2-2-$gap), y^2-3"
    for precision in 1 20 128; do
        exits 0 sparsegb solve close.ms --precision $precision
        [[ $(sort -u "$out" | grep -c "^x = ") == 8 ]] || fail "points $gap apart print alike"
    done
    exits 0 sparsegb solve close.ms
    [[ $(sort -u "$out" | grep -c "^x = -\?1\.41421") == 8 ]] || fail "no decimals $gap apart"
done

# A precision that does not fit is refused with a size that does.
write_system root.ms x 0 "x^2-2"
for format in text json; do
    exits 3 sparsegb solve root.ms --precision 500000 --format $format --max-memory 1M
    needed=$(sed -E 's/.* needs ([0-9]+)[.0-9]* MiB.*/\1/' "$err")
    exits 0 sparsegb solve root.ms --precision 500000 --format $format --max-memory $((needed + 1))M
done
