#!/usr/bin/env bash
# The stand-in, with the command lines that Sage, Macaulay2 and Maple send. The expected texts are
# msolve 0.10.1's; where msolve is installed, it is asked as well.
# shellcheck source=../helpers/cli.sh
source "$(dirname "$0")/../helpers/cli.sh"
stand_in=$(dirname "$program")/compat/msolve
peer=$(command -v msolve || true)
[[ -z $peer || $("$peer" -h) != *sparsegb* ]] || peer=

# writes EXPECTED FLAG...
writes() {
    exits 0 "$stand_in" -f in.ms "${@:2}"
    printf '%b' "$1" | prints_exactly
    says_nothing
    [[ -z $peer ]] || "$peer" -f in.ms "${@:2}" 2>/dev/null | prints_exactly
}

# header TITLE VARIABLES ORDER COUNT
header() {
    printf '#%s data\n#---\n#field characteristic: 1073741827\n#variable order:       %s\n' "$1" "$2"
    printf '#monomial order:       %sgraded reverse lexicographical\n' "$3"
    printf '#length of basis:      %s elements sorted by increasing leading monomials\n#---' "$4"
}

fails() {
    exits 1 "$stand_in" "${@:2}"
    says "$1"
    prints_nothing
}

exits 0 "$stand_in" -h
[[ $(head -c 45 "$out") == $'\nmsolve library for polynomial system solving' ]] || fail "Sage's test"
prints sparsegb
exits 0 "$stand_in" --version
prints_exactly <<<0.10.1

minus=1073741826
write_system in.ms x,y 1073741827 'x-y,' 'y^2-1'
points="[0, [1073741827, \n2, \n2, \n['x', 'y'],\n[0, 1],\n[1,\n[[2,\n[$minus, 0, 1]],\n[0,\n[1]],\n"
points+="[\n[[1,\n[0, $minus]]]\n]]]]]:\n"
writes "$points"
writes "$points" -P 1
writes "$points" --parametrization 2 --precision=64 -l 44 -L 0 -d 4 -m 9 -s 10 -u 1 -t2 -v 0 -I 0
writes "$points" -c 0 --random-seed 5 -N 3
writes "$(header "Reduced Groebner basis" "x, y" "" 2)\n[1*x^1+$minus*y^1,\n1*y^2+$minus]:\n" -g 2
writes "$(header "Leading ideal" "x, y" "" 2)\n[x^1,\ny^2]:\n" --groebner-basis 1

# Maple's names, and an order in which the first group's own grevlex decides.
write_system in.ms '_xx[1],_xx[2],_xx[3]' 1073741827 '_xx[2]*_xx[3]^2-_xx[1],' '_xx[3]^3-1'
names='_xx[1], _xx[2], _xx[3]'
writes "$(header "Leading ideal" "$names" "eliminating first 2 variables, blocks: " 2)
[_xx[3]^3,\n_xx[1]^1]:\n" -e 2 -g 1
exits 0 "$stand_in" -f in.ms --elimination 1
prints '^#monomial order: +eliminating first variable, blocks'
prints '^1\*_xx\[1\]\^1\+1073741826\*_xx\[2\]\^1\*_xx\[3\]\^2\]:$'
fails "-e: expected fewer than the 3 variables" -f in.ms -e 3

write_system in.ms x,y 1073741827 'x^2-y,' 'y^2-1,' 'x^4-1,' '0,' '2*x^3'
peer='' writes '[0,\n0,\n2*x^1*y^1]:\n' -n 3 # msolve does not count a zero
fails "fewer than 6 polynomials" -f in.ms -n 6
exits 0 "$stand_in" -f in.ms --normal-form 5
prints '^2\*x\^3\]:$'

printf 'w,x,y\r\n1073741827\r\nw*x,\r\nw*y^2,\r\nw' >in.ms
writes "$(header "Reduced Groebner basis" "w, x, y" "" 2)\n[1*x^1,\n1*y^2]:\n" -S -g 2

write_system in.ms x,y 1073741827 'x^2,' 'y^2'
exits 0 "$stand_in" -f in.ms -c 0
prints_nothing
says "not generic enough"

