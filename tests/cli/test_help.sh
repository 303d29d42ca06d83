#!/usr/bin/env bash
# Help, the man page, completion and the docs agree, and every command's example runs.
# shellcheck source=../helpers/cli.sh
source "$(dirname "$0")/../helpers/cli.sh"
build=$(dirname "$program")

exits 0 env LC_ALL=C MANWIDTH=200 man --warnings -l "$build/sparsegb.1"
says_nothing
cp "$out" "$scratch/manual"

# completes WORD...: puts in $out what Tab offers for the last word.
# shellcheck source=/dev/null
source "$build/sparsegb.bash"
completes() {
    COMP_WORDS=(sparsegb "$@")
    COMP_CWORD=$#
    set +eu
    _sparsegb
    set -eu
    printf '%s\n' "${COMPREPLY[@]}" >"$out"
}

mapfile -t commands < <(list_commands)
for wanted in generate solve basis analyze export bench compare report topology; do
    printf '%s\n' "${commands[@]}" | grep -qx "$wanted" || fail "--help lacks $wanted"
done
for command in "${commands[@]}"; do
    read -ra words <<<"$command"
    exits 0 sparsegb "${words[@]}" --help
    cp "$out" "$scratch/help"
    grep -q "sparsegb $command" "$scratch/manual" || fail "the man page lacks $command"
    completes "${words[@]}" --
    while read -r flag; do
        prints "^$flag$"
        grep -qe "$flag" "$scratch/manual" || fail "the man page lacks $flag"
        grep -qe "$flag" "$root"/docs/*.md || fail "the docs lack $flag"
    done < <(sed -nE 's/^  (-., )?(--[a-z-]+)( [A-Z/]+)?(  .*)?$/\2/p' "$scratch/help")

    example=$(sed '1,/^Example:/d' "$scratch/help")
    [[ $example == *"sparsegb $command"* ]] || fail "$command has no example"
    exits 0 bash -eo pipefail -c "$example"
done

touch input.ms
completes so && prints_exactly <<<solve
completes --threads 2 bench ke && prints_exactly <<<kernels
completes bench ta && prints_exactly <<<tables
completes generate kat && prints_exactly <<<katsura
completes solve inp && prints_exactly <<<input.ms
completes solve input.ms --algorithm w && prints_exactly <<<walk
completes solve --algorithm = w && prints_exactly <<<walk
completes solve --algorithm = walk --js && prints_exactly <<<--json
completes export input.ms -o inp && prints_exactly <<<input.ms
completes generate --torus && prints_exactly <<<""
