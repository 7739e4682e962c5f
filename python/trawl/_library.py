"""The constants of <trawl/trawl.h> that the package uses."""

from . import _native

CASELESS, REGEX, UTF8, STRAY_BYTES = 1, 2, 4, 64
DOT_ALL, MULTILINE, WHOLE_TEXT, ASCII_CLASSES = 256, 512, 1024, 2048

SYNTAXES = {"default": 0, "perl": 1, "basic": 2, "grok": 3}
MODES = {"first": 0, "longest": 1, "all": 2}
METRICS = {"levenshtein": 0, "hamming": 1, "indel": 2}
TEXT, INT, FLOAT = range(3)


def runs_in(rule: tuple[bytes, int], text: str) -> str:
    """All that one regex of the grok syntax matches in a text, joined."""
    matcher = _native.Matcher([rule], SYNTAXES["grok"], MODES["first"], True, 0, 0, b"")
    stream = _native.Stream(matcher, False)
    return "".join(text[start:end] for start, end, _, _ in stream.write(text) + stream.close())
