"""From a recipe to the library's matchers. native/variants.h says why there are several."""

import re
from typing import Any, NamedTuple

from . import _classes, _library, _native
from ._errors import error
from ._filter import filters_for
from ._translate import Translation, translate

UNANCHORED, AT_START, WHOLE_TEXT, NOT_EMPTY_AT_START, FILTER = range(5)
NO_FILTER, FILTER_FOR_ANY_TEXT, FILTER_BY_ALPHABET = range(3)
SCAN_IN_BATCHES, SCAN_AT_ONCE, FIND_EACH, FIND_EACH_AND_RETRY = range(4)

_LIBRARY_FLAGS = {re.IGNORECASE.value: _library.CASELESS, re.MULTILINE.value: _library.MULTILINE,
                  re.DOTALL.value: _library.DOT_ALL, re.ASCII.value: _library.ASCII_CLASSES,
                  re.UNICODE.value: 0}
_ADVICE_FOR_C = re.compile(r"[;,] (?:even )?with TRAWL_PREFILTER.*| \(TRAWL_LIMIT_\w+\)")
_REFUSAL = re.compile(r"(?:pattern ([0-9]+)(?:, byte ([0-9]+))?: )?(.*)", re.S)


class Recipe(NamedTuple):
    """All that a Pattern is made from. It is what a pickle stores, by these names."""

    sources: tuple[Any, ...]  # all str, or all bytes
    flags: tuple[int, ...]  # of each
    is_set: bool = False
    names: tuple[str, ...] | None = None
    literal: bool = False
    syntax: str = "python"
    mode: str = "first"
    errors: int = 0
    metric: str = "levenshtein"
    definitions: bytes = b""


class Variants:
    """What literals and the library's own syntaxes need. TranslatedVariants adapts it to re's."""

    has_two_alphabets = False
    can_anchor = False
    context = 0
    is_filter_exact = True

    def __init__(self, recipe: Recipe) -> None:
        self.recipe = recipe
        self.is_bytes = any(isinstance(source, bytes) for source in recipe.sources[:1])
        self.iteration = SCAN_AT_ONCE if recipe.mode == "all" or recipe.errors else SCAN_IN_BATCHES
        is_own_filter = recipe.literal and not recipe.errors and all(recipe.sources)
        self.filter = FILTER_FOR_ANY_TEXT if is_own_filter else NO_FILTER

    def refusal(self, why: str, index: int, pos: int | None = None) -> error:
        return error(why, self.recipe.sources[index], pos, index if self.recipe.is_set else None)

    def library_flags(self, flags: int, index: int) -> int:
        if others := flags & ~sum(_LIBRARY_FLAGS):
            raise self.refusal(f"{re.RegexFlag(others)!r} is only for re's syntax", index)
        return (sum(ours for theirs, ours in _LIBRARY_FLAGS.items() if flags & theirs)
                | (0 if self.recipe.literal else _library.REGEX)
                | (0 if self.is_bytes else _library.UTF8 | _library.STRAY_BYTES))

    def encoded(self, source: str | bytes, index: int) -> bytes:
        try:
            return source if isinstance(source, bytes) else source.encode()
        except UnicodeEncodeError as failure:
            raise self.refusal("a surrogate has no UTF-8", index, failure.start) from None

    def rules(self, is_wide: bool, purpose: int, context: int) -> list[tuple[bytes, int]]:
        whole = _library.WHOLE_TEXT if purpose == WHOLE_TEXT else 0
        flags = {theirs: self.library_flags(theirs, self.recipe.flags.index(theirs)) | whole
                 for theirs in set(self.recipe.flags)}
        return [(self.encoded(source, index), flags[self.recipe.flags[index]])
                for index, source in enumerate(self.recipe.sources)]

    def syntax(self) -> int:
        return 0 if self.recipe.literal else _library.SYNTAXES[self.recipe.syntax]

    def position(self, index: int, byte: int) -> int | None:
        """Where a byte of what the library was given lies in the user's pattern."""
        source = self.recipe.sources[index]
        return byte if self.is_bytes else len(source.encode()[:byte].decode(errors="ignore"))

    def build(self, is_wide: bool, purpose: int, context: int) -> _native.Matcher:
        recipe = self.recipe
        mode = "first" if purpose != UNANCHORED and recipe.mode == "all" else recipe.mode
        return self.matcher(self.rules(is_wide, purpose, context), mode, wants_starts=True)

    def matcher(self, rules: list[tuple[bytes, int]], mode: str,
                wants_starts: bool) -> _native.Matcher:
        recipe = self.recipe
        try:
            return _native.Matcher(rules, self.syntax(), _library.MODES[mode], wants_starts,
                                   recipe.errors, _library.METRICS[recipe.metric],
                                   recipe.definitions)
        except ValueError as failure:
            index, byte, why = _REFUSAL.findall(_ADVICE_FOR_C.sub("", str(failure)))[0]
            if not index:
                raise error(why) from None
            raise self.refusal(why, int(index),
                               self.position(int(index), int(byte)) if byte else None) from None


