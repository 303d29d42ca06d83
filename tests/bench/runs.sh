# shellcheck shell=bash
# What the runner's tests share. They run in a scratch directory, with the program as $sparsegb.
set -euo pipefail
sparsegb=$(realpath "$1")
export sparsegb
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
mkdir tmp
export TMPDIR=$scratch/tmp

fail() {
    echo "FAILED at line ${BASH_LINENO[-2]}: $*" >&2
    tail -n 20 out err >&2
    exit 1
}

# exits CODE COMMAND...: leaves the command's output in the files out and err.
exits() {
    local code=0
    "${@:2}" >out 2>err || code=$?
    ((code == $1)) || fail "exit code $code, and not $1, from ${*:2}"
}

says() {
    grep -qF -- "$1" out err || fail "no \"$1\" in the output"
}

# holds FILE CONDITION: the condition is in jq's language.
holds() {
    jq -e "$2" "$1" >/dev/null || fail "$2 does not hold in $(cat "$1")"
}

# impostor NAME <<< SCRIPT: a program that runs the script in place of solve and basis.
impostor() {
    {
        echo '#!/bin/bash'
        # shellcheck disable=SC2016 # for the impostor to expand
        echo '[[ $1 == --version ]] && exec "$sparsegb" --version'
        cat
    } >"$1"
    chmod +x "$1"
}
