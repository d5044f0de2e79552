"""ELAN's tiers, from its own files or its exports, and which of them hold each speaker's text."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from ..text import Line
from .roles import TEXT_NAMES, is_reference, name_words, role_by_name

_SPEAKER = re.compile(r"^([A-Z])[-_](?=\w\w)|[-_ ]([A-Z])$")
#: FLEx names a tier by its unit, its item and its language: `word-gls-en`.
_FLEX = re.compile(r"(.+?)-(txt|gls|lit|pos|msa|cf|hn|segnum|note|punct|title|comment)-(.+)")


class Annotation(NamedTuple):
    line: Line
    #: In milliseconds.
    start: float
    end: float
    text: str

    def meets(self, other: "Annotation") -> bool:
        """Whether most of the shorter one lies within the other."""
        shared = min(self.end, other.end) - max(self.start, other.start)
        shorter = min(self.end - self.start, other.end - other.start)
        return 2 * shared > shorter or self[1:3] == other[1:3]


@dataclass(eq=False)
class Tier:
    name: str
    speaker: str = ""
    type: str = ""
    parent: str = ""
    annotations: list[Annotation] = field(default_factory=list)
    language: str = ""

    @cached_property
    def label(self) -> str:
        """Its name without the speaker's: `tx@A` and `A_tx` are both `tx`."""
        return _SPEAKER.sub("", self.name.partition("@")[0], count=1)

    @cached_property
    def words(self) -> tuple[str, ...]:
        """Those of its name that may say what it holds."""
        flex = _FLEX.fullmatch(self.label)
        words = name_words(f"{flex[1]} {flex[2]}" if flex else self.label)
        if words == ["phrase", "gls"]:
            return ("translation",)
        return tuple(word for word in words if word not in name_words(self.speaker))

    @cached_property
    def owner(self) -> str:
        letter = _SPEAKER.search(self.name)
        marked = self.name.partition("@")[2] or (letter and (letter[1] or letter[2]))
        return marked or self.speaker

    @property
    def named_language(self) -> str:
        flex = _FLEX.fullmatch(self.label)
        return flex[3] if flex else self.language

    @property
    def has_single_words(self) -> bool:
        return all(len(annotation.text.split()) < 2 for annotation in self.annotations)

    def chosen_role(self, chosen: Mapping[str, str]) -> str | None:
        return chosen.get(self.name) or chosen.get(self.label)

    def at(self, other: Annotation) -> list[Annotation]:
        """Those that meet an annotation of another tier. Its own do not overlap."""
        first = max(bisect_left(self.in_order, other.start, key=_start) - 1, 0)
        last = bisect_right(self.in_order, other.end, key=_start)
        return [annotation for annotation in self.in_order[first:last] if annotation.meets(other)]

    @cached_property
    def in_order(self) -> list[Annotation]:
        return sorted(self.annotations, key=_start)


def text_tiers(tiers: Sequence[Tier], chosen: Mapping[str, str]) -> list[Tier]:
    """One for each speaker. Where the text is only in words, their tier stands for it."""
    filled = [tier for tier in tiers if any(a.text for a in tier.annotations)]
    if (given := [tier for tier in filled if tier.chosen_role(chosen) == "text"]) or not filled:
        return given
    possible = [t for t in filled if not t.chosen_role(chosen) and _may_be_text(t.words)]
    found = _by_name(possible) or _by_place(possible)
    for role in () if found else ("words", "morphemes"):
        found = found or [
            t for t in filled if (t.chosen_role(chosen) or role_by_name(t.words)) == role
        ]
    if not found:
        raise _unclear(filled)
    for tier in possible:
        if tier not in found and _is_further_speaker(tier, found):
            found.append(tier)
    return found


def _by_name(possible: Sequence[Tier]) -> list[Tier]:
    for name in TEXT_NAMES:
        if named := [tier for tier in possible if name in tier.words]:
            exact = [tier for tier in named if tier.words == (name,)]
            if exact or len({tier.words for tier in named}) == 1:
                return exact or named
            if len({tier.owner for tier in named}) == len(named):
                return named
            raise _unclear(named)
    return []


def _by_place(possible: Sequence[Tier]) -> list[Tier]:
    """The highest that holds no references, if each speaker has but one."""
    possible = [
        tier
        for tier in possible
        if _may_be_text(name_words(tier.type))
        and not is_reference([[annotation.text] for annotation in tier.annotations])
    ]
    names = {tier.name for tier in possible}
    possible = [tier for tier in possible if tier.parent not in names]
    possible = [t for t in possible if role_by_name(name_words(t.type)) == "text"] or possible
    owners = {tier.owner for tier in possible} - {""}
    is_alike = len({tier.type for tier in possible}) == 1
    if len(possible) < 2 or (is_alike and len(owners) == len(possible)):
        return list(possible)
    raise _unclear(possible)


def _is_further_speaker(tier: Tier, found: Sequence[Tier]) -> bool:
    """It is named or typed as text, and is someone else's or speaks at other times."""
    is_typed = not tier.parent and any(tier.type == other.type != "" for other in found)
    is_named = role_by_name(tier.words) == "text"
    is_new = bool(tier.speaker or tier.owner) and not any(
        tier.owner == other.owner and tier.speaker in ("", other.speaker) for other in found
    )
    shared = sum(any(other.at(a) for other in found) for a in tier.annotations)
    is_apart = 2 * shared < len(tier.annotations)
    return (is_named and (is_new or is_apart)) or (is_typed and is_new and is_apart)


def _may_be_text(words: Sequence[str]) -> bool:
    return role_by_name(words) in (None, "text")


def _start(annotation: Annotation) -> float:
    return annotation.start


def _unclear(tiers: Sequence[Tier]) -> Exception:
    names = ", ".join(tier.name for tier in tiers)
    cause = f"it is unclear which tier holds the text, among {names}; pass --tier text=NAME"
    return tiers[-1].annotations[0].line.error(f"{cause} for each speaker")
