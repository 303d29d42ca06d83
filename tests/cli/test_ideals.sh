#!/usr/bin/env bash
# The questions on an ideal, --prime, the switches of the engines, warnings and the hint.
# shellcheck source=../helpers/cli.sh
source "$(dirname "$0")/../helpers/cli.sh"

write_system cubic.ms t,x,y,z 101 'x-t, y-t^2, z-t^3'
exits 0 sparsegb basis cubic.ms --eliminate t --json
prints_json '.variables == ["x", "y", "z"] and .ring == "polynomial" and .dimension == 1 and
    .basis == ["y^2+100*x*z", "x*y+100*z", "x^2+100*y"] and .hilbert_numerator == [1, 0, -3, 2]'
exits 0 sparsegb basis cubic.ms --eliminate ' x, t,x' --order lex
prints '^y\^3\+100\*z\^2$'
refuses "eliminate: 'w' is not a variable" basis cubic.ms --eliminate t,w
refuses "eliminate: 'x\*y' is not a variable" basis cubic.ms --eliminate 'x*y'
refuses "eliminate: '' is not a variable" basis cubic.ms --eliminate t,
refuses "must remain" basis cubic.ms --eliminate t,x,y,z
refuses "not in the torus" basis cubic.ms --eliminate t --torus
refuses "no max-degree" basis cubic.ms --saturate t --max-degree 3
refuses "solve does not take --eliminate" solve cubic.ms --eliminate t
write_system indexed.ms 'x[1,1],x[1,2]' 7 'x[1,1]-2, x[1,2]-x[1,1]'
exits 0 sparsegb basis indexed.ms --eliminate 'x[1,1]' --json
prints_json '.basis == ["x[1,2]+5"]'

# The discriminant of the general sextic has 246 terms.
write_system sextic.ms x,a,b,c,d,e,f 32003 'x^6+a*x^5+b*x^4+c*x^3+d*x^2+e*x+f,' \
    '6*x^5+5*a*x^4+4*b*x^3+3*c*x^2+2*d*x+e'
exits 0 sparsegb basis sextic.ms --eliminate x --exact --json
prints_json '.certified and [.basis[] | split("+") | length] == [246]'
exits 0 sparsegb reduce sextic.ms "$(jq -r '.basis[0]' "$out")"
prints_exactly <<<0

write_system cross.ms x,y 7 'x^2*y, x^3*(x-1)'
exits 0 sparsegb basis cross.ms --saturate x --json
prints_json '.basis == ["y", "x+6"] and .dimension == 0'
exits 0 sparsegb basis cross.ms --saturate 0 --json
prints_json '.basis == ["1"] and .dimension == -1 and .hilbert_numerator == [0]'
exits 0 sparsegb basis cross.ms --saturate x+1 --json -v
says 'the saturation changes nothing'
prints_json '.basis == ["x^2*y", "x^4+6*x^3"] and .dimension == 1'
exits 0 sparsegb basis cross.ms --saturate x+1 --eliminate y --json
prints_json '.basis == ["x^4+6*x^3"]'
refuses "saturate:1:3: .*w" basis cross.ms --saturate x+w
refuses "negative exponent" basis cross.ms --saturate 1/x

exits 0 sparsegb reduce cross.ms 'x^4' '3*x^2*y^5' 0 -y '-x^2*y + 2' -q
prints_exactly <<<$'x^3\n0\n0\n6*y\n2'
exits 0 sparsegb reduce cross.ms 'x^2*y' x --json --exact
prints_json '.normal_forms == ["0", "x"] and .members == [true, false] and .certified'
refuses "reduce needs FILE POLYNOMIAL" reduce cross.ms
refuses "polynomial 2 to reduce:1:" reduce cross.ms x 'x +* y'

exits 0 sparsegb solve cross.ms --json
prints_json '.status == "infinite" and .dimension == 1 and (.solutions | length) > 0'
write_system surface.ms x,y,z 65521 'x^3+y^3+z^3+x*y*z+x+y+z+1'
exits 0 sparsegb solve surface.ms
prints 'infinitely many solutions .* \(dimension 2\)'
prints '^x = '
exits 0 sparsegb solve surface.ms --max-solutions 0 --json
prints_json '.solutions == [] and .dimension == 2'
exits 0 sparsegb basis cubic.ms --support simplex --max-degree 1 --json
prints_json '.complete == false and .dimension == null and .hilbert_numerator == null'
write_system power.ms x,y 7 'x^2000000000'
exits 0 sparsegb basis power.ms --algorithm classical-f5 --json
prints_json '.dimension == 1 and .hilbert_numerator == null'

write_system rational.ms x 0 '2*x-1/3'
for command in solve basis analyze "export --to sage"; do
    read -ra words <<<"$command"
    exits 0 sparsegb "${words[@]}" rational.ms --prime 7
done
exits 0 sparsegb reduce rational.ms x --prime 7
prints_exactly <<<6
refuses "leave it out to work over Q" solve rational.ms --prime 0
refuses "--prime: 9 is not prime" solve rational.ms --prime 9
refuses "7" solve cross.ms --prime 11

sparsegb generate bilinear 2 9 14 -o bilinear.ms
exits 0 sparsegb solve bilinear.ms --algorithm matrix-f5 --no-shortcut --exact --json
prints_json '.shortcut == false and .certified and .dimension == 0'
exits 0 sparsegb basis cubic.ms --algorithm pure-f5 --json
prints_json '.algorithm == "pure-f5" and .ring == "polynomial"'

write_system comma.ms a,b 103 'a^2+b-7' '-a*b+6'
for command in solve basis analyze; do
    exits 0 sparsegb "$command" comma.ms
    says '^comma.ms:4:.*warning'
    exits 0 sparsegb "$command" comma.ms -q
    says_nothing
done

# The 2 by 2 minors of a generic 5 by 9 matrix have no end in their semigroup algebra.
{
    echo x{1..5}{1..9} | tr ' ' ,
    echo 32003
    for rows in {1..5}{1..5}; do
        for columns in {1..9}{1..9}; do
            i=${rows:0:1} k=${rows:1:1} j=${columns:0:1} l=${columns:1:1}
            ((i >= k || j >= l)) || echo "x$i$j*x$k$l-x$i$l*x$k$j+x$i$j^2*x$k$j,"
        done
    done
    echo 0
} >minors.ms
exits 3 sparsegb basis minors.ms --timeout 1.5 --threads 1
says '--support simplex gives the ordinary basis'
exits 0 sparsegb basis cross.ms
says_nothing
