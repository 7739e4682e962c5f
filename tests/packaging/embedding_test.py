"""Uses the library from outside the checkout. BUILD names a finished build."""

import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ["BUILD"])
SCAN = ROOT / "examples" / "scan.c"
MATCHES = "pattern 0 at [5,10)\npattern 1 at [17,24)\n"
DISTANCE = """
#include <trawl/text.h>
int main(void) {
    uint64_t distance = 0;
    trawl_text_distance("kitten", 6, "sitting", 7, NULL, NULL, &distance);
    return distance != 3;
}
"""
STRICT = ["-Wall", "-Wextra", "-pedantic", "-Werror"]


def output(*command, **variables):
    done = subprocess.run(command, capture_output=True, text=True, env={**os.environ, **variables})
    assert done.returncode == 0, f"{command}\n{done.stdout}{done.stderr}"
    return done.stdout


class Outside(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)
        self.program = self.folder / "program"
        self.distance = self.folder / "distance.c"
        self.distance.write_text(DISTANCE)

    def build_project(self, commands, *options):
        (self.folder / "CMakeLists.txt").write_text(
            f"cmake_minimum_required(VERSION 3.21)\nproject(user C)\n{commands}\n"
            f"add_executable(scan {SCAN})\ntarget_link_libraries(scan trawl::trawl)\n")
        build = self.folder / "build"
        output("cmake", "-S", self.folder, "-B", build, *options)
        output("cmake", "--build", build, "--parallel", "2")
        self.assertEqual(output(build / "scan"), MATCHES)
        return build

    def assert_usable(self, prefix, zsh_folder):
        libraries = next(prefix.rglob("pkgconfig")).parent
        for name, source, printed in [("trawl", SCAN, MATCHES), ("trawl-text", self.distance, "")]:
            flags = output("pkg-config", "--cflags", "--libs", name,
                           PKG_CONFIG_PATH=str(libraries / "pkgconfig")).split()
            output("cc", source, *flags, "-o", self.program)
            self.assertIn(f"[lib{name}.so.1]", output("readelf", "--dynamic", self.program))
            self.assertEqual(output(self.program, LD_LIBRARY_PATH=str(libraries)), printed)
        log = ROOT / "examples" / "sample.log"
        self.assertEqual(output(prefix / "bin" / "trawl", "-c", "ERROR", log), "3\n")
        for name in ["trawl", "trawl-text", "trawl-rsyslog"]:
            for path in [f"bin/{name}", f"share/man/man1/{name}.1",
                         f"share/zsh/{zsh_folder}/_{name}",
                         f"share/bash-completion/completions/{name}"]:
                self.assertTrue((prefix / path).is_file(), path)


class Installed(Outside):
    def setUp(self):
        super().setUp()
        self.prefix = self.folder / "prefix"
        output("cmake", "--install", BUILD, "--prefix", self.prefix)

    def test_pkg_config(self):
        self.assert_usable(self.prefix, "site-functions")
        flags = output("pkg-config", "--static", "--cflags", "--libs", "trawl",
                       PKG_CONFIG_PATH=str(next(self.prefix.rglob("pkgconfig")))).split()
        output("cc", "-static", SCAN, *flags, "-o", self.program)
        self.assertEqual(output(self.program), MATCHES)

    def test_find_package(self):
        for script in self.prefix.rglob("*.cmake"):
            self.assertNotIn("/libdivsufsort", script.read_text(), script)
        build = self.build_project(
            "find_package(trawl 1 REQUIRED)\nadd_executable(distance distance.c)\n"
            "target_link_libraries(distance trawl::text_static)",
            f"-DCMAKE_PREFIX_PATH={self.prefix}")
        self.assertEqual(output(build / "distance"), "")

    def test_find_package_does_without_libdivsufsort(self):
        self.build_project("find_package(trawl 1 REQUIRED)", f"-DCMAKE_PREFIX_PATH={self.prefix}",
                           "-DDIVSUFSORT_LIBRARY=OFF")

    def test_headers_are_c99_and_cpp17(self):
        for compiler, language in [("gcc", "c99"), ("clang", "c99"), ("g++", "c++17"),
                                   ("clang++", "c++17")]:
            output(compiler, f"-std={language}", *STRICT, "-x", language[:-2], self.distance,
                   f"-I{self.prefix}/include", "-x", "none",
                   next(self.prefix.rglob("libtrawl-text.a")), "-ldivsufsort", "-o", self.program)
            self.assertEqual(output(self.program), "")

    def test_the_library_needs_only_the_c_library(self):
        dynamic = output("readelf", "--dynamic", next(self.prefix.rglob("libtrawl.so")))
        self.assertLessEqual(set(re.findall(r"NEEDED.*\[lib(\w+)", dynamic)), {"c", "pthread"})


