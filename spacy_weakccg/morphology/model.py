"""The morphologizer: each word type's candidates, worked out once, and the choice in context.

A candidate's score is the sum of its single features' scores, which come from the form, the
context and agreement; and of how well the dictionary and the annotation support it as a whole.
"""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..core.text import normalise
from ..lexicon.symbols import valid
from .analyses import OPEN, Analysis
from .context import AGREEMENT, TAGS, Context, Words
from .conventions import Conventions, split
from .edits import edit_between
from .lemmas import LemmaModel

#: The first weight of each column of `Candidates.support`.
SUPPORT = (3.0, 1.0, 2.0, -0.5, -0.3, 0.0, 6.0)
#: Context chooses among so many candidates, if they are within this of the best one's score.
_KEPT, _BEAM = 8, 9.0
_MOST_REMEMBERED = 60_000


class Candidates(NamedTuple):
    """What a form with a tag may be, out of context."""

    lemma: str
    #: The dictionary's analyses under this tag, or else under any.
    listed: list[Analysis]
    #: Each a whole set of features. The first `proposed` are the dictionary's, or by analogy.
    bundles: list[str]
    proposed: int
    #: float32[bundles, features]
    matrix: np.ndarray
    #: float32[bundles, 7]: whether it is listed; whether it is by analogy; its share of the
    #: analogues; how many features it lacks and adds, beside the nearest proposal; the log of its
    #: count in the annotation; whether the annotation has it for this form.
    support: np.ndarray
    #: float32[features]: the share of the proposals that have each.
    expected: np.ndarray
    #: Facts about the form.
    clues: list[str]


class _Options(NamedTuple):
    """The best of some `Candidates`, padded to one length."""

    #: Each one's lemma, features, and whether the lemma is a guess.
    answers: list[tuple[str, str, bool]]
    scores: np.ndarray
    matrix: np.ndarray
    expected: np.ndarray
    word_number: int


