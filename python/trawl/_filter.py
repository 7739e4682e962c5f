r"""Derives the filter of native/row_filter.h from a translated pattern.

Each match of the pattern holds a match of its filter, whatever lies around it. So assertions go.
Repeats at either end may be cut to their least, too: `\b[a-z]+=\d{2,}` becomes `[a-z]=\d{2}`.
"""

import dataclasses
import re
from collections.abc import Iterator
from typing import NamedTuple

from ._classes import Atom
from ._translate import Edge, Part, Piece, Translation

_ASSERTION = re.compile(r"[$^]|\\[AZz]|\(\?<!.+\)")
_LOOK = re.compile(r"\(\?<?[=!]")
_COUNTS = re.compile(r"\)\{([0-9]+),([0-9]*)\}")


class _Group(NamedTuple):
    branches: "_Branches"
    least: int
    most: int | None


_Branches = list[list[str | Atom | _Group]]


def _read(pieces: Iterator[Piece]) -> _Group:
    """Reads up to the piece that closes a group, or to the end."""
    branches: _Branches = [[]]
    for piece in pieces:
        if isinstance(piece, Atom):
            branches[-1].append(piece)
        elif isinstance(piece, Edge) or _ASSERTION.fullmatch(piece):
            continue
        elif piece == "|":
            branches.append([])
        elif piece.startswith("("):
            group = _read(pieces)
            branches[-1] += [] if _LOOK.match(piece) else [group]
        elif counts := _COUNTS.match(piece):
            return _Group(branches, int(counts[1]), int(counts[2]) if counts[2] else None)
        elif piece == ")":
            break
        else:
            branches[-1].append(piece)
    return _Group(branches, 1, 1)


def _trim(group: _Group, end: int) -> None:
    """`end` is 0 for the front, and -1 for the back."""
    for branch in group.branches:
        while branch and isinstance(outer := branch[end], _Group):
            if outer.least > 0:
                branch[end] = outer._replace(most=outer.least)
                if outer.least == 1:
                    _trim(outer, end)
                break
            del branch[end]


def _is_bounded(group: _Group) -> bool:
    return group.most is not None and all(_is_bounded(item) for branch in group.branches
                                          for item in branch if isinstance(item, _Group))


def _pieces(group: _Group) -> Iterator[Piece]:
    """The repeats are lazy, which keeps a match from running over many rows."""
    for number, branch in enumerate(group.branches):
        yield "|" if number else "(?:"
        for item in branch:
            yield from _pieces(item) if isinstance(item, _Group) else [item]
    yield f"){{{group.least},{'' if group.most is None else group.most}}}?"


def filters_for(translations: list[Translation]) -> tuple[list[Translation], bool]:
    """Also returns whether they were trimmed, as they are if that leaves all of bounded length."""
    trees = [_read(iter(one.part.pieces)) for one in translations]
    for tree in trees:
        _trim(tree, 0)
        _trim(tree, -1)
    is_trimmed = all(map(_is_bounded, trees))
    if not is_trimmed:
        trees = [_read(iter(one.part.pieces)) for one in translations]
    return [dataclasses.replace(one, part=Part(list(_pieces(tree))))
            for one, tree in zip(translations, trees)], is_trimmed
