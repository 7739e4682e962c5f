"""trawl.compile: checks its arguments, and turns them into a recipe."""

import functools
import operator
import re
from collections.abc import Collection, Iterable, Mapping
from typing import Any, AnyStr, Union

from . import _library
from ._pattern import Pattern
from ._variants import Recipe

Rule = Union[AnyStr, re.Pattern[AnyStr], Pattern[AnyStr]]
Patterns = Union[Rule[AnyStr], Iterable[Rule[AnyStr]], Mapping[str, Rule[AnyStr]]]

_MOST_ERRORS = 2**32 - 1


def _check_choice(keyword: str, value: str, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{keyword} must be one of {', '.join(map(repr, choices))}, not {value!r}")


def _definitions_file(definitions: str | bytes | Mapping[str, str] | None) -> bytes:
    if isinstance(definitions, Mapping):
        for name, regex in definitions.items():
            if not re.fullmatch(r"[\w.-]+", name) or not re.fullmatch(r"[^\r\n]+", regex):
                raise ValueError(f"the definition of {name!r} needs a plain name, and one line")
        # In a file, the white space that a regex starts with would be passed over.
        definitions = "".join(f"{name} {'(?:)' * regex[0].isspace()}{regex}\n"
                              for name, regex in definitions.items())
    if not isinstance(definitions, str | bytes | None):
        raise TypeError("definitions must be a mapping, or the text of a file of them")
    return definitions.encode() if isinstance(definitions, str) else definitions or b""


def _source_and_flags(rule: object, takes_compiled: bool) -> tuple[str | bytes, int]:
    if isinstance(rule, str | bytes):
        return str.__str__(rule) if isinstance(rule, str) else bytes(rule), 0
    if isinstance(rule, Pattern):
        recipe = rule._variants.recipe
        if takes_compiled and recipe == Recipe(recipe.sources, recipe.flags):
            return recipe.sources[0], recipe.flags[0]
    elif not isinstance(rule, re.Pattern):
        raise TypeError(f"a pattern must be a str or bytes, not {type(rule).__name__}")
    elif takes_compiled:
        return rule.pattern, rule.flags & ~re.UNICODE.value
    raise ValueError("a compiled pattern can be a rule only if both are regexes of re's syntax")


def _read_rules(patterns: object, flags: int, takes_compiled: bool) -> Recipe:
    is_set = isinstance(patterns, Iterable) and not isinstance(
        patterns, str | bytes | bytearray | memoryview)
    names = None
    if isinstance(patterns, Mapping):
        names, patterns = tuple(patterns), patterns.values()
        if not all(isinstance(name, str) for name in names):
            raise TypeError("a rule's name must be a str")
    given = patterns if is_set and isinstance(patterns, Iterable) else [patterns]
    rules = [_source_and_flags(rule, takes_compiled) for rule in given]
    if len({type(source) for source, _ in rules}) > 1:
        raise TypeError("the patterns of a set must be all str or all bytes")
    return Recipe(tuple(source for source, _ in rules), tuple(own | flags for _, own in rules),
                  is_set, names)


def compile(pattern: Patterns[AnyStr], flags: int = 0, *, literal: bool = False,
            ignore_case: bool = False, syntax: str = "python", mode: str = "first",
            errors: int = 0, metric: str = "levenshtein",
            definitions: str | bytes | Mapping[str, str] | None = None) -> Pattern[AnyStr]:
    """Compiles one pattern, or a set: any iterable of them, or a mapping from names to them.

    flags        re's; the other syntaxes and literals take I, M, S and A
    literal      the patterns are plain strings
    ignore_case  as the flag I
    syntax       "python" for re's; "default", "perl", "basic" or "grok" for the library's
    mode         at one start the "first" rule wins, or the "longest"; or "all" matches count
    errors       the edits that a match may need
    metric       which edits: "levenshtein", "hamming" or "indel"
    definitions  for grok: the text of a Logstash file, or a mapping from names to regexes

    A pattern that is malformed, or cannot mean what it does in re, raises trawl.error.
    """
    _check_choice("syntax", syntax, ["python", *_library.SYNTAXES])
    _check_choice("mode", mode, _library.MODES)
    _check_choice("metric", metric, _library.METRICS)
    if not 0 <= operator.index(errors) <= _MOST_ERRORS:
        raise ValueError(f"errors must be a count of edits, not {errors}")
    if definitions is not None and syntax != "grok":
        raise ValueError("definitions need syntax='grok'")
    flags = int(operator.index(flags)) | (re.IGNORECASE.value if ignore_case else 0)
    plain = Recipe((), ())
    options = plain._replace(literal=bool(literal), syntax=syntax, mode=mode, metric=metric,
                             errors=operator.index(errors),
                             definitions=_definitions_file(definitions))
    if isinstance(pattern, Pattern | re.Pattern) and flags:
        raise ValueError("cannot process flags argument with a compiled pattern")
    if isinstance(pattern, Pattern) and options == plain:
        return pattern
    rules = _read_rules(pattern, flags, syntax == "python" and not literal)
    recipe = options._replace(sources=rules.sources, flags=rules.flags, is_set=rules.is_set,
                              names=rules.names)
    if recipe.is_set:
        return Pattern(recipe)
    return _one_pattern(isinstance(recipe.sources[0], bytes), recipe)


@functools.lru_cache(512)
def _one_pattern(is_bytes: bool, recipe: Recipe) -> Pattern[Any]:
    """`is_bytes` keeps str and bytes from being compared, which `python -b` warns of."""
    return Pattern(recipe)


@functools.lru_cache(512, typed=True)
def _one_regex(pattern: str | bytes, flags: int) -> Pattern[Any]:
    return compile(pattern, flags)


def compiled(pattern: Any, flags: int) -> Pattern[Any]:
    """As compile, and quick enough to be called for each line."""
    return _one_regex(pattern, flags) if type(pattern) in (str, bytes) else compile(pattern, flags)


def purge() -> None:
    """Forgets the single patterns that were compiled lately. Sets are never kept."""
    _one_pattern.cache_clear()
    _one_regex.cache_clear()
