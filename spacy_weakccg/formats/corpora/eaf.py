"""ELAN's own files."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from xml.etree.ElementTree import Element

from ..dictionaries.xml_records import read_records
from ..text import Line
from .interlinear import Interlinear, tidy
from .tiers import Annotation, Tier
from .turns import turns

#: In milliseconds: the length of what has no time of its own, so that it still has an order.
_MOMENT = 1e-4


def parse_eaf(
    lines: Iterable[Line], notes: list[str], chosen: Mapping[str, str]
) -> Iterator[Interlinear]:
    for line, root in read_records(lines, "ANNOTATION_DOCUMENT"):
        media = root.findall("HEADER/MEDIA_DESCRIPTOR")
        media.sort(key=lambda medium: not medium.get("MIME_TYPE", "").startswith("audio"))
        # The full address is a path on its author's computer.
        urls = (m.get("RELATIVE_MEDIA_URL") or m.get("MEDIA_URL", "") for m in media)
        yield from turns(_Document(line, root).tiers, chosen, notes, next(urls, ""))


class _Document:
    """The parts of a subdivision share their parent's time equally, as ELAN shows them."""

    def __init__(self, line: Line, root: Element) -> None:
        self.line = line
        self.times: dict[str | None, float] = {}
        time = 0.0
        for slot in root.iterfind("TIME_ORDER/TIME_SLOT"):
            # A slot that is not aligned follows the one before it.
            value = slot.get("TIME_VALUE", "")
            time = int(value) if value.isdecimal() else time + _MOMENT
            self.times[slot.get("TIME_SLOT_ID")] = time
        self.by_id = {a.get("ANNOTATION_ID"): a for a in root.iterfind("TIER/ANNOTATION/*")}
        #: Its place among the annotations of its tier that have the same parent, and their number.
        self.places: dict[Element, tuple[int, int]] = {}
        for tier in root.iterfind("TIER"):
            siblings = defaultdict(list)
            for element in _in_order(tier.findall("ANNOTATION/*")):
                siblings[element.get("ANNOTATION_REF")].append(element)
            for group in siblings.values():
                self.places |= {element: (i, len(group)) for i, element in enumerate(group)}
        self.tiers = [
            Tier(
                tier.get("TIER_ID", ""),
                tier.get("PARTICIPANT", ""),
                tier.get("LINGUISTIC_TYPE_REF", ""),
                tier.get("PARENT_REF", ""),
                [self._annotation(element) for element in tier.iterfind("ANNOTATION/*")],
                tier.get("LANG_REF", ""),
            )
            for tier in root.iterfind("TIER")
        ]

    def _annotation(self, element: Element) -> Annotation:
        *below, aligned = self._lineage(element)
        start, end = (self.times.get(aligned.get(f"TIME_SLOT_REF{n}")) for n in (1, 2))
        if start is None or end is None:
            raise self._damaged(f"the annotation {aligned.get('ANNOTATION_ID')} has no time slot")
        length = max(end - start, _MOMENT)
        for place, count in (self.places[part] for part in reversed(below)):
            length /= count
            start += place * length
        text = tidy(element.findtext("ANNOTATION_VALUE", ""))
        return Annotation(self.line, start, start + length, text)

    def _lineage(self, element: Element) -> list[Element]:
        found = [element]
        while id := element.get("ANNOTATION_REF"):
            if id not in self.by_id or self.by_id[id] in found:
                raise self._damaged(f"the annotation {id} is missing or refers to itself")
            found.append(element := self.by_id[id])
        return found

    def _damaged(self, cause: str) -> Exception:
        return self.line.error(f"{cause}; open the file in ELAN, and save it again")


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
