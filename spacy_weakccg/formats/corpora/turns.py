"""The speakers' turns, each with what ELAN's other tiers say of it and of its words."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from ...core.wording import counted
from ..text import STDIN
from .interlinear import Interlinear, Word, aligned_words
from .morphemes import is_word
from .roles import (
    PARTS,
    comment_name,
    describe_roles,
    find_roles,
    name_words,
    role_by_name,
    translation_name,
    unmatched,
)
from .tiers import Annotation, Tier, text_tiers


def turns(
    tiers: Sequence[Tier], chosen: Mapping[str, str], notes: list[str], sound: str = ""
) -> Iterator[Interlinear]:
    """In the order of time."""
    texts, by_name = text_tiers(tiers, chosen), {tier.name: tier for tier in tiers}
    ignored = [tier for tier in tiers if tier.chosen_role(chosen) == "ignore"]
    others = [
        t for t in tiers if t not in (*texts, *ignored) and any(a.text for a in t.annotations)
    ]
    speakers = [
        _Speaker(text, [t for t in others if text in _nearest(t, texts, by_name)], by_name, chosen)
        for text in texts
    ]
    roles = [(tier.name, role) for s in speakers for tier, role in s.roles.items()]
    roles = [pair for pair in roles if pair[0]] + [(tier.name, "ignore") for tier in ignored]
    notes += describe_roles(roles)
    notes += unmatched(chosen, {name for tier in tiers for name in (tier.name, tier.label)})
    for tier in others:
        units = [speaker.units for speaker in speakers if tier in speaker.roles]
        if lost := sum(bool(a.text) and not any(u.at(a) for u in units) for a in tier.annotations):
            notes.append(f"left out {counted(lost, 'annotation')} of {tier.name} beside no text")
    timed = [(turn.start, s.read(turn)) for s in speakers for turn in s.units.in_order]
    items = [item for _, item in sorted(timed, key=lambda pair: pair[0]) if item.text]
    if silent := sum(not item.text for _, item in timed):
        notes.append(f"left out {counted(silent, 'turn')} with no text")
    for item in items if sound else ():
        item.comments["sound_url"] = sound
    if items and items[0].line.path != STDIN:
        items[0].comments = {"newdoc id": Path(items[0].line.path).stem, **items[0].comments}
    return iter(items)


class _Speaker:
    def __init__(
        self, text: Tier, tiers: list[Tier], by_name: Mapping[str, Tier], chosen: Mapping[str, str]
    ) -> None:
        self.text, self.by_name = text, by_name
        self.name = next((t.speaker for t in _lineage(text, by_name) if t.speaker), text.owner)
        known = {t: role for t in tiers if (role := t.chosen_role(chosen))}
        for tier in tiers:
            # A type called `ref` may only say that the tier refers to another.
            typed = role_by_name(name_words(tier.type))
            role = role_by_name(tier.words) or (typed if typed != "id" else None)
            if tier not in known and role not in (None, "text"):
                is_taken = role in chosen.values() and role != "translation"
                known[tier] = "other" if is_taken or not role else role
        is_words = role_by_name(text.words) in PARTS and text.chosen_role(chosen) != "text"
        above = [*_lineage(text, by_name)[1:2], *(t for t in known if known[t] == "id")]
        #: A turn each. Toolbox's and FLEx's texts come as words under a reference.
        self.units = text
        if above and (is_words or text.has_single_words):
            self.units = above[0] if all(above[0].at(a) for a in text.annotations) else text
        tiers = [text, *tiers]
        found = {tier: [tier.at(turn) for turn in self.units.in_order] for tier in tiers}
        #: Those with an annotation for each word or morpheme, or for some of them.
        self.divided = {t for t in tiers if any(len(own) > 1 for own in found[t]) and _is_short(t)}
        self.divided |= {t for t in tiers if self.divided & set(_lineage(t, by_name))}
        cells = {
            tier.name: [
                [w for a in own for w in ([a.text] if tier in self.divided else a.text.split())]
                for own in found[tier]
            ]
            for tier in tiers
        }
        names = {tier.name: role for tier, role in known.items()} | {text.name: "text"}
        roles = find_roles(cells, names, cells[text.name], {tier.name for tier in self.divided})
        self.roles = {tier: roles[tier.name] for tier in tiers}
        self.words, self.morphemes = self._first("words"), self._first("morphemes")
        if text in self.divided and not self.words:
            self.words = text
        self.names = {tier: comment_name(tier.label) for tier in tiers}
        for tier in (tier for tier in tiers if self.roles[tier] == "translation"):
            name = translation_name(tier.label, tier.named_language, cells[tier.name])
            self.names[tier] = self.names[tier] if name in self.names.values() else name
        if len(set(self.names.values())) < len(tiers):
            used = list(self.names.values())
            self.names |= {
                t: comment_name(t.name) for t, n in self.names.items() if used.count(n) > 1
            }

    def read(self, turn: Annotation) -> Interlinear:
        id, speaker = self._first("id"), self._first("speaker")
        text = _said(self.text, turn)
        if self.text in self.divided:
            text = re.sub(r" (?=[.,;:!?]+(?: |$))", "", text)
        reference = _said(id, turn) or f"{self.text.name} {_clock(round(turn.start))}".strip()
        comments = {
            "speaker_id": _said(speaker, turn) or self.name,
            "sent_timecode": f"{round(turn.start)}, {round(turn.end)}" if round(turn.end) else "",
        }
        rest = [tier for tier in self.roles if tier not in (self.text, id, speaker)]
        forms = self.morphemes or self.words
        if forms in self.divided:
            parts = [tier for tier in rest if tier in self.divided]
            words = self._words(turn, [t for t in parts if t not in (self.words, self.morphemes)])
            # Whatever stands beside no word is kept whole.
            spans = (self.words if self.words in self.divided else forms or self.text).at(turn)
            loose = [t for t in parts if not all(any(map(a.meets, spans)) for a in t.at(turn))]
            comments |= {
                self.names[t]: _said(t, turn) for t in rest if t not in parts or t in loose
            }
            return Interlinear(turn.line, text, reference, words, comments, not loose)
        rows = [forms, self._first("gloss"), self._first("tag")]
        comments |= {self.names[tier]: _said(tier, turn) for tier in rest if tier not in rows}
        own, glosses, tags = (_said(tier, turn).split() for tier in rows)
        return Interlinear.of_tiers(turn.line, text, reference, own, glosses, tags, {}, comments)

    def _words(self, turn: Annotation, tiers: list[Tier]) -> list[Word]:
        words, morphemes = (t if t in self.divided else None for t in (self.words, self.morphemes))
        if not words or not (morphemes or self._is_unsegmented(words)):
            return self._segmented((morphemes or words or self.text).at(turn), tiers)
        lower = [tier for tier in tiers if morphemes and self._is_below(tier, morphemes, words)]
        found = []
        for span in words.at(turn):
            gloss, tag, others = self._cells([span], [t for t in tiers if t not in lower])
            parts = self._segmented(morphemes.at(span), lower) if morphemes else []
            own = [morpheme for part in parts for morpheme in part.morphemes]
            if is_word(span.text) or own:
                values = {name: cells[0] for name, cells in others.items()}
                found.append(Word(span.text, "".join(gloss), "".join(tag), own, values))
        return found

    def _segmented(self, spans: list[Annotation], tiers: list[Tier]) -> list[Word]:
        words = aligned_words([span.text for span in spans], *self._cells(spans, tiers)) or []
        for morpheme in (morpheme for word in words for morpheme in word.morphemes):
            if headwords := [name for name in morpheme.tiers if "-cf-" in name]:
                morpheme.lemma = morpheme.tiers[headwords[0]]
        return words

    def _cells(
        self, spans: list[Annotation], tiers: list[Tier]
    ) -> tuple[list[str], list[str], dict[str, list[str]]]:
        """The glosses, the tags and the other tiers of words or morphemes."""
        rows = {tier: [_said(tier, span) for span in spans] for tier in tiers}
        glosses, tags = (
            next((rows.pop(tier) for tier in tiers if self.roles[tier] == role), [])
            for role in ("gloss", "tag")
        )
        return glosses, tags, {self.names[tier]: cells for tier, cells in rows.items()}

    def _is_unsegmented(self, words: Tier) -> bool:
        joined = sum("-" in a.text or "=" in a.text for a in words.annotations)
        return 20 * joined < len(words.annotations)

    def _is_below(self, tier: Tier, morphemes: Tier, words: Tier) -> bool:
        if tier.parent:
            return morphemes in _lineage(tier, self.by_name)
        return len(tier.annotations) > len(words.annotations)

    def _first(self, role: str) -> Tier | None:
        return next((tier for tier, own in self.roles.items() if own == role), None)


def _nearest(tier: Tier, texts: Sequence[Tier], by_name: Mapping[str, Tier]) -> list[Tier]:
    """The text tiers that it may speak of: its kin, or else its speaker's, or else any."""

    def nearness(text: Tier) -> tuple[int, bool]:
        shared = set(_lineage(tier, by_name)) & set(_lineage(text, by_name))
        return len(shared), tier.owner == text.owner

    best = max(map(nearness, texts), default=None)
    return [text for text in texts if nearness(text) == best]


def _lineage(tier: Tier, by_name: Mapping[str, Tier]) -> list[Tier]:
    found = [tier]
    while tier.parent and (tier := by_name.get(tier.parent, tier)) not in found:
        found.append(tier)
    return found


def _is_short(tier: Tier) -> bool:
    """Two notes or translations may fall within one turn without being of its words."""
    return sum(len(a.text.split()) for a in tier.annotations) < 2 * len(tier.annotations)


def _said(tier: Tier | None, span: Annotation) -> str:
    return " ".join(a.text for a in tier.at(span) if a.text) if tier else ""


def _clock(time: int) -> str:
    return (
        f"{time // 3_600_000:02}:{time // 60_000 % 60:02}:{time // 1000 % 60:02}.{time % 1000:03}"
    )
