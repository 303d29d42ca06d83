#!/usr/bin/env bash
# Runs the ```console blocks of README.md and docs/, each page in a directory of its own.
# A line that starts with "$ " is a command, continued on lines that start with "> ". It must
# succeed, and print the lines that follow it in that order; "..." stands for any text.
# shellcheck source=../helpers/cli.sh
source "$(dirname "$0")/../helpers/cli.sh"
shopt -s nullglob

command=
expected=()
ran=0

# Whether standard input has a line that matches the pattern; it is read up to that line.
skip_to() {
    local line
    while IFS= read -r line || [[ -n $line ]]; do
        # shellcheck disable=SC2053 # it is a pattern
        [[ ${line%"${line##*[! ]}"} != $1 ]] || return 0
    done
    return 1
}

run_pending() {
    [[ -n $command ]] || return 0
    bash -e -c "$command" >"$out" 2>&1 </dev/null || fail "$page: '$command' failed"
    local line pattern
    for line in "${expected[@]}"; do
        pattern=$(sed 's/[][\\*?+@!(|)]/\\&/g; s/ *\.\.\. */*/g; s/ *$//' <<<"$line")
        [[ $pattern == '*' ]] || skip_to "$pattern" || fail "$page: '$command' lacks '$line'"
    done <"$out"
    command=
    expected=()
    ran=$((ran + 1))
}

# shellcheck disable=SC2016 # the backquotes are Markdown's
for page in "$root"/*.md "$root"/docs/*.md; do
    cd "$(mktemp -d -p "$scratch")"
    mkdir build
    ln -s "$program" build/sparsegb
    ln -s "$(dirname "$program")/compat" build/compat
    cp -r "$root/datasets" .
    while IFS= read -r line; do
        case $line in
        '```'*) run_pending ;;
        '$ '*) run_pending && command=${line:2} ;;
        '> '* | '>') command+=$'\n'${line:2} ;;
        ?*) expected+=("$line") ;;
        esac
    done < <(sed -n '/^```console$/,/^```$/p' "$page")
done
((ran > 0)) || fail "no example was found"
echo "$ran commands ran"