class Fetched(Outside):
    def test_builds_only_the_library_and_leaves_the_parent_s_flags(self):
        origin = self.folder / "origin"
        shutil.copytree(ROOT, origin, ignore=lambda folder, names: [
            name for name in names if Path(folder) == ROOT and name.startswith((".", "build"))])
        for step in [["init"], ["add", "."], ["commit", "-m", "All"], ["tag", "release"]]:
            output("git", "-C", origin, "-c", "user.name=Test", "-c", "user.email=test@invalid",
                   *step, GIT_CONFIG_GLOBAL=os.devnull)
        build = self.build_project(
            f"include(FetchContent)\nFetchContent_Declare(trawl GIT_REPOSITORY file://{origin} "
            "GIT_TAG release)\nFetchContent_MakeAvailable(trawl)",
            "-DCMAKE_C_COMPILER=clang", "-DCMAKE_C_FLAGS=-O0", "-DTRAWL_WARNINGS_AS_ERRORS=ON",
            "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON")
        commands = (build / "compile_commands.json").read_text()
        own = re.search(r'"command": "(.*examples/scan.c)', commands)[1]
        self.assertEqual(re.findall(r" (-[^Ioc]\S*)", own), ["-O0"])
        self.assertNotRegex(commands, "src/(cli|text)/|/tests/|/perf/")
        self.assertRegex((build / "CMakeCache.txt").read_text(), "CMAKE_BUILD_TYPE:STRING=\n")


@unittest.skipUnless(shutil.which("dpkg-shlibdeps"), "this is no Debian system")
class Packaged(Outside):
    def test_the_package_works_and_depends_on_what_it_loads(self):
        output("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        package = next(self.folder.glob("*.deb"))
        output("dpkg-deb", "--extract", package, self.folder / "root")
        prefix = self.folder / "root" / "usr"
        self.assert_usable(prefix, "vendor-completions")
        dynamic = output("readelf", "--dynamic", *prefix.glob("bin/*"), *prefix.rglob("*.so"))
        owners = {output("dpkg-query", "--search", f"*/lib/*-linux-gnu/{name}").split(":")[0]
                  for name in set(re.findall(r"NEEDED.*\[(.*)\]", dynamic))}
        depends = output("dpkg-deb", "--field", package, "Depends")
        self.assertEqual({entry.split()[0] for entry in depends.split(",")}, owners)


class Completion(unittest.TestCase):
    def completed(self, *words):
        return output(
            "bash", "-c", 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); "_${1//-/_}"; '
            'echo "${COMPREPLY[@]}"', ROOT / "share" / "bash" / words[0], *words,
            PATH=f"{BUILD}:{os.environ['PATH']}").split()

    def test_bash(self):
        self.assertEqual(self.completed("trawl", "--cou"),
                         ["--count", "--count-matches", "--count-patterns"])
        self.assertEqual(self.completed("trawl", "--engine", "=", "tu"), ["turbo-bm"])
        self.assertEqual(self.completed("trawl", "--isa", "sc"), ["scalar"])
        self.assertEqual(self.completed("trawl-text", "dis"), ["distance", "distinct"])
        self.assertEqual(self.completed("trawl-text", "runs", "dis"), [])

    def test_zsh(self):
        listed = output("zsh", "-fc", '_arguments() { print -rl -- "$@" }; source "$0"',
                        ROOT / "share" / "zsh" / "_trawl")
        self.assertIn("*-f+[take patterns from FILE, one to a line]:file:_files\n", listed)
