"""The dictionary's analyses of a form, or those of the listed forms that end as it does."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from ..core.table import offsets_of, owners_of
from ..core.text import normalise
from .edits import KEPT, Swap, edit_between, with_start

#: An ending is trusted if so many forms have it, and so many of them are consulted.
_LEAST_ANALOGUES, _MOST_ANALOGUES = 3, 16
_LONGEST_ENDING = 6
#: A mutation explains so many unlisted words, and this share of those that begin as it does.
_LEAST_MUTATED, _MUTATED_SHARE = 6, 0.12
#: A form is not guessed to be like the few words of a closed class.
OPEN = ("NOUN", "PROPN", "VERB", "ADJ", "ADV")


class Analysis(NamedTuple):
    #: Each is empty if the dictionary does not tell it.
    lemma: str
    upos: str
    features: str
    #: As the dictionary has them, between spaces.
    symbols: str


class Analogy(NamedTuple):
    """What share of the similar forms have each swap of ending, and each set of features."""

    swaps: dict[Swap, float]
    features: dict[str, float]


@dataclass
class Analyses:
    #: Each form backwards, and sorted, so that those with one ending are together.
    backwards: list[str]
    #: Form `f` has the analyses `offsets[f]:offsets[f + 1]`, the likeliest first.
    offsets: np.ndarray
    #: int32[analyses, 2]: a place in `lemmas` and one in `kinds`.
    numbers: np.ndarray
    lemmas: list[str]
    #: An analysis less its lemma.
    kinds: list[list[str]]
    #: Swaps that lead from a mutated form to a listed one, as from Welsh `gath` to `cath`.
    mutations: list[Swap] = field(default_factory=list)
    #: What an analyser has said, in prediction, of forms that are not listed.
    asked: dict[str, list[Analysis]] = field(default_factory=dict, repr=False)
    _classes: dict[str, tuple[list[str], np.ndarray]] = field(default_factory=dict, repr=False)
    _analogies: dict[tuple[str, str], Analogy] = field(default_factory=dict, repr=False)

    @classmethod
    def of(cls, listed: Iterable[tuple[str, Analysis]]) -> "Analyses":
        lemmas: dict[str, int] = {}
        kinds: dict[tuple[str, ...], int] = {}
        forms: dict[str, int] = {}
        rows: list[int] = []
        for form, analysis in listed:
            rows += (
                forms.setdefault(normalise(form)[::-1], len(forms)),
                lemmas.setdefault(analysis.lemma, len(lemmas)),
                kinds.setdefault(analysis[1:], len(kinds)),
            )
        table, backwards = np.array(rows, np.int32).reshape(-1, 3), sorted(forms)
        ranks = np.argsort(np.array([forms[form] for form in backwards], int))[table[:, 0]]
        numbers = table[np.argsort(ranks, kind="stable"), 1:]
        offsets = offsets_of(np.bincount(ranks, minlength=len(forms)))
        return cls(backwards, offsets, numbers, [*lemmas], [*map(list, kinds)])

    def exactly(self, form: str) -> list[Analysis]:
        place = bisect_left(self.backwards, key := form[::-1])
        return self._at(place) if self.backwards[place : place + 1] == [key] else []

    def __call__(self, form: str, asked: bool = False) -> list[Analysis]:
        """Those of the form as written, and then in other cases; or else those `asked` for."""
        lower = form.lower()
        spellings = dict.fromkeys((form, lower, form.capitalize(), lower.replace("’", "'")))
        found = [analysis for spelling in spellings for analysis in self.exactly(spelling)]
        return [*self.asked.get(form, ())] if asked and not found else found

    def unmutated(self, form: str) -> list[Analysis]:
        """Those of the listed forms that it may be a mutation of."""
        others = (with_start(form.lower(), swap) for swap in self.mutations)
        return [analysis for other in others if other for analysis in self(other)]

    def learn_mutations(self, words: Iterable[str]) -> None:
        """A swap is one if it explains many of the text's unlisted words that begin so."""
        tried: Counter[str] = Counter()
        found: Counter[Swap] = Counter()
        for word in islice((w for w in words if w[4:] and w.isalpha() and not self(w)), 5000):
            for lost in (word[:size] for size in range(3)):
                stem = word[len(lost) :][::-1]
                place = bisect_left(self.backwards, stem)
                near = (
                    form for form in self.backwards[place : place + 12] if form.startswith(stem)
                )
                starts = (form[len(stem) :][::-1] for form in near)
                found.update((lost, own) for own in starts if _is_mutation(lost, own))
                tried[lost] += 1
        self.mutations = [
            (lost, gained)
            for (lost, gained), count in found.most_common()
            if count >= max(_LEAST_MUTATED, _MUTATED_SHARE * tried[lost])
        ]

    def _at(self, place: int) -> list[Analysis]:
        rows = self.numbers[self.offsets[place] : self.offsets[place + 1]].tolist()
        return [Analysis(self.lemmas[lemma], *self.kinds[kind]) for lemma, kind in rows]

    @cached_property
    def headwords(self) -> frozenset[str]:
        return frozenset(self.lemmas)

    def analogy(self, form: str, upos: str) -> Analogy:
        """From the forms of this part of speech that share the longest ending with it."""
        if upos not in OPEN or (not form[-1:].isalpha() and form.isascii()):
            return Analogy({}, {})
        forms, places = self._class(upos)
        for size in range(min(len(form) - 2, _LONGEST_ENDING), -1, -1):
            ending = form[::-1][:size]
            if found := self._analogies.get((upos, ending)):
                return found
            start, end = bisect_left(forms, ending), bisect_left(forms, ending + "\U0010ffff")
            if end - start >= _LEAST_ANALOGUES:
                chosen = places[start : end : -(-(end - start) // _MOST_ANALOGUES)].tolist()
                return self._analogies.setdefault((upos, ending), self._shares(chosen, upos))
        return Analogy({}, {})

    def _shares(self, places: list[int], upos: str) -> Analogy:
        swaps: dict[Swap, float] = {}
        features: dict[str, float] = {}
        for place in places:
            own = [a for a in self._at(place) if a.upos == upos and (a.lemma or a.features)]
            form = self.backwards[place][::-1].lower()
            for lemma in dict.fromkeys(a.lemma.lower() for a in own if a.lemma):
                swap = edit_between(form, lemma)[1]
                swaps[swap] = swaps.get(swap, 0) + 1 / len(places)
            for bundle in dict.fromkeys(analysis.features for analysis in own):
                features[bundle] = features.get(bundle, 0) + 1 / len(places)
        return Analogy(swaps, features)

    def _class(self, upos: str) -> tuple[list[str], np.ndarray]:
        """The forms of a part of speech that have a lemma or features: backwards, and by place."""
        if upos not in self._classes:
            is_wanted = np.array([kind[0] == upos for kind in self.kinds], bool)
            has_features = np.array([bool(kind[1]) for kind in self.kinds], bool)
            has_lemma = np.array([bool(lemma) for lemma in self.lemmas], bool)
            lemmas, kinds = self.numbers.T
            rows = np.flatnonzero(is_wanted[kinds] & (has_features[kinds] | has_lemma[lemmas]))
            places = np.unique(owners_of(self.offsets, rows))
            self._classes[upos] = [self.backwards[place] for place in places.tolist()], places
        return self._classes[upos]

    def start_swaps(self, sample: int = 2000) -> Counter[Swap]:
        """How forms begin otherwise than their lemmas, in an even sample of the list."""
        found: Counter[Swap] = Counter()
        for place in range(0, len(self.backwards), 1 + len(self.backwards) // sample):
            if lemma := self._at(place)[0].lemma.lower():
                found[edit_between(self.backwards[place][::-1].lower(), lemma)[0]] += 1
        del found[KEPT]
        return found

    def to_state(self) -> list[Any]:
        return [self.backwards, self.offsets, self.numbers, self.lemmas, self.kinds, self.mutations]


def _is_mutation(lost: str, gained: str) -> bool:
    """A sound or two changes. To lose a prefix, or trade it for another, makes another word."""
    return 0 < len(gained) <= min(2, 3 - len(lost)) and lost[-1:] != gained[-1]
