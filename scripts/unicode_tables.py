#!/usr/bin/env python3
"""Write src/syntax/unicode_tables.c from the Unicode Character Database.

usage: scripts/unicode_tables.py [FOLDER] > src/syntax/unicode_tables.c

FOLDER defaults to that of Debian's unicode-data.
"""

import re
import sys
import textwrap
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

Ranges = tuple[tuple[int, int], ...]

FOLDER = Path(sys.argv[1] if len(sys.argv) > 1 else "/usr/share/unicode")
WORD_PAGES = 1024
VALUED = {
    "gc": "extracted/DerivedGeneralCategory.txt",
    "sc": "Scripts.txt",
    "GCB": "auxiliary/GraphemeBreakProperty.txt",
    "WB": "auxiliary/WordBreakProperty.txt",
    "SB": "auxiliary/SentenceBreakProperty.txt",
}
BINARY = {
    "PropList.txt": ["White_Space", "Join_Control", "Regional_Indicator", "Hex_Digit"],
    "DerivedCoreProperties.txt": ["Alphabetic", "Lowercase", "Uppercase", "Math"],
    "emoji/emoji-data.txt": ["Emoji", "Extended_Pictographic"],
}


def rows(name: str) -> Iterator[list[str]]:
    for line in (FOLDER / name).read_text(encoding="utf-8").splitlines():
        if content := line.partition("#")[0].strip():
            yield [field.strip() for field in content.split(";")]


def union(parts: Iterable[Iterable[tuple[int, int]]]) -> Ranges:
    merged: list[tuple[int, int]] = []
    for first, last in sorted(span for part in parts for span in part):
        if merged and first <= merged[-1][1] + 1:
            merged[-1] = (merged[-1][0], max(last, merged[-1][1]))
        else:
            merged.append((first, last))
    return tuple(merged)


def ranges_by_value(name: str) -> dict[str, Ranges]:
    spans = defaultdict(list)
    for row in rows(name):
        ends = row[0].split("..")
        spans[row[1]].append((int(ends[0], 16), int(ends[-1], 16)))
    return {value: union([found]) for value, found in spans.items()}


def loose(name: str) -> str:
    return re.sub("[ _-]", "", name.lower())


def without(ranges: Ranges, *codes: int) -> Ranges:
    return union([[(code, code) for first, last in ranges for code in range(first, last + 1)
                   if code not in codes]])


def script_extensions(named: dict[str, Ranges]) -> dict[str, Ranges]:
    """As in PCRE2, a script's own characters and those that it shares with others."""
    shared = ranges_by_value("ScriptExtensions.txt")
    extended: dict[str, Ranges] = {}
    for short, *aliases in rows("PropertyValueAliases.txt"):
        if short == "sc" and (own := named.get(loose(f"sc={aliases[0]}"))):
            ranges = union([own, *(spans for scripts, spans in shared.items()
                                   if aliases[0] in scripts.split())])
            extended |= {loose(f"scx={alias}"): ranges for alias in aliases}
    return extended


def syntax_classes(named: dict[str, Ranges]) -> dict[str, Ranges]:
    """PCRE2's own properties, and what the POSIX classes are to it and to a UTF-8 locale."""
    def categories(names: str) -> Ranges:
        return union(named[f"gc={name}"] for name in names.split())

    def characters(text: str) -> Ranges:
        return union([[(ord(character), ord(character)) for character in text]])

    horizontal = union([categories("zs"), characters("\t\u180e")])
    vertical = characters("\n\v\f\r\x85\u2028\u2029")
    visible = without(categories("l m n p s cf"), 0x61C, *range(0x2066, 0x206A))
    return {
        "gc=l&": named["gc=lc"],
        "horizspace": horizontal,
        "vertspace": vertical,
        "xan": categories("l n"),
        "xwd": union([categories("l n"), characters("_")]),
        "xsp": union([horizontal, vertical]),
        "xps": union([horizontal, vertical]),
        "xuc": union([characters("$@`"), [(0xA0, 0xD7FF), (0xE000, 0x10FFFF)]]),
        "pcregraph": without(visible, 0x180E),
        "pcreprint": union([visible, categories("zs")]),
        "pcrepunct": union([categories("p"), characters("$+<=>^`|~")]),
        "localealnum": union([named["alphabetic"], categories("nd")]),
        "localepunct": categories("p s"),
    }


