#!/usr/bin/env bash
# scripts/bisect, on a repository whose "build" is a script that runs the real program. From one
# commit on it takes longer, and later it fails. A pretended cmake makes that build.
repository=$(realpath "$(dirname "$0")/../..")
# shellcheck source=runs.sh
source "$(dirname "$0")/runs.sh"
command -v git >/dev/null || exit 77

mkdir -p bin project/{scripts,bench}
cp "$repository"/scripts/{bisect,compare-revisions} project/scripts
cp "$repository/bench/revisions.sh" project/bench
cat >bin/cmake <<'END'
#!/bin/bash
[[ $1 != --build ]] || { [[ ! -e $2/../broken ]] && install -D "$2/../program" "$2/sparsegb"; }
END
chmod +x bin/cmake
export PATH=$PWD/bin:$PATH GIT_CONFIG_GLOBAL=/dev/null
git -C project init --quiet

# commit TAG COMMAND: the command runs before a system in three variables is solved.
commit() {
    cat >project/program <<END
#!/bin/bash
case \$1 in
solve) grep -q x3 "\$2" && $2 ;;
bench) set -- bench --program "\$0" "\${@:2}" ;;
esac
exec "\$sparsegb" "\$@"
END
    git -C project add --all
    git -C project -c user.name=test -c user.email=test@localhost commit --quiet --allow-empty -m "$1"
    git -C project tag "$1"
}
for tag in first second third; do commit "$tag" :; done
touch project/broken
commit unbuildable :
rm project/broken
for tag in mended fine; do commit "$tag" :; done
for tag in culprit last; do commit "$tag" 'sleep 0.2'; done
touch project/broken
commit hidden :
rm project/broken
commit failing 'exit 4'

echo '{"systems": ["cyclic 2", "cyclic 3"], "threads": [1], "repetitions": 5}' >suite.json
export THRESHOLD=60
exits 0 project/scripts/bisect first last suite.json
says 'Following cyclic/3/auto/threads:1'
grep -q "^First bad commit: $(git -C project rev-parse culprit) culprit$" out || fail "another commit"
says 'slower outside the phases'
[[ -z $(git -C project status --porcelain) ]] || fail "the working tree has changed"

exits 1 project/scripts/bisect first third suite.json --filter cyclic/2
says 'No regression'
exits 3 project/scripts/bisect last failing suite.json --filter cyclic/3 --repetitions 1
says "$(git -C project rev-parse hidden)"
exits 2 project/scripts/bisect last first
exits 2 project/scripts/bisect first nowhere
exits 0 project/scripts/compare-revisions fine failing suite.json --filter cyclic/2 --repetitions 1
exits 4 project/scripts/compare-revisions first unbuildable
