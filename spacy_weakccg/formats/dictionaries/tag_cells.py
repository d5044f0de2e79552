"""The tags in a cell: `NOUN VERB` is two, and `common noun` one."""

import re
import sys
from functools import lru_cache

from ...lexicon.tag_names import upos_of
from ..text import Line, quote

#: Parts the words of a multiword token, which stand in the place of its tags.
JOIN = " + "
_LIST_SEPARATOR = re.compile(r"(?:[\w)\]]|[a-z]\.)[,;]\s|\w\s+[,;]\s+\w")
_NAME_PART = re.compile(r"\(?[^\W\d_]+(?:[-.][^\W\d_]+)*\.?\)?|\(?\d+[a-z]?(?:/\d+)?\)?")
#: These narrow the name beside them, though some are also names by themselves.
_MODIFIER = re.compile(
    r"auxiliary|modal|proper|common|personal|cardinal|ordinal|numeral|copula|copular|question|"
    r"linking|helping|phrasal|phrase|marker|word|"
    r"\w{3,}(?:ative|itive|ssive|exive|inite|ating|ial|bal|inal|ival|ocal|ine)",
    re.IGNORECASE,
)
#: Gender, number and transitivity, as printed dictionaries shorten them.
_DETAIL = re.compile(r"(?:[mfti]|mf|nt|pl|sg|tr|intr|itr|masc|fem|neut|prop|refl)\.?|aux\.")


def split_tags(cell: str, line: Line) -> list[str]:
    if (tags := tags_in(cell)) is None:
        raise line.error(f"{quote(cell)} has punctuation between tags; separate them with spaces")
    if JOIN in cell and cell.isupper() and all(map(upos_of, cell.split(JOIN))):
        raise line.error(f"{quote(cell)} joins tags; join the words, and give each its own row")
    return list(tags)


@lru_cache(maxsize=4096)
def tags_in(cell: str) -> tuple[str, ...] | None:
    """None for a list with punctuation that might belong to its tags."""
    parts = cell.split()
    if len(parts) > 2 and len(parts) % 2 and set(parts[1::2]) == {JOIN.strip()}:
        return (" ".join(parts),)
    if _LIST_SEPARATOR.search(cell):
        names = split_names(cell)
        return tuple(names) if not cell.isupper() and all(map(upos_of, names)) else None
    return tuple(map(sys.intern, [" ".join(parts)] if _is_one_name(parts) else parts))


def fill_cell(cell: list[str], tags: list[str]) -> None:
    """Move as many tags into a cell as it can hold apart: `common noun` needs one to itself."""
    while tags and tags_in(" ".join([*cell, tags[0]])) == (*cell, tags[0]):
        cell.append(tags.pop(0))


def split_names(field: str) -> list[str]:
    """The values of a field in which spaces separate nothing."""
    values = re.split(r"[;,](?![^()]*\))", field)
    return [" ".join(value.split()) for value in values if value.strip()]


@lru_cache(maxsize=4096)
def is_known(cell: str) -> bool:
    """Whether the cell holds nothing but usual names of parts of speech."""
    tags = tags_in(cell)
    return bool(tags) and all(len(tag.split()) <= 4 and upos_of(tag) for tag in tags or ())


def _is_one_name(parts: list[str]) -> bool:
    if len(parts) < 2 or not all(map(_NAME_PART.fullmatch, parts)):
        return False
    name = " ".join(parts)
    if any(map(_MODIFIER.fullmatch, parts)):
        return True
    if name.isupper():
        return False
    if upos_of(parts[0]) and all(_DETAIL.fullmatch(p) or not p[0].isalpha() for p in parts[1:]):
        return True
    unknown = [part for part in parts if not upos_of(part)]
    if upos_of(name):
        return any(len(p) > 3 or "." in p or _DETAIL.fullmatch(p) for p in unknown)
    # A list of tags has them in like case, so `Kata benda` is a phrase.
    return name == name.capitalize() and all(len(part) > 3 for part in parts)
