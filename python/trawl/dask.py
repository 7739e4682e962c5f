"""Searches files with Dask, on one machine or on a cluster. It needs the extra trawl[dask].

    import trawl.dask
    lines = trawl.dask.search("s3://logs/2026-*/app.log*", {"slow": r"took (?P<ms>[0-9]{4,})ms"})
    lines.pluck("file").frequencies().compute()
"""

import codecs
import contextlib
import errno
import functools
import glob
import operator
import os
import pickle
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

try:
    import dask.bag
    import dask.base
    import dask.utils
    import fsspec.core
except ImportError as missing:
    raise ImportError(f"trawl.dask needs Dask and fsspec: pip install 'trawl[dask]' ({missing})",
                      name=missing.name) from missing

from ._compile import Patterns, compile
from ._files import blocks_of, format_of
from ._lines import LineSearch

__all__ = ["search"]

Path = str | os.PathLike[str]


@dataclass(frozen=True)
class _Job:
    rules: bytes  # pickled, so that a worker knows them again and builds them once
    encoding: str | None
    encoding_errors: str


@dataclass(frozen=True)
class _Share:
    """One task's part of a file: the lines that begin from `start` up to `end`."""

    name: str  # as the user knows it
    filesystem: Any
    path: str
    state: str  # of the file, so that Dask takes no old result for a file that has changed
    start: int = 0
    end: int | None = None


@contextlib.contextmanager
def _blamed_on(name: str) -> Iterator[None]:
    """Each store and each decompressor has its own exceptions, and few say which file it was."""
    try:
        yield
    except (MemoryError, ImportError):
        raise
    except Exception as failure:
        code = (errno.ENOENT if isinstance(failure, FileNotFoundError)
                else errno.EACCES if isinstance(failure, PermissionError)
                else getattr(failure, "errno", None))
        if isinstance(code, int) and code in errno.errorcode:
            raise OSError(code, os.strerror(code), name) from failure
        raise OSError(f"{name!r} cannot be read: {failure}") from failure


@functools.lru_cache(2)
def _line_search(job: _Job) -> LineSearch:
    return LineSearch(pickle.loads(job.rules), job.encoding_errors)


def _search_shares(shares: Iterable[_Share], job: _Job) -> list[dict[str, Any]]:
    search, records = _line_search(job), list[dict[str, Any]]()
    for share in shares:
        with _blamed_on(share.name), share.filesystem.open(share.path, "rb") as file:
            format = format_of(file, job.encoding)
            if not format.is_plain() and (share.start, share.end) != (0, None):
                raise OSError("it was replaced during the search")
            for offset, block in blocks_of(file, format, share.start, share.end):
                records += search.records(share.name, offset, block)
    return records


def _files_named(url: str, options: Mapping[str, Any]) -> Iterator[tuple[str, Any, str]]:
    """Each with its name, its file system and its path there."""
    if os.path.lexists(url):  # whatever its name means to fsspec or as a glob
        yield url, fsspec.filesystem("file"), os.path.abspath(url)
        return
    filesystem, path = fsspec.core.url_to_fs(url, **options)
    if not glob.has_magic(url) or filesystem.exists(path):
        yield url, filesystem, path
        return
    paths = [found for found in sorted(filesystem.glob(path)) if not filesystem.isdir(found)]
    if not paths:
        raise FileNotFoundError(url)
    is_relative = not os.path.isabs(os.path.expanduser(url))
    _, chained, container = url.partition("::")  # as in zip://*.log::logs.zip
    for found in paths:
        yield (filesystem.unstrip_protocol(found) + chained + container if "://" in url
               else os.path.relpath(found) if is_relative else found), filesystem, found


def _shares_of(name: str, filesystem: Any, path: str, blocksize: int,
               encoding: str | None) -> list[_Share]:
    if filesystem.isdir(path):
        raise IsADirectoryError(errno.EISDIR, name)
    starts = range(1)
    info = filesystem.info(path)
    if (info["size"] or 0) > blocksize:
        with filesystem.open(path, "rb") as file:
            if format_of(file, encoding).is_plain():
                starts = range(0, info["size"], blocksize)
    state = dask.base.tokenize(info)
    return [_Share(name, filesystem, path, state, start, end)
            for start, end in zip(starts, [*starts[1:], None])]


def search(paths: Path | Iterable[Path], patterns: Patterns[Any], flags: int = 0, *,
           blocksize: int | str = "64 MiB", storage_options: Mapping[str, Any] | None = None,
           encoding: str | None = None, encoding_errors: str = "replace",
           **options: Any) -> Any:
    """Returns a dask.bag.Bag with a dict for each line that matches, in the files' order.

    file    its name
    offset  the line's first byte, in the file as decompressed and turned into UTF-8
    rule    the first that matches the line: its name if `patterns` is a mapping, or its index
    text    the line, without its LF; as in the command's JSON, a CR stays
    fields  that rule's named groups, as from Match.fields, but with grok's [a][b] nested

    `paths` are files, globs or any URLs of fsspec's, which is given `storage_options`. A plain file
    gets a task for each `blocksize` bytes, and any other one task. `encoding` is that of files
    without a byte-order mark, and `encoding_errors` says what invalid UTF-8 becomes, as for
    bytes.decode. `patterns`, `flags` and other keywords are as for trawl.compile.

    A file that cannot be read raises an OSError that names it, here or when the bag is computed.
    """
    size = dask.utils.parse_bytes(blocksize) if isinstance(blocksize, str) else blocksize
    if operator.index(size) <= 0:
        raise ValueError(f"blocksize must be positive, not {blocksize!r}")
    codecs.lookup_error(encoding_errors)
    job = _Job(pickle.dumps(compile(patterns, flags, **options)),
               encoding and codecs.lookup(encoding).name, encoding_errors)
    shares: list[_Share] = []
    for url in map(os.fsdecode, [paths] if isinstance(paths, str | bytes | os.PathLike) else paths):
        with _blamed_on(url):
            files = list(_files_named(url, storage_options or {}))
        for name, filesystem, path in files:
            with _blamed_on(name):
                shares += _shares_of(name, filesystem, path, size, job.encoding)
    # As a value of its own, the job is sent to each worker once.
    return dask.bag.from_sequence(shares, partition_size=1).map_partitions(
        _search_shares, dask.delayed(job, traverse=False))
