"""Runs a folder of test files in the format of the rust-lang/regex project.

usage: conformance_test.py LIBRARY FOLDER. It exits with 77 if there is no such folder.
"""

import ctypes
import sys
import tomllib
from pathlib import Path

CASELESS, REGEX, UTF8, ALL_MATCHES, UNSET = 1, 2, 4, 2, 2**64 - 1


class Match(ctypes.Structure):
    _fields_ = [("start", ctypes.c_uint64), ("end", ctypes.c_uint64),
                ("pattern", ctypes.c_uint32), ("distance", ctypes.c_uint32)]


Callback = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.POINTER(Match), ctypes.c_void_p)
size = ctypes.c_size_t


def build(library, case):
    builder, matcher = ctypes.c_void_p(library.trawl_builder_new()), ctypes.c_void_p()
    library.trawl_builder_set_verify(builder, 1)
    library.trawl_builder_set_mode(builder, ALL_MATCHES * (case.get("match-kind") == "all"))
    flags = REGEX | UTF8 * case.get("unicode", True) | CASELESS * case.get("case-insensitive", 0)
    for regex in [case["regex"]] if isinstance(case["regex"], str) else case["regex"]:
        assert library.trawl_builder_add(builder, regex.encode(), size(len(regex.encode())),
                                         flags) == 0, library.trawl_builder_error(builder)
    assert library.trawl_builder_build(builder, ctypes.byref(matcher)) == 0
    library.trawl_builder_free(builder)
    return matcher


def find_all(library, case):
    """Each match as its pattern and its groups."""
    text = case["haystack"].encode()
    if case.get("unescape"):
        text = text.decode("unicode_escape").encode("latin-1")
    matcher, found = build(library, case), []

    def note(match, _):
        count = library.trawl_group_count(matcher, match[0].pattern)
        spans = (ctypes.c_uint64 * 2 * count)()
        library.trawl_captures(matcher, text, size(len(text)), match, spans, size(count))
        found.append((match[0].pattern, [[] if span[0] == UNSET else list(span) for span in spans]))
        return 0

    assert library.trawl_scan(matcher, text, size(len(text)), Callback(note), None) == 0
    library.trawl_matcher_free(matcher)
    if case.get("anchored"):
        ends = [0] + [spans[0][1] for _, spans in found]
        gaps = [i for i, (_, spans) in enumerate(found) if spans[0][0] != ends[i]]
        found = found[:min(gaps, default=len(found))]
    return found[:case.get("match-limit")]


def as_expected(match):
    if isinstance(match, dict):
        return match.get("id", 0), match.get("spans") or [match["span"]]
    return 0, match if isinstance(match[0], list) else [match]


def check(library, case):
    found, expected = find_all(library, case), list(map(as_expected, case["matches"]))
    if case.get("search-kind") == "overlapping":
        # These list every start for an end, and in their own order. We give the leftmost.
        leftmost = {(spans[0][1], number): (number, spans)
                    for number, spans in sorted(expected, reverse=True)}
        expected = [leftmost[key] for key in sorted(leftmost)]
    groups = max((len(spans) for _, spans in expected), default=1)
    assert [(number, spans[:groups]) for number, spans in found] == expected, (found, expected)


def main():
    files = sorted(Path(sys.argv[2]).glob("*.toml"))
    if not files:
        print("skipped: there are no test files in", sys.argv[2])
        return 77
    library = ctypes.CDLL(sys.argv[1])
    library.trawl_builder_new.restype = ctypes.c_void_p
    library.trawl_builder_error.restype = ctypes.c_char_p
    passed = failed = 0
    for file in files:
        for case in tomllib.loads(file.read_text("utf-8"))["test"]:
            try:
                check(library, case)
                passed += 1
            except AssertionError as error:
                print(f"FAILED: {file.name}: {case['name']}: {case['regex']!r}: {error}")
                failed += 1
    print(f"{passed} passed, {failed} failed")
    return failed > 0


if __name__ == "__main__":
    sys.exit(main())
