"""Reads a log as the command does: by its content, through compression and encodings."""

import bz2
import codecs
import gzip
import importlib
import io
import lzma
import re
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

HEAD_BYTES = 4096
PIECE_BYTES = 4 << 20
MOST_LAYERS = 4

File = Any  # binary, and perhaps one of fsspec's


def _needed(module: str, package: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError:
        raise OSError(f"its compression needs the Python package {package}") from None


def _output_of(stream: Any, data: bytes) -> Iterator[bytes]:
    if not hasattr(stream, "needs_input"):  # zstandard's takes no limit
        yield stream.decompress(data)
        return
    yield stream.decompress(data, PIECE_BYTES)
    while not (stream.eof or stream.needs_input):
        yield stream.decompress(b"", PIECE_BYTES)


def _streams(file: File, new_stream: Callable[[], Any]) -> Iterator[bytes]:
    """The modules' own readers end in silence at padding, or at a stream that is cut or corrupt."""
    stream = None
    while data := file.read(HEAD_BYTES):  # little, since a few bytes of zstd can stand for 128 KiB
        while data := data if stream else data.lstrip(b"\0"):
            stream = stream or new_stream()
            yield from _output_of(stream, data)
            data, stream = (stream.unused_data, None) if stream.eof else (b"", stream)
    if stream:
        raise EOFError("its compressed data is cut short")


class _PieceReader(io.RawIOBase):
    def __init__(self, output: Iterator[bytes]) -> None:
        self.output = output
        self.pending = io.BytesIO()

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        while not (count := self.pending.readinto(buffer)):
            if (piece := next(self.output, None)) is None:
                break
            self.pending = io.BytesIO(piece)
        return count


def _opener(new_stream: Callable[[], Any]) -> Callable[[File], File]:
    return lambda file: io.BufferedReader(_PieceReader(_streams(file, new_stream)))


_DECOMPRESSORS: dict[str, Callable[[File], File]] = {
    "gzip": gzip.open, "bzip2": _opener(bz2.BZ2Decompressor),
    "xz": _opener(lzma.LZMADecompressor), "lzma": _opener(lzma.LZMADecompressor),
    "zstd": _opener(lambda: _needed("zstandard", "zstandard").ZstdDecompressor(
        max_window_size=1 << 31).decompressobj()),
    "lz4": lambda file: _needed("lz4.frame", "lz4").open(file),
}
_SIGNATURE = re.compile(
    rb"(?P<gzip>\x1f\x8b\x08)|(?P<bzip2>BZh[1-9](?:1AY&SY|\x17rE8P\x90))|(?P<xz>\xfd7zXZ\0)"
    rb"|(?P<lzma>\]\0\0)|(?P<zstd>\(\xb5/\xfd|[P-_]\*M\x18)|(?P<lz4>\x04\"M\x18)"
    rb"|(?P<compress>\x1f\x9d)|(?P<lzip>LZIP[\0\x01])|(?P<lzop>\x89LZO)|(?P<zip>PK\x03\x04)"
    rb"|(?P<snappy>\xff\x06\0\0sNaPpY)|(?P<legacy_lz4>\x02!L\x18)")


class Format(NamedTuple):
    layers: tuple[str, ...]  # of compression, from the outside in
    encoding: str

    def is_plain(self) -> bool:
        return not self.layers and self.encoding == "utf-8"


def _encoding_of(head: bytes, otherwise: str | None) -> str:
    multibyte = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
    for name in ("utf-8", *multibyte):
        if head.startswith("\ufeff".encode(name)):
            return name
    if otherwise is None or otherwise in ("utf-16", "utf-32"):
        for name in multibyte if b"\0" in head else ():
            text = head.decode(name, "replace")
            if 2 * sum(" " <= one <= "~" or one in "\t\r\n" for one in text) > len(text):
                return name
    return {None: "utf-8", "utf-8-sig": "utf-8", "utf-16": "utf-16-le", "utf-32": "utf-32-le"}.get(
        otherwise, str(otherwise))


def _decompressed(file: File, layers: tuple[str, ...]) -> File:
    file.seek(0)
    for layer in layers:
        file = _DECOMPRESSORS[layer](file)
    return file


def format_of(file: File, encoding: str | None) -> Format:
    """A byte-order mark overrides `encoding`."""
    layers: tuple[str, ...] = ()
    while found := _SIGNATURE.match(head := _decompressed(file, layers).read(HEAD_BYTES)):
        if found.lastgroup not in _DECOMPRESSORS or len(layers) == MOST_LAYERS:
            raise OSError(f"its {found.lastgroup} format cannot be read: unpack it first")
        layers += (str(found.lastgroup),)
    return Format(layers, _encoding_of(head, encoding))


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
        offset, pieces = 0, _pieces(_decompressed(file, format.layers), format)
    elif _seek_line(file, start, end):
        offset, pieces = file.tell(), _pieces_up_to(file, end)
    else:
        return
    for block in _whole_lines(pieces):
        mark = len(codecs.BOM_UTF8) if offset == 0 and block.startswith(codecs.BOM_UTF8) else 0
        yield offset + mark, block[mark:]
        offset += len(block)
