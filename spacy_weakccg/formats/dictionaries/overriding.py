"""How a later word list overrides an earlier one."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from .entries import Entry

#: What an entry may leave empty.
_CELLS = Entry._fields[Entry._fields.index("tag") + 1 :]


def overridden(earlier: Iterable[Entry], later: Sequence[Entry]) -> list[Entry]:
    """A word of `later` has only the tags that it has there, but keeps what that leaves empty."""
    replaced: dict[str, list[Entry]] = {entry.word: [] for entry in later}
    kept: list[Entry] = []
    for entry in earlier:
        replaced.get(entry.word, kept).append(entry)
    return kept + [found for entry in later for found in _filled(entry, replaced[entry.word])]


def with_lemmas(earlier: Iterable[Entry], untagged: Iterable[Entry]) -> Iterator[Entry]:
    """A row that has a lemma and no tag leaves its word's tags as they are."""
    lemmas = {entry.word: entry.lemma for entry in untagged}
    return (e._replace(lemma=lemmas[e.word]) if e.word in lemmas else e for e in earlier)


def _filled(entry: Entry, earlier: list[Entry]) -> Iterator[Entry]:
    """From each analysis with its tag. Under a new tag, only an undisputed lemma still holds."""
    same = [old for old in earlier if old.tag == entry.tag]
    for number, old in enumerate(same):
        cells = {name: _over(getattr(entry, name), getattr(old, name)) for name in _CELLS}
        if entry.frequency is not None and number:  # counts add up
            cells["frequency"] = None
        yield entry._replace(**cells)
    if not same:
        lemmas = {old.lemma for old in earlier if old.lemma}
        yield entry._replace(lemma=entry.lemma or (lemmas.pop() if len(lemmas) == 1 else None))


def _over(new: Any, old: Any) -> Any:
    if old and isinstance(new, Mapping):  # further cells, by name
        return {**old, **new}
    return new if new or new == 0 else old
