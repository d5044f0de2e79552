"""Running text, which a tokeniser has yet to split."""

from collections.abc import Iterable, Iterator

from ..text import Line

#: Text with no break in it is handed on in runs of about this many characters.
_LONGEST = 100_000


def paragraphs(lines: Iterable[Line]) -> Iterator[str]:
    """Each line, with those that carry it on: lines that were wrapped in mid-sentence."""
    parts: list[str] = []
    size = 0
    for line in lines:
        text = line.text.strip()
        if parts and (size > _LONGEST or not _carries_on(parts[-1], text)):
            yield " ".join(parts)
            parts, size = [], 0
        if text:
            parts.append(text)
            size += len(text)
    if parts:
        yield " ".join(parts)


def _carries_on(before: str, line: str) -> bool:
    """A short line without a full stop is more likely a heading or an item than wrapped."""
    unfinished = before[-1].isalnum() or before[-1] in ",;"
    return bool(line) and unfinished and len(before) >= (30 if line[0].islower() else 60)
