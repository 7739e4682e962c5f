r"""What one character of a pattern, such as `k`, `\w` or `[^a-f]`, matches in `re`.

That depends on the interpreter: 3.11 has Unicode 14's letters and 3.14 has Unicode 16's, and to all
of them a caseless `i` is also `ı`. So no table is kept here. `re` is asked, and its answer is spelt
as a class of the library's grok syntax, whose brackets can nest and intersect.
"""

import array
import functools
import re
import sys
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from . import _library

Ranges = list[tuple[int, int]]

SURROGATES = range(0xD800, 0xE000)
NOTHING = r"[^\s\S]"
ANYTHING = r"[\s\S]"

ESCAPED_CHARACTER = r"\\(?:x..|u....|U.{8}|N\{[^}]*\}|[0-7]{1,3}|.)"
_MEMBER = rf"{ESCAPED_CHARACTER}|."
_ITEM = re.compile(rf"(\\[dDsSwW])|({_MEMBER})(?:-({_MEMBER}))?", re.S)
_CONTROLS = dict(zip("abfnrtv", b"\a\b\f\n\r\t\v"))
_CLOSEST_CLASSES = {"d": r"\p{Nd}", "s": r"\p{Z}", "w": r"\p{L}\p{N}_"}


class Atom(NamedTuple):
    """A part of a pattern that matches one character: its text, and the flags that bear on it."""

    text: str
    flags: int
    is_bytes: bool = False


def code_of(spelling: str) -> int:
    if len(spelling) == 1:
        return ord(spelling)
    kind, rest = spelling[1], spelling[2:]
    if kind in "xuU":
        return int(rest, 16)
    if kind == "N":
        return ord(unicodedata.lookup(rest[1:-1]))
    return int(spelling[1:], 8) if kind in "01234567" else _CONTROLS.get(kind, ord(kind))


class Members(NamedTuple):
    is_negated: bool
    ranges: Ranges
    categories: list[str]  # the letters of \d, \W and their like


@functools.lru_cache(4096)
def members_of(text: str) -> Members:
    """Of any atom but the dot."""
    is_negated = text.startswith("[^")
    members = Members(is_negated, [], [])
    for category, first, last in _ITEM.findall(text[1 + is_negated:-1] if text[0] == "[" else text):
        if category:
            members.categories.append(category[1])
        else:
            members.ranges.append((code_of(first), code_of(last or first)))
    return members


def surrogates_in(ranges: Ranges) -> int:
    return len({code for first, last in ranges if last >= SURROGATES.start
                for code in range(max(first, SURROGATES.start), min(last + 1, SURROGATES.stop))})


def is_ascii_alone(atom: Atom) -> bool:
    """Whether it surely matches nothing past ASCII."""
    if atom.text == ".":
        return False
    members = members_of(atom.text)
    return (not members.is_negated and all(last < 0x80 for _, last in members.ranges)
            and (all(map(str.islower, members.categories)) if atom.flags & re.ASCII
                 else not members.categories and not atom.flags & re.IGNORECASE))


# ---- Spelling ----

def _spell_code(code: int) -> str:
    return chr(code) if code < 0x80 and chr(code).isalnum() else f"\\x{{{code:x}}}"


def _spell_ranges(ranges: Ranges) -> str:
    return "".join(_spell_code(first) + ("-" + _spell_code(last) if last > first else "")
                   for first, last in ranges)


def _spell_codes(codes: Iterable[int]) -> str:
    ranges: Ranges = []
    for code in sorted(codes):
        first = ranges.pop()[0] if ranges and ranges[-1][1] == code - 1 else code
        ranges.append((first, code))
    return _spell_ranges(ranges)


def _corrected(inside: str, has: set[int], should_have: set[int]) -> str:
    """Takes and gives what stands within brackets."""
    if has - should_have:
        inside = f"[{inside}&&[^{_spell_codes(has - should_have)}]]"
    return inside + _spell_codes(should_have - has)


