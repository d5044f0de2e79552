"""What a check has to say, and how it is printed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from ...core.wording import counted


class Level(StrEnum):
    NOTE = "note"
    #: Training runs, but perhaps not as was meant.
    WARNING = "warning"
    #: Training would stop.
    ERROR = "error"


@dataclass(frozen=True)
class Finding:
    level: Level
    message: str
    details: Sequence[str] = ()


class Use(NamedTuple):
    """A word with a tag, and the `path:line` that says so."""

    place: str
    word: str
    tag: str


def format_findings(findings: Sequence[Finding]) -> Iterator[str]:
    """The gravest come last, where a terminal leaves them in view."""
    by_level = {level: [f for f in findings if f.level is level] for level in Level}
    for level, group in by_level.items():
        for finding in group:
            yield finding.message if level is Level.NOTE else f"{level}: {finding.message}"
            yield from (f"  {detail}" for detail in finding.details)
        if group:
            yield ""
    tally = ", ".join(counted(len(by_level[k]), k) for k in (Level.ERROR, Level.WARNING))
    yield f"{tally}. {'Not ready' if by_level[Level.ERROR] else 'Ready'} to train."
