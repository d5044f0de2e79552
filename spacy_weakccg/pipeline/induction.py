"""A parser that is induced from parts of speech, and its analysis of the training text."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Self

import numpy as np
from spacy.language import Language

from ..annotation.sentence import Sentence
from ..parsing.analysis import Analyser, Request
from ..parsing.search import Search
from ..training.data import TrainingData
from ..training.tasks import no_parts_of_speech
from ..universal.parser import UniversalParser
from ..universal.pieces import evenly
from ..universal.sample import Induction, SupertagsCorpus, TaggedCorpus
from ..universal.teaching import MOST_TAUGHT
from .predecessors import tagged_corpus


@dataclass(frozen=True)
class Induced:
    corpus: TaggedCorpus
    parser: Analyser
    #: The category of each token of the corpus, if the induction has worked those out.
    supertags: Sequence[str] | None = None

    @classmethod
    def of(
        cls,
        induction: Induction,
        nlp: Language,
        name: str,
        data: TrainingData,
        rng: np.random.Generator,
    ) -> Self:
        """From the tags of the components before the named one."""
        if not (corpus := tagged_corpus(nlp, name, data)):
            raise no_parts_of_speech(name)
        if isinstance(induction, SupertagsCorpus):
            return cls(corpus, *induction.with_supertags(corpus, rng))
        return cls(corpus, induction(corpus, rng))

    def supertagged(self, data: TrainingData) -> TrainingData:
        """The text with the leaves of the parser's trees, and that parser's dictionary."""
        text, leaves = self.corpus.text, self.supertags
        if leaves is None:
            known = self.corpus.constraints
            if isinstance(self.parser, UniversalParser) and self.parser.model.encoding:
                some = evenly(text, MOST_TAUGHT)  # to encode more would take too long
                text, known = text.take(some), known.take(text.tokens_of(some))
            request = Request(text, text.upos, known)
            leaves = self.parser.analyse(request, Search(), True).supertags
        sentences = [
            Sentence(text.sentence(s), supertags=[*leaves[start:end]])
            for s, (start, end) in enumerate(pairwise(text.starts))
        ]
        return replace(data, raw=[], dictionary=self.parser.dictionary(), annotated=sentences)
