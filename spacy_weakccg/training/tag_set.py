"""A tagger's tags with their meanings, as the plan shows them and `check` writes them out."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Self

from ..annotation.sentence import Sentence
from ..errors import FilePath
from ..formats.sheet import write_sheet
from ..grammar.relations import UPOS
from ..lexicon.evidence import Dictionary, counts_of
from .tag_map import complete_tag_map, known_upos

#: The most names that the plan shows for one UPOS tag, and of those that are unknown.
_SHOWN, _UNKNOWN_SHOWN = 8, 20


@dataclass(frozen=True)
class TagSet:
    tags: list[str]
    #: The UPOS tag of those that are understood.
    known: dict[str, str]
    #: Whether enough are understood for `token.pos_` and a parser.
    gives_upos: bool

    @classmethod
    def of(
        cls, dictionary: Dictionary, sentences: Sequence[Sentence], given: Mapping[str, str]
    ) -> Self:
        found = {tag for entry in dictionary.values() for tag in counts_of(entry)}
        tags = sorted(found.union(tag for s in sentences for tag in s.tags or () if tag))
        return cls(tags, known_upos(tags, given), bool(complete_tag_map(tags, given)))

    @property
    def unknown(self) -> list[str]:
        return [tag for tag in self.tags if tag not in self.known]

    def lines(self) -> Iterator[str]:
        """Nothing for tags that are UPOS already, or that give none."""
        if not self.gives_upos:
            return
        for upos in UPOS:
            names = [tag for tag, meaning in self.known.items() if meaning == upos != tag]
            if names:
                yield f"{upos}: {listing(names, _SHOWN)}"
        if self.unknown:
            yield f"unknown, so X unless --tag-map says: {listing(self.unknown, _UNKNOWN_SHOWN)}"

    def write(self, path: FilePath) -> None:
        """As a tag map. The unknown names come first, with a cell to fill in."""
        rows = [(tag, self.known.get(tag)) for tag in (*self.unknown, *self.known)]
        write_sheet(path, ["tag", "upos"], rows)


def listing(names: Sequence[str], most: int) -> str:
    """With commas, since a name may have spaces."""
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + rest
