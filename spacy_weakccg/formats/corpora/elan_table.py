"""ELAN's export as delimited text: a row for each annotation, or a column for each tier."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from statistics import multimode

from ..text import Line
from .cells import DELIMITERS, split_cells
from .interlinear import Interlinear
from .tiers import Annotation, Tier
from .turns import turns

_TIME = re.compile(r"(?:\d+:){1,3}\d\d(?:[.,]\d+)?|\d+(?:[.,]\d+)?")
_TIME_HEADING = re.compile(r"(?:Begin|End) Time\b.*|Duration\b.*", re.I)
_FILE_HEADING = re.compile(r"File(?: ?(?:name|path))?", re.I)
#: Times in milliseconds soon pass this, and chapters and verses never do.
_LATE = 200


def is_elan_table(sample: list[Line]) -> bool:
    return _delimiter(sample) is not None


def parse_elan_table(
    lines: Iterable[Line], notes: list[str], chosen: Mapping[str, str]
) -> Iterator[Interlinear]:
    listed = list(lines)
    delimiter = _delimiter(listed) or "\t"
    header: list[str] = []
    tiers: dict[tuple[str, str], Tier] = {}
    rows = list(_rows(listed, delimiter))
    # An annotation may be a number too, so the row with the fewest says how many are times.
    width = min((len(times) for _, cells in rows if (times := _times(cells))), default=0)
    filled = [len(cells) for _, cells in rows if (t := _times(cells)) and cells[t.start + width :]]
    usual = min(multimode(filled), default=0)
    # The words of a turn may all be given its times. Their rows then share that time.
    sizes = Counter(tuple(cells[: t.start + width]) for _, cells in rows if (t := _times(cells)))
    places = Counter[tuple[str, ...]]()
    for line, cells in rows:
        times = _times(cells)
        if not times and any(map(_TIME_HEADING.fullmatch, cells)):
            header = cells
            continue
        if not times or len(cells) > (len(header) or usual or len(cells)):
            raise line.error(
                "expected a tier, a begin and an end time, and an annotation; export the file "
                "from ELAN again, as tab-delimited text"
            )
        times = times[:width]
        first, last = _extent(cells[times.start : times.stop])
        key = tuple(cells[: times.stop])
        start, end = (first + (last - first) * (places[key] + i) / sizes[key] for i in (0, 1))
        places[key] += 1
        if header and not times.start:
            named = [(n, "", text) for n, text in zip(header, cells) if _is_tier_heading(n)]
        else:
            name, speaker, *_ = [*cells[: times.start], "", ""]
            named = [(name, speaker, "".join(cells[times.stop : times.stop + 1]))]
        for name, speaker, text in named:
            if text:
                tier = tiers.setdefault((name, speaker), Tier(name, speaker))
                # A column for each tier repeats an annotation beside each of its parts.
                before = tier.annotations[-1] if header and tier.annotations else None
                if before and places[key] > 1 and (before.end, before.text) == (start, text):
                    tier.annotations[-1] = before._replace(end=end)
                else:
                    tier.annotations.append(Annotation(line, start, end, text))
    yield from turns(list(tiers.values()), chosen, notes)


def _rows(lines: list[Line], delimiter: str) -> Iterator[tuple[Line, list[str]]]:
    """Without the lines that name the media files, or that fence pasted text."""
    for line in lines:
        if (cells := split_cells(line, delimiter)) and not cells[0].lstrip('"').startswith(
            ("#", "```")
        ):
            yield line, cells


def _delimiter(lines: list[Line]) -> str | None:
    for delimiter in DELIMITERS:
        rows = [cells for _, cells in _rows(lines[:200], delimiter)]
        times = [row[t.start : t.stop] for row in rows if (t := _times(row)) and row[t.stop :]]
        flat = [time for row in times for time in row]
        # Commas part the numbers of prose too, so only a clock's times count between them.
        is_timed = any(re.search(r":\d\d[:.,]", time) for time in flat) or (
            delimiter == "\t"
            and any(not time.isdecimal() or len(time) > 3 or int(time) > _LATE for time in flat)
            and all(start <= end for start, end in map(_extent, times))
        )
        has_header = any(map(_TIME_HEADING.fullmatch, rows[0] if rows and rows[0][1:] else ()))
        if times and is_timed and (has_header or 2 * len(times) > len(rows)):
            return delimiter
    return None


def _times(cells: list[str]) -> range | None:
    """The columns of times, which follow the tier and its speaker if these are given."""
    for first in range(min(3, len(cells))):
        last = first
        while last < len(cells) and _TIME.fullmatch(cells[last]):
            last += 1
        if last - first > 1:
            return range(first, last)
    return None


def _extent(times: list[str]) -> tuple[int, int]:
    """Each time may be given in several notations, one after the other."""
    shapes = [re.sub(r"\d+", "", time) for time in times]
    end = next((t for t, shape in zip(times[1:], shapes[1:]) if shape == shapes[0]), times[1])
    has_seconds = any(shapes) and len(times) < 4  # a spreadsheet drops the `.0`
    return _milliseconds(times[0], has_seconds), _milliseconds(end, has_seconds)


def _milliseconds(time: str, has_seconds: bool) -> int:
    if time.isdecimal() and not has_seconds:
        return int(time)
    parts = reversed(time.replace(",", ".").split(":")[:3])  # a fourth part counts frames
    return round(1000 * sum(float(part) * 60**place for place, part in enumerate(parts)))


def _is_tier_heading(name: str) -> bool:
    return not (_TIME_HEADING.fullmatch(name) or _FILE_HEADING.fullmatch(name))
