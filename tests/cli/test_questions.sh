#!/usr/bin/env bash
# Conditions, complex points, multiplicities, many systems, and inputs that are small but were slow.
# shellcheck source=../helpers/cli.sh
source "$(dirname "$0")/../helpers/cli.sh"

# answers FILTER VARIABLES FIELD LIST FLAG...
answers() {
    write_system system.ms "$2" "$3" "$4"
    exits 0 sparsegb solve system.ms --json "${@:5}"
    prints_json "$1"
}
exact='(.solutions | map(map(.[0])))'

answers "$exact == [[\"-4\", \"-3/2\"], [\"1\", \"1\"]]" x,y 0 "x-2/(1+y), y-3/(2+x)" --exact
answers "$exact == [[\"1\", \"2\"]] and .degree == 3" x,y 0 "x^2+y^2-5, x*y-2, x > 0, y != 1"
answers '.count == 1 and .solutions == []' x,y 0 "x^2-2, y-x, y ≥ x, x^2 ≤ 2, x < 0" --max-solutions 0
answers '.count == 2 and .ring == "polynomial"' x,y 0 "x*(x-1), y-2, x/y >= 0, 1/(1/(1+y)) > 2"
answers '.status == "finite" and .count == 0' x 0 "x-1, x > x"
answers '.status == "none"' x 7 "x-1, x != x"
answers '.solutions == [[6]]' x 7 "(x^2-1)/(x-1)"
answers '.solutions == [[1, 0]] and .dimension == 0' x,y 7 "x*y, x*(x-1)" --saturate x
answers '.parametrization | [.form, (.coordinates | length)] == [[0, 1], 2]' \
    x,y 101 "x-y^2, y^3-5, x != 1" --parametrize
answers '.solutions == [[2], [3]]' x 'GF(2)[a]/(a^2+a+1)' "x^4+x, x != 1, 1/(x+a+a) != 0"
answers '.multiplicities == null and .complex_count == null' x,y 0 "x*y" --complex --multiplicities
answers '.complex_count == 64 and (.complex_solutions | length) == 5' x,y 0 "x^8-3*y+1, y^8-x-1" \
    --complex --max-solutions 5

write_system open.ms x,y 0 "x*y, x*(x-1), x != 0"
exits 0 sparsegb basis open.ms --json
prints_json '[.variables, .basis] == [["x", "y"], ["y", "x-1"]]'
refuses "reduce by that basis" reduce open.ms x
write_system signs.ms x 0 "x^2-1, x > 0"
refuses "no signs" basis signs.ms
refuses "no signs" export signs.ms --to sage
refuses "signs.ms:3:10: GF\(7\) has no order" solve signs.ms --prime 7
refuses "need a system over Q" solve open.ms --prime 7 --complex
write_system chain.ms x 0 "x, 0 < x < 1"
refuses "one relation" solve chain.ms

write_system pattern.ms x,y 7 "x+y-1, x*y-1"
write_system table.txt "# a comment" "1 1 5  1 6" "" "1,1/7,1,1,1" "0 0 0 1 0"
exits 2 sparsegb solve pattern.ms --coefficients table.txt --json
prints_json '.answers | [.[0].solutions, .[1].code, .[2].status] == [[[2, 3], [3, 2]], 1, "infinite"]'
says "1 of 3 systems failed; the first is system 2: coefficient 2"
printf '"1";"1";"5";"1";"6"\r1;1;3;1;2\r\n1;1;1,5;1;1\r\n' >table.txt
exits 2 sparsegb solve pattern.ms --coefficients table.txt --json
prints_json '.answers | map(.count) == [2, 2, null]'
write_system table.txt "1 1 5 1 6" "1 2 3"
refuses "table.txt:2: this line has 3 coefficients" solve pattern.ms --coefficients table.txt

answers "$exact == [[\"0\"], [\"1\"]] and .multiplicities == [999999999, 1]" \
    x 0 "x^1000000000-x^999999999" --multiplicities
answers '.count == 2' x 0 "x^30000-2"
answers '.count == 3' x 0 "x^30001-2*x+1"
answers "${exact}[1:4] == [[\"-1\"], [\"0\"], [\"1/2\"]] and .count == 5" \
    x 0 "(x^10000-3)*(2*x-1)*(x+1)*x"
answers '.count == 4' x 0 "x^300-2*(10*x-1)^2" # two roots too close for bisection
answers '[.degree, .complex_count, .multiplicities] == [486, 18, [27, 27]]' \
    x,y,z 0 "(x^3+y*z-2)^3, (y^2+x*z-3*x+1)^3, (z^3-x*y+y-5)^3" --complex --multiplicities