def _codes_matched(atom: Atom, candidates: str) -> set[int]:
    if atom.is_bytes:
        regex = re.compile(atom.text.encode("latin-1"), atom.flags)
        return set(b"".join(regex.findall(candidates.encode("latin-1"))))
    return set(map(ord, re.findall(atom.text, candidates, atom.flags)))


# ---- For bytes, and for text that is all ASCII ----

_ALL_BYTES = "".join(map(chr, range(0x100)))


@functools.lru_cache(4096)
def spell_narrow(atom: Atom) -> str:
    count = 0x100 if atom.is_bytes else 0x80
    codes = _codes_matched(atom, _ALL_BYTES[:count])
    if len(codes) == 1:
        code = codes.pop()
        return chr(code) if code < 0x80 and chr(code).isalnum() else f"\\x{code:02x}"
    if not codes:
        return NOTHING
    others = set(range(count)) - codes
    if len(others) >= count // 4 or is_ascii_alone(atom):  # which serves for wide text too
        return f"[{_spell_codes(codes)}]"
    return f"[^{_spell_codes(others)}]" if others else ANYTHING


# ---- For any str ----

@functools.cache
def _all_characters() -> str:
    """Of the planes in which Unicode has letters, digits and spaces."""
    codes = array.array("I", range(SURROGATES.start))
    codes.extend(range(SURROGATES.stop, 0x40000))
    return codes.tobytes().decode(f"utf-32-{sys.byteorder[0]}e")


@functools.cache
def _cased_characters() -> str:
    characters = _all_characters()
    blocks = (characters[start:start + 128] for start in range(0, len(characters), 128))
    return "".join({other for block in blocks if block.lower() != block.upper()
                    for one in block if one.lower() != one.upper()
                    for other in one + one.lower() + one.upper()})


@functools.cache
def _spell_category(letter: str, is_ascii: bool) -> str:
    """Gives what stands within brackets."""
    if letter.isupper():
        return f"[^{_spell_category(letter.lower(), is_ascii)}]"
    if is_ascii:
        return _spell_codes(_codes_matched(Atom("\\" + letter, re.ASCII), _ALL_BYTES))
    closest = _CLOSEST_CLASSES[letter]
    rule = (f"[{closest}]+".encode(), _library.REGEX | _library.UTF8)
    ours = _library.runs_in(rule, _all_characters())
    theirs = "".join(re.findall(rf"\{letter}+", _all_characters()))
    return _corrected(closest, set(map(ord, ours)), set(map(ord, theirs)))


def _spell_with_surrogates(ranges: Ranges) -> str:
    """The library is given a stray byte for each surrogate, which only a complement holds."""
    if surrogates_in(ranges) == 0:
        return _spell_ranges(ranges)
    below = [(first, min(last, 0xD7FF)) for first, last in ranges if first < SURROGATES.start]
    above = [(max(first, 0xE000), last) for first, last in ranges if last >= SURROGATES.stop]
    return _spell_ranges(below + above) + r"[^\x{0}-\x{10ffff}]"


@functools.lru_cache(4096)
def spell_wide(atom: Atom) -> str:
    if atom.text == ".":
        return ANYTHING if atom.flags & re.DOTALL else r"[^\n]"
    if is_ascii_alone(atom):
        return spell_narrow(atom)
    members = members_of(atom.text)
    inside = _spell_with_surrogates(members.ranges) + "".join(
        _spell_category(letter, bool(atom.flags & re.ASCII)) for letter in members.categories)
    if members.is_negated:
        inside = f"[^{inside}]"
    if atom.flags & re.IGNORECASE:
        cased = atom._replace(flags=atom.flags & ~re.IGNORECASE)
        inside = _corrected(inside, _codes_matched(cased, _cased_characters()),
                            _codes_matched(atom, _cased_characters()))
    return f"[{inside}]"
