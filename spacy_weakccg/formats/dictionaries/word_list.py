"""A dictionary as it was read, and several as one."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce

from ...core.collector import uncollected
from ...errors import FilePath, InputError
from ...lexicon.hints import NO_HINTS, Hints
from ..transducer import Transducer
from .entries import Entry
from .overriding import corrected, in_tags_of, overridden
from .tag_cells import JOIN


@dataclass(frozen=True)
class WordList:
    """A dictionary file as it was read. Its path is empty if no file was given."""

    path: FilePath
    #: What the file was taken for, in a few words.
    layout: str
    entries: list[Entry]
    #: Rows whose tag cell has the words of a multiword token, as in `iddo<TAB>i + fo`.
    fused: Sequence[Entry] = ()
    #: Rows with no tag, which can only correct an earlier list.
    untagged: Sequence[Entry] = ()
    #: The analysers among its files, which know more words than `entries` has.
    transducers: tuple[Transducer, ...] = ()
    hints: Hints = NO_HINTS

    def overridden_by(self, later: "WordList", tag_map: Mapping[str, str] = {}) -> "WordList":
        """Word by word, and only in the cells that the later list fills."""
        new = in_tags_of(self.entries, later.entries, tag_map) if later.hints else later.entries
        found = overridden(
            corrected([*self.entries, *self.fused], later.untagged),
            [*new, *later.fused],
        )
        entries = [entry for entry in found if JOIN not in entry.tag]
        later = replace(
            later, transducers=self.transducers + later.transducers, hints=self.hints + later.hints
        )
        if later.hints:  # the glosses of an earlier list's untagged words still count
            later = replace(later, untagged=[*self.untagged, *later.untagged])
        return replace(later, entries=entries, fused=[e for e in found if JOIN in e.tag])

    def splits(self) -> dict[str, list[str]]:
        """The words of each multiword token."""
        return {entry.word: entry.tag.split(JOIN) for entry in self.fused}

    def counts(self, check: Callable[[str], object] | None = None) -> dict[str, dict[str, float]]:
        """See `read_dictionary`."""
        is_empty = not self.path or (self.hints and not self.entries)
        return {} if is_empty else _counts(self.path, self.entries, check)

    def lemmas(self) -> dict[tuple[str, str], str]:
        """The headword of each pair of word and tag that has exactly one."""
        lemmas: dict[tuple[str, str], str] = {}
        ambiguous = set()
        for _, word, tag, _, lemma, _ in self.entries:
            if lemma and lemmas.setdefault((word, tag), lemma) != lemma:
                ambiguous.add((word, tag))
        for pair in ambiguous:
            del lemmas[pair]
        return lemmas


def merged(lists: Sequence[WordList], tag_map: Mapping[str, str] = {}) -> WordList:
    """Several word lists as one, in which each overrides those before it."""
    if not lists:
        return WordList("", "nothing", [])
    return reduce(lambda earlier, later: earlier.overridden_by(later, tag_map), lists)


@uncollected()
def _counts(
    path: FilePath, listed: Iterable[Entry], check: Callable[[str], object] | None
) -> dict[str, dict[str, float]]:
    entries: dict[str, dict[str, float]] = {}
    for line, word, tag, count, *_ in listed:
        if check:
            line.check(tag, check)
        counts = entries.setdefault(word, {})
        if count is None:
            counts.setdefault(tag, 1.0)
        else:
            counts[tag] = counts.get(tag, 0.0) + count
    if not entries:
        raise InputError(
            path, None, "the dictionary is empty; give its words tags, as word<TAB>tag"
        )
    return entries
