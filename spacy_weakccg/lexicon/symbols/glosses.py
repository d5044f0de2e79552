"""The symbols of a gloss that follows the Leipzig rules."""

import re

from .tables import table

_BOUNDARY = re.compile(r"[-=.:;_~<>\\/()\[\]+\s]+")
_FUSED = re.compile(r"([1-4])([^\W\d]+)|([^\W\d]+)([1-4])")
#: After a person these are numbers, as in `3s` and `1p`.
_SHORT_NUMBERS = {"S": "SG", "P": "PL", "D": "DU"}


def gloss_symbols(gloss: str) -> list[str]:
    """The grammatical labels, which are in capitals or have a person, without the translation.

    >>> gloss_symbols("see-PST=1PL.EXCL")
    ['PST', '1', 'PL', 'EXCL']
    """
    found = []
    for label in _BOUNDARY.split(gloss):
        if len(parts := unfused(label)) > 1:
            found += parts
        elif (label.isupper() and label != "I") or label in ("1", "2", "3", "4"):
            found.append(label)
    return found


def leipzig_parts(symbol: str) -> list[str]:
    return [part for label in _BOUNDARY.split(symbol) if label for part in unfused(label)]


def unfused(label: str) -> list[str]:
    """`3SGF` is 3, SG and F. A label that is not wholly made of known symbols stays as it is."""
    if not (match := _FUSED.fullmatch(label.upper())):
        return [label]
    person, rest = match[1] or match[4], match[2] or match[3]
    known = table("leipzig").symbols
    for cut in range(len(rest), 0, -1):
        parts = [_SHORT_NUMBERS.get(rest[:cut], rest[:cut]), *filter(None, [rest[cut:]])]
        # In `DEM2` and `PST1` the digit numbers a series.
        is_person = match[1] or parts[0] in _SHORT_NUMBERS.values()
        if is_person and all(part.casefold() in known for part in parts):
            return [person, *parts]
    return [label]
