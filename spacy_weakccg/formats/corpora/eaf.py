"""ELAN's own files."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element

from ..dictionaries.xml_records import read_records
from ..text import Line
from .tiers import REFERENCES, TAGS, Annotation, Tier, text_tiers, utterances
from .utterance import Utterance, stem_tag, tidy


def parse_eaf(lines: Iterable[Line], notes: list[str]) -> Iterator[Utterance]:
    for line, element in read_records(lines, "ANNOTATION_DOCUMENT"):
        document = _Document(line, element)
        tiers = list(document.tiers.values())
        chosen = text_tiers(tiers)
        tagged = {tier.name: found for tier in chosen if (found := document.tagged_words(tier))}
        yield from utterances(tiers, chosen, tagged, notes)
        if tagged:
            notes.append(f"tags from {', '.join(tier.name for tier in tagged.values())}")


class _Document:
    def __init__(self, line: Line, root: Element) -> None:
        self.line = line
        self.times: dict[str | None, int] = {}
        time = 0
        for slot in root.iterfind("TIME_ORDER/TIME_SLOT"):
            # A slot that is not aligned follows the one before it.
            value = slot.get("TIME_VALUE", "")
            time = self.times[slot.get("TIME_SLOT_ID")] = int(value) if value.isdecimal() else time
        self.by_id = {a.get("ANNOTATION_ID"): a for a in root.iterfind("TIER/ANNOTATION/*")}
        self.elements: dict[str, list[Element]] = {}
        self.tiers: dict[str, Tier] = {}
        for tier in root.iterfind("TIER"):
            name = tier.get("TIER_ID", "")
            self.elements[name] = _in_order(tier.findall("ANNOTATION/*"))
            self.tiers[name] = Tier(
                name,
                tier.get("PARTICIPANT", ""),
                tier.get("LINGUISTIC_TYPE_REF", ""),
                tier.get("PARENT_REF", ""),
                [self._annotation(element) for element in self.elements[name]],
            )

    def tagged_words(self, text: Tier) -> Tier | None:
        """The words of a text tier, under the name of the tier that gave them their tags."""
        candidates = []
        for tier in self.tiers.values():
            above = self._tiers_above(tier)
            is_related = any(t.name in (text.name, text.parent) for t in above)
            if set(tier.role) & TAGS and is_related and any(a.text for a in tier.annotations):
                # Of words and their morphemes, words are the higher.
                units = [t for t in above if t.parent and not set(t.role) & REFERENCES]
                if units := [t for t in units if t is not text or t.has_single_words]:
                    candidates.append((len(units), tier, units[-1]))
        if not candidates:
            return None
        depth, tags, words = min(candidates, key=lambda candidate: candidate[0])
        morphemes = defaultdict(list)
        for element in self.elements[tags.name]:
            if len(above_it := self._ancestors(element)) >= depth:
                form = _value(above_it[0]) if depth > 1 else ""
                morphemes[above_it[depth - 1]].append((form, _value(element)))
        pairs = zip(words.annotations, self.elements[words.name])
        return Tier(
            tags.name, annotations=[a._replace(tag=stem_tag(morphemes[e])) for a, e in pairs]
        )

    def _tiers_above(self, tier: Tier) -> list[Tier]:
        above: dict[str, Tier] = {}
        while tier.parent in self.tiers and tier.parent not in above:
            tier = self.tiers[tier.parent]
            above[tier.name] = tier
        return list(above.values())

    def _ancestors(self, element: Element) -> list[Element]:
        found: list[Element] = []
        while id := element.get("ANNOTATION_REF"):
            if id not in self.by_id or self.by_id[id] in found:
                raise self._damaged(f"the annotation {id} is missing or refers to itself")
            found.append(element := self.by_id[id])
        return found

    def _annotation(self, element: Element) -> Annotation:
        aligned = [element, *self._ancestors(element)][-1]
        start, end = (self.times.get(aligned.get(f"TIME_SLOT_REF{n}")) for n in (1, 2))
        if start is None or end is None:
            raise self._damaged(f"the annotation {aligned.get('ANNOTATION_ID')} has no time slot")
        return Annotation(self.line, start, end, _value(element))

    def _damaged(self, cause: str) -> Exception:
        return self.line.error(f"{cause}; open the file in ELAN, and save it again")


def _value(element: Element) -> str:
    return tidy(element.findtext("ANNOTATION_VALUE", ""))


def _in_order(elements: list[Element]) -> list[Element]:
    """The parts of a subdivision each name the one before, and may be listed in any order."""
    following = {element.get("PREVIOUS_ANNOTATION"): element for element in elements}
    following.pop(None, None)
    ordered = []
    for first in elements:
        element = None if first.get("PREVIOUS_ANNOTATION") else first
        while element is not None:
            ordered.append(element)
            element = following.pop(element.get("ANNOTATION_ID"), None)
    return list(dict.fromkeys([*ordered, *elements]))
