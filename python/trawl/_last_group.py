"""Match.lastindex: which group closed last. The library gives spans, and not their order."""

import re
from typing import Any

from ._translate import Group

Span = tuple[int, int]
Spans = tuple[Span, ...]


def _closes_later(groups: list[Group], spans: Spans, one: int, other: int) -> bool | None:
    """Whether `other`, whose bracket closes later, also did so in the match. None if in doubt."""
    if groups[one].loop == 0 or groups[one].loop != groups[other].loop or other < one:
        return True  # no loop can turn them round, or the other holds the one
    if groups[one].is_in_look or groups[other].is_in_look:
        return None
    (start, end), (other_start, other_end) = spans[one], spans[other]
    if end != other_end or start < end:
        return other_end >= end
    return False if other_start < other_end else None


def last_closed(groups: list[Group], spans: Spans) -> int | None:
    """Of a match in which some group took part. None if the spans cannot tell."""
    taken = [number for number in range(1, len(spans)) if spans[number][0] >= 0]
    last, *others = sorted(taken, key=lambda number: groups[number].closing_rank)
    for other in others:
        is_later = _closes_later(groups, spans, last, other)
        if is_later is None:
            return None
        last = other if is_later else last
    return last


def last_closed_by_re(regex: re.Pattern[Any], string: Any, span: Span, endpos: int) -> int | None:
    """Finds the same match again: `re`'s first at its start, the one after that, or a whole one."""
    same: re.Match[Any] | None = None
    for _, found in zip(range(2), regex.finditer(string, span[0], endpos)):
        if found.span() == span:
            same = found
            break
    else:
        same = regex.fullmatch(string, span[0], endpos)
    return same.lastindex if same else None
