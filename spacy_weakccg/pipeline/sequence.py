"""What the tagger and the supertagger share: one learner, and the data that it takes."""

from dataclasses import replace
from typing import Any

import numpy as np
from spacy.language import Language

from ..table import Table
from ..tagging.tagger import Stages, Tagger
from .component import Component
from .data import Data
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

    def _train(self, data: Data, rng: np.random.Generator) -> Tagger:
        evidence = data.evidence(self.ccg)
        if self.use_pos:
            evidence = replace(evidence, text=self._with_pos(evidence.text))
        return self.stages.fit(evidence, rng)

    def _probabilities(self, tokens: Tokens) -> Table:
        text = tokens.tagged_text if self.use_pos else tokens.text
        return self.trained.probabilities(self.trained.lexicon.read(text))

    def _save(self, trained: Tagger) -> dict[str, Any]:
        return self.stages.save(trained)

    def _load(self, state: dict[str, Any]) -> Tagger:
        return self.stages.load(state)
