"""What the tagger and the supertagger share: one learner, and the data that it takes."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import repeat
from typing import Any, Self

import numpy as np
from spacy.language import Language
from spacy.tokens import Token

from ..errors import WeakCCGError
from ..formats.dictionary import read_dictionary
from ..lexicon.evidence import Dictionary, WordFeatures
from ..table import Table
from ..tagging.tagger import Stages, Tagger
from .component import Component, FilePath, GetExamples
from .corpus import Annotated, Raw, read_tagged, tagged_lists
from .tokens import Tokens


class SequenceComponent(Component[Tagger]):
    def __init__(
        self, nlp: Language, name: str, stages: Stages, overwrite: bool, use_pos: bool = False
    ) -> None:
        super().__init__(nlp, name, overwrite)
        self.stages, self.use_pos = stages, use_pos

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
        second_dictionary: Dictionary | None = None,
        second_tags: Sequence[Sequence[str | None]] = (),
        seed: int = 0,
    ) -> Self:
        """Learn from text and a dictionary, tagged sentences, or both.

        raw: Strings of prose, Docs, or sentences as lists of words.
        dictionary: Each listed word's tags, or a mapping from them to counts.
        tagged: Docs, or sentences as pairs of word and tag. A tag of None leaves its word open.
        word_features: Any strings that describe a word, such as its morphemes.
        second_dictionary, second_tags: Another tag set, for the factorial learners: its dictionary,
            and its tags for each of the `tagged` sentences.
        """
        sentences = tagged_lists(tagged, self._tag_of)
        if second_tags and list(map(len, second_tags)) != [len(words) for words, _ in sentences]:
            raise WeakCCGError("second_tags needs a tag or None for each word of `tagged`.")
        evidence = self._evidence(raw, dictionary, sentences, word_features)
        evidence = evidence.with_second_layer(second_dictionary or {}, second_tags)
        if self.use_pos:
            evidence = replace(evidence, text=self._with_pos(evidence.text))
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
        second_dictionary: FilePath | None = None,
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
            layers = [(s.words, s.supertags if self.ccg else s.tags) for s in annotated]
            others = [(s.words, s.tags if self.ccg else s.supertags) for s in annotated]
            second = second_dictionary and read_dictionary(second_dictionary, encoding=encoding)
            self.fit(
                **arguments,
                tagged=[list(zip(words, tags or repeat(None))) for words, tags in layers],
                second_dictionary=second or None,
                second_tags=[tags or [None] * len(words) for words, tags in others],
            )

    @staticmethod
    def _tag_of(token: Token) -> str:
        raise NotImplementedError

    def _probabilities(self, tokens: Tokens) -> Table:
        text = tokens.tagged_text if self.use_pos else tokens.text
        return self.trained.probabilities(self.trained.lexicon.read(text))

    def _save(self, trained: Tagger) -> dict[str, Any]:
        return self.stages.save(trained)

    def _load(self, state: dict[str, Any]) -> Tagger:
        return self.stages.load(state)
