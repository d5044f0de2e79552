"""The `weak_supertagger` component."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np
from spacy.language import Language
from spacy.training import Example

from ..annotation.sentence import Sentence
from ..core.table import Table
from ..core.text import Text
from ..documents import candidates
from ..documents.extensions import CANDIDATES, SECOND_TAG, SUPERTAG
from ..documents.stores import Stores
from ..documents.tokens import Tokens
from ..parsing.analysis import Analyser, Request
from ..parsing.search import Search
from ..tagging.tagger import Stages, Tagger, TwoLayers
from ..training.lessons import Lesson, Method
from ..training.material import Material
from ..universal.sample import Induction, Sample
from .evaluation import listed_scores
from .predecessors import tagged_docs
from .scorers import score
from .sequence import SequenceComponent

#: A token keeps the categories with this share of its best one's probability, and so many at most.
_STORED_RATIO, _MOST_STORED = 1e-5, 16


class WeakSupertagger(SequenceComponent):
    """Sets `token._.supertag` and `token._.supertag_probs`, and may set `token._.second_tag`."""

    kind = "weak_supertagger"
    ccg = True

    def __init__(
        self,
        nlp: Language,
        name: str,
        stages: Stages,
        induction: Induction | None,
        use_pos: bool,
        overwrite: bool,
    ) -> None:
        super().__init__(nlp, name, stages, overwrite)
        self.induction, self.use_pos = induction, use_pos

    def _train(self, lesson: Lesson, rng: np.random.Generator) -> Tagger:
        stages, material = self.stages, lesson.material
        if lesson.method is Method.INDUCED:
            material = _supertagged(*self._induce(material, rng), material)
            learner = None if stages.last_stage else stages.learner
            stages = replace(stages, minimiser=None, learner=learner, teacher=None)
        evidence = material.evidence(ccg=True)
        if self.use_pos and lesson.before.tags:
            tagged = tagged_docs(self.nlp, self.name, evidence.text)
            tags = Text.of([token.tag_ or token.pos_ for token in doc] for doc in tagged)
            evidence = replace(evidence, text=replace(evidence.text, pos=tags))
        return stages.fit(evidence, rng)

    def _annotate(self, tokens: Tokens) -> None:
        trained, text = self.trained, tokens.tagged_text if self.use_pos else tokens.text
        given = [] if self.overwrite else tokens.get(SUPERTAG)
        kept = tokens.get(CANDIDATES) if any(given) else []

        @cache
        def likely() -> Table:
            found = trained.probabilities(trained.lexicon.read(text))
            return found.pruned(_STORED_RATIO, _MOST_STORED)

        def write(stores: Stores | Tokens) -> None:
            supertags = np.array(trained.lexicon.tags, object)[likely().best()].tolist()
            strings = candidates.encode(likely(), trained.lexicon.tags)
            for i in np.flatnonzero(np.array(given, bool)) if kept else ():
                supertags[i] = given[i]
                strings[i] = kept[i] or given[i].replace(" ", "") + candidates.GIVEN
            stores.set(SUPERTAG, supertags)
            stores.set(CANDIDATES, strings)

        def preview(number: Callable[[str], int]) -> Table:
            return candidates.as_decoded(likely(), trained.lexicon.tags, number)

        if kept:  # so that to a parser, deferred candidates mean that no supertag is given
            write(tokens)
        else:
            tokens.defer((SUPERTAG, CANDIDATES), write, preview)
        if isinstance(trained, TwoLayers):
            seconds = trained.second(trained.lexicon.read(text), trained.lexicon, likely().best())
            if not self.overwrite:
                seconds = [old or new for old, new in zip(tokens.get(SECOND_TAG), seconds)]
            tokens.set(SECOND_TAG, seconds)

    def score(self, examples: Iterable[Example], **kwargs: Any) -> dict[str, Any]:
        examples = list(examples)
        overall = score(examples, "supertag_acc")
        return overall | listed_scores(examples, self.trained.lexicon.listed_words, "supertag")


def _supertagged(sample: Sample, parser: Analyser, material: Material) -> Material:
    """The text with the leaves of an induced parser's trees, and that parser's dictionary."""
    text = sample.text
    leaves = parser.analyse(Request(text, text.upos, sample.constraints), Search(), True).supertags
    sentences = [
        Sentence(text.sentence(s), supertags=[*leaves[start:end]])
        for s, (start, end) in enumerate(pairwise(text.starts))
    ]
    return replace(material, raw=[], dictionary=parser.dictionary(), annotated=sentences)
