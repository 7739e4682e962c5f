"""Fast search for regexes, rule sets, grok and approximate patterns, in time linear in the text.

One pattern reads as it does in `re`, so `import trawl as re` serves most programs. A set of them
adds is_match, count, which, classify and stream:

    rules = trawl.compile([r"timeout after (?P<ms>[0-9]+)", "refused"])
    match = rules.classify("timeout after 50")    # match.index == 0, match["ms"] == "50"

trawl.columns searches Arrow columns, and trawl.dask searches files on a cluster.
"""

from collections.abc import Callable, Iterator
from re import (ASCII, DOTALL, IGNORECASE, LOCALE, MULTILINE, NOFLAG, UNICODE, VERBOSE, A, I, L, M,
                RegexFlag, S, U, X, escape)
from typing import TYPE_CHECKING, Any, AnyStr

from . import _native, columns
from ._compile import Patterns as _Patterns, compile, compiled as _compiled, purge
from ._errors import error
from ._native import Match
from ._pattern import Pattern
from ._stream import Stream, StreamMatch

if TYPE_CHECKING:
    from ._native import Buffer

__version__ = _native.version
__all__ = [
    "compile", "search", "match", "fullmatch", "finditer", "findall", "sub", "subn", "split",
    "escape", "purge", "error", "PatternError", "Pattern", "Match", "Stream", "StreamMatch",
    "columns", "RegexFlag", "NOFLAG", "A", "ASCII", "I", "IGNORECASE", "L", "LOCALE", "M",
    "MULTILINE", "S", "DOTALL", "U", "UNICODE", "X", "VERBOSE",
]

PatternError = error


def search(pattern: _Patterns[AnyStr], string: "AnyStr | Buffer",
           flags: int = 0) -> Match[AnyStr] | None:
    """The leftmost match, or None."""
    return _compiled(pattern, flags).search(string)


def match(pattern: _Patterns[AnyStr], string: "AnyStr | Buffer",
          flags: int = 0) -> Match[AnyStr] | None:
    """The match at the string's start, or None."""
    return _compiled(pattern, flags).match(string)


def fullmatch(pattern: _Patterns[AnyStr], string: "AnyStr | Buffer",
              flags: int = 0) -> Match[AnyStr] | None:
    """The match of the whole string, or None."""
    return _compiled(pattern, flags).fullmatch(string)


def finditer(pattern: _Patterns[AnyStr], string: "AnyStr | Buffer",
             flags: int = 0) -> Iterator[Match[AnyStr]]:
    """An iterator over the matches."""
    return _compiled(pattern, flags).finditer(string)


def findall(pattern: _Patterns[AnyStr], string: "AnyStr | Buffer", flags: int = 0) -> list[Any]:
    """A list of each match's text, or of its groups if it has any."""
    return _compiled(pattern, flags).findall(string)


def split(pattern: _Patterns[AnyStr], string: "AnyStr | Buffer", maxsplit: int = 0,
          flags: int = 0) -> list[AnyStr | Any]:
    """The text between matches, and their groups."""
    return _compiled(pattern, flags).split(string, maxsplit)


def sub(pattern: _Patterns[AnyStr], repl: AnyStr | Callable[[Match[AnyStr]], AnyStr],
        string: "AnyStr | Buffer", count: int = 0, flags: int = 0) -> AnyStr:
    """The string with its matches replaced, by a template or by what a function returns."""
    rules: Pattern[AnyStr] = _compiled(pattern, flags)
    return rules.sub(repl, string, count)


def subn(pattern: _Patterns[AnyStr], repl: AnyStr | Callable[[Match[AnyStr]], AnyStr],
         string: "AnyStr | Buffer", count: int = 0, flags: int = 0) -> tuple[AnyStr, int]:
    """As sub, with the number of replacements."""
    return _compiled(pattern, flags).subn(repl, string, count)
