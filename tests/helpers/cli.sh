# shellcheck shell=bash
# Sourced by tests that drive the program, whose path is their first argument. They then run in an
# empty directory, with the program on PATH as `sparsegb`.
set -euo pipefail

program=$(realpath "$1")
root=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch/bin" "$scratch/work"
ln -s "$program" "$scratch/bin/sparsegb"
cd "$scratch/work"
export PATH=$scratch/bin:$PATH root
out=$scratch/out
err=$scratch/err

fail() {
    echo "line ${BASH_LINENO[-2]}: $*" >&2
    tail -n 30 "$out" "$err" >&2 || true
    exit 1
}

# exits CODE COMMAND...: runs the command, and keeps what it prints in $out and $err.
exits() {
    local wanted=$1 code=0
    shift
    "$@" >"$out" 2>"$err" || code=$?
    [[ $code == "$wanted" ]] || fail "'$*' exited with $code, not $wanted"
}

# Each of these looks at the last command's output.
prints() { grep -qE -- "$1" "$out" || fail "no '$1' on standard output"; }
says() { grep -qE -- "$1" "$err" || fail "no '$1' on standard error"; }
prints_exactly() { diff - "$out" >&2 || fail "standard output differs"; }
prints_nothing() { [[ ! -s $out ]] || fail "something is on standard output"; }
says_nothing() { [[ ! -s $err ]] || fail "something is on standard error"; }
prints_json() { jq -e "$1" "$out" >/dev/null || fail "the JSON does not satisfy $1"; }

# refuses PATTERN ARGUMENT...: bad usage or input, with a message and no result.
refuses() {
    local pattern=$1
    shift
    exits 2 sparsegb "$@"
    says "$pattern"
    prints_nothing
}

# write_system FILE LINE...
write_system() {
    printf '%s\n' "${@:2}" >"$1"
}

# The names that --help lists, one per line.
list_commands() {
    sparsegb --help | sed -nE '/^Commands:/,/^$/s/^  ([a-z]+( [a-z]+)?)  .*/\1/p'
}

# A value from the build's CMake cache.
configured() {
    sed -n "s/^$1:[A-Z]*=//p" "$(dirname "$program")/CMakeCache.txt"
}
