r"""Templates, for sub and expand. `a\1b` is parsed to ("a", 1, "b"): groups between texts."""

import re
from collections.abc import Container
from typing import Any

from ._classes import code_of
from ._errors import error

Template = tuple[str | bytes | int, ...]

_ESCAPE = re.compile(r"\\(?:g(?P<bracket><(?P<name>[^>]*)(?P<closer>>?))?"
                     r"|(?P<octal>0[0-7]{0,2}|[0-7]{3})|(?P<number>[0-9]{1,2})|.?)", re.S)


def _group_of(escape: re.Match[str], template: str | bytes, count: int,
              names: Container[str]) -> int | str:
    name: str | None = escape["number"] or escape["name"]
    start = escape.start("number" if escape["number"] else "name")
    if name is None:
        raise error("missing <", template, escape.end())
    if not name:
        raise error("missing group name", template, start)
    if escape["closer"] == "":
        raise error("missing >, unterminated name", template, start)
    if name.isascii() and name.isdigit():
        if int(name) > count:
            raise error(f"invalid group reference {int(name)}", template, start)
        return int(name)
    if name in names:
        return name
    if name.isidentifier():
        raise IndexError(f"unknown group name {name!r}")
    raise error(f"bad character in group name {name!r}", template, start)


def _text_of(escape: re.Match[str], template: str | bytes) -> str:
    spelling = escape[0]
    if len(spelling) == 1:
        raise error("bad escape (end of pattern)", template, escape.start())
    if escape["octal"] and code_of(spelling) > 0xFF:
        raise error(f"octal escape value {spelling} outside of range 0-0o377", template,
                    escape.start())
    if escape["octal"] or spelling[1] in "abfnrtv\\":
        return chr(code_of(spelling))
    if spelling.isascii() and spelling[1].isalpha():
        raise error(f"bad escape {spelling}", template, escape.start())
    return spelling


def parse_template(template: str | bytes, count: int, names: Container[str]) -> Template:
    """`count` is the number of groups."""
    text = template.decode("latin-1") if isinstance(template, bytes) else template
    texts, groups, end = [""], [], 0
    for escape in _ESCAPE.finditer(text):
        texts[-1] += text[end:escape.start()]
        end = escape.end()
        if escape["number"] or escape[0].startswith(r"\g"):
            groups.append(_group_of(escape, template, count, names))
            texts.append("")
        else:
            texts[-1] += _text_of(escape, template)
    texts[-1] += text[end:]
    parts: list[Any] = [0] * (len(texts) + len(groups))
    parts[::2] = [one.encode("latin-1") for one in texts] if isinstance(template, bytes) else texts
    parts[1::2] = groups
    return tuple(parts)
