#!/usr/bin/env bash
# What cmake --install and the .deb hold works away from the checkout, for people and for compilers.
# shellcheck source=../helpers/cli.sh
source "$(dirname "$0")/../helpers/cli.sh"
build=$(dirname "$program")
# A sanitised library links only into sanitised programs, and coverage needs a runtime too.
[[ -z $(configured SGB_SANITIZE) && $(configured CMAKE_C_FLAGS) != *coverage* ]] || exit 77
cc=$(configured CMAKE_C_COMPILER)

# shellcheck disable=SC2016 # the backquotes are Markdown's
sed -n '/^```c$/,/^```$/{/^```/d;p}' "$root/docs/library.md" >example.c
(($(wc -l <example.c) <= 30)) || fail "the example is longer than 30 lines"
example_runs() {
    exits 0 "$@"
    prints_exactly <<<$'x = 2, y = 3\nx = 3, y = 2'
}

exits 0 cmake --install "$build" --prefix "$PWD/first"
mv first prefix # nothing may depend on where it was installed
[[ ! -e prefix/bin/msolve ]] || fail "the stand-in is on PATH"
for file in bin/sparsegb "$(configured CMAKE_INSTALL_LIBEXECDIR)/sparsegb/msolve" \
    include/sparsegb.h share/man/man1/sparsegb.1 \
    share/bash-completion/completions/sparsegb share/sparsegb/datasets/paper/published.json; do
    [[ -s prefix/$file ]] || fail "$file was not installed"
done
[[ ! -x $build/sparsegb-mpi || -x prefix/bin/sparsegb-mpi ]] || fail "sparsegb-mpi was not installed"
lib=$PWD/prefix/$(configured CMAKE_INSTALL_LIBDIR)

grep -oE '\bsgb_(version|problem_[a-z_]+)\(' prefix/include/sparsegb.h | tr -d '(' | sort -u >declared
nm -D --defined-only -j "$lib/libsparsegb.so" | sort | diff declared - || fail "shared exports"
nm -g --defined-only -j "$lib/libsparsegb.a" | sort | diff declared - || fail "static exports"
! readelf -d "$lib/libsparsegb.so" | grep -q jemalloc || fail "the library brings an allocator"

export PKG_CONFIG_PATH=$lib/pkgconfig
read -ra shared < <(pkg-config --cflags --libs sparsegb)
read -ra static < <(pkg-config --cflags --libs --static sparsegb)
exits 0 "$cc" -std=c99 -Wall -Wextra -Wpedantic -Werror example.c "${shared[@]}" -o shared
example_runs env LD_LIBRARY_PATH="$lib" ./shared
exits 0 "$cc" example.c "${static[@]/-lsparsegb/-l:libsparsegb.a}" -o static
example_runs ./static

# shellcheck disable=SC2016
sed -n '/^```cmake$/,/^```$/{/^```/d;p}' "$root/docs/library.md" >CMakeLists.txt
cat >>CMakeLists.txt <<'END'
add_executable(example_static example.c)
target_link_libraries(example_static PRIVATE sparsegb::static)
END
exits 0 cmake -G Ninja -B client -DCMAKE_PREFIX_PATH="$PWD/prefix" -DCMAKE_C_COMPILER="$cc"
exits 0 cmake --build client
example_runs client/example
example_runs client/example_static

# A static client must find a FLINT that is outside the loader's path when it runs, too.
flint=$(configured FLINT_LIBRARY)
mkdir private
ln -s "$flint" private/libflint.so
exits 0 cmake -G Ninja -S "$root" -B elsewhere -DCMAKE_C_COMPILER="$cc" -DSGB_TESTS=OFF \
    -DFLINT_INCLUDE_DIR="$(configured FLINT_INCLUDE_DIR)" -DFLINT_LIBRARY="$PWD/private/libflint.so"
exits 0 pkg-config --libs --static elsewhere/sparsegb.pc
prints "-rpath,$PWD/private"

# A .deb can only depend on a FLINT that is a package itself.
dpkg-query --search "$flint" &>/dev/null || exit 0
exits 0 cpack --config "$build/CPackConfig.cmake" -B package
exits 0 dpkg-deb --field package/sparsegb_*.deb Depends
prints "libflint"
dpkg-deb --extract package/sparsegb_*.deb unpacked
write_system a.ms x,y 7 x-1, y-2
exits 0 unpacked/usr/bin/sparsegb solve a.ms
prints "x = 1, y = 2"
exits 0 unpacked/usr/bin/sparsegb bench tables --filter 'bilinear/2/29/40/(auto|matrix-f5)' \
    --repetitions 1
prints "29"
PKG_CONFIG_PATH=$(dirname "$(find "$PWD/unpacked" -name sparsegb.pc)")
read -ra shared < <(pkg-config --cflags --libs sparsegb)
exits 0 "$cc" example.c "${shared[@]}" -o packaged
example_runs env LD_LIBRARY_PATH="$PKG_CONFIG_PATH/.." ./packaged
