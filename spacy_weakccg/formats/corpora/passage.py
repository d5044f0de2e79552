"""Prose that knows where in its corpus it stands."""

from typing import Self


class Passage(str):
    """Untokenised text with a reference, such as `GEN 1:1`. It may hold several sentences."""

    id: str | None
    #: The line of its file on which it starts, for messages.
    line: int | None
    #: As `Sentence.comments`.
    comments: dict[str, str]

    def __new__(
        cls,
        text: str,
        id: str | None = None,
        line: int | None = None,
        comments: dict[str, str] | None = None,
    ) -> Self:
        passage = super().__new__(cls, text)
        passage.id, passage.line, passage.comments = id, line, comments or {}
        return passage
