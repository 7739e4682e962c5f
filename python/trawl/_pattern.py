"""Compiled patterns. The methods that a loop calls for each line are in native/pattern.c."""

import re
import types
from collections.abc import Mapping
from typing import Any, AnyStr, NamedTuple

from . import _library, _native
from ._errors import error
from ._last_group import last_closed, last_closed_by_re
from ._stream import Stream
from ._template import Template, parse_template
from ._variants import FIND_EACH, UNANCHORED, Recipe, TranslatedVariants, Variants, variants_for

PICKLE_VERSION = 1


class GroupOfRule(NamedTuple):
    rule: int
    number: int
    name: str  # or ""
    type: int


def _numbers_by_name(groups: list[GroupOfRule]) -> dict[int, dict[str, tuple[int, ...]]]:
    """For each rule that has names. In Perl's syntax and grok's, groups may share one."""
    numbers: dict[int, dict[str, tuple[int, ...]]] = {}
    for group in groups:
        if group.name:
            own = numbers.setdefault(group.rule, {})
            own[group.name] = (*own.get(group.name, ()), group.number)
    return numbers


class Pattern(_native.PatternBase[AnyStr]):
    """One compiled pattern, which reads as re's does, or a set of them. See trawl.compile.

    It never changes, so threads may share it, and it can be pickled.
    """

    __module__ = "trawl"

    _variants: Variants
    _groups: list[GroupOfRule]
    _names: frozenset[str]
    _types: dict[int, list[GroupOfRule]]  # the named groups of each rule that has a typed one

    def __new__(cls, recipe: Recipe) -> "Pattern[AnyStr]":
        if not isinstance(recipe, Recipe):
            raise TypeError("a Pattern is made by trawl.compile")
        variants = variants_for(recipe)
        searcher = variants.build(False, UNANCHORED, 0)
        groups: list[GroupOfRule] = [
            GroupOfRule(rule, number, name.decode(errors="surrogateescape"), kind)
            for rule, number, name, kind in searcher.groups()]
        typed: dict[int, list[GroupOfRule]] = {group.rule: [] for group in groups if group.type}
        for group in groups:
            if group.name and group.rule in typed:
                typed[group.rule].append(group)
        names = frozenset(group.name for group in groups if group.name)
        self = super().__new__(cls, searcher, _numbers_by_name(groups), names, variants.is_bytes,
                               variants.has_two_alphabets, variants.can_anchor, variants.iteration,
                               variants.context, variants.filter, variants.is_filter_exact)
        self._variants, self._groups, self._names, self._types = variants, groups, names, typed
        return self

    @property
    def pattern(self) -> Any:
        """The pattern's text, or for a set a tuple of them."""
        recipe = self._variants.recipe
        return recipe.sources if recipe.is_set else recipe.sources[0]

    @property
    def names(self) -> tuple[str, ...] | None:
        """The rules' names, by index, if they were given as a mapping."""
        return self._variants.recipe.names

    @property
    def flags(self) -> int:
        """The flags, with those that the pattern sets itself. For a set, those of every rule."""
        variants = self._variants
        each = set([one.flags for one in variants.translations]
                   if isinstance(variants, TranslatedVariants) else variants.recipe.flags)
        common = each.pop() if each else 0
        for flags in each:
            common &= flags
        return common

    @property
    def groups(self) -> int:
        """The number of groups. For a set, the most that any rule has."""
        return max((group.number for group in self._groups), default=0)

    @property
    def groupindex(self) -> Mapping[str, int]:
        """Each name's group. For a set, in the first rule that has the name."""
        numbers: dict[str, int] = {}
        for group in self._groups:
            if group.name:
                numbers.setdefault(group.name, group.number)
        return types.MappingProxyType(numbers)

    def stream(self) -> Stream:
        """Starts a search of a text that arrives in pieces."""
        if self._variants.iteration >= FIND_EACH:
            raise error("a stream cannot have a pattern that may match the empty string")
        try:
            return Stream(_native.Stream(self._searcher(True), self._variants.is_bytes))
        except ValueError as refusal:
            raise error(str(refusal)) from None

    def explain(self) -> str:
        """How ASCII text is searched, and why. It is for people, and its wording may change."""
        return self._searcher(False).explain()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Pattern):
            return NotImplemented
        return self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def _identity(self) -> tuple[bool, Recipe]:
        recipe = self._variants.recipe
        flags = tuple(own & ~re.UNICODE.value for own in recipe.flags)
        return self._variants.is_bytes, recipe._replace(flags=flags)

    def __repr__(self) -> str:
        recipe = self._variants.recipe
        shown = [f"<{len(recipe.sources)} rules>" if recipe.is_set else repr(self.pattern)[:200]]
        if flags := self.flags & ~re.UNICODE:
            shown.append(repr(re.RegexFlag(flags)))
        shown += [f"{name}={getattr(recipe, name)!r}"
                  for name in ("literal", "syntax", "mode", "errors", "metric")
                  if getattr(recipe, name) != Recipe._field_defaults[name]]
        return f"trawl.compile({', '.join(shown)})"

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (PICKLE_VERSION, self._variants.recipe._asdict())

    def __copy__(self) -> "Pattern[AnyStr]":
        return self

    def __deepcopy__(self, memo: object) -> "Pattern[AnyStr]":
        return self

    # ---- What the extension calls ----

    def _build(self, is_wide: bool, purpose: int, context: int) -> _native.Matcher:
        return self._variants.build(is_wide, purpose, context)

    def _template(self, template: Any) -> Template:
        text: str | bytes = template if isinstance(template, str) else bytes(memoryview(template))
        return parse_template(text, self.groups, self._names)

    def _expand(self, match: "_native.Match[Any]", template: Any) -> Any:
        parts: list[Any] = list(self._template(template))
        empty = match[0][:0]
        parts[1::2] = [empty if isinstance(group, int) and group >= len(match.regs)
                       else match[group] or empty for group in parts[1::2]]
        return empty.join(parts)

    def _fields(self, match: "_native.Match[Any]") -> dict[str, Any]:
        fields = match.groupdict()
        for group in reversed(self._types.get(match.index, ())):
            if (text := match[group.number]) is not None:
                is_typed = group.type != _library.TEXT and text.isascii()
                number = _native.number(text, group.type) if is_typed else None
                fields[group.name] = text if number is None else number
        return fields

    def _last_index(self, match: "_native.Match[Any]") -> int | None:
        variants, spans = self._variants, match.regs
        if isinstance(variants, TranslatedVariants):
            last = last_closed(variants.translations[match.index].groups, spans)
            if last is None and variants.recipe.mode == "first":
                regex = re.compile(variants.recipe.sources[match.index],
                                   variants.recipe.flags[match.index])
                last = last_closed_by_re(regex, match.string, match.span(), match.endpos)
            if last is not None:
                return last
        return max(range(1, len(spans)), key=lambda number: (spans[number][1], -spans[number][0]))


# Stored pickles call this by its module and name.
def _unpickle(version: int, fields: dict[str, Any]) -> Pattern[Any]:
    if version != PICKLE_VERSION:
        raise ValueError(f"this pickle is of format {version}, and Trawl {_native.version} reads "
                         f"only format {PICKLE_VERSION}: upgrade Trawl")
    return Pattern(Recipe(**fields))
