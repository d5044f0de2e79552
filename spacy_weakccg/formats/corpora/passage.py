"""Prose that knows where in its corpus it stands."""

from typing import Self


class Passage(str):
    """Untokenised text with a reference, such as `GEN 1:1`. It may hold several sentences."""

    id: str | None
    #: The line of its file on which it starts, for messages.
    line: int | None

    def __new__(cls, text: str, id: str | None = None, line: int | None = None) -> Self:
        passage = super().__new__(cls, text)
        passage.id, passage.line = id, line
        return passage
