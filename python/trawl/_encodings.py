"""Knows UTF-16 and UTF-32 by a mark or by content, as the command does."""

import re

from ._compression import HEAD_BYTES, File

_LONGEST_HOLE = 1 << 30
_FORMS = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")  # UTF-32's marks begin as UTF-16's
_WITHOUT_A_MARK = {"utf-8-sig": "utf-8", "utf-16": "utf-16-le", "utf-32": "utf-32-le"}
_ASCII_TEXT = re.compile(r"[\t\n\f\r\x1b -\x7f]")
_CONTROL = re.compile(r"[\0-\x08\v\x0e-\x1a\x1c-\x1f]")


def _belies_mark(head: bytes, form: str) -> bool:
    """Lines of 8-bit text would read as Chinese, with no ASCII and so no newline."""
    rest = head[len("\ufeff".encode(form)):]
    return (b"\n" in rest and not _ASCII_TEXT.search(rest.decode(form, "ignore"))
            and 8 * len(rest.decode(errors="ignore").encode()) > 7 * len(rest))


def _is_plainly(head: bytes, form: str) -> bool:
    text = head.decode(form, "replace").strip("\0")
    in_ascii, newlines = len(_ASCII_TEXT.findall(text)), text.count("\n")
    stray_newlines = head.count(b"\n") - newlines  # bytes of other characters
    return (in_ascii >= 2 and not _CONTROL.search(text)
            and (4 * in_ascii >= 3 * len(text) or newlines > stray_newlines // 2)
            and (newlines > 0 or stray_newlines == 0)
            and ("16" in form or 4 * in_ascii >= len(text)))


def _past_hole(head: bytes, file: File) -> bytes:
    """Whole blocks are dropped, which keeps the units aligned."""
    for _ in range(_LONGEST_HOLE // HEAD_BYTES):
        if not head or head.strip(b"\0"):
            break
        head = file.read(HEAD_BYTES)
    if head.startswith(bytes(4)):
        head += file.read(HEAD_BYTES)
    return head


def encoding_of(file: File, given: str | None) -> str:
    """A byte-order mark overrides the one that is given."""
    head = file.read(HEAD_BYTES)
    for form in ("utf-8", *_FORMS):
        if head.startswith("\ufeff".encode(form)):
            return "utf-8" if _belies_mark(head, form) else form
    if given in (None, "utf-16", "utf-32") and b"\0" in head:
        head = _past_hole(head, file)
        for form in _FORMS:
            if _is_plainly(head, form):
                return form
    return "utf-8" if given is None else _WITHOUT_A_MARK.get(given, given)
