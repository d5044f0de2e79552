"""The symbols of a gloss that follows the Leipzig rules."""

import re
from functools import lru_cache

from .tables import table

_BOUNDARY = re.compile(r"[-=.:;_~<>\\/()\[\]+\s]+")
_FUSED = re.compile(r"([1-4])([^\W\d]+)|([^\W\d]+)([1-4])")
#: Some write labels as UD does its values: `3Sing.Cnd`, `go.Perf`. `New.York` is a name.
_TITLED = re.compile(r"\b(\w+)((?:\.[A-Z][a-z]+\b)+)")
#: After a person these are numbers, as in `3s` and `1p`.
_SHORT_NUMBERS = {"S": "SG", "P": "PL", "D": "DU"}


def gloss_symbols(gloss: str) -> list[str]:
    """The grammatical labels, which are in capitals or have a person, without the translation.

    >>> gloss_symbols("see-PST=1PL.EXCL")
    ['PST', '1', 'PL', 'EXCL']
    """
    return [*gloss_parts(gloss)[1]]


@lru_cache(maxsize=65536)
def gloss_parts(gloss: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The words of its translation, and its labels. A known label may be written as in `Neg`."""
    words, labels, known = [], [], table("leipzig").symbols
    for part in _BOUNDARY.split(_TITLED.sub(_in_capitals, gloss)):
        if not any(map(str.isalnum, part := part.strip(",!?\"'“”‘’"))):
            continue
        is_known = part.istitle() and len(part) > 2 and part.casefold() in known
        if len(parts := unfused(part)) > 1:
            labels += parts
        elif (part.isupper() and part != "I") or part in ("1", "2", "3", "4") or is_known:
            labels.append(part.upper())
        else:
            words.append(part.replace("’", "'"))
    return tuple(words), tuple(labels)


def _in_capitals(match: re.Match[str]) -> str:
    return match[0] if match[1].istitle() and match[1].isalpha() else match[1] + match[2].upper()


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
