#!/usr/bin/env bash
# The set-up script, against a pretended package manager, and the check of the layering.
# shellcheck source=../helpers/cli.sh
source "$(dirname "$0")/../helpers/cli.sh"
unset SGB_NO_SETUP

pretend() {
    printf '#!/bin/bash\n%s\n' "$2" >"$scratch/bin/$1"
    chmod +x "$scratch/bin/$1"
}
pretend dpkg-query "grep -qx -- \"\${*: -1}\" '$PWD/absent' || echo installed"
pretend id 'echo 1000'
pretend sudo "echo sudo >>'$PWD/log'; [[ \$1 != -n ]] || shift; exec \"\$@\""
pretend apt-get "echo \"\$*\" >>'$PWD/log'; exit 100"

printf '%s\n' libflint-dev singular >absent
for script in "$root"/scripts/*; do
    exits 0 "$script" --help
    prints "scripts/${script##*/}"
    says_nothing
done
[[ ! -e log ]] || fail "a script installed something before its help"

exits 1 "$root/scripts/reproduce"
says "could not be installed: libflint-dev$"
exits 1 "$root/scripts/test"
says "could not be installed: libflint-dev singular$"
grep -qx sudo log || fail "it did not use sudo"
exits 0 env SGB_NO_SETUP=1 "$root/scripts/setup" test

pretend apt-get "echo \"\$*\" >>'$PWD/log'; [[ \$* != *install* ]] || : >'$PWD/absent'"
pretend id 'echo 0'
rm log
exits 0 "$root/scripts/setup" test
grep -q "install .* libflint-dev singular$" log || fail "it did not install just what was missing"
! grep -q sudo log || fail "root used sudo"
rm log
exits 0 "$root/scripts/setup" ci
[[ ! -e log ]] || fail "it ran apt-get with nothing missing"

mkdir -p tree/{kernels,bench,src/base,src/solve}
echo '#include "base/text.h"' >tree/src/solve/solve.c
exits 0 "$root/.ci/layers" tree
echo '#include "solve/solve.h"' >tree/src/base/text.c
exits 1 "$root/.ci/layers" tree
prints "src/base/text.c:1:.*a later layer"