def _regex_flags(is_wide: bool) -> int:
    return _library.REGEX | (_library.UTF8 | _library.STRAY_BYTES if is_wide else 0)


class TranslatedVariants(Variants):
    """What patterns of `re`'s syntax need."""

    def __init__(self, recipe: Recipe) -> None:
        super().__init__(recipe)
        self.translations = list(map(self.translated, range(len(recipe.sources))))
        self.has_two_alphabets = not self.is_bytes and not recipe.errors and any(
            one.has_wide_atoms or one.edges or one.part.shortest == 0
            for one in self.translations)
        self.can_anchor = not recipe.errors  # edits could be spent on the context
        self.is_always_wide = bool(recipe.errors) and not self.is_bytes  # an edit may be any letter
        if self.can_anchor:
            self.context = max((one.context for one in self.translations), default=0)
        parts = [translation.part for translation in self.translations]
        if not recipe.errors and all(part.shortest > 0 for part in parts):
            is_wide = not self.is_bytes and any(one.has_wide_atoms for one in self.translations)
            self.filter = FILTER_BY_ALPHABET if is_wide else FILTER_FOR_ANY_TEXT
            self.is_filter_exact = not any(one.has_assertions for one in self.translations)
        empty = next((i for i, part in enumerate(parts) if part.shortest == 0), None)
        if empty is not None and recipe.mode == "first" and not recipe.errors:
            retries = (any(part.prefers_empty for part in parts)
                       or any(part.can_take for part in parts[empty + 1:]))
            self.iteration = FIND_EACH_AND_RETRY if retries else FIND_EACH

    def translated(self, index: int) -> Translation:
        try:
            return translate(self.recipe.sources[index], self.recipe.flags[index])
        except error as failure:
            raise self.refusal(failure.msg, index, failure.pos) from None

    def rules(self, is_wide: bool, purpose: int, context: int) -> list[tuple[bytes, int]]:
        is_wide |= self.is_always_wide
        flags = _regex_flags(is_wide)
        # With one character of context, x becomes \A.{1}(?:x), then \z for the whole text. Or then
        # (?<!\A.{1}), which says that the match did not end where it began.
        before = after = ""
        if self.can_anchor and purpose != UNANCHORED:
            start = rf"\A{_classes.ANYTHING}{{{context}}}" if context else r"\A"
            not_empty = f"(?<!{start})" if context else f"(?<={_classes.ANYTHING})"
            before = start + "(?:"
            after = ")" + {AT_START: "", WHOLE_TEXT: r"\z", NOT_EMPTY_AT_START: not_empty}[purpose]
        elif purpose == WHOLE_TEXT:
            flags |= _library.WHOLE_TEXT
        return [((before + one.spell(is_wide, bool(self.recipe.errors)) + after).encode(),
                 flags | self.edge_flags(one)) for one in self.translations]

    def edge_flags(self, translation: Translation) -> int:
        r"""Edits allow no look-around, so \b is the library's own, and is told of re.ASCII."""
        is_ascii = self.is_always_wide and any(edge.word.flags for edge in translation.edges)
        return _library.ASCII_CLASSES if is_ascii else 0

    def build(self, is_wide: bool, purpose: int, context: int) -> _native.Matcher:
        if purpose != FILTER:
            return super().build(is_wide, purpose, context)
        filters, is_trimmed = filters_for(self.translations)
        rules = [(one.spell(is_wide, False).encode(), _regex_flags(is_wide)) for one in filters]
        return self.matcher(rules, "all" if is_trimmed else "first", wants_starts=not is_trimmed)

    def syntax(self) -> int:
        return _library.SYNTAXES["grok"]  # for its nested classes, as _classes.py explains

    def position(self, index: int, byte: int) -> int | None:
        return None


def variants_for(recipe: Recipe) -> Variants:
    is_translated = recipe.syntax == "python" and not recipe.literal
    return TranslatedVariants(recipe) if is_translated else Variants(recipe)
