#!/usr/bin/env bash
# Fuzzes the readers under the sanitisers: a short seeded run, or a longer one if libFuzzer's flags
# follow the program, as in `test_fuzz.sh build/sparsegb -runs=-1 -seed=0 -max_total_time=600`.
# An input that fails is left in the current directory.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

flags=(-std=c17 -D_GNU_SOURCE -O1 -gline-tables-only "-fsanitize=fuzzer,address,undefined"
       -fno-sanitize-recover=all)
if ! clang "${flags[@]}" -x c -o "$scratch/probe" - 2>/dev/null \
    <<<'int LLVMFuzzerTestOneInput(void) { return 0; }'; then
    echo "skipped: this needs clang with libFuzzer (on Debian, libclang-rt-dev)"
    exit 77
fi
# The build's own archive supplies the kernels, which are not under test.
clang "${flags[@]}" -I"$root" -I"$root/src" -o "$scratch/fuzz" "$root"/tests/system/fuzz/reader.c \
    "$root"/src/base/{context,journal,memory,residue,text}.c "$root"/src/semigroup/monomials.c \
    "$root"/src/system/{system,rational,read,write}.c \
    "$root"/src/system/{reader,formats}/*.c "$(dirname "$1")/libsgb_engine.a" -lflint -lgmp -lm

mkdir "$scratch/corpus"
cd "$scratch/corpus"
printf 'x,y,z\n7\n2*x*y+3*x^2-z+1,\n4*x*y + 5 * x^2-z+2,\n-x*y+x^2+6*z+x*y=3*z' >repeated
printf 'x,y\r\n4294967291,\r\n[-(x-1)**2*(y+1/3), 2x/y^(-2)==0,]: # end' >expressions
printf '\xef\xbb\xbf[x[1, 2],α,y(3)]\n2\n{α·x[1,2] − y(3)^{3}\\\n+100000000000000000000};' >names
printf '\xff\xfex\0\n\0003\0\n\0x\0+\0001\0' >utf16
printf '1, x*y\nz^-2' >support
printf '(x*y+1)^2 = z//3' >polynomial
printf 'x,y\n0\n(5//3*x*y+12\\\n34\n-x*y, y = 2)' >tuple
printf 'x,y\n0\n(.5x-1.25e-3*y)^3/7^30+98765432109876543210*y^3, x/3-2.e+1=x/3' >rational
printf 'x,y\n13\n_[1]=1/2x2y-3y\n_[2]=xy+1' >listing
printf 'LIB "a;";/* c */ring r=(integer,13),(x,y,z(1..2)),dp;// c\npoly f=2x2y+1;%s' \
    'ideal I=f^2,z(2);I[3]=x;ideal J=std(I);I=std(J);' >singular
printf '2 3\n1.5E-2*x**2+(.5-i)*y;\nx*y-z;\nTITLE : text;' >phcpack
printf '<?xml?><ModPS a="b"><!-- c --><basedomain>GF(13)</basedomain><vars>x,y</vars>%s' \
    '<basis><poly>x*y-1</poly><poly>x*y</poly></basis><Comment/></ModPS>' >xml
printf 'Galois Field : GF(13)\nNumber (n) : 1\nNumber (m) : 2\nSeed : 0\n%b' \
    'Order : graded reverse lex order\n***\n1 2 3 ;\n0 13 1 ;' >mq
printf 'x,y\nGF(2)[a]/(a^4+a+1)\n(a+1)*x*y+a^2*x/a, a*x*y+x' >binary
printf 'ring r=(2,a),(x,y),dp;minpoly=a2+a+1;ideal I=ax2+(a+1)*y;' >minpoly
printf 'x\n18446744069414584321\n18446744069414584320*x+1, 9223372036854775808*x-1/3' >wide
printf 'R<x> := PolynomialRing(GF(7), 1);' >magma
# The target gives --prime to the inputs of even length.
for seed in *; do
    printf '\n' | cat "$seed" - >"$seed.other"
done
cd "$OLDPWD"
"$scratch/fuzz" -seed=1 -runs=30000 -max_len=400 -timeout=20 -verbosity=0 -print_final_stats=1 \
    "${@:2}" "$scratch/corpus"
