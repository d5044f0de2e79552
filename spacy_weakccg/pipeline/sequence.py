"""What the tagger and the supertagger share: one learner, and the data that it takes."""

from typing import Any, Self

import numpy as np
from spacy.language import Language
from spacy.tokens import Token

from ..lexicon.evidence import Dictionary, WordFeatures
from ..table import Table
from ..tagging.tagger import Stages, Tagger
from .component import Component, FilePath, GetExamples
from .corpus import Annotated, Raw, read_tagged, tagged_lists
from .tokens import Tokens


class SequenceComponent(Component[Tagger]):
    def __init__(self, nlp: Language, name: str, stages: Stages, overwrite: bool) -> None:
        super().__init__(nlp, name, overwrite)
        self.stages = stages

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(self._trained.lexicon.tags) if self._trained else ()

    def fit(
        self,
        raw: Raw,
        dictionary: Dictionary | None = None,
        *,
        tagged: Annotated = (),
        word_features: WordFeatures | None = None,
        seed: int = 0,
    ) -> Self:
        """Learn from text and a dictionary, tagged sentences, or both.

        raw: Strings of prose, Docs, or sentences as lists of words.
        dictionary: Each listed word's tags, or a mapping from them to counts.
        tagged: Docs, or sentences as pairs of word and tag. A tag of None leaves its word open.
        word_features: Any strings that describe a word, such as its morphemes.
        """
        evidence = self._evidence(
            raw, dictionary, tagged_lists(tagged, self._tag_of), word_features
        )
        self._trained = self.stages.fit(evidence, np.random.default_rng(seed))
        return self

    def initialize(
        self,
        get_examples: GetExamples,
        *,
        nlp: Language | None = None,
        raw: FilePath | None = None,
        dictionary: FilePath | None = None,
        tagged: FilePath | None = None,
        fst: FilePath | None = None,
        external_dict: FilePath | None = None,
        tokenized: bool = False,
        encoding: str | None = None,
        seed: int | None = None,
    ) -> None:
        """Read the files and call `fit`."""
        annotated = read_tagged(tagged, self.ccg, encoding) if tagged else []
        arguments = self._files(
            get_examples, raw=raw, dictionary=dictionary, tokenized=tokenized, encoding=encoding,
            fst=fst, external_dict=external_dict, seed=seed, annotated=annotated,
        )  # fmt: skip
        if arguments:
            pairs = [list(zip(s.words, s.tags or [None] * len(s.words))) for s in annotated]
            self.fit(**arguments, tagged=pairs)

    @staticmethod
    def _tag_of(token: Token) -> str:
        raise NotImplementedError

    def _probabilities(self, tokens: Tokens) -> Table:
        return self.trained.probabilities(self.trained.lexicon.read(tokens.text))

    def _save(self, trained: Tagger) -> dict[str, Any]:
        return self.stages.save(trained)

    def _load(self, state: dict[str, Any]) -> Tagger:
        return self.stages.load(state)
