"""Searching a text that arrives in pieces."""

from typing import TYPE_CHECKING, NamedTuple

from . import _native

if TYPE_CHECKING:
    from ._native import Buffer


class StreamMatch(NamedTuple):
    """A match's offsets from the stream's start, its rule, and the edits that it took."""

    start: int
    end: int
    index: int  # type: ignore[assignment]  # as in Match, though it hides tuple.index
    distance: int


class Stream:
    """Finds what finditer would in the joined chunks. One thread may use it at a time."""

    __module__ = "trawl"

    def __init__(self, native: _native.Stream) -> None:
        self._native = native

    def write(self, chunk: "str | Buffer") -> list[StreamMatch]:
        """Returns the matches that no later text can change."""
        return list(map(StreamMatch._make, self._native.write(chunk)))

    def close(self) -> list[StreamMatch]:
        """Ends the text, and returns the matches that were still in doubt."""
        return list(map(StreamMatch._make, self._native.close()))
