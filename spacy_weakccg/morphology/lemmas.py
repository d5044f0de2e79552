"""A form's lemma: the dictionary, analogy and learned edits propose, and a regression ranks."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from ..core.table import offsets_of
from ..lexicon.affixes import Affixes
from ..lexicon.lemmas import Lemmatiser
from .analyses import Analyses, Analysis
from .edits import KEPT, Swap, edit_between, with_end, with_start
from .ranking import choice_errors, minimise

#: What each reason for a lemma weighs until annotation says otherwise.
_PRIOR = {
    "listed": 7.0,
    "first": 0.5,
    "listed otherwise": 3.5,
    "respelt": 8.0,
    "mutated": 5.0,
    "mutated otherwise": 2.5,
    "acronym": 4.0,
    "unlike": -1.0,
    "traced": 2.5,
    "analogy": 2.5,
    "headword": 1.5,
    "in the text": 0.4,
    "taught headword": 1.0,
    "unchanged": 1.2,
    "new start": -1.0,
    "listed with a new start": 1.0,
    "capital": -1.0,
    "capital PROPN": 2.5,
    "capital X": 2.0,
    "capital NUM": 2.0,
    "capital SYM": 2.0,
    "unchanged PROPN": 1.5,
}
_MOST_STARTS, _MOST_ENDS, _MOST_EXAMPLES = 30, 300, 8000
_PENALTY, _STEPS = 0.6, 60
#: Apertium's names for a whole class of words, which are no word of the language.
_PLACEHOLDERS = ("prpers",)

Reasons = dict[str, float]


@dataclass
class LemmaModel:
    analyses: Analyses
    #: The words of the text, in lower case, but for those that it has in capitals alone.
    words: list[str]
    #: For a list of headwords, the rules that trace forms to them.
    affixes: Affixes | None = None
    #: For each UPOS tag, the lemma of each annotated form.
    taught: dict[str, dict[str, str]] = field(default_factory=dict)
    #: The annotation's spelling of those lemmas of the dictionary that it spells otherwise.
    respellings: dict[str, dict[str, str]] = field(default_factory=dict)
    starts: list[Swap] = field(default_factory=list)
    #: For each UPOS tag and ending, what the annotation puts in its place.
    ends: dict[str, dict[str, list[str]]] = field(default_factory=dict)
    weights: dict[str, float] = field(default_factory=_PRIOR.copy)

    def given(self, form: str, upos: str) -> str | None:
        """The annotation's lemma for this very form."""
        own = self.taught.get(upos, {})
        if lemma := own.get(form) or (upos != "PROPN" and own.get(form.lower())):
            return lemma
        # Under another tag, which may well be the right one.
        others = {own.get(form) or own.get(form.lower()) for own in self.taught.values()} - {None}
        return others.pop() if len(others) == 1 else None

    @staticmethod
    def is_word(lemma: str) -> bool:
        return bool(lemma) and lemma not in _PLACEHOLDERS

    def best(self, form: str, upos: str, listed: list[Analysis]) -> str:
        if not any(map(str.isalpha, form)) and not self.taught:
            return form
        found, weight = self._candidates(form, upos, listed), self.weights.get
        return max(found, key=lambda k: sum(weight(r, 0) * v for r, v in found[k].items()))

    @cached_property
    def _text(self) -> frozenset[str]:
        return frozenset(self.words)

    @cached_property
    def _taught_lemmas(self) -> Counter[str]:
        return Counter(lemma for own in self.taught.values() for lemma in own.values())

    def _proposals(self, form: str, upos: str, listed: list[Analysis]) -> dict[str, Reasons]:
        lower = form.lower()
        found: dict[str, Reasons] = defaultdict(dict, {lower: {}, form: {}})
        named = [a for a in listed if self.is_word(a.lemma)]
        fitting = [analysis.lemma for analysis in named if analysis.upos == upos]
        for lemma, tag, *_ in named:
            found[lemma]["listed" if tag == upos else "listed otherwise"] = 1
            found[lemma][f"listed {tag} {upos}"] = 1
            if lemma in fitting:
                found[lemma].pop("listed otherwise", None)
            if respelt := self.respellings.get(upos, {}).get(lemma):
                found[respelt]["respelt"] = 1
        for lemma, tag, *_ in () if fitting else self.analyses.unmutated(form):
            if self.is_word(lemma):
                found[lemma]["mutated" if tag == upos else "mutated otherwise"] = 1
        if form.isupper() and form[1:] and not listed and lower not in self._text:
            found[form]["acronym"] = 1
        if fitting:
            found[fitting[0]]["first"] = 1
        else:
            for swap, share in self.analyses.analogy(lower, upos).swaps.items():
                found[with_end(lower, swap)]["analogy"] = share
        if self.affixes:
            found[Lemmatiser({}, True)(form, "", upos, self.affixes)]["traced"] = 1
        for size in range(min(len(lower) - 1, 7)):
            lost = lower[len(lower) - size :]
            for gained in self.ends.get(upos, {}).get(lost, ()):
                found.setdefault(with_end(lower, (lost, gained)), {})
        for swap in self.starts:
            if other := with_start(lower, swap):
                reasons = found[other]
                for lemma, tag, *_ in () if fitting else self.analyses(other):
                    reasons = found[lemma or other]
                    reasons["listed with a new start"] = 1
                    reasons[f"listed with a new start {tag == upos}"] = 1
        found.pop("", None)
        if form != lower and upos == "PROPN":
            for lemma in [lemma for lemma in found if lemma.islower() and lemma != lower]:
                found.setdefault(lemma.capitalize(), dict(found[lemma]))
            found[form] = found[lower] | found[form] if not fitting else found[form]
        return found

    def _candidates(
        self, form: str, upos: str, listed: list[Analysis], held_out: str = ""
    ) -> dict[str, Reasons]:
        """In training, the form's own lemma is `held_out`, as that of a new form would be."""
        lower, found = form.lower(), self._proposals(form, upos, listed)
        shape = "upper" if form.isupper() else "title" if form != lower else "lower"
        for lemma, reasons in found.items():
            folded = lemma.lower()
            start, end = edit_between(lower, folded)
            facts = {
                "unchanged": folded == lower,
                "capital": folded != lemma,
                "new start": start != KEPT,
                "unlike": end[0] == lower,
                "headword": lemma in self.analyses.headwords,
                "in the text": folded != lower and folded in self._text,
                "taught headword": self._taught_lemmas[lemma] > (lemma == held_out),
            }
            reasons |= {name: 1 for name, holds in facts.items() if holds}
            reasons |= {f"{name} {upos}": value for name, value in reasons.items()}
            if self.taught:
                names = [f"{shape} {lemma == form} {upos}", f"<{start}", f"<{start}{lower[:2]}"]
                names += [f">{end}{upos}{lower[len(lower) - n :]}" for n in range(4)]
                names.append(f"<{start}{lower[:1]}{upos}")
                reasons |= dict.fromkeys(names, 1)
        return found

    def learn(self, examples: Iterable[tuple[str, str, str]]) -> None:
        """From the form, UPOS tag and lemma of each annotated word."""
        counts = Counter(examples)
        for (form, upos, lemma), _ in reversed(counts.most_common()):
            self.taught.setdefault(upos, {})[form] = lemma
        common = [example for example, _ in counts.most_common(_MOST_EXAMPLES)]
        edits = [(upos, edit_between(form.lower(), lemma.lower())) for form, upos, lemma in common]
        starts = self.analyses.start_swaps() + Counter(2 * [edit[0] for _, edit in edits])
        self.starts = [s for s, n in starts.most_common(_MOST_STARTS) if n > 3 and s != KEPT]
        for (upos, end), _ in Counter((u, edit[1]) for u, edit in edits).most_common(_MOST_ENDS):
            self.ends.setdefault(upos, {}).setdefault(end[0], []).append(end[1])
        self._fit(common)
        self._learn_respellings(counts)

    def _learn_respellings(self, counts: Mapping[tuple[str, str, str], int]) -> None:
        """Only where every annotated form of a listed lemma has one other lemma."""
        seen: dict[tuple[str, str], set[str]] = defaultdict(set)
        for form, upos, lemma in counts:
            listed = {a.lemma for a in self.analyses(form) if a.upos == upos and a.lemma}
            for own in listed if lemma not in listed else [lemma]:
                seen[upos, own].add(lemma)
        for (upos, own), (lemma, *others) in sorted(seen.items()):
            if not others and lemma != own and upos != "PROPN":
                self.respellings.setdefault(upos, {})[own] = lemma

    def _fit(self, examples: list[tuple[str, str, str]]) -> None:
        from scipy.sparse import csr_array  # prediction does without scipy

        rows: list[Reasons] = []
        sizes, right = [], []
        for form, upos, lemma in examples:
            found = self._candidates(form, upos, self.analyses(form), lemma)
            if lemma in found and len(found) > 1:
                rows += found.values()
                right += [candidate == lemma for candidate in found]
                sizes.append(len(found))
        if not rows:
            return
        names = {name: i for i, name in enumerate(_PRIOR)}
        columns = [names.setdefault(name, len(names)) for row in rows for name in row]
        values = np.array([value for row in rows for value in row.values()], np.float32)
        matrix = csr_array((values, columns, offsets_of(map(len, rows))), (len(rows), len(names)))
        offsets, is_right = offsets_of(sizes), np.array(right)
        [weights] = minimise(
            lambda w: [matrix.T @ choice_errors(matrix @ w[0], offsets, is_right)],
            [np.array([_PRIOR.get(name, 0) for name in names], np.float32)],
            [_PENALTY],
            _STEPS,
        )
        self.weights = {name: w for name, w in zip(names, weights.tolist()) if abs(w) > 0.005}

    def to_state(self) -> list[Any]:
        affixes = self.affixes and self.affixes.to_state()
        own = [self.taught, self.respellings, self.starts, self.ends, self.weights]
        return [self.analyses.to_state(), self.words, affixes, *own]

    @classmethod
    def from_state(cls, state: list[Any]) -> "LemmaModel":
        analyses, words, affixes, taught, respellings, starts, ends, weights = state
        affixes, starts = affixes and Affixes.from_state(affixes), [*map(tuple, starts)]
        return cls(Analyses(*analyses), words, affixes, taught, respellings, starts, ends, weights)
