"""The exception for a pattern or a template that cannot be used."""

import re
from typing import Any


class error(re.error):
    """As re.error, which also catches it.

    `msg` says why, and `pos` where in `pattern`, if at one place. In a set, `index` is the rule's.
    """

    __module__ = "trawl"

    def __init__(self, msg: str, pattern: Any = None, pos: int | None = None,
                 index: int | None = None) -> None:
        super().__init__(msg, pattern, pos)
        self.index = index

    def __str__(self) -> str:
        place = "" if self.index is None else f"rule {self.index}: "
        return place + super().__str__()

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.msg, self.pattern, self.pos, self.index)