@dataclass
class Morphologizer:
    lemmas: LemmaModel
    conventions: Conventions
    context: Context
    #: The single features, such as `Case=Nom`, which are the columns of the weights.
    features: list[str]
    #: For each UPOS tag, the count of each bundle in the annotation.
    inventory: dict[str, dict[str, int]]
    #: The same for each annotated form in lower case, under the keys `form tag` and `form`.
    taught: dict[str, dict[str, int]]
    clues: dict[str, int] = field(default_factory=dict)
    #: A row for each of the context's numbers, and then one for each clue.
    weights: np.ndarray = field(default_factory=lambda: np.zeros((0, 0), np.float32))
    #: float32[AGREEMENT, features]
    agreement: np.ndarray = field(default_factory=lambda: np.zeros((0, 0), np.float32))
    support: np.ndarray = field(default_factory=lambda: np.array(SUPPORT, np.float32))
    _options: dict[tuple[str, int], _Options] = field(default_factory=dict, repr=False)
    _vectors: dict[str, np.ndarray] = field(default_factory=dict, repr=False)

    def __post_init__(self) -> None:
        if not len(self.weights):
            self.weights = np.zeros((self.context.size, len(self.features)), np.float32)
            self.agreement = np.outer(AGREEMENT, np.ones(len(self.features))).astype(np.float32)
        self.weights = self.weights.astype(np.float32)

    @cached_property
    def _columns(self) -> dict[str, int]:
        return {feature: i for i, feature in enumerate(self.features)}

    def vector(self, bundle: str) -> np.ndarray:
        if (found := self._vectors.get(bundle)) is None:
            found = np.zeros(len(self.features), np.float32)
            found[[self._columns[f] for f in split(bundle) if f in self._columns]] = 1
            self._vectors[bundle] = found
        return found

    def candidates(self, form: str, upos: str) -> Candidates:
        analyses, lower = self.lemmas.analyses, form.lower()
        every = analyses(form, asked=True)
        lemma = self.lemmas.best(form, upos, every)
        if not any(analysis.upos == upos for analysis in every):
            every += analyses.unmutated(form)
        listed = [analysis for analysis in every if analysis.upos == upos] or every
        described = [analysis for analysis in listed if analysis.features or analysis.lemma]
        is_listed = bool(described) and described[0].upos == upos
        shares = {analysis.features: 0.3 - 0.01 * i for i, analysis in enumerate(described)}
        if not is_listed:
            shares = analyses.analogy(lower, upos).features or shares
        proposals: dict[str, float] = {}
        for features, share in shares.items():
            own = self.conventions(features, upos)
            proposals[own] = max(proposals.get(own, 0), share)
        inventory, taught = self.inventory.get(upos, {}), self.taught.get(f"{lower} {upos}", {})
        if not taught:  # the tag may be wrong, where the form is known
            taught = {valid(b, upos or None): n for b, n in self.taught.get(lower, {}).items()}
        bundles, size = [*(proposals | taught | inventory)] or [""], len(proposals)
        matrix = np.array([self.vector(bundle) for bundle in bundles])
        support = np.zeros((len(bundles), len(SUPPORT)), np.float32)
        expected = np.zeros(len(self.features), np.float32)
        if size:
            support[:size, 0 if is_listed else 1] = 1
            support[:size, 2] = [*proposals.values()]
            weights = np.ones(size, np.float32) if is_listed else support[:size, 2]
            expected = weights @ matrix[:size] / weights.sum()
        if size and len(bundles) > size:
            shared, lengths = matrix @ matrix[:size].T, matrix.sum(axis=1)
            nearest = (lengths[:size] - 2 * shared).argmin(axis=1)
            common = shared[np.arange(len(bundles)), nearest]
            support[:, 3], support[:, 4] = lengths[nearest] - common, lengths - common
            support[:, 3:5] *= 1 if is_listed else 0.5
        clues = []
        if self.inventory:
            support[:, 5] = np.log1p([inventory.get(bundle, 0) for bundle in bundles])
            support[:, 6] = [bundle in taught for bundle in bundles]
            likely = [self.features[i] for i in np.flatnonzero(expected > 0.6).tolist()]
            clues = _clues(form, upos, lemma, every, likely)
        return Candidates(lemma, listed, bundles, size, matrix, support, expected, clues)

    def make_room(self) -> None:
        """Between batches, so that memory does not grow with the text."""
        if len(self._options) > _MOST_REMEMBERED:
            self._options, self.lemmas.analyses.asked = {}, {}

    def unseen(self, words: Words) -> list[str]:
        """The forms that are neither listed nor already worked out."""
        new = (form for form, tag in types_of(words)[0] if (form, tag) not in self._options)
        return [form for form in map(normalise, new) if not self.lemmas.analyses(form)]

    def _best(self, form: str, upos: str) -> _Options:
        own = self.candidates(form, upos)
        rows = [self.clues[clue] for clue in own.clues if clue in self.clues]
        scores = own.support @ self.support + own.matrix @ self.weights[rows].sum(axis=0)
        best = np.argsort(-scores, kind="stable")[:_KEPT]
        best = best[scores[best] > scores[best[0]] - _BEAM]
        padded = np.full(_KEPT, -np.inf, np.float32), np.zeros((_KEPT, len(self.features)), bool)
        padded[0][: len(best)], padded[1][: len(best)] = scores[best], own.matrix[best]
        answers = [self._answer(form, upos, own, own.bundles[i]) for i in best.tolist()]
        if "=" in form:  # the sign of a clitic is no part of its lemma
            answers = [(lemma.strip("=") or lemma, bundle, flag) for lemma, bundle, flag in answers]
        return _Options(answers, *padded, own.expected, self.context.word_number(form))

    def _answer(self, form: str, upos: str, own: Candidates, bundle: str) -> tuple[str, str, bool]:
        if lemma := self.lemmas.given(form, upos):
            return lemma, bundle, False
        lemma, listed = own.lemma, {analysis.lemma for analysis in own.listed}
        if lemma in listed and len(listed) > 1:  # the features may tell two words apart
            fitting = [a.lemma for a in own.listed if self.conventions(a.features, upos) == bundle]
            if fitting and lemma.lower() not in map(str.lower, fitting):
                lemma = next(filter(self.lemmas.is_word, fitting), lemma)
        is_bare = self.lemmas.affixes or upos not in OPEN  # a list of headwords, or a particle
        is_headword = bool(is_bare and listed) and lemma.lower() == form.lower()
        is_known = lemma in listed or is_headword or not any(map(str.isalpha, form))
        return lemma, bundle, not is_known

    def __call__(self, words: Words) -> tuple[list[tuple[str, str, bool]], np.ndarray]:
        """Some answers, each a lemma, features and whether that is a guess; and each word's."""
        keys, types = types_of(words)
        known = self._options
        for form, tag in (key for key in keys if key not in known):
            known[form, tag] = self._best(normalise(form), TAGS[tag])
        answers, scores, matrices, expected, numbers = zip(*map(known.__getitem__, keys))
        lengths = np.fromiter(map(len, answers), int, len(answers))
        choices = np.zeros(len(types), int)
        if len(doubted := np.flatnonzero(lengths[types] > 1)):
            rows = self.context.rows(words, np.array(numbers)[types])[doubted]
            partners = np.append(types, -1)[words.partners()[doubted]]
            shares = np.array([*expected, np.zeros_like(expected[0])])
            single = np.zeros((len(doubted), len(self.features)), np.float32)
            for column in rows.T:
                single += self.weights[column]
            for column, weights in zip(partners.T, self.agreement):
                single += (shares * weights)[column]
            own = types[doubted]
            totals = np.einsum("wcf,wf->wc", np.array(matrices)[own], single)
            choices[doubted] = (totals + np.array(scores)[own]).argmax(axis=1)
        used, places = np.unique(types * _KEPT + choices, return_inverse=True)
        return [answers[key // _KEPT][key % _KEPT] for key in used.tolist()], places

    def to_state(self) -> dict[str, Any]:
        names = "features", "inventory", "taught", "clues", "agreement", "support"
        return {name: getattr(self, name) for name in names} | {
            "lemmas": self.lemmas.to_state(),
            "conventions": [self.conventions.dropped, self.conventions.added],
            "context": [self.context.words, self.context.labels, self.context.glosses],
            "weights": self.weights.astype(np.float16),
        }

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> "Morphologizer":
        parts: dict[str, Any] = {
            "lemmas": LemmaModel.from_state(state["lemmas"]),
            "conventions": Conventions(*state["conventions"]),
            "context": Context(*state["context"]),
        }
        return cls(**state | parts)


def types_of(words: Words) -> tuple[list[tuple[str, int]], np.ndarray]:
    """The different pairs of form and tag, and each word's."""
    pairs = words.text.words.astype(np.int64) * len(TAGS) + words.upos
    keys, types = np.unique(pairs, return_inverse=True)
    forms = map(words.text.vocabulary.__getitem__, (keys // len(TAGS)).tolist())
    return [*zip(forms, (keys % len(TAGS)).tolist())], types


def _clues(
    form: str, upos: str, lemma: str, listed: list[Analysis], expected: list[str]
) -> list[str]:
    lower = form.lower()
    start, end = edit_between(lower, lemma.lower())
    shape = "digit" if form[0].isdigit() else "upper" if form.isupper() else form[0].isupper()
    own = [f"={lower}", f"lemma {lemma}", f"shape {shape}", f"end {end}", "any"]
    own += [f"-{lower[-size:]}" for size in (1, 2, 3, 4)] + [f"{lower[:1]}-"]
    own += [f"expected {feature}" for feature in expected]
    own += [f"{a.upos} {symbol}" for a in listed for symbol in ("", *a.symbols.split())]
    shared = [f"={lower}", f"start {start}", f"{lower[:1]}-", f"{lower[:2]}-", f"-{lower[-2:]}"]
    return [*dict.fromkeys([*shared, *(f"{upos} {clue}" for clue in own)])]
