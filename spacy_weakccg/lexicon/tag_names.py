"""The UPOS tag that a dictionary's name for a part of speech stands for."""

import re
import unicodedata
from collections.abc import Mapping, Sequence

from ..grammar.relations import UPOS
from . import tag_name_tables as tables

#: The most words in one name of the tables.
_LONGEST = 3


def upos_of(name: str) -> str | None:
    """The usual meaning of a name such as `n.`, `Transitive verb` or `vblex`, if it has one."""
    if name.upper() in UPOS:
        return name.upper()
    words = _words(name)
    if not words:
        return _of_marks(name.strip())
    if "\\" in name or "/" in name:
        return _of_choice(name)
    if alone := tables.ALONE.get("_".join(words)):
        return alone
    if tables.AFFIXES.intersection(words):
        return "X"
    upos = _first(words, tables.NAMES)
    if upos is None:
        return _first(words, tables.QUALIFIERS)
    return _first(words, tables.REFINEMENTS.get(upos, {})) or upos


def upos_map(tags: Sequence[str]) -> dict[str, str]:
    """The UPOS tag of each name that is understood. Where tag sets clash, the others decide."""
    keys = {tag: "_".join(_words(tag)) for tag in tags}
    found = {tag: upos for tag in tags if (upos := upos_of(tag))}
    names = set(keys.values())
    if len(names & tables.PENN_SIGNS) >= 2:
        found |= {tag: tables.IN_PENN[key] for tag, key in keys.items() if key in tables.IN_PENN}
    elif not names & tables.APERTIUM_SIGNS:
        unsure = {*tables.SECOND_MEANINGS, "prp"}
        taken = {upos for tag, upos in found.items() if keys[tag] not in unsure}
        for tag, key in keys.items():
            if key == "prp" and "ADP" not in taken:
                found[tag] = "ADP"
            elif key in tables.SECOND_MEANINGS and tag not in UPOS and found.get(tag) in taken:
                found[tag] = _second_meaning(key, names) or found[tag]
    return {tag: found[tag] for tag in tags if tag in found}


def _of_choice(name: str) -> str | None:
    """`vi/vt` is a verb. `N/N` is a CCG category, and `n/v` a choice that is not ours to make."""
    parts = name.lower().split("/")
    if re.search(r"[\\()\[]", name) or len(set(parts)) < len(parts) or {"s", "np"} & set(parts):
        return None
    meanings = set(map(upos_of, parts))
    return meanings.pop() if len(meanings) == 1 else None


def _second_meaning(key: str, names: set[str]) -> str | None:
    """`pp` beside `prep` may be a postposition, and `part` beside `neg` is still a particle."""
    if key == "part" and not any(tables.NAMES.get(name) == "PART" for name in names):
        return None
    if key == "pp" and not names & {"postp", "post", "postposition"}:
        return None
    return tables.SECOND_MEANINGS[key]


def _words(name: str) -> list[str]:
    """Digits are left out, since they number a noun class or a conjugation."""
    return re.findall(r"[^\W\d_]+", unicodedata.normalize("NFC", name).lower())


def _of_marks(name: str) -> str | None:
    kinds = {unicodedata.category(character) for character in name}
    if not kinds or any(kind[0] not in "PS" for kind in kinds) or name == "_":
        return None
    return "SYM" if kinds <= {"Sc", "Sm", "So"} or name in ("#", "%") else "PUNCT"


def _first(words: list[str], table: Mapping[str, str]) -> str | None:
    """Of the leftmost name in the table; of the longest, where several start there."""
    for start in range(len(words)):
        for end in range(min(start + _LONGEST, len(words)), start, -1):
            if upos := table.get("_".join(words[start:end])):
                return upos
    return None
