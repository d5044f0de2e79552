"""How a later word list overrides an earlier one."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence

from ...grammar.relations import UPOS
from ...lexicon.tag_names import upos_map
from .entries import Entry, layers_of

#: These say one thing together, so new symbols do not leave old features standing.
_ANALYSIS = ("symbols", "scheme", "features")


def overridden(earlier: Iterable[Entry], later: Sequence[Entry]) -> list[Entry]:
    """A word of `later` has only the tags that it has there, but keeps what that leaves empty."""
    replaced: dict[str, list[Entry]] = {entry.word: [] for entry in later}
    kept: list[Entry] = []
    for entry in earlier:
        replaced.get(entry.word, kept).append(entry)
    return kept + [e for entry in later for e in _distinct(_filled(entry, replaced[entry.word]))]


def in_tags_of(
    earlier: Sequence[Entry], later: Sequence[Entry], tag_map: Mapping[str, str]
) -> list[Entry]:
    """Each UPOS tag under the earlier list's names for it: its word's, or else the commonest.

    Otherwise `n` and `NOUN` would be two classes, and a word would lose its analyses.
    """
    uses = Counter(entry.tag for entry in earlier)
    upos = upos_map(sorted(uses)) | dict(tag_map)
    usual = {upos[tag]: tag for tag, _ in reversed(uses.most_common()) if tag in upos}
    own: dict[str, dict[str, None]] = {entry.word: {} for entry in later}
    for entry in earlier:
        if entry.word in own:
            own[entry.word][entry.tag] = None

    def names(word: str, tag: str) -> list[str]:
        if tag not in UPOS or tag in own[word]:
            return [tag]
        return [name for name in own[word] if upos.get(name) == tag] or [usual.get(tag, tag)]

    return [entry._replace(tag=name) for entry in later for name in names(entry.word, entry.tag)]


def corrected(earlier: Iterable[Entry], untagged: Iterable[Entry]) -> Iterator[Entry]:
    """A row without a tag leaves its word's tags as they are, and corrects their other cells."""
    rows: dict[str, list[Entry]] = {}
    for row in untagged:
        rows.setdefault(row.word, []).append(row)
    changed: dict[str, list[Entry]] = {}
    for old in earlier:
        if old.word not in rows:
            yield old
            continue
        for number, row in enumerate(rows[old.word]):
            new = old._replace(lemma=row.lemma or old.lemma, layers=_over(row.layers, old.layers))
            changed.setdefault(old.word, []).append(new._replace(frequency=None) if number else new)
    for entries in changed.values():
        yield from _distinct(entries)


def _filled(entry: Entry, earlier: list[Entry]) -> Iterator[Entry]:
    """From each analysis with its tag. Under a new tag, an undisputed lemma or gloss holds."""
    same = [old for old in earlier if old.tag == entry.tag]
    for number, old in enumerate(same):
        # Counts add up, so a new one is given once.
        count = old.frequency if entry.frequency is None else None if number else entry.frequency
        layers = _over(entry.layers, old.layers)
        yield entry._replace(frequency=count, lemma=entry.lemma or old.lemma, layers=layers)
    if not same:
        gloss = _undisputed(old.layers.get("gloss") for old in earlier)
        yield entry._replace(
            lemma=entry.lemma or _undisputed(old.lemma for old in earlier),
            layers=_over(entry.layers, layers_of(gloss=gloss or "")),
        )


def _undisputed(values: Iterable[str | None]) -> str | None:
    found = set(filter(None, values))
    return found.pop() if len(found) == 1 else None


def _over(new: Mapping[str, str], old: Mapping[str, str]) -> Mapping[str, str]:
    if not (new and old):
        return new or old
    stale = _ANALYSIS if "symbols" in new or "features" in new else ()
    return layers_of({name: cell for name, cell in old.items() if name not in stale} | {**new})


def _distinct(entries: Iterable[Entry]) -> Iterable[Entry]:
    """Analyses that a correction has made alike are one, with the sum of their counts."""
    found: dict[object, Entry] = {}
    for entry in entries:
        key = entry.tag, entry.lemma, frozenset(entry.layers.items())
        if (twin := found.setdefault(key, entry)) is not entry and entry.frequency:
            found[key] = twin._replace(frequency=(twin.frequency or 0) + entry.frequency)
    return found.values()
