"""One line of CoNLL-U, as it is written."""

import re
from dataclasses import dataclass, fields
from operator import attrgetter

from ...annotation.layers import LAYERS, Layer
from .layers import OPEN, escape, known, unescape

#: What would end an attribute of MISC, or its line.
_RESERVED = re.compile(r"[|\t\r\n]")
#: The attributes of MISC that this package writes itself.
_OURS = {"SpaceAfter", "Set", *(layer.misc for layer in LAYERS if layer.misc)}


@dataclass(slots=True)
class Row:
    """A word, the range of a multiword token, or an empty node."""

    id: str
    form: str
    lemma: str = OPEN
    upos: str = OPEN
    xpos: str = OPEN
    feats: str = OPEN
    head: str = OPEN
    label: str = OPEN
    enhanced: str = OPEN
    misc: str = OPEN

    def __str__(self) -> str:
        return "\t".join(cells(self))

    def get(self, name: str) -> str | None:
        """An attribute in MISC."""
        for attribute in self.misc.split("|") if name in self.misc else ():
            own, _, value = attribute.partition("=")
            if own == name:
                return value
        return None

    def put(self, name: str, value: str | None) -> None:
        """Set an attribute in MISC, or with None remove it."""
        new = None if value is None else f"{name}={value}"
        if name in self.misc:
            attributes = self.misc.split("|")
            names = [attribute.partition("=")[0] for attribute in attributes]
            self.misc = "|".join(replaced(attributes, names, name, new)) or OPEN
        elif new:
            self.misc = new if self.misc == OPEN else f"{self.misc}|{new}"

    def others(self) -> dict[str, str]:
        """The attributes in MISC that no layer holds."""
        attributes = (attribute.partition("=") for attribute in self.misc.split("|"))
        return {
            name: unescape(value, "|")
            for name, _, value in attributes
            if known(name) and name not in _OURS
        }

    def read(self, layer: Layer) -> str | None:
        """None if the cell is open."""
        if layer.column:
            return known(getattr(self, layer.column))
        value = self.get(layer.misc)
        return known(unescape(value, "|")) if value else None

    def write(self, layer: Layer, value: str | None) -> None:
        if layer.column:
            setattr(self, layer.column, as_cell(value))
        else:
            self.put(layer.misc, as_attribute(value) if value else None)


COLUMNS = tuple(column.name for column in fields(Row))
cells = attrgetter(*COLUMNS)


def as_cell(value: str | None) -> str:
    return " ".join((value or "").split()) or OPEN


def as_attribute(value: str) -> str:
    return escape(value.strip(), _RESERVED)


def misc_name(name: str) -> str:
    """A user's name for an attribute, made fit for MISC and unlike any of ours."""
    name = re.sub(r"[\s|=]+", "_", name.strip())
    return name if known(name) and name not in _OURS else f"Source{name}"


def replaced(items: list[str], names: list[str], name: str, new: str | None) -> list[str]:
    """`new` takes the place of the items with that name, or else comes last."""
    kept = [item for item, own in zip(items, names) if own != name]
    if new is not None:
        kept.insert(names.index(name) if name in names else len(kept), new)
    return kept
