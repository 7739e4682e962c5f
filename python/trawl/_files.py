"""Reads a log, or a share of one, as blocks of whole lines in UTF-8."""

import codecs
from collections.abc import Iterator
from typing import NamedTuple

from ._compression import HEAD_BYTES, PIECE_BYTES, File, decompressed, layers_of
from ._encodings import encoding_of


class Format(NamedTuple):
    layers: tuple[str, ...]  # of compression, from the outside in
    encoding: str

    def is_plain(self) -> bool:
        return not self.layers and self.encoding == "utf-8"


def format_of(file: File, encoding: str | None) -> Format:
    layers = layers_of(file)
    return Format(layers, encoding_of(decompressed(file, layers), encoding))


def _pieces(file: File, format: Format) -> Iterator[bytes]:
    decoder = codecs.getincrementaldecoder(format.encoding)("replace")
    while piece := file.read(PIECE_BYTES):
        yield (piece if format.encoding == "utf-8"
               else decoder.decode(piece).encode(errors="replace"))
    yield decoder.decode(b"", True).encode()


def _whole_lines(pieces: Iterator[bytes]) -> Iterator[bytes]:
    held: list[bytes | memoryview] = []
    for piece in pieces:
        cut = piece.rfind(b"\n") + 1
        if cut:
            yield b"".join([*held, memoryview(piece)[:cut]])
            held = []
        held.append(piece[cut:])
    yield b"".join(held)


def _pieces_up_to(file: File, end: int | None) -> Iterator[bytes]:
    """And on to the end of the line that is open there."""
    piece = b"\n"
    while (left := PIECE_BYTES if end is None else end - file.tell()) > 0:
        if not (piece := file.read(min(left, PIECE_BYTES))):
            return
        yield piece
    while not piece.endswith(b"\n") and (piece := file.read(HEAD_BYTES)):
        piece = piece[:piece.find(b"\n") + 1 or None]
        yield piece


def _seek_line(file: File, start: int, end: int | None) -> bool:
    """Goes to the first line that begins from `start` on, if one does before `end`."""
    file.seek(max(start - 1, 0))
    while start > 0 and (end is None or file.tell() < end) and (piece := file.read(HEAD_BYTES)):
        if (newline := piece.find(b"\n")) >= 0:
            file.seek(file.tell() - len(piece) + newline + 1)
            return True
    return start == 0


def blocks_of(file: File, format: Format, start: int,
              end: int | None) -> Iterator[tuple[int, bytes]]:
    """Whole lines in UTF-8, each block with its offset in the decoded file.

    Of a plain file these are the lines that begin from `start` up to `end`, and of others all.
    """
    if not format.is_plain():
        offset, pieces = 0, _pieces(decompressed(file, format.layers), format)
    elif _seek_line(file, start, end):
        offset, pieces = file.tell(), _pieces_up_to(file, end)
    else:
        return
    for block in _whole_lines(pieces):
        mark = len(codecs.BOM_UTF8) if offset == 0 and block.startswith(codecs.BOM_UTF8) else 0
        yield offset + mark, block[mark:]
        offset += len(block)
