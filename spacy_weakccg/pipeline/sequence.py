"""What the tagger and the supertagger share: one learner, and the data that it takes."""

from typing import Any

from spacy.language import Language

from ..core.table import Table
from ..core.text import Text
from ..tagging.tagger import Stages, Tagger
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

    def _save(self, trained: Tagger) -> dict[str, Any]:
        return self.stages.save(trained)

    def _load(self, state: dict[str, Any]) -> Tagger:
        return self.stages.load(state)
