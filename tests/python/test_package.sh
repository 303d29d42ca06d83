#!/usr/bin/env bash
# Builds a wheel, installs it away from the checkout, and runs the Python tests on that. The wheel
# takes this build's library, or with SGB_PYTHON_FULL=1 compiles its own, as it does for users.
# shellcheck source=../helpers/cli.sh
source "$(dirname "$0")/../helpers/cli.sh"
# A sanitised library loads only into a sanitised Python, and coverage needs a runtime too.
[[ -z $(configured SGB_SANITIZE) && $(configured CMAKE_C_FLAGS) != *coverage* ]] || exit 77

# Another Python may come before the one that scripts/setup has equipped.
for python in "${PYTHON:-python3}" /usr/bin/python3; do
    ! "$python" -c 'import pip, setuptools, sympy, wheel' 2>/dev/null || break
done
[[ -n ${SGB_PYTHON_FULL:-} ]] || export SPARSEGB_LIBRARY=${program%/*}/libsparsegb.so

# By way of the source distribution, so that a file which it lacks is noticed.
mkdir source
cp -r "$root"/{pyproject.toml,setup.py,MANIFEST.in,README.md,CMakeLists.txt,cmake,kernels,src} source
exits 0 env -C source "$python" -c 'from setuptools import build_meta; build_meta.build_sdist("..")'
pip=("$python" -m pip --disable-pip-version-check --no-cache-dir)
exits 0 "${pip[@]}" wheel --no-index --no-build-isolation sparsegb-*.tar.gz
rm -r source
exits 0 "${pip[@]}" install --no-index --target site sparsegb-*-py3-none-linux_*.whl
[[ -f site/sparsegb/py.typed ]] || fail "the package does not declare its annotations"

export PYTHONPATH=$PWD/site PYTHONDONTWRITEBYTECODE=1
exits 0 "$python" -c 'import sparsegb; print(sparsegb.__version__)'
prints_exactly <<<"$(configured CMAKE_PROJECT_VERSION)"
"$python" -m unittest discover -s "$root/tests/python"
