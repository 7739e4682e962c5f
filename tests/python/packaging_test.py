"""pip installs the package from a checkout, a git URL and a wheel, and it works elsewhere."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
import venv
from pathlib import Path

from support import ROOT

PROGRAM = """
import importlib.metadata, trawl, trawl.dask
assert trawl.__version__ == importlib.metadata.version("trawl")
print(trawl.__file__, trawl.compile(["a", "(?P<n>[0-9]+)"]).classify("x12").groupdict())
"""
TYPED_PROGRAM = """
import trawl
match = trawl.compile(["a", "b"]).classify("b")
assert match
reveal_type((match[0], match.index, trawl.sub(b"a", b"b", bytearray(1))))
"""
# The other tests have the real build. This one, with no vector tier, takes a third of the time.
QUICKLY = "-DCMAKE_C_FLAGS_RELEASE=-O0 -DTRAWL_TARGETS_X86_64=OFF" + (
    " -GNinja" if shutil.which("ninja") else "")


def output(*command, cwd=None):
    variables = {**os.environ, "PYTHONPATH": "", "GIT_CONFIG_GLOBAL": os.devnull,
                 "PYTHON": sys.executable, "CMAKE_ARGS": QUICKLY}
    done = subprocess.run(command, capture_output=True, text=True, env=variables, cwd=cwd)
    assert done.returncode == 0, f"{command}\n{done.stdout}{done.stderr}"
    return done.stdout


class Installed(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.checkout = self.folder / "a checkout"
        shutil.copytree(ROOT, self.checkout, ignore=lambda folder, names: [
            name for name in names if Path(folder) == ROOT and name.startswith((".", "build"))])
        venv.create(self.folder / "venv", system_site_packages=True)
        self.python = self.folder / "venv" / "bin" / "python"

    def install_and_use(self, what):
        output(self.python, "-m", "pip", "install", "--no-index", "--no-build-isolation", what)
        shutil.rmtree(self.checkout)
        path, fields = output(self.python, "-c", PROGRAM, cwd=self.folder).split(" ", 1)
        self.assertEqual(fields, "{'n': '12'}\n")
        self.assertTrue(Path(path).is_relative_to(self.folder / "venv"))
        return Path(path).parent

    def test_from_a_checkout(self):
        self.install_and_use(self.checkout)

    def test_from_a_git_url(self):
        for step in [["init"], ["add", "."], ["commit", "-m", "All"]]:
            output("git", "-c", "user.name=Test", "-c", "user.email=test@invalid", *step,
                   cwd=self.checkout)
        self.install_and_use("git+" + self.checkout.as_uri())

    def test_from_a_wheel_which_has_types_and_needs_only_the_c_library(self):
        wheel = output(self.checkout / "scripts" / "wheel", "wheels", cwd=self.folder).strip()
        self.assertRegex(wheel, r"/wheels/trawl-[0-9.]+-cp311-abi3-\w+\.whl$")
        extension = self.install_and_use(wheel + "[dask]") / "_native.abi3.so"
        self.assertEqual(output("nm", "-D", "--defined-only", "-j", extension), "PyInit__native\n")
        needed = re.findall(r"NEEDED.*\[lib(\w+)", output("readelf", "--dynamic", extension))
        self.assertLessEqual(set(needed), {"c", "pthread"})
        self.assertIn('"tuple[str, int, bytes]"', output(
            "mypy", "--strict", "--python-executable", self.python, "-c", TYPED_PROGRAM,
            cwd=self.folder).lower().replace("builtins.", ""))
