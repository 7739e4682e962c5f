"""Compares the Perl syntax with PCRE2, on seeded random patterns.

usage: perl_test.py LIBRARY matches|spellings|classes|prefilters [SEED [ROUNDS]]
"""

import random
import re
import sys
import unicodedata

from libraries import CASELESS, PERL, PREFILTER, UTF8, GaveUp, Pcre2, Refused, Trawl, report, skip
from perl_patterns import Patterns, texts_for_soup, token_soup

# What only PCRE2 refuses, and what only Trawl does. docs/syntax.md lists both.
PCRE2_LACKS = re.compile("lookbehind|subpattern name|named subpatterns")
TRAWL_LACKS = re.compile("TRAWL_PREFILTER|callouts")


def compiled(kind, *arguments):
    try:
        return kind(*arguments)
    except Refused as refusal:
        return refusal


def compare(pattern, flags, texts):
    """Returns how many texts matched, and the first difference."""
    theirs = compiled(Pcre2, pattern.encode(), flags)
    ours = compiled(Trawl, pattern.encode(), PERL, flags)
    case = f"{pattern!r} with flags {flags}"
    if isinstance(theirs, Refused):
        agrees = isinstance(ours, Refused) or PCRE2_LACKS.search(str(theirs))
        return 0, None if agrees else f"{case}: only PCRE2 refuses it: {theirs}"
    if isinstance(ours, Refused):
        return 0, None if TRAWL_LACKS.search(str(ours)) else f"{case}: only we refuse it: {ours}"
    matched = 0
    for text in texts:
        try:
            expected, found = theirs.find(text.encode()), ours.find(text.encode())
        except GaveUp:
            continue
        if found != expected:
            return matched, f"{case} in {text!r}: PCRE2 gives {expected}, and we {found}"
        matched += expected is not None
    return matched, None


def random_flags(generator):
    return generator.choice([0, UTF8]) | generator.choice([0, 0, 0, CASELESS])


def matches(generator, rounds=4000):
    for _ in range(rounds):
        flags = random_flags(generator)
        patterns = Patterns(generator, flags & UTF8 != 0)
        yield compare(patterns.pattern(), flags, [patterns.text() for _ in range(6)])


def spellings(generator, rounds=6000):
    for _ in range(rounds):
        pattern = token_soup(generator)
        yield compare(pattern, random_flags(generator), texts_for_soup(generator, pattern))


def classes(generator, rounds=150):
    """On Latin-1, the spaces, and some characters so old that all Unicode versions have them."""
    posix = "alnum alpha ascii blank cntrl digit graph lower print punct space upper word xdigit"
    properties = "L L& Lu Nd P Z Cf Any Xan Xps Xsp Xwd Xuc Greek sc:Greek scx=Hira Alphabetic"
    old = [code for code in range(0x100, 0x3100)
           if unicodedata.ucd_3_2_0.category(chr(code)) == unicodedata.category(chr(code)) != "Cn"]
    codes = [*range(0x100), 0x17F, 0x342, 0x61C, 0x1680, 0x180E, *range(0x2000, 0x2070), 0x212A,
             0x3000, 0x30FC, *generator.sample(old, rounds)]
    for name in [*(f"[[:{name}:]]" for name in posix.split()), "[[:^lower:]]", "[^[:upper:]]",
                 *(rf"\p{{{name}}}" for name in properties.split()),
                 *(f"\\{letter}" for letter in "dDsSwWhHvVNR")]:
        for options, flags in [("", 0), ("", CASELESS), ("(*UTF)", CASELESS),
                               ("", UTF8 | CASELESS)]:
            is_wide = options or flags & UTF8
            yield compare(options + name, flags, map(chr, codes if is_wide else codes[:0x100]))


def prefilters(generator, rounds=5000):
    """Wherever PCRE2 finds a match, the prefilter has one with that start and that end."""
    for _ in range(rounds):
        flags = random_flags(generator)
        patterns = Patterns(generator, flags & UTF8 != 0, has_references=True)
        pattern = f"(?<n>{patterns.alternation(1, True)})?(?:{patterns.pattern()})"
        pattern = pattern.replace(r"\K", "")
        theirs = compiled(Pcre2, pattern.encode(), flags)
        for text in [] if isinstance(theirs, Refused) else [patterns.text() for _ in range(3)]:
            try:
                expected = theirs.find(text.encode())
            except GaveUp:
                break
            if expected is not None:
                yield 1, missed_by_prefilter(pattern, flags, text.encode(), expected[0])


def missed_by_prefilter(pattern, flags, text, span):
    rest = text[span[1]:].decode() if flags & UTF8 else text[span[1]:]
    # (?R) would take in the look-ahead that pins the end.
    pin = "" if "(?R)" in pattern else rf"(?=(?s).{{{len(rest)}}}\z)"
    ours = compiled(Trawl, (pattern + pin).encode(), PERL, flags | PREFILTER)
    found = ours if isinstance(ours, Refused) else ours.find(text, span[0])
    if isinstance(found, list) and found[0][0] == span[0]:
        return None
    return f"{pattern!r} with flags {flags} in {text}: PCRE2 gives {span}, and we {found}"


def main(library, part, seed="1", *rounds):
    Trawl.open(library)
    if Pcre2.open() != (10, 42) and part in ["spellings", "classes"]:
        skip("the syntax is that of PCRE2 10.42, and other releases differ in these details")
    check = {each.__name__: each for each in [matches, spellings, classes, prefilters]}[part]
    results = list(check(random.Random(int(seed)), *map(int, rounds)))
    matched = sum(count for count, _ in results)
    failures = [failure for _, failure in results if failure]
    report(failures + ["too few texts matched"] * (matched < 1000),
           f"{len(results)} cases, {matched} matches")


main(*sys.argv[1:])
