"""Compares our headers and exports with Hyperscan's.

BUILD names a finished build, and HYPERSCAN_HEADERS the folder of the real hs.h.
"""

import os
import re
import shutil
import tempfile
import unittest
from pathlib import Path

from libraries import HYPERSCAN, OURS, output

OUR_HEADERS = Path(__file__).resolve().parents[2] / "src/hs/include/hs"
THEIR_HEADERS = Path(os.environ.get("HYPERSCAN_HEADERS", ""))
RUNTIME = "libhs_runtime.so.5"
USER = r"""
#include <hs.h>
#include <stdio.h>
#include <string.h>
static int print(unsigned id, unsigned long long from, unsigned long long to, unsigned flags,
                 void *context) {
    return printf("%u %llu %llu %u %s\n", id, from, to, flags, (char *)context) < 0;
}
int main(void) {
    char word[] = "found";
    hs_database_t *database;
    hs_compile_error_t *error;
    hs_scratch_t *scratch = NULL;
    return !strstr(hs_version(), "Trawl") ||
           hs_compile("b+", HS_FLAG_SOM_LEFTMOST, HS_MODE_BLOCK, NULL, &database, &error) ||
           hs_alloc_scratch(database, &scratch) ||
           hs_scan(database, "abc", 3, 0, scratch, print, word);
}
"""
FOUND = "0 1 2 0 found\n"


def exports(library):
    kind = "--extern-only" if library.suffix == ".a" else "--dynamic"
    return set(re.findall(r"(?m)^\w+ \w (\S+)$", output("nm", kind, "--defined-only", library)))


def preprocessed(header):
    """The text that comes from the header's own folder, macros included."""
    parts = re.split(r'(?m)^# \d+ "(.*)".*\n', output("cc", "-E", "-dD", header))
    return "".join(text for path, text in zip(parts[1::2], parts[2::2])
                   if Path(path).parent == header.parent)


def calls(header):
    return set(re.findall(r"\b(hs_\w+)\s*\((?!\s*\*)", preprocessed(header)))


def constants(header):
    return set(re.findall(r"(?m)^#define (HS_\w+) +\S", preprocessed(header)))


class InFolder(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)

    def printed_by(self, source, *flags, compiler="cc", **variables):
        (self.folder / "main.c").write_text(source)
        output(compiler, self.folder / "main.c", *flags, "-o", self.folder / "main")
        return output(self.folder / "main", **variables)


