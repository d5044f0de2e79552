"""ELAN's tiers, from its own files or its exports: which hold the text, and in what order."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from ..text import Line
from .utterance import Utterance, is_word, with_tags

#: Words in the names of tiers, the likeliest first.
_TEXT = ("tx", "transcription", "transcript", "trs", "orthography", "orth", "txt", "text", "t")
_TEXT_OR_SEGMENT = (*_TEXT, "utterance", "utterances", "utt", "sentence", "speech")
REFERENCES = {"ref", "reference", "segnum", "id"}
TAGS = {"ps", "pos", "msa"}
_OTHERS = re.compile(
    r"words?|wd|morph\w*|mb|gloss\w*|gls?|g[en]|ft\w?|free|lit|tra(?:nsl|du)\w*|notes?|nt"
    r"|comments?|title|gestures?|phonetic|ipa"
)


class Annotation(NamedTuple):
    line: Line
    #: In milliseconds.
    start: int
    end: int
    text: str
    tag: str | None = None


@dataclass
class Tier:
    name: str
    speaker: str = ""
    type: str = ""
    parent: str = ""
    annotations: list[Annotation] = field(default_factory=list)

    @property
    def role(self) -> tuple[str, ...]:
        """The words of its name, without the speaker's: `tx@A` and `A_tx` are both `tx`."""
        name = re.sub(r"^[A-Z]_|[-_ ][A-Z]$", "", self.name.partition("@")[0])
        return tuple(word for word in _words(name) if word not in _words(self.speaker))

    @property
    def owner(self) -> str:
        return self.name.partition("@")[2] or self.speaker

    @property
    def has_single_words(self) -> bool:
        return all(len(annotation.text.split()) < 2 for annotation in self.annotations)


def text_tiers(tiers: Sequence[Tier]) -> list[Tier]:
    """One for each speaker, chosen by name, by type, or as the only ones that can be meant."""
    filled = [tier for tier in tiers if any(a.text for a in tier.annotations)]
    if not filled:
        return []
    possible = [tier for tier in filled if not _is_other(tier.role)]
    for name in _TEXT_OR_SEGMENT:
        if named := [tier for tier in possible if name in tier.role]:
            exact = [tier for tier in named if tier.role == (name,)]
            if exact or len({tier.role for tier in named}) == 1:
                return exact or named
            raise _unclear(named)
    possible = [tier for tier in possible if not _is_other(_words(tier.type))]
    names = {tier.name for tier in possible}
    possible = [tier for tier in possible if tier.parent not in names]
    possible = [tier for tier in possible if set(_words(tier.type)) & set(_TEXT)] or possible
    owners = {tier.owner for tier in possible} - {""}
    is_alike = len({tier.type for tier in possible}) == 1
    if len(possible) == 1 or (is_alike and len(owners) == len(possible)):
        return possible
    raise _unclear(possible or filled)


def utterances(
    tiers: Sequence[Tier], chosen: Sequence[Tier], words: dict[str, Tier], notes: list[str]
) -> list[Utterance]:
    """The speakers' turns in the order of time. `words` has the tagged words of a chosen tier."""
    if names := [tier.name for tier in chosen if tier.name]:
        notes.append(f"text from the tier{'s' * (len(names) > 1)} {', '.join(names)}")
    references = [tier for tier in tiers if set(tier.role) & REFERENCES]
    timed: list[tuple[int, Utterance]] = []
    for tier in chosen:
        own = [r for r in references if r.name == tier.parent or r.parent == tier.name]
        own = own or [r for r in references if r.owner == tier.owner]
        timed += _turns(tier, own[0] if own else Tier(""), words.get(tier.name, Tier("")))
    return [utterance for _, utterance in sorted(timed, key=lambda pair: pair[0])]


def _turns(tier: Tier, references: Tier, words: Tier) -> Iterator[tuple[int, Utterance]]:
    reference_of, word_starts = _Index(references), _Index(words)
    is_split = tier.has_single_words  # as Toolbox's texts are, once they are imported

    def turn(annotation: Annotation) -> Annotation:
        return (is_split and reference_of.around(annotation)) or annotation

    ordered = sorted(tier.annotations, key=lambda annotation: annotation.start)
    for (start, end), run in groupby(ordered, lambda a: (turn(a).start, turn(a).end)):
        parts = list(run)
        text, reference = " ".join(a.text for a in parts), reference_of.around(parts[0])
        id = (reference and reference.text) or f"{tier.name} {_clock(start)}".strip()
        tags = [word.tag for word in word_starts.within(start, end) if is_word(word.text)]
        yield start, Utterance(parts[0].line, text, id, with_tags(text, tags) or () if tags else ())


class _Index:
    """The annotations of a tier, which do not overlap, by time."""

    def __init__(self, tier: Tier) -> None:
        self.ordered = sorted(tier.annotations, key=lambda annotation: annotation.start)
        self.starts = [annotation.start for annotation in self.ordered]

    def around(self, inner: Annotation) -> Annotation | None:
        place = bisect_right(self.starts, inner.start) - 1
        return self.ordered[place] if place >= 0 and inner.end <= self.ordered[place].end else None

    def within(self, start: int, end: int) -> list[Annotation]:
        first, last = (bisect_right(self.starts, time - 1) for time in (start, end))
        return self.ordered[first:last]


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", name.lower())


def _is_other(words: Sequence[str]) -> bool:
    return any(word in REFERENCES | TAGS or _OTHERS.fullmatch(word) for word in words)


def _unclear(tiers: Sequence[Tier]) -> Exception:
    return (
        tiers[-1]
        .annotations[0]
        .line.error(
            f"it is unclear which tier holds the text, among {', '.join(t.name for t in tiers)}; "
            "name it tx, or tx@NAME for each speaker"
        )
    )


def _clock(time: int) -> str:
    return (
        f"{time // 3_600_000:02}:{time // 60_000 % 60:02}:{time // 1000 % 60:02}.{time % 1000:03}"
    )
