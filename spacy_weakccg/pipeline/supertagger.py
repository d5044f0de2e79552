"""The `weak_supertagger` component."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
from spacy.language import Language
from spacy.training import Example
from spacy.util import registry

from ..core.progress import section
from ..core.table import Table
from ..core.text import Text
from ..documents import candidates
from ..documents.extensions import CANDIDATES, SECOND_TAG, SUPERTAG
from ..documents.stores import Stores
from ..documents.tokens import Tokens
from ..tagging.tagger import Stages, Tagger, TwoLayers
from ..training.inputs import Files
from ..training.run import training_run
from ..training.tasks import Method, Task
from ..universal.sample import Induction
from .component import config_seed
from .evaluation import listed_scores
from .induction import Induced
from .parser import WeakParser
from .predecessors import tagged_docs, tags_of
from .scorers import score
from .sequence import SequenceComponent
from .settings import changed_settings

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

    def unused_settings(self, method: Method) -> Sequence[str]:
        if method is not Method.INDUCED:
            return ("induction",)
        return ("minimiser", "teacher", *(["learner"] if self.stages.last_stage else []))

    def _parser(self) -> WeakParser | None:
        """The parser whose `induction` serves both, unless this component was given another."""
        pipes = [pipe for _, pipe in self.nlp.pipeline]
        later = pipes[pipes.index(self) :] if self in pipes else []
        parser = next((p for p in later if isinstance(p, WeakParser) and p.induction), None)
        if parser is None:
            return None
        own, its = (changed_settings(self.nlp, pipe.name) for pipe in (self, parser))
        return (
            parser if "induction" not in own or own["induction"] == its.get("induction") else None
        )

    def _initialize(self, task: Task, files: Files, seed: int) -> None:
        """A parser that is about to be induced from the same files goes first."""
        parser = self._parser() if task.method is Method.INDUCED else None
        if parser is None or parser.is_trained or parser.ngrams or parser.nlp is not self.nlp:
            return self._learn(task, seed)
        block = self.nlp.config.interpolate()["initialize"]["components"].get(parser.name, {})
        block = registry.resolve({"block": block})["block"]
        its_files, its_seed = Files.of(block, ccg=True), block.get("seed")
        is_alike = replace(its_files, second_dictionary=files.second_dictionary) == files
        if not is_alike or seed != (config_seed(self.nlp) if its_seed is None else its_seed):
            return self._learn(task, seed)
        rng = np.random.default_rng(seed)
        induced = parser.train_early(task, rng)
        training_run(self.nlp).trained_early[parser.name] = its_files, seed
        with section(f"Training {self.name}"):
            self._keep(self._fit(task, induced, rng))

    def _train(self, task: Task, rng: np.random.Generator) -> Tagger:
        if task.method is not Method.INDUCED:
            return self._fit(task, None, rng)
        induction = (self._parser() or self).induction
        assert induction is not None
        induced = Induced.of(induction, self.nlp, self.name, task.data, rng)
        return self._fit(task, induced, rng)

    def _fit(self, task: Task, induced: Induced | None, rng: np.random.Generator) -> Tagger:
        stages, data, tags = self.stages, task.data, None
        if induced:
            data, tags = induced.supertagged(data), induced.corpus.tags
            learner = None if stages.last_stage else stages.learner
            stages = replace(stages, minimiser=None, learner=learner, teacher=None)
        evidence = data.evidence(ccg=True)
        if self.use_pos and task.before.tags:
            if tags is None or not np.array_equal(tags.starts, evidence.text.starts):
                tags = Text.of(map(tags_of, tagged_docs(self.nlp, self.name, evidence.text)))
            evidence = replace(evidence, text=replace(evidence.text, pos=tags))
        return stages.fit(evidence, rng, None if induced else self._vectors(data, evidence.text))

    def _annotate(self, tokens: Tokens) -> None:
        trained, text = self.trained, tokens.tagged_text if self.use_pos else tokens.text
        given = [] if self.overwrite else tokens.given_supertags()
        kept = tokens.get(CANDIDATES) if any(given) else []

        @cache
        def likely() -> Table:
            found = trained.probabilities(trained.lexicon.read(text))
            return found.pruned(_STORED_RATIO, _MOST_STORED)

        def write(stores: Stores | Tokens) -> None:
            supertags = np.array(trained.lexicon.tags, object)[likely().best()].tolist()
            strings = candidates.encode(likely(), trained.lexicon.tags)
            for i in np.flatnonzero(np.array(given, bool)) if kept else ():
                supertags[i] = tag = given[i] or ""
                strings[i] = kept[i] or tag.replace(" ", "") + candidates.GIVEN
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