class Alone(InFolder):
    def test_the_libraries_export_just_the_calls_in_the_headers(self):
        self.assertEqual(len(calls(OUR_HEADERS / "hs.h")), 40)
        for name, header in [(OURS.name, "hs.h"), ("libhs.a", "hs.h"), (RUNTIME, "hs_runtime.h")]:
            self.assertEqual(exports(OURS.parent / name), calls(OUR_HEADERS / header), name)

    def test_the_libraries_need_only_the_c_library(self):
        for name in [OURS.name, RUNTIME]:
            dynamic = output("readelf", "--dynamic", OURS.parent / name)
            self.assertIn(f"soname: [{name}]", dynamic)
            self.assertLessEqual(set(re.findall(r"NEEDED.*\[lib(\w+)", dynamic)), {"c", "pthread"})

    def test_an_installed_copy_serves_programs_and_shadows_nothing(self):
        prefix = self.folder / "prefix"
        output("cmake", "--install", os.environ["BUILD"], "--prefix", prefix)
        for path in [*prefix.rglob("libhs*"), *prefix.rglob("hs"), *prefix.rglob("hs*.h")]:
            self.assertIn("trawl-hs", path.relative_to(prefix).parts)
        libraries = next(prefix.rglob(OURS.name)).parent
        self.assertTrue((libraries / RUNTIME).is_file())

        def flags(*options):
            return output("pkg-config", *options, "libhs", PKG_CONFIG_PATH="",
                          PKG_CONFIG_LIBDIR=str(libraries / "pkgconfig")).split()

        self.assertRegex(flags("--modversion")[0], r"^5\.4\.\d+$")
        strict = ["-Wall", "-Wextra", "-pedantic", "-Werror", *flags("--cflags")]
        nested = USER.replace("<hs.h>", "<hs/hs.h>")
        for source, compiler, standard in [(USER, "cc", "c99"), (nested, "g++", "c++11")]:
            used = output(compiler, "-M", *strict, self.written(source))
            self.assertEqual(set(re.findall(r"(\w[\w-]*)/hs/hs\.h", used)), {"trawl-hs"})
            self.assertEqual(FOUND, self.printed_by(
                source, f"-std={standard}", *strict, *flags("--libs"), compiler=compiler,
                LD_LIBRARY_PATH=str(libraries)))
        self.assertEqual(
            self.printed_by(USER, "-static", *flags("--static", "--cflags", "--libs")), FOUND)

    def test_the_runtime_alone_opens_a_database(self):
        stored = Path(__file__).with_name("database_v1.bin").read_bytes()
        source = f"""#include <hs_runtime.h>
            static const unsigned char bytes[] = {{{", ".join(map(str, stored))}}};
            int main(void) {{
                hs_database_t *database;
                hs_scratch_t *scratch = NULL;
                return hs_deserialize_database((const char *)bytes, sizeof bytes, &database) ||
                       hs_alloc_scratch(database, &scratch);
            }}"""
        self.printed_by(source, f"-I{OUR_HEADERS}", OURS.parent / RUNTIME,
                        LD_LIBRARY_PATH=str(OURS.parent))

    def written(self, source):
        (self.folder / "main.c").write_text(source)
        return self.folder / "main.c"


@unittest.skipUnless(HYPERSCAN, "Hyperscan is absent")
class BesideHyperscan(InFolder):
    def test_each_header_has_the_same_names(self):
        for theirs in THEIR_HEADERS.glob("hs*.h"):
            self.assertEqual(calls(OUR_HEADERS / theirs.name), calls(theirs))
            self.assertLessEqual(constants(theirs), constants(OUR_HEADERS / theirs.name))

    def test_each_library_has_the_same_calls(self):
        for name in [OURS.name, RUNTIME]:
            theirs = {call for call in exports(HYPERSCAN.parent / name) if call.startswith("hs_")}
            self.assertEqual(exports(OURS.parent / name), theirs)

    def test_constants_and_layouts_are_the_same(self):
        text = preprocessed(THEIR_HEADERS / "hs.h")
        facts = [fact for name in sorted(constants(THEIR_HEADERS / "hs.h"))
                 for fact in [name, f"sizeof({name})", f"0 * {name} - 1 < 0"]]
        structures = re.findall(r"(struct \w+) \{(.*?)\} (\w+);", text, re.S)
        self.assertEqual(len(structures), 4)
        for tag, body, name in structures:
            facts += [f"sizeof({tag})", f"_Alignof({name})"]
            for kind, field in re.findall(r"\s*([^;]*?)(\w+);", body):
                facts += [f"offsetof({name}, {field})",
                          f"_Generic((({name} *)0)->{field}, {kind}: 1, default: 0)"]
        lines = "".join(f'printf("%s: %lld\\n", "{fact}", (long long)({fact}));' for fact in facts)
        source = ("#include <hs.h>\n#include <stddef.h>\n#include <stdio.h>\n"
                  f"int main(void) {{ {lines} }}")
        self.assertEqual(*(self.printed_by(source, f"-I{folder}").splitlines()
                           for folder in [OUR_HEADERS, THEIR_HEADERS]))

    def test_calls_and_callbacks_have_the_same_types(self):
        """C lets a name be declared again only with the type that it has."""
        theirs = re.sub(r"(?ms)^#[^\n]*|typedef struct \w+ \{.*?\} \w+;", "",
                        preprocessed(THEIR_HEADERS / "hs.h"))
        self.assertIn("match_event_handler", theirs)
        self.printed_by(f"#include <hs.h>\n{theirs}\nint main(void) {{}}", f"-I{OUR_HEADERS}")
