"""What every dictionary reader yields, and how it accounts for what it leaves out."""

import re
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from types import MappingProxyType
from typing import NamedTuple, TypeVar

from ...core.progress import progress
from ...core.wording import counted, some
from ...errors import FilePath, InputError
from ..text import Line

Item = TypeVar("Item")

#: So many lines are read before a bar is worth showing.
_QUICK = 100_000
# Affixes and clitics, starred roots, null morphemes and templates such as `[...]`.
_BOUND = re.compile(r"^[-=*\u2010\u2011].|.[-=\u2010\u2011]$|^[Ø∅]$|[\[(](?:\.\.\.|…)[\])]")


class Entry(NamedTuple):
    line: Line
    word: str
    tag: str
    frequency: float | None = None
    #: The headword, where the format tells it.
    lemma: str | None = None
    #: Whatever else it says of the word, by the name of a layer: `features`, `gloss`.
    layers: Mapping[str, str] = MappingProxyType({})


class Notes:
    """A reader's choices, which the plan shows so that none is silent."""

    def __init__(self) -> None:
        self.choices: list[str] = []
        self.skipped: Counter[tuple[str, str]] = Counter()

    def chose(self, choice: str) -> None:
        if choice not in self.choices:
            self.choices.append(choice)

    def skip(self, noun: str, reason: str = "") -> None:
        self.skipped[noun, reason] += 1

    def skip_untagged(self) -> None:
        self.skip("word", "without a part of speech")

    def skip_bound(self) -> None:
        self.skip("bound form")

    def describe(self, format: str) -> str:
        skipped = [f"{counted(n, noun)} {why}".strip() for (noun, why), n in self.skipped.items()]
        notes = self.choices + ["skipped " + ", ".join(skipped)] * bool(skipped)
        return f"{format} ({'; '.join(notes)})" if notes else format


def is_bound(form: str) -> bool:
    """Whether a field dictionary marks this as something that no text has as a word."""
    return bool(_BOUND.search(form))


def headword_entries(
    line: Line, headword: str, forms: Iterable[str], tags: Iterable[str], notes: Notes
) -> Iterator[Entry]:
    """Each free form with each part of speech, once."""
    if not (tags := [*dict.fromkeys(map(sys.intern, filter(None, tags)))]):
        notes.skip_untagged()
        return
    for form in dict.fromkeys(filter(None, forms)):
        if is_bound(form):
            notes.skip_bound()
        else:
            yield from (Entry(line, form, tag, None, headword) for tag in tags)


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
