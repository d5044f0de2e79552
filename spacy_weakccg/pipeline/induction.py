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
from ..training.lessons import no_parts_of_speech
from ..training.material import Material
from ..universal.sample import Induction, Sample, SupertagsCorpus
from .predecessors import induction_sample


@dataclass(frozen=True)
class Induced:
    corpus: Sample
    parser: Analyser
    #: The category of each token of the corpus, if the induction has worked those out.
    supertags: Sequence[str] | None = None

    @classmethod
    def of(
        cls,
        induction: Induction,
        nlp: Language,
        name: str,
        material: Material,
        rng: np.random.Generator,
    ) -> Self:
        """From the tags of the components before the named one."""
        if not (corpus := induction_sample(nlp, name, material)):
            raise no_parts_of_speech(name)
        if isinstance(induction, SupertagsCorpus):
            return cls(corpus, *induction.with_supertags(corpus, rng))
        return cls(corpus, induction(corpus, rng))

    def supertagged(self, material: Material) -> Material:
        """The text with the leaves of the parser's trees, and that parser's dictionary."""
        text, leaves = self.corpus.text, self.supertags
        if leaves is None:
            request = Request(text, text.upos, self.corpus.constraints)
            leaves = self.parser.analyse(request, Search(), True).supertags
        sentences = [
            Sentence(text.sentence(s), supertags=[*leaves[start:end]])
            for s, (start, end) in enumerate(pairwise(text.starts))
        ]
        return replace(material, raw=[], dictionary=self.parser.dictionary(), annotated=sentences)
