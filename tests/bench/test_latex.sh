#!/bin/bash
# The report of the recorded results compiles, by itself and inside another document, and its page
# has contents that lead somewhere.
results=$(realpath "$(dirname "$0")/../../results")
# shellcheck source=tests/bench/runs.sh
source "$(dirname "$0")/runs.sh"

compiles() {
    exits 0 pdflatex -interaction=nonstopmode -halt-on-error -no-shell-escape "$1"
    ! grep -E 'Float too large|Overfull \\vbox' out || fail "a table of $1 runs off its page"
}

# inside FILE PREAMBLE: a user's own document, which goes on after the file.
inside() {
    printf '\\documentclass{article}%s\\begin{document}\\input{%s}\\typeout{GOES ON}\\end{document}\n' \
        "$2" "$1" >own.tex
    compiles own.tex
    says "GOES ON"
}

jq '.benchmarks |= [.[0] | .name = $name | .run_name = $name | .system = $name] | .context.sweep.name = $name' \
    --arg name 'é∑ %#&_{[~^\$' "$results/examples.json" >awkward.json
exits 0 "$sparsegb" report "$results"/*.json awkward.json -o .
compiles tables.tex
compiles paper.tex
says "(1 page"
inside tables.tex '\usepackage{graphicx}'
inside paper.tex ''

[[ $(grep -c 'begin{tabular}' paper.tex) == 3 ]] || fail "paper.tex has other tables than the three"
[[ $(grep -c '^(.* & .* \\\\$' paper.tex) == 24 ]] || fail "paper.tex has other rows than the 24"
grep -q '^(12, 6, 86) .* & 31 & 872.2 & 27093.3 & ' paper.tex || fail "no published figures"

[[ $(grep -o 'href="#section-[0-9]*' index.html | cut -d- -f2) == \
    $(grep -o '<h2 id="section-[0-9]*' index.html | cut -d- -f2) ]] || fail "contents and sections differ"
grep -q '<li><a href="#section-1">The paper' index.html || fail "the paper's tables are not first"
