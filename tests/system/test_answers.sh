#!/usr/bin/env bash
# One system in every format that is read, solved by the command: a^2 + b = 7 and ab = 6 modulo 103.
# shellcheck source=../helpers/cli.sh
source "$(dirname "$0")/../helpers/cli.sh"

solves() {
    exits 0 sparsegb solve system --json "$@"
    prints_json '.prime == 103 and .solutions == [[1, 6], [2, 3], [100, 101]]'
    says_nothing
}

write_system system a,b 103 '(3//3*a^2+b-7, a*b-6)'
solves
write_system system a,b 103 "a^2+b-11\\" '0, a*b-6'
solves
write_system system a,b 103 '_[1]=a2+b-7' '_[2]=ab-6'
solves
exits 0 sparsegb export system --to singular -o system
solves
write_system system 'Galois Field : GF(103)' 'Number of variables (n) : 2' \
    'Number of polynomials (m) : 2' 'Seed : 0' 'Order : graded reverse lex order' '*****' \
    '1 0 0 0 1 96 ;' '0 1 0 0 0 97 ;'
solves

for text in $'a,b\n0\na^2+b-7, a*b-6' $'a,b\na^2+b-7, a*b-6' $'2\na**2+b-7.0;\na*b-6;\nTITLE : two' \
    '<INTPS><vars>a,b</vars><basis><poly>a^2+b-7</poly><poly>a*b-6</poly></basis></INTPS>'; do
    write_system system "$text"
    solves --prime 103
done

write_system system a,b 103 a^2+b-7 '-a*b+6'
exits 0 sparsegb solve system --json
prints_json '.status == "infinite"'
says 'system:4:1: warning: .*comma'
gzip system
refuses 'compressed file \(gzip\)' solve system.gz
