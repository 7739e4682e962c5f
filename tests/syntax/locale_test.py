"""Compares each POSIX class under TRAWL_UNICODE_POSIX with GNU grep's.

usage: locale_test.py LIBRARY
"""

import shutil
import subprocess
import sys
import unicodedata

from libraries import DEFAULT, UNICODE_POSIX, UTF8, Trawl, report, skip

CLASSES = "alnum alpha blank cntrl digit graph lower print punct space upper xdigit".split()
# The C library may know another release of Unicode, so these are characters of an old one. Marks
# and modifier letters are left out, since releases move them between the classes.
CHARACTERS = [chr(code) for code in range(1, 0x3400) if code != ord("\n")
              and unicodedata.ucd_3_2_0.category(chr(code)) != "Cn"
              and unicodedata.category(chr(code)) not in ("Mn", "Mc", "Lm")]
TEXT = "".join(character + "\n" for character in CHARACTERS).encode()


def by_grep(pattern):
    done = subprocess.run([GREP, "-ax", pattern], input=TEXT, capture_output=True, check=False,
                          env={"LC_ALL": "C.UTF-8"})
    return set(done.stdout.decode().split("\n")[:-1])


def differences(name):
    pattern = f"[[:{name}:]]"
    members = by_grep(pattern)
    others = [character for character in CHARACTERS if character not in members]
    for regex, characters in [(f"[^[:{name}:]]", members), (pattern, others)]:
        text = "".join(characters).encode()
        found = Trawl(regex.encode(), DEFAULT, UTF8 | UNICODE_POSIX).find(text)
        if found:
            yield f"{regex} matches U+{ord(text[slice(*found[0])].decode()):04X}"


def main(library):
    if GREP is None or "é" not in by_grep("."):
        skip("grep has no UTF-8 locale")
    Trawl.open(library)
    report([failure for name in CLASSES for failure in differences(name)],
           f"{len(CLASSES)} classes, {len(CHARACTERS)} characters")


GREP = shutil.which("grep")
main(*sys.argv[1:])
