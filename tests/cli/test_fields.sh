#!/usr/bin/env bash
# Primes of a whole word and GF(2^k), in every command.
# shellcheck source=../helpers/cli.sh
source "$(dirname "$0")/../helpers/cli.sh"

goldilocks=18446744069414584321
aes='GF(2)[a]/(a^8+a^4+a^3+a+1)'

# FIPS 197 gives {53} {ca} = {01}, and {57} {83} = {c1}.
write_system aes.ms x,y "$aes" '(a^6+a^4+a+1)*x = 1,' 'y = (a^6+a^4+a^2+a+1)*(a^7+a+1)'
exits 0 sparsegb solve aes.ms
prints_exactly <<'END'
1 solution over GF(2^8) (degree 1 in the polynomial ring)
x = a^7+a^6+a^3+a, y = a^7+a^6+1
END
exits 0 sparsegb solve aes.ms --json
prints_json '.prime == 2 and .modulus == "a^8+a^4+a^3+a+1" and .solutions == [[202, 193]]'
exits 0 sparsegb analyze aes.ms --json
prints_json '.prime == 2 and .modulus == "a^8+a^4+a^3+a+1"'
exits 0 sparsegb reduce aes.ms 'x/a' 'x^255'
prints_exactly <<<$'(a^6+a^5+a^2+1)\n1'
refuses "msolve's format" solve aes.ms --format msolve

# A basis is a system again, and keeps the generator's name.
write_system four.ms x,y 'GF(2)[w]/(w^2+w+1)' 'x^2+w*y, x*y+w^2'
exits 0 sparsegb basis four.ms --order lex --support simplex -o lex.ms
[[ $(tail -n 3 lex.ms) == $'GF(2)[w]/(w^2+w+1)\ny^3+1,\nx+(w+1)*y^2' ]] || fail "$(cat lex.ms)"
exits 0 sparsegb solve lex.ms --json
prints_json '.solutions == [[1, 3], [2, 2], [3, 1]]'

# Singular reads the export, and its own short listing comes back.
exits 0 sparsegb export four.ms --to singular -o four.sing
{ head -n 2 four.ms && { cat four.sing && echo 'std(I); quit;'; } | Singular -q --no-rc; } >back.ms
for file in four.sing back.ms; do
    exits 0 sparsegb solve "$file" --json
    prints_json '.solutions == [[1, 3], [2, 2], [3, 1]]'
done
for language in magma macaulay2 sage; do
    exits 0 sparsegb export four.ms --to "$language"
    prints '^Fq'
done
write_system short.sing 'ring r = (2, a), (x, y), dp;' 'minpoly = a4+a+1;' 'ideal i = a3x+1, y+(a2+a)*x2;'
exits 0 sparsegb solve short.sing --json
prints_json '.solutions == [[15, 9]]'

# The MQ challenge writes hexadecimal: x^2 + (0x1e + 0x7f) x + 0x1e 0x7f.
write_system mq.txt 'Galois Field : GF(2)[x] / x^8 + x^4 + x^3 + x^2 + 1' \
    'Number of variables (n) : 1' 'Number of polynomials (m) : 2' 'Seed : 0' \
    'Order : graded reverse lex order' '' '*********************' '00 01 1e ;' '00 e1 PRODUCT ;'
write_system product.ms x 'GF(2)[a]/(a^8+a^4+a^3+a^2+1)' 'x = (a^4+a^3+a^2+a)*(a^7+a^6+a^5+1)'
sed -i "s/PRODUCT/$(printf %02x "$(sparsegb solve product.ms --json | jq '.solutions[0][0]')")/" mq.txt
exits 0 sparsegb solve mq.txt --json
prints_json '.solutions == [[30]]'

# From 2^53 on, the JSON has strings.
write_system wide.ms x,y "$goldilocks" 'x^2 = 4, 2*y = 1'
exits 0 sparsegb solve wide.ms --json --parametrize
prints_json ".prime == \"$goldilocks\" and .parametrization.eliminant[-1] == \"1\" and
    .solutions == [[\"2\", \"9223372034707292161\"], [\"18446744069414584319\", \"9223372034707292161\"]]"
write_system open.ms x 0 'x + 1'
exits 0 sparsegb solve open.ms --json --prime 9007199254740881
prints_json '.prime == 9007199254740881 and .solutions == [[9007199254740880]]'
exits 0 sparsegb solve open.ms --json --prime "$aes"
prints_json '.solutions == [[1]]'

# Roots of unity, where p - 1 is 44 times larger primes, and where 2^32 divides it. In the first,
# x^44 has odd order, so y = 1.
write_system roots.ms x,y 18446744073709551557 'x^44*y^11 = 1, y^4 = 1'
for algorithm in matrix-f5 classical-f5; do
    exits 0 sparsegb solve roots.ms --json --algorithm "$algorithm"
    prints_json '.count == 44 and (.solutions | length == 44 and all(.[1] == "1"))'
done
write_system unity.ms x "$goldilocks" 'x^1048576 = 1'
exits 0 sparsegb solve unity.ms --json --max-solutions 2
prints_json '.count == 1048576 and .solutions[0] == ["1"]'

for field in 31 "$goldilocks" "$aes"; do
    exits 0 sparsegb generate mq 8 16 --prime "$field" --planted planted.json -o planted.ms
    for algorithm in auto matrix-f5 walk classical-f5 pure-f5; do
        exits 0 sparsegb solve planted.ms --json --algorithm "$algorithm"
        prints_json ".solutions == [$(cat planted.json)]"
    done
done

cat >suite.json <<END
{"systems": ["bilinear 2 5 10"], "competitors": ["auto"], "repetitions": 1,
 "primes": ["$goldilocks", "$aes", "GF(2)[a]/(a^4+a+1)"]}
END
exits 0 sparsegb bench suite.json -o results.json
jq -e "[.benchmarks[] | select(.run_type == \"iteration\" and .verified != null) | [.prime, .modulus_bits]]
    == [[\"$goldilocks\", null], [2, 283], [2, 19]]" results.json >/dev/null || fail "the results differ"
exits 0 sparsegb compare results.json results.json --counts-only

refuses_field() {
    write_system bad.ms x "$2" x
    refuses "bad.ms:2:.*$1.*supported fields are Q, GF\(p\) for every prime below 2\^64" solve bad.ms
    refuses "^sparsegb: --prime: .*$1" generate mq 2 2 --prime "$2"
}
refuses_field 'reducible, since a\^2\+a\+1 divides' 'GF(2)[a]/(a^4+a^2+1)'
refuses_field 'reducible, since a divides' 'GF(2)[a]/(a^2+a)'
refuses_field 'degree above 8' 'GF(2)[a]/(a^9+a+1)'
refuses_field 'degree below 2' 'GF(2)[a]/(a+1)'
refuses_field 'extension of GF\(3\)' 'GF(3)[a]/(a^2+1)'
refuses_field 'needs a modulus' 'GF(256)'
refuses_field 'needs a modulus' 16
refuses_field 'modulus' 'GF(2^8)'
refuses_field '3825123056546413051 is not prime' 3825123056546413051
refuses_field 'too large' 18446744073709551629
write_system clash.ms a,x "$aes" x
refuses "both a variable and the field's generator" solve clash.ms
write_system functions.sing 'ring r = (2, a), (x), dp;' 'ideal i = x;'
refuses minpoly solve functions.sing
