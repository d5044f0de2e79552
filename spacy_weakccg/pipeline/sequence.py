"""What the tagger and the supertagger share: one learner, and the data that it takes."""

from typing import Any

from spacy.language import Language

from ..core.table import Table
from ..core.text import Text
from ..lexicon.vectors import Vectors
from ..tagging.tagger import Stages, Tagger
from ..training.data import TrainingData
from ..universal.pieces import evenly
from ..universal.teaching import MOST_TAUGHT
from .component import Component


class SequenceComponent(Component[Tagger]):
    def __init__(self, nlp: Language, name: str, stages: Stages, overwrite: bool) -> None:
        super().__init__(nlp, name, overwrite)
        self.stages = stages

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(self._trained.lexicon.tags) if self._trained else ()

    def probabilities(self, text: Text) -> Table:
        """P(tag | sentence) for each token."""
        return self.trained.probabilities(self.trained.lexicon.read(text))

    def _vectors(self, data: TrainingData, text: Text) -> Vectors | None:
        """An encoder's vectors of some of the data's text, if there is a dictionary to expand."""
        if not (data.encoder and data.dictionary and self.stages.last_stage):
            return None
        # The parser's sample, in the same spelling, so that the cache has it for both.
        chosen = evenly(text, MOST_TAUGHT)
        sentences = [sentence.words for sentence in data.sentences if sentence.words]
        rows = data.encoder.vectors([sentences[s] for s in chosen.tolist()])
        return Vectors(text.tokens_of(chosen), rows)

    def _save(self, trained: Tagger) -> dict[str, Any]:
        return self.stages.save(trained)

    def _load(self, state: dict[str, Any]) -> Tagger:
        return self.stages.load(state)
