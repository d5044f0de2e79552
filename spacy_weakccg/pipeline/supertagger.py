"""The `weak_supertagger` component."""

from collections.abc import Iterable
from typing import Any, Self

import numpy as np
from spacy.language import Language
from spacy.training import Example

from ..formats.dictionary import read_dictionary
from ..grammar.category import parse_category
from ..lexicon.evidence import Dictionary, Evidence
from ..tagging.tagger import Stages, Tagger
from . import candidates
from .component import Component, FilePath, GetExamples
from .corpus import Raw, word_lists
from .extensions import CANDIDATES, SUPERTAG
from .scorers import score
from .tokens import Tokens


class WeakSupertagger(Component[Tagger]):
    """Sets `token._.supertag` and `token._.supertag_probs`."""

    kind = "weak_supertagger"
    starter_dictionary = "ccg-dict.tsv"

    def __init__(self, nlp: Language, name: str, stages: Stages, overwrite: bool) -> None:
        super().__init__(nlp, name, overwrite)
        self.stages = stages

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(self._trained.lexicon.tags) if self._trained else ()

    def fit(self, raw: Raw, dictionary: Dictionary, *, seed: int = 0) -> Self:
        """Learn from text and a mapping from each listed word to its categories."""
        evidence = Evidence.of(word_lists(raw, self.nlp), dictionary, ccg=True)
        self._trained = self.stages.fit(evidence, np.random.default_rng(seed))
        return self

    def initialize(
        self,
        get_examples: GetExamples,
        *,
        nlp: Language | None = None,
        raw: FilePath | None = None,
        dictionary: FilePath | None = None,
        tokenized: bool = False,
        encoding: str | None = None,
        seed: int | None = None,
    ) -> None:
        """Read the files and call `fit`."""
        if self._keeps_training(raw, dictionary):
            return
        if not dictionary:
            starter, dictionary = self._starter()
            raw, tokenized = (raw, tokenized) if raw else (starter, True)
        self.fit(
            self._raw(get_examples, raw, tokenized, encoding),
            read_dictionary(dictionary, check=parse_category, encoding=encoding),
            seed=self._seed(seed),
        )

    def _annotate(self, tokens: Tokens) -> None:
        names = self.trained.lexicon.tags
        likely = self.trained.probabilities(tokens.text).pruned(1e-5, 20)
        supertags = np.array(names, object)[likely.best()].tolist()
        strings = candidates.encode(likely, names)
        if not self.overwrite and any(given := tokens.get(SUPERTAG)):
            kept = tokens.get(CANDIDATES)
            for i in np.flatnonzero(np.array(given, bool)):
                supertags[i], strings[i] = given[i], kept[i] or f"{given[i].replace(' ', '')} 1"
        tokens.set(SUPERTAG, supertags)
        tokens.set(CANDIDATES, strings)

    def score(self, examples: Iterable[Example], **kwargs: Any) -> dict[str, Any]:
        return score(examples, "supertag_acc")

    def _save(self, trained: Tagger) -> dict[str, Any]:
        return self.stages.save(trained)

    def _load(self, state: dict[str, Any]) -> Tagger:
        return self.stages.load(state)
