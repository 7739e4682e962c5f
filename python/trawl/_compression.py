"""Knows compressed files by their content, as the command does, and reads them."""

import bz2
import gzip
import importlib
import io
import lzma
import re
from collections.abc import Callable, Iterator
from typing import Any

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
            data, stream = (stream.unused_data or b"", None) if stream.eof else (b"", stream)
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
    "lz4": _opener(lambda: _needed("lz4.frame", "lz4").LZ4FrameDecompressor()),
}
_SIGNATURE = re.compile(
    rb"(?P<gzip>\x1f\x8b\x08)|(?P<bzip2>BZh[1-9](?:1AY&SY|\x17rE8P\x90))|(?P<xz>\xfd7zXZ\0)"
    rb"|(?P<lzma>\]\0\0)|(?P<zstd>\(\xb5/\xfd)|(?P<lz4>\x04\"M\x18)"
    rb"|(?P<compress>\x1f\x9d)|(?P<lzip>LZIP[\0\x01])|(?P<lzop>\x89LZO)|(?P<zip>PK\x03\x04)"
    rb"|(?P<snappy>\xff\x06\0\0sNaPpY)|(?P<legacy_lz4>\x02!L\x18)")
_SKIPPABLE_FRAME = re.compile(rb"[P-_]\*M\x18(.{4})", re.S)  # of zstd and of lz4


def _format_at_start(head: bytes) -> str | None:
    at = 0
    while skipped := _SKIPPABLE_FRAME.match(head, at):
        at = skipped.end() + int.from_bytes(skipped[1], "little")
    found = _SIGNATURE.match(head, at)
    return found.lastgroup if found else "zstd" if at > 0 else None


def decompressed(file: File, layers: tuple[str, ...]) -> File:
    file.seek(0)
    for layer in layers:
        file = _DECOMPRESSORS[layer](file)
    return file


def layers_of(file: File) -> tuple[str, ...]:
    """From the outside in."""
    layers: tuple[str, ...] = ()
    while name := _format_at_start(decompressed(file, layers).read(HEAD_BYTES)):
        if name not in _DECOMPRESSORS or len(layers) == MOST_LAYERS:
            raise OSError(f"its {name} format cannot be read: unpack it first")
        layers += (name,)
    return layers
