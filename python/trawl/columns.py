"""Searches each row of a column of strings, in place and without the GIL.

A column is anything with Arrow's PyCapsule interface, such as a Polars or pandas Series, or a
pyarrow array or chunked array. So is each result, with a row for each of the column's:

    frame.with_columns(slow=polars.Series(trawl.columns.contains("timeout", frame["line"])))

`pattern` is a Pattern, or what trawl.compile takes. A null row gives null, or null fields.
"""

import array
import itertools
from collections.abc import Mapping
from typing import Any

from . import _library, _native
from ._compile import Patterns, compiled
from ._native import Column
from ._pattern import GroupOfRule

__all__ = ["Column", "contains", "count", "classify", "extract"]

_CONTAINS, _COUNT, _CLASSIFY, _EXTRACT = range(4)  # as in native/column_search.h


def contains(pattern: Patterns[Any], column: object) -> Column:
    """Booleans: whether any rule matches the row."""
    return _native.search_column(compiled(pattern, 0), column, _CONTAINS, [], b"", b"")


def count(pattern: Patterns[Any], column: object) -> Column:
    """Integers of 64 bits: the row's matches."""
    return _native.search_column(compiled(pattern, 0), column, _COUNT, [], b"", b"")


def classify(pattern: Patterns[Any], column: object) -> Column:
    """Integers of 32 bits: the index of the first rule that matches the row, or null."""
    return _native.search_column(compiled(pattern, 0), column, _CLASSIFY, [], b"", b"")


def _field_types(groups: list[GroupOfRule], types: Mapping[str, type],
                 text: type) -> dict[str, int]:
    """Where rules disagree, a field gets the type that holds all its values."""
    widening = [_library.INT, _library.FLOAT, _library.TEXT]
    fields: dict[str, int] = {}
    for group in groups:
        if group.name:
            fields[group.name] = max(fields.get(group.name, group.type), group.type,
                                     key=widening.index)
    if not fields:
        raise ValueError("there is nothing to extract: no pattern has a group")
    kinds = {text: _library.TEXT, int: _library.INT, float: _library.FLOAT}
    for name, kind in types.items():
        if name not in fields:
            raise ValueError(f"no field is named {name!r}; there are {list(fields)}")
        if kind not in kinds:
            raise ValueError(f"{name!r} must be {text.__name__}, int or float, not {kind!r}")
        fields[name] = kinds[kind]
    return fields


def extract(pattern: Patterns[Any], column: object, *,
            types: Mapping[str, type] | None = None) -> Column:
    """A struct, which serves as a table too: the named groups of the first rule that matches.

    If no group has a name, the fields are "1", "2" and so on. `types` makes some int or float, as
    grok's `:int` and `:float` do. A field is null if its group took no part, or is not that number.
    """
    rules = compiled(pattern, 0)
    groups = rules._groups
    if not rules._names:
        groups = [group._replace(name=str(group.number)) for group in groups]
    fields = _field_types(groups, types or {}, bytes if rules._variants.is_bytes else str)
    places = {name: place for place, name in enumerate(fields)}
    counts = [0] * (len(rules._variants.recipe.sources) + 1)
    for group in groups:
        counts[group.rule + 1] += 1
    return _native.search_column(rules, column, _EXTRACT, list(fields.items()),
                                 array.array("i", itertools.accumulate(counts)),
                                 array.array("i", (places.get(one.name, -1) for one in groups)))
