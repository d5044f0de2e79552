"""The `weak_tagger` component."""

from collections.abc import Iterable
from typing import Any, Self

import numpy as np
from spacy.attrs import POS, TAG
from spacy.language import Language
from spacy.parts_of_speech import IDS as POS_IDS
from spacy.training import Example

from ..formats.dictionary import read_dictionary
from ..grammar.relations import UPOS
from ..lexicon.evidence import Dictionary, Evidence
from ..tagging.tagger import Stages, Tagger
from .component import Component, FilePath, GetExamples
from .corpus import Raw, word_lists
from .scorers import score
from .tokens import Tokens


class WeakTagger(Component[Tagger]):
    """Sets `token.tag_`, and `token.pos_` where the tags are UPOS."""

    kind = "weak_tagger"
    starter_dictionary = "pos-dict.tsv"

    def __init__(self, nlp: Language, name: str, stages: Stages, overwrite: bool) -> None:
        super().__init__(nlp, name, overwrite)
        self.stages = stages

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(self._trained.lexicon.tags) if self._trained else ()

    def fit(self, raw: Raw, dictionary: Dictionary, *, seed: int = 0) -> Self:
        """Learn from text and a mapping from each listed word to its tags."""
        evidence = Evidence.of(word_lists(raw, self.nlp), dictionary)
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
            read_dictionary(dictionary, encoding=encoding),
            seed=self._seed(seed),
        )

    def _annotate(self, tokens: Tokens) -> None:
        tags = self.trained.lexicon.tags
        is_upos = set(tags) <= set(UPOS)
        values = [(self.vocab.strings.add(tag), POS_IDS[tag] if is_upos else 0) for tag in tags]
        values.append((self.vocab.strings.add("_SP"), POS_IDS["SPACE"] if is_upos else 0))
        best = np.full(len(tokens.opens), -1)
        best[tokens.words] = self.trained.probabilities(tokens.text).best()
        new = np.array(values, np.uint64)[best]
        old = np.stack([tokens.column(TAG), tokens.column(POS)], axis=1)
        chosen = np.where((new != 0) & (self.overwrite | (old == 0)), new, old)
        for doc, part in tokens.per_doc(chosen):
            doc.from_array([TAG, POS], part)

    def score(self, examples: Iterable[Example], **kwargs: Any) -> dict[str, Any]:
        return score(examples, "tag_acc", *["pos_acc"] * (set(self.labels) <= set(UPOS)))

    def _save(self, trained: Tagger) -> dict[str, Any]:
        return self.stages.save(trained)

    def _load(self, state: dict[str, Any]) -> Tagger:
        return self.stages.load(state)
