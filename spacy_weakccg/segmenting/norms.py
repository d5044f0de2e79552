"""The norms that spaCy's special cases give their tokens."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from spacy.attrs import IDS

from .words import Note

#: A special case: each token's attributes, by spaCy's numbers or by their names in any case.
Case = Sequence[Mapping[int | str, Any]]


def values(case: Case, attribute: str) -> list[Any]:
    """Each token's value, or None."""
    keys = (IDS[attribute], attribute, attribute.lower())
    return [next((token[key] for key in keys if key in token), None) for token in case]


class Norms:
    def __init__(self, cases: Iterable[Case]) -> None:
        self._by_first: dict[str, list[tuple[list[str], list[str | None]]]] = {}
        for case in sorted(cases, key=len, reverse=True):
            forms, norms = values(case, "ORTH"), values(case, "NORM")
            if any(norms):
                self._by_first.setdefault(forms[0], []).append((forms, norms))

    def __bool__(self) -> bool:
        return bool(self._by_first)

    def notes(self, words: list[str], spaces: Sequence[bool]) -> Iterator[Note]:
        """Where a case's tokens stand with no space between them: the longest, from the left."""
        free = 0
        for start, word in enumerate(words):
            for forms, norms in self._by_first.get(word, ()) if start >= free else ():
                end = start + len(forms)
                if words[start:end] == forms and not any(spaces[start : end - 1]):
                    yield from (Note(i, "norm", n) for i, n in enumerate(norms, start) if n)
                    free = end
                    break