def unassigned_in(version: float) -> Ranges:
    assigned = union(spans for age, spans in ranges_by_value("DerivedAge.txt").items()
                     if float(age) <= version)
    return tuple((last + 1, first - 1) for (_, last), (first, _) in zip(assigned, assigned[1:]))


def properties() -> dict[str, Ranges]:
    """By name, which is "property=value" unless the property is binary."""
    values = {short: ranges_by_value(name) for short, name in VALUED.items()}
    categories = values["gc"]
    categories |= {major: union(spans for name, spans in categories.items() if name[0] == major)
                   for major in "CLMNPSZ"}
    categories["LC"] = union(categories[name] for name in ["Lu", "Ll", "Lt"])
    named: dict[str, Ranges] = {"any": ((0, 0x10FFFF),), "ascii": ((0, 0x7F),)}
    for short, *aliases in rows("PropertyValueAliases.txt"):
        for known in set(aliases) & set(values.get(short, {})):
            named |= {loose(f"{short}={alias}"): values[short][known] for alias in aliases}
    for name, wanted in BINARY.items():
        found = ranges_by_value(name)
        for aliases in rows("PropertyAliases.txt"):
            if aliases[1] in wanted:
                named |= {loose(alias): found[aliases[1]] for alias in aliases}
    named["word"] = union(named[name] for name in
                          ["alphabetic", "gc=m", "gc=nd", "gc=pc", "joincontrol"])
    named["unassignedin7"] = unassigned_in(7.0)
    return named | script_extensions(named) | syntax_classes(named)


def case_cycles() -> list[tuple[int, int]]:
    """Each character that has other cases, with the next one of them."""
    alike = defaultdict(list)
    for code, status, folded, *_ in rows("CaseFolding.txt"):
        if status in "CS":
            alike[int(folded, 16)].append(int(code, 16))
    return sorted(pair for folded, others in alike.items()
                  for pair in zip([folded, *others], [*others, folded]))


def print_array(declaration: str, items: Iterable[str]) -> None:
    body = textwrap.fill(" ".join(f"{item}," for item in items), 100, initial_indent="    ",
                         subsequent_indent="    ", break_on_hyphens=False)
    print(f"\nconst {declaration}[] = {{\n{body}\n}};")


def print_structs(declaration: str, items: Iterable[str]) -> None:
    print_array(f"struct {declaration}", (f"{{{item}}}" for item in items))


def print_word_pages(word: Ranges) -> None:
    bits = sum((2 << last) - (1 << first) for first, last in word)
    pages = [bits >> 64 * page & (1 << 64) - 1 for page in range(WORD_PAGES)]
    distinct = list(dict.fromkeys(pages))
    print_array("uint8_t unicode_word_pages", (str(distinct.index(page)) for page in pages))
    print_array("uint64_t unicode_word_bits", (f"0x{page:X}" for page in distinct))


def main() -> None:
    named = properties()
    starts: dict[Ranges, int] = {}
    spans: list[tuple[int, int]] = []
    for ranges in dict.fromkeys(named.values()):
        starts[ranges] = len(spans)
        spans += ranges
    version = re.findall(r"\d+\.\d+\.\d+", (FOLDER / "Scripts.txt").read_text("utf-8"))[0]
    cycles = case_cycles()
    print(f"/* Written by scripts/unicode_tables.py from Unicode {version}. Do not edit.\n"
          " * The data is Unicode, Inc.'s, under https://www.unicode.org/license.txt. */\n"
          '#include "syntax/unicode_tables.h"\n\n// clang-format off')
    print(f"const size_t unicode_property_count = {len(named)};")
    print(f"const size_t unicode_case_count = {len(cycles)};")
    print(f"const size_t unicode_word_property = {sorted(named).index('word')};")
    print_structs("unicode_property unicode_properties",
                  (f'"{name}",{starts[ranges]},{len(ranges)}'
                   for name, ranges in sorted(named.items())))
    print_structs("code_range unicode_ranges", (f"{first},{last}" for first, last in spans))
    print_structs("case_link unicode_cases", (f"{code},{other}" for code, other in cycles))
    print_word_pages(named["word"])
    print("// clang-format on")


if __name__ == "__main__":
    main()
