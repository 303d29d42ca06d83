"""Builds libsparsegb with CMake, and puts it into the Python package.

CMAKE_ARGS holds further arguments for CMake, such as -DCMAKE_PREFIX_PATH=DIR.
SPARSEGB_LIBRARY names a libsparsegb.so that is already built, to be packaged instead.
"""

import os
import re
import shlex
import shutil
import sys
import tempfile
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # before setuptools 70.1
    from wheel.bdist_wheel import bdist_wheel

ROOT = Path(__file__).resolve().parent


def prefer_environment():
    """Arguments for CMake that prefer the FLINT of this Python's environment, such as Sage's."""
    for prefix in filter(None, (os.environ.get("SAGE_LOCAL"), sys.prefix, sys.base_prefix)):
        include = Path(prefix, "include")
        if prefix == "/usr" or not (include / "flint").exists():
            continue
        arguments = [f"-DCMAKE_PREFIX_PATH={prefix}"]
        # A conda environment's compiler does not see the system's libraries.
        lacks_some = not ((include / "hwloc.h").exists() and (include / "nettle").exists())
        if lacks_some and "conda" in os.environ.get("CC", "") and Path("/usr/bin/cc").exists():
            arguments.append("-DCMAKE_C_COMPILER=/usr/bin/cc")
        return arguments
    return []


class BuildLibrary(build_ext):
    def get_ext_filename(self, name):
        return os.path.join(*name.split(".")) + ".so"

    def build_extension(self, extension):
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory() as folder:
            shutil.copy(os.environ.get("SPARSEGB_LIBRARY") or self.run_cmake(folder), target)

    def run_cmake(self, folder):
        if shutil.which("cmake") is None:
            raise SystemExit("sparsegb needs CMake and its C libraries: scripts/setup lists them")
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(len(os.sched_getaffinity(0)))
        generator = ["-G", "Ninja"] if shutil.which("ninja") else []
        self.spawn(["cmake", "-S", str(ROOT), "-B", folder, *generator, "-DSGB_LIBRARY_ONLY=ON",
                    *prefer_environment(), *shlex.split(os.environ.get("CMAKE_ARGS", ""))])
        self.spawn(["cmake", "--build", folder, "--target", "sgb_shared", "--parallel", jobs])
        return Path(folder, "libsparsegb.so")


class Wheel(bdist_wheel):
    def get_tag(self):
        """The package loads the library through ctypes, so one wheel serves every Python."""
        return "py3", "none", super().get_tag()[2]


setup(
    version=re.search(r"project\(sparsegb VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[1],
    ext_modules=[Extension("sparsegb.libsparsegb", sources=[])],
    cmdclass={"build_ext": BuildLibrary, "bdist_wheel": Wheel},
    options={"build": {"build_base": "build-python"}},
)
