#!/usr/bin/env bash
# --format msolve, byte for byte. The expected texts are what msolve 0.10.1 prints for these
# systems; where msolve is installed, it is asked as well.
# shellcheck source=../helpers/cli.sh
source "$(dirname "$0")/../helpers/cli.sh"

same_as_msolve() {
    local flags=()
    [[ $1 == solve ]] || flags=(-g 2)
    exits 0 sparsegb "$1" system.ms --format msolve
    if command -v msolve >/dev/null; then
        msolve -f system.ms "${flags[@]}" | prints_exactly
    fi
}

# check COMMAND VARIABLES POLYNOMIALS EXPECTED
check() {
    write_system system.ms "$2" 65521 "$3"
    same_as_msolve "$1"
    printf '%b\n' "$4" | prints_exactly
}

check solve x,y 'x-1,x-2' '[-1]:'
check solve x,y 'x*y-1' '[1, 2, -1, []]:'
check solve x 'x^2-3*x+2' \
    "[0, [65521, \n1, \n2, \n['x'],\n[1],\n[1,\n[[2,\n[2, 65518, 1]],\n[0,\n[1]],\n[\n]]]]]:"
two="[0, [65521, \n2, "
names="\n['x', 'y'],\n[0, 1],\n[1,\n"
one="\n[0,\n[1]],\n[\n"
check solve x,y 'x,y' "$two\n1, ${names}[[1,\n[0, 1]],${one}[[-1,\n[0]]]\n]]]]]:"
check solve x,y 'x-y,y^3-y^2' "$two\n3, ${names}[[2,\n[0, 65520, 1]],${one}[[1,\n[0, 65520]]]\n]]]]]:"
check solve x,y 'x^2+y-3,y^2+x*y-7' \
    "$two\n4, ${names}[[4,\n[49, 0, 65504, 1, 1]],${one}[[3,\n[0, 28079, 56161, 56161]]]\n]]]]]:"

head='#Reduced Groebner basis data\n#---\n#field characteristic: 65521\n#variable order:       x, y'
head+='\n#monomial order:       graded reverse lexicographical\n#length of basis:      '
check basis x,y 'x-1,x-2' "${head}1 element\n#---\n[1]:"
check basis x,y 'x^2+y-3,y^2+x*y-7' "${head}3 elements sorted by increasing leading monomials\n#---
[1*x^1*y^1+1*y^2+65514,\n1*x^2+1*y^1+65518,\n1*y^3+1*y^2+7*x^1+65511*y^1]:"

for family in "katsura 5" "bilinear 2 3 5" "bilinear 2 9 14" "bidegree 2 2 4"; do
    read -ra words <<<"$family"
    sparsegb generate "${words[@]}" -o system.ms
    same_as_msolve solve
    same_as_msolve basis
done

# Where no variable separates the points the form is a free choice, so read the output as a script
# would: each root A of the eliminant gives x = -v(A), y = -w(A), and the form vanishes there.
write_system system.ms x,y 101 'x^2-1,y^2-4'
exits 0 sparsegb solve system.ms --format msolve
tr "'" '"' <"$out" | tr -d : >parsed.json
# shellcheck disable=SC2016 # the variables are jq's
jq -e 'def at($t): reduce reverse[] as $c (0; (. * $t + $c) % 101);
    .[1] as [$p, $n, $degree, $names, $form, [$one, [$q, $denominator, $v]]] |
    $n == 3 and $degree == 4 and $names == ["x", "y", "A"] and $denominator == [0, [1]] and
    ([range(101) as $t | select($q[1] | at($t) == 0) | [$v[][0][1] | (101 - at($t)) % 101] |
      select((.[0] * $form[0] + .[1] * $form[1] + $t * $form[2]) % 101 == 0)] | sort) ==
    [[1, 2], [1, 99], [100, 2], [100, 99]]' parsed.json >/dev/null || fail "wrong points"
