"""Gives each line of a block to the first rule that matches it, as the command's --rules does.

The CR of a CRLF is hidden from the rules, unless one of them asks for a CR. A *hole*, the run of
NULs that logrotate's copytruncate leaves, ends a line.
"""

import re
from collections.abc import Iterator
from typing import Any

from ._native import Match
from ._pattern import Pattern

_HOLE = re.compile(rb"\0{16,}")
_CR_OR_OTHER = re.compile(r"(\r|\\(?:r|cM|015|(?:x0|u000|x\{0*)[dD]))|\[\^\]?(?:\\.|[^]\\])*]|\\.")
_PATH = re.compile(r"(?:\[[^][]+\]){1,24}")


def _asks_for_cr(source: str | bytes, is_literal: bool) -> bool:
    text = source.decode("latin-1") if isinstance(source, bytes) else source
    return "\r" in text if is_literal else any(_CR_OR_OTHER.findall(text))


def _nested(fields: dict[str, Any]) -> dict[str, Any]:
    """Grok's [a][b] becomes {"a": {"b": ...}}. A name whose path is taken stays whole."""
    root: dict[str, Any] = {}
    for name, value in fields.items():
        path = name[1:-1].split("][") if _PATH.fullmatch(name) else []
        place: Any = root if path and path[0] not in fields else None
        for key in path[:-1]:
            place = place.setdefault(key, {}) if isinstance(place, dict) else None
        if isinstance(place, dict) and path[-1] not in place:
            place[path[-1]] = value
        else:
            root[name] = value
    return root


class LineSearch:
    def __init__(self, rules: Pattern[Any], encoding_errors: str) -> None:
        recipe = rules._variants.recipe
        self.rules = rules
        self.encoding_errors = encoding_errors
        self.is_bytes = rules._variants.is_bytes
        self.seeks_cr = any(_asks_for_cr(source, recipe.literal) for source in recipe.sources)
        self.has_paths = any(map(_PATH.fullmatch, rules._names))

    def spans(self, block: bytes) -> list[tuple[int, int]]:
        """Of the lines that match, each with its CR."""
        searcher = self.rules._searcher(not self.is_bytes and not block.isascii())
        if b"\r" not in block and b"\0" not in block:
            return searcher.lines(block)
        # Newlines stand in for what is hidden. That keeps the offsets, but makes empty lines.
        with_crs = _HOLE.sub(lambda hole: b"\n" * len(hole[0]), block) if b"\0" in block else block
        without_crs = (with_crs + b"\n" * with_crs.endswith(b"\r")).replace(b"\r\n", b"\n\n")
        spans = {(start, end + block.startswith(b"\r", end))
                 for start, end in searcher.lines(without_crs)
                 if start < end or not (start > 0 and block[start - 1] == ord("\r"))}
        spans.update(searcher.lines(with_crs) if self.seeks_cr else ())
        return sorted((start, end) for start, end in spans if start < end or block[start] != 0)

    def first_match(self, text: Any, has_cr: bool) -> Match[Any] | None:
        match = self.rules.classify(text[:-1] if has_cr else text)
        other = self.rules.classify(text) if has_cr and self.seeks_cr else None
        return other if other and (not match or other.index < match.index) else match

    def record(self, line: bytes) -> dict[str, Any]:
        text: Any = line if self.is_bytes else line.decode(errors="surrogateescape")
        match = self.first_match(text, line.endswith(b"\r"))
        if match is None:
            raise RuntimeError(f"a line matched in its block, but not alone: {line!r}")
        fields = match.fields()
        if not self.is_bytes and not text.isascii():
            text = line.decode(errors=self.encoding_errors)
            for name, value in fields.items():
                if isinstance(value, str):
                    fields[name] = value.encode(errors="surrogateescape").decode(
                        errors=self.encoding_errors)
        names = self.rules.names
        return {"rule": match.index if names is None else names[match.index], "text": text,
                "fields": _nested(fields) if self.has_paths else fields}

    def records(self, file: str, offset: int, block: bytes) -> Iterator[dict[str, Any]]:
        for start, end in self.spans(block):
            yield {"file": file, "offset": offset + start, **self.record(block[start:end])}
