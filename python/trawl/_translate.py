r"""Turns a pattern of `re` into one of the grok syntax that means the same, or refuses it.

`re` compiles the pattern first, so its errors are `re`'s own, and the reading here can be lenient.
Characters and word edges are left open, to be spelt for an alphabet: `a\b` is [Atom("a"), Edge()].
"""

import functools
import re
from dataclasses import dataclass, field
from typing import NamedTuple, NoReturn

from . import _classes
from ._classes import Atom
from ._errors import error

MOST_REPEATS = 65535
MOST_NESTING = 80  # a level may be three of the library's 250

_COMMENT = r"\(\?#(?:\\.|[^\\)])*\)"
_COMMENTS = re.compile(f"(?:{_COMMENT})*", re.S)
_SPACE_AND_COMMENTS = re.compile(rf"(?:[ \t\n\r\v\f]|#(?:\\.|[^\\\n])*|{_COMMENT})*", re.S)
_ATOM = re.compile(rf"\[\^?\]?(?:\\.|[^\\\]])*\]|{_classes.ESCAPED_CHARACTER}|.", re.S)
_PLAIN_RUN = re.compile(r"[A-Za-z0-9_ /:=,;@<>\"'!-]+(?![*+?{(])")
_BACKREFERENCE = re.compile(r"\\(?![0-7]{3})[1-9]|\(\?P=")
_REPEAT = re.compile(r"(?:([*+?])|\{(?=[0-9,])([0-9]*)(,?)([0-9]*)\})([?+]?)")
_OPENER = re.compile(r"\((?:\?(?:P<(?P<name>[^>]*)>|(?P<look><?[=!])|(?P<atomic>>)"
                     r"|(?P<on>[a-zL]*)(?:-(?P<off>[a-z]*))?(?P<end>[:)])))?")
_FLAGS = {"a": re.A, "i": re.I, "L": re.L, "m": re.M, "s": re.S, "u": re.U, "x": re.X}
_NO_EDGE_IN_EMPTY_TEXT = re.search(r"\B", "") is None  # until Python 3.14

# Early releases of Python 3.11 to 3.13 keep some of a possessive repeat's failed round.
_POSSESSIVE_KEEPS_TEXT = re.sub("^(?:ab?c)*+", "", "aca") != "a"
_POSSESSIVE_KEEPS_GROUPS = re.findall("^(?:(a)|b)*+", "ab") != ["a"]


class Edge(NamedTuple):
    r"""\b, or \B."""

    word: Atom
    is_negated: bool


# A str is plain text, "|", an assertion, or what opens or closes a group. _filter.py reads them.
Piece = str | Atom | Edge


@dataclass
class Part:
    """A stretch of a pattern, with what is known of its matches."""

    pieces: list[Piece] = field(default_factory=list)
    shortest: int = 0
    can_take: bool = False  # whether a match may be other than empty
    prefers_empty: bool = False  # whether an empty match may be tried before a longer one
    has_groups: bool = False
    has_optional_groups: bool = False  # which a match may leave out


@dataclass
class Group:
    closing_rank: int = 0
    loop: int = 0  # its outermost loop, named by that loop's first group; or 0
    is_in_look: bool = False


@dataclass
class Translation:
    part: Part
    flags: int
    groups: list[Group]  # from group 0
    context: int  # the most characters before a match that can affect it
    has_assertions: bool  # or atomic groups

    @functools.cached_property
    def has_wide_atoms(self) -> bool:
        return not all(_classes.is_ascii_alone(piece) for piece in self.part.pieces
                       if isinstance(piece, Atom))

    @property
    def edges(self) -> list[Edge]:
        return [piece for piece in self.part.pieces if isinstance(piece, Edge)]

    def spell(self, is_wide: bool, is_approximate: bool) -> str:
        spell_atom = _classes.spell_wide if is_wide else _classes.spell_narrow
        return "".join([piece if isinstance(piece, str)
                        else spell_atom(piece) if isinstance(piece, Atom)
                        else self._spell_edge(piece, is_wide and not is_approximate)
                        for piece in self.part.pieces])

    def _spell_edge(self, edge: Edge, is_written_out: bool) -> str:
        spelt = r"\B" if edge.is_negated else r"\b"
        if is_written_out:
            word = _classes.spell_wide(edge.word)
            after_word, after_other = ("=", "!") if edge.is_negated else ("!", "=")
            spelt = f"(?:(?<={word})(?{after_word}{word})|(?<!{word})(?{after_other}{word}))"
        if edge.is_negated and self.part.shortest == 0 and _NO_EDGE_IN_EMPTY_TEXT:
            spelt += f"(?:(?<={_classes.ANYTHING})|(?={_classes.ANYTHING}))"
        return spelt


