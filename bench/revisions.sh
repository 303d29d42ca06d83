# shellcheck shell=bash
# Sourced by the scripts that build revisions of the repository at $root. A clone of their own
# leaves the working tree alone, and lets each build record its commit.
: "${root:?}"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
tree=$scratch/tree

# resolve REVISION: prints its hash.
resolve() {
    if ! git -C "$root" rev-parse --verify --quiet --end-of-options "$1^{commit}"; then
        echo "${0##*/}: no such revision: $1" >&2
        exit 2
    fi
}

# build HASH: makes $scratch/HASH/sparsegb, or shows why it cannot. Each build starts from the last.
build() {
    echo "Building $(git -C "$root" log -1 --format='%h %s' "$1")" >&2
    if ! {
        { [[ -d $tree ]] || git clone --quiet --shared --no-checkout "$root" "$tree"; } &&
            git -C "$tree" checkout --quiet --force --detach "$1" &&
            cmake -S "$tree" --preset release -DSGB_TESTS=OFF &&
            cmake --build "$tree/build" --target sparsegb &&
            install -D "$tree/build/sparsegb" "$scratch/$1/sparsegb"
    } >"$scratch/log" 2>&1; then
        tail -n 30 "$scratch/log" >&2
        return 1
    fi
}
