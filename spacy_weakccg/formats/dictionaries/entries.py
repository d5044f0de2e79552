"""What every dictionary reader yields, and how it accounts for what it leaves out."""

import re
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import islice
from typing import NamedTuple, TypeVar

from ...core.progress import progress
from ...core.wording import counted, some
from ...errors import FilePath, InputError
from ..text import Line

Item = TypeVar("Item")

#: So many lines are read before a bar is worth showing.
_QUICK = 100_000
# Affixes, starred roots, null morphemes and templates such as `[...]`. A clitic, `=at`, is a word.
_BOUND = re.compile(r"^[-*\u2010\u2011].|.[-\u2010\u2011]$|^=.+=$|^=?[Ø∅]=?$|\.\.\..|.\.\.\.|….|.…")
# A part of speech may come with features: `n.masc:pn`, `n. f.`.
_WITHIN_NAME = re.compile(r"(?<=\w)(?:[.:](?=\w)|\. (?=[mf]\b))|(?<= [mf])\.$")
#: So many lines are named for each kind of thing that was skipped.
_NAMED = 3
#: A handful of lost records is no sign that a file was taken for the wrong thing.
_FEW = 10
NO_LAYERS: Mapping[str, str] = {}


class Entry(NamedTuple):
    line: Line
    word: str
    tag: str
    frequency: float | None = None
    #: The headword, where the format tells it.
    lemma: str | None = None
    #: Whatever else it says of the word, by the name of a layer: `features`, `gloss`.
    layers: Mapping[str, str] = NO_LAYERS


class Notes:
    """A reader's choices and what it left out, which the plan shows so that none is silent.

    Each row or record becomes an entry, or is skipped as no word, or is lost.
    """

    def __init__(self) -> None:
        self.choices: list[str] = []
        self.skipped: Counter[tuple[str, str]] = Counter()
        self._lines: dict[tuple[str, str], list[Line]] = {}
        self._lost: set[tuple[str, str]] = set()

    def chose(self, choice: str) -> None:
        if choice not in self.choices:
            self.choices.append(choice)

    def skip(self, noun: str, reason: str = "", line: Line | None = None) -> None:
        """Count something that was understood, and has no place in a word list."""
        self.skipped[noun, reason] += 1
        lines = self._lines.setdefault((noun, reason), [])
        if line and len(lines) <= _NAMED and line not in lines:
            lines.append(line)

    def lose(self, line: Line | None, noun: str, reason: str) -> None:
        """Count a record that should have given an entry."""
        self.skip(noun, reason, line)
        self._lost.add((noun, reason))

    def skip_untagged(self, line: Line | None = None) -> None:
        self.lose(line, "word", "without a part of speech")

    def skip_bound(self, line: Line | None = None) -> None:
        self.skip("bound form", line=line)

    def require_most(self, path: FilePath, format: str, read: int) -> None:
        """Refuse a file of which more was lost than read."""
        if sum(self.skipped[kind] for kind in self._lost) > max(read, _FEW):
            cause = f"most of the file is lost, read as {self.describe(format)}"
            raise InputError(path, None, f"{cause}; mend those records, or take them out")

    def describe(self, format: str) -> str:
        skipped = [
            f"{counted(n, noun)} {why}".strip() + _places(self._lines.get((noun, why), []))
            for (noun, why), n in self.skipped.items()
        ]
        notes = self.choices + ["skipped " + ", ".join(skipped)] * bool(skipped)
        return f"{format} ({'; '.join(notes)})" if notes else format


def _places(lines: list[Line]) -> str:
    numbers = " ".join(str(line.number) for line in lines[:_NAMED]) + " ..." * (len(lines) > _NAMED)
    return f" at line{'s' * (len(lines) > 1)} {numbers}" if lines else ""


def layers_of(cells: Mapping[str, str] = NO_LAYERS, /, **named: str) -> Mapping[str, str]:
    """The cells that are filled. Entries that have the same ones share a mapping."""
    return _shared(tuple(item for item in {**cells, **named}.items() if item[1]))


@lru_cache(maxsize=16_384)
def _shared(items: tuple[tuple[str, str], ...]) -> Mapping[str, str]:
    return dict(items)


def joined(glosses: Iterable[str]) -> str:
    return "; ".join(dict.fromkeys(filter(None, glosses)))


def is_bound(form: str) -> bool:
    """Whether a field dictionary marks this as something that no text has as a word."""
    return bool(_BOUND.search(form))


def headword_entries(
    line: Line,
    headword: str,
    forms: Iterable[str],
    tags: Iterable[str],
    notes: Notes,
    layers: Mapping[str, str] = NO_LAYERS,
    symbols: str = "",
) -> Iterator[Entry]:
    """Each free form or clitic with each part of speech, once. `symbols` follow that."""
    # A fieldworker's `?` says that the part of speech is not known, and a mark's that it is one.
    is_word = any(map(str.isalpha, headword))
    known = (tag for tag in tags if (tag.strip("?-_*") if is_word else tag))
    if not (tags := [*dict.fromkeys(map(sys.intern, known))]):
        notes.skip_untagged(line)
        return
    for form in dict.fromkeys(filter(None, forms)):
        if is_bound(form):
            notes.skip_bound(line)
            continue
        for tag in tags:
            name = _WITHIN_NAME.sub(" ", tag)
            analysis = f"{name} {symbols}".strip() if symbols or name != tag else ""
            own = layers_of(layers, symbols=analysis) if analysis else layers
            yield Entry(line, form, tag, None, headword.strip("=") or headword, own)


def require_language(path: FilePath, found: Iterable[str], wanted: str | None) -> None:
    """Refuse a language that the file lacks, and a mixture where none was asked for."""
    codes = sorted(filter(None, found))
    if wanted and wanted not in codes:
        has = f"it has {some(codes)}" if codes else "it names no language"
        raise InputError(path, None, f"nothing is in '{wanted}' (--dict-lang); {has}")
    if not wanted and codes[1:]:
        cause = f"the file has several languages, {some(codes)}; choose one with --dict-lang"
        raise InputError(path, None, cause)


def watched(items: Iterable[Item], description: str) -> Iterator[Item]:
    """The items, with a bar if they turn out to be many."""
    rest = iter(items)
    yield from islice(rest, _QUICK)
    for following in rest:
        yield following
        yield from progress(rest, description)