class _Reader:
    def __init__(self, pattern: str | bytes) -> None:
        self.pattern = pattern
        self.is_bytes = isinstance(pattern, bytes)
        self.text = pattern.decode("latin-1") if isinstance(pattern, bytes) else pattern
        self.at = 0
        self.depth = 0
        self.groups = [Group()]
        self.closed = 0
        self.context = 0
        self.has_assertions = False

    def refuse(self, why: str, at: int) -> NoReturn:
        raise error(why, self.pattern, at)

    def take(self, regex: re.Pattern[str]) -> re.Match[str] | None:
        found = regex.match(self.text, self.at)
        if found:
            self.at = found.end()
        return found

    def skip_ignored(self, flags: int) -> None:
        self.take(_SPACE_AND_COMMENTS if flags & re.VERBOSE else _COMMENTS)

    def alternation(self, flags: int) -> Part:
        whole = self.sequence(flags)
        while self.text.startswith("|", self.at):
            self.at += 1
            other = self.sequence(flags)
            whole.pieces += ["|", *other.pieces]
            whole.prefers_empty |= other.prefers_empty or whole.shortest == 0 and other.can_take
            whole.shortest = min(whole.shortest, other.shortest)
            whole.can_take |= other.can_take
            whole.has_groups |= other.has_groups
            whole.has_optional_groups = whole.has_groups
        return whole

    def sequence(self, flags: int) -> Part:
        whole = Part()
        self.skip_ignored(flags)
        while self.at < len(self.text) and self.text[self.at] not in "|)":
            first_group = len(self.groups)
            item = self.item(flags)
            self.skip_ignored(flags)
            if repeat := self.take(_REPEAT):
                item = self.repeated(item, repeat, first_group)
                self.skip_ignored(flags)
            if item.shortest > 0 and whole.pieces[-1:] == [r"(?<![^\n])"]:
                whole.pieces[-1] = "^"  # which is faster, and differs only at the text's end
            whole.pieces += item.pieces
            whole.shortest += item.shortest
            whole.can_take |= item.can_take
            whole.prefers_empty |= item.prefers_empty
            whole.has_groups |= item.has_groups
            whole.has_optional_groups |= item.has_optional_groups
        whole.prefers_empty &= whole.shortest == 0
        return whole

    def atom(self, text: str, flags: int) -> Atom:
        return Atom(text, flags & (re.IGNORECASE | re.DOTALL | re.ASCII).value, self.is_bytes)

    def item(self, flags: int) -> Part:
        start = self.at
        if not flags & (re.IGNORECASE | re.VERBOSE) and (run := self.take(_PLAIN_RUN)):
            return Part([run[0]], len(run[0]), can_take=True)
        if self.take(_BACKREFERENCE):
            self.refuse("a backreference cannot be matched in linear time", start)
        if self.text.startswith("(?(", start):
            self.refuse("a condition cannot be matched in linear time", start)
        if opener := self.take(_OPENER):
            return self.group(opener, flags)
        found = self.take(_ATOM)
        text = found[0] if found else ""
        if (assertion := self.assertion(text, flags)) is not None:
            self.has_assertions = True
            return Part([assertion])
        if text != "." and _classes.surrogates_in(
                _classes.members_of(text).ranges) not in (0, len(_classes.SURROGATES)):
            self.refuse("a pattern may name all surrogates or none, but not some", start)
        return Part([self.atom(text, flags)], 1, can_take=True)

    def assertion(self, text: str, flags: int) -> Piece | None:
        if text in ("^", r"\A", r"\b", r"\B"):
            self.context = max(self.context, 1)
        if text in (r"\b", r"\B"):
            return Edge(self.atom(r"\w", flags & re.ASCII), text == r"\B")
        by_lines = bool(flags & re.MULTILINE)
        return {"^": r"(?<![^\n])" if by_lines else r"\A", "$": "$" if by_lines else r"\Z",
                r"\A": r"\A", r"\Z": r"\z", r"\z": r"\z"}.get(text)

    def inner_flags(self, opener: re.Match[str], flags: int) -> int:
        for letter in opener["on"] or "":
            flags = (flags & ~re.ASCII if letter == "u" else flags) | _FLAGS.get(letter, 0)
        for letter in opener["off"] or "":
            flags &= ~_FLAGS[letter]
        if flags & re.LOCALE:
            self.refuse("the LOCALE flag is not supported", opener.start())
        return int(flags)

    def group(self, opener: re.Match[str], flags: int) -> Part:
        flags = self.inner_flags(opener, flags)
        if opener["end"] == ")":
            return Part()  # the whole pattern's flags, which `re` has reported
        self.depth += 1
        if self.depth > MOST_NESTING:
            self.refuse(f"groups are nested more than {MOST_NESTING} deep", opener.start())
        number = len(self.groups)
        captures = opener[0] == "(" or opener["name"] is not None
        if captures:
            self.groups.append(Group())
        body = self.alternation(flags)
        self.at += 1
        self.depth -= 1
        self.has_assertions |= bool(opener["look"] or opener["atomic"])
        body.pieces = ["(?:" if opener["end"] else opener[0], *body.pieces, ")"]
        if captures:
            self.closed += 1
            self.groups[number] = Group(self.closed)
            body.has_groups = True
        if opener["look"]:
            if "<" in opener["look"]:
                self.context = max(self.context, 1) + body.shortest  # all its matches are as long
            for inner in self.groups[number:]:
                inner.is_in_look = True
            body.shortest, body.can_take = 0, False
        body.prefers_empty &= not (opener["look"] or opener["atomic"])
        return body

    def counts(self, repeat: re.Match[str]) -> tuple[int, int | None]:
        sign, least, comma, most, _ = repeat.groups()
        if sign:
            return int(sign == "+"), 1 if sign == "?" else None
        if max(int(least or 0), int(most or 0)) > MOST_REPEATS:
            self.refuse(f"a repeat's count may be at most {MOST_REPEATS}", repeat.start())
        return int(least or 0), int(most) if most else None if comma else int(least)

    def repeated(self, body: Part, repeat: re.Match[str], first_group: int) -> Part:
        least, most = self.counts(repeat)
        manner = repeat[5]
        self.has_assertions |= manner == "+"
        # `re` ends a loop after an optional round that takes nothing. The library does so only in
        # an unbounded loop, so (|a){0,3} differs. There it does so after the last required round
        # too, which leaves other groups set in (?:(x?)|(a))+.
        ends_otherwise = (least > 0 and body.has_optional_groups if most is None
                          else most - least > 1)
        if body.prefers_empty and manner != "+" and ends_otherwise:
            self.refuse("re has its own rule for repeating what would rather match nothing: "
                        "put the empty choice last, or leave it out", repeat.start())
        if manner == "+" and (_POSSESSIVE_KEEPS_TEXT and len(body.pieces) > 1 or
                              _POSSESSIVE_KEEPS_GROUPS and body.has_groups):
            self.refuse("this Python's re gets such a possessive repeat wrong: "
                        "write (?>x*) for x*+", repeat.start())
        if most is None or most > 1:
            for inner in self.groups[first_group:]:
                inner.loop = first_group
        counts = f"{{{least},{'' if most is None else most}}}"
        can_take = body.can_take and most != 0
        shortest = least * body.shortest
        is_lazy = manner == "?" and least != most
        # A possessive repeat in `re` never goes back into an earlier round either.
        opening, closing = ("(?>(?>", f"){counts})") if manner == "+" else (
            "(?:", ")" + counts + manner)
        return Part([opening, *body.pieces, closing], shortest, can_take,
                    prefers_empty=(can_take and shortest == 0 and manner != "+"
                                   and (is_lazy or body.prefers_empty)),
                    has_groups=body.has_groups,
                    has_optional_groups=body.has_optional_groups or body.has_groups and least == 0)


def translate(pattern: str | bytes, flags: int) -> Translation:
    if flags & re.LOCALE:
        raise error("the LOCALE flag is not supported", pattern)
    try:
        flags = re.compile(pattern, flags).flags
    except re.error as refusal:
        raise error(refusal.msg, pattern, refusal.pos) from None
    reader = _Reader(pattern)
    part = reader.alternation(flags)
    return Translation(part, flags, reader.groups, reader.context, reader.has_assertions)