# Over Q.
rational_header() {
    header "$@" | sed s/1073741827/0/
}
write_system in.ms x,y 0 'x^2-2*y^2+1/3,' '3*x*y-1'
curve="[0, [0, \n2, \n4, \n['x', 'y'],\n[0, 1],\n[1,\n[[4, [-1, 0, -3, 0, 18]],\n[3, [0, -6, 0, 72]],\n"
writes "${curve}[\n[[3, [2, 0, -24, 0]],\n1]\n]]]]]:\n" -P 2
writes "$(rational_header "Reduced Groebner basis" "x, y" "" 3)
[3*x*y-1, \n3*x^2-6*y^2+1, \n6*y^3-x-y]:\n" -g 2
writes "$(rational_header "Leading ideal" "x, y" "" 3)\n[x*y, \nx^2, \ny^3]:\n" -g 1
exits 0 "$stand_in" -f in.ms -g 2 -e 1
prints '^#variable order: +y$'
prints '^\[18\*y\^4-3\*y\^2-1\]:$'
exits 0 "$stand_in" -f in.ms -g 2 -N 2
prints '^3\*x\^2-6\*y\^2\+1\]:$'

# Both points are (t, t) for t^2 = 1/3. The ends are evaluated as the callers do, here by awk.
exits 0 "$stand_in" -f in.ms -p 20
ends=$(tr -d '\n' <"$out" | sed 's/^\[0, \[1,//' | tr -d '[]:')
awk "BEGIN { split(sprintf(\"%.17g %.17g %.17g %.17g %.17g %.17g %.17g %.17g\", $ends), e)
    for (i = 1; i < 8; i += 2) {
        t = (i < 4 ? -1 : 1) * sqrt(1 / 3)
        if (e[i] > t || t > e[i + 1] || e[i + 1] - e[i] > 2 ^ -20) exit 1 } }" || fail "a wrong box"

# The boxes follow the order of the parametrisation's variables only if that is printed.
write_system in.ms x,y 0 'x^2-1,' '2*y-1'
writes '[0, [1,\n[[[-1, -1], [1 / 2, 1 / 2]], [[1, 1], [1 / 2, 1 / 2]]]\n]]:\n'
exits 0 "$stand_in" -f in.ms -P 1
prints "^\['y', 'x'\],$"
prints '^\[\[\[1 / 2, 1 / 2\], \[-1, -1\]\], '
write_system in.ms x 0 '3*x-1'
exits 0 "$stand_in" -f in.ms -p 4
prints '^\[\[\[85 / 2\^8, 86 / 2\^8\]\]\]$'
write_system in.ms x 0 'x^2+1'
writes '[0, [1,\n[]\n]]:\n'
write_system in.ms x,y 0 'x^2*y-x^2/2,' 'x/3'
exits 0 "$stand_in" -f in.ms -S
prints '^\[2\*y-1\]:$'
write_system in.ms x 0 '2*x-1,' 'x^3'
exits 0 "$stand_in" -f in.ms -n 1
prints_exactly <<<'[1/8]:'

# Macaulay2 reads the output file, and an old version ignores the exit code.
write_system in.ms x,y 1073741827 'x^2,' 'y^2'
exits 0 "$stand_in" -g 2 -t 2 -v 2 -f in.ms -o out.ms
prints_nothing
grep -qxF '1*x^2]:' out.ms || fail "the output file lacks the basis"
write_system in.ms x 0 x/0
fails "division by zero" -f in.ms -o out.ms
[[ ! -s out.ms ]] || fail "an earlier result is still there"

fails "does not take -C" -f in.ms -C
fails "does not take -F" -F in.bin
fails "does not take -I \(--isolate\)" -f in.ms --isolate 1
fails "unknown flag '-z'" -f in.ms -z
fails "unknown flag '--fast'" -f in.ms --fast
fails "-g needs a value" -f in.ms -g
fails "-g: expected an integer" -f in.ms -g two
fails "-f FILE is needed" -g 2
fails "absent.ms" -f absent.ms
