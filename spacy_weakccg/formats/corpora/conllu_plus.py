"""CoNLL-U Plus, whose first line names its columns: https://universaldependencies.org/ext-format.html"""

import re
from collections.abc import Iterable, Iterator

from ..text import Line
from .layers import OPEN
from .row import Row, as_attribute, misc_name

HEADER = re.compile(r"\s*#\s*global\.columns\s*=(.*)")
_STANDARD = ("ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC")


def as_conllu(lines: Iterable[Line]) -> Iterator[Line]:
    """In the ten standard columns, with each other one in MISC under its name."""
    names: list[str] = []
    number = 0
    for line in lines:
        if "global.columns" in line.text and (header := HEADER.match(line.text)):
            names = _names(header[1], line)
        elif not names or line.text.lstrip().startswith("#"):
            yield line
        elif not line.text.strip():
            number = 0
            yield line
        else:
            number += 1
            yield line._replace(text=str(_row(line, names, number)))


def _names(header: str, line: Line) -> list[str]:
    names = [name.upper() if name.upper() in _STANDARD else name for name in header.split()]
    if "FORM" not in names or len(set(names)) < len(names):
        raise line.error("global.columns must name FORM, and no column twice")
    return names


def _row(line: Line, names: list[str], number: int) -> Row:
    cells = line.cells()
    if len(cells) < len(names) or any(cells[len(names) :]):
        raise line.error(
            f"global.columns names {len(names)} columns, but this line has {len(cells)}; "
            "separate them with single tabs, and write _ in an empty one"
        )
    given = {"ID": str(number)} | dict(zip(names, cells))
    row = Row(*(given.pop(name, OPEN) for name in _STANDARD))
    row.misc = row.misc or OPEN
    for name, cell in given.items():
        if cell not in (OPEN, ""):
            row.put(misc_name(name), as_attribute(cell))
    return row
