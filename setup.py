"""Has CMake build the Python package's extension. The rest is in pyproject.toml.

CMAKE_ARGS in the environment adds to CMake's arguments.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


class BuildWithCMake(build_ext):  # type: ignore[misc]  # setuptools has no types
    def build_extension(self, extension: Extension) -> None:
        if shutil.which("cmake") is None:
            sys.exit("Building Trawl needs CMake, a C compiler, SIMDe and Python's headers. On "
                     "Debian: apt-get install cmake make gcc libc6-dev libsimde-dev python3-dev")
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
        # A kept cache would remember pip's interpreter, which may be gone by the next time.
        with tempfile.TemporaryDirectory() as build:
            subprocess.run(["cmake", "-S", str(ROOT), "-B", build, "-DTRAWL_BUILD_PYTHON=ON",
                            f"-DPython3_EXECUTABLE={sys.executable}", "-DBUILD_TESTING=OFF",
                            *(f"-DTRAWL_{part}=OFF"
                              for part in ("BUILD_COMMAND", "BUILD_TEXT", "BUILD_HS", "INSTALL")),
                            *shlex.split(os.environ.get("CMAKE_ARGS", ""))], check=True)
            subprocess.run(["cmake", "--build", build, "--target", "python_native",
                            "--parallel", jobs], check=True)
            shutil.copy(Path(build, "python", "trawl", "_native.abi3.so"), target)


setup(version=re.findall(r"project\(trawl VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
      ext_modules=[Extension("trawl._native", [], py_limited_api=True)],
      cmdclass={"build_ext": BuildWithCMake},
      options={"build": {"build_base": "build/setuptools"},
               "bdist_wheel": {"py_limited_api": "cp311"}})
