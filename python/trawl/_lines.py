"""Gives each line of a block to the first rule that matches it, as the command's --rules does."""

import re
from collections.abc import Iterator
from typing import Any

from ._pattern import Pattern

_HOLE_BYTES = 16
_HOLE = re.compile(rb"^\0{%d,}" % _HOLE_BYTES, re.MULTILINE)
_SPELT_CR = re.compile(r"\r|\\(?:r|x0[dD]|015|u000[dD])")


def _is_mask(block: bytes, at: int) -> bool:
    return block[at] == 0 or at > 0 and block.startswith(b"\r\n", at - 1)


class LineSearch:
    def __init__(self, rules: Pattern[Any], encoding_errors: str) -> None:
        self.rules = rules
        self.encoding_errors = encoding_errors
        self.is_bytes = rules._variants.is_bytes
        self.seeks_cr = any(_SPELT_CR.search(source.decode("latin-1") if self.is_bytes else source)
                            for source in rules._variants.recipe.sources)

    def spans(self, block: bytes) -> list[tuple[int, int]]:
        """Of the lines that match. They lack the CR of a CRLF, unless only that makes a match."""
        searcher = self.rules._searcher(not self.is_bytes and not block.isascii())
        # Newlines hide each CR, and the NULs that copytruncate leaves at a line's start. That keeps
        # the offsets, but makes empty lines that the file does not have.
        filled = _HOLE.sub(lambda hole: b"\n" * len(hole[0]), block) if b"\0" in block else block
        masked = filled.replace(b"\r\n", b"\n\n") if b"\r" in block else filled
        spans = searcher.lines(masked)
        if masked is block:
            return spans
        if self.seeks_cr:
            spans = sorted((dict(searcher.lines(filled)) | dict(spans)).items())
        return [(start, end) for start, end in spans if start < end or not _is_mask(block, start)]

    def record(self, line: bytes, hides_cr: bool) -> dict[str, Any]:
        text: Any = line if self.is_bytes else line.decode(errors="surrogateescape")
        match = self.rules.classify(text[:-1] if hides_cr else text)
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
                "fields": fields}

    def records(self, file: str, offset: int, block: bytes) -> Iterator[dict[str, Any]]:
        for start, end in self.spans(block):
            hides_cr = block.startswith(b"\r\n", end)
            line = block[start:end + hides_cr]
            yield {"file": file, "offset": offset + start, **self.record(line, hides_cr)}
