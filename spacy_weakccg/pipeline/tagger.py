"""The `weak_tagger` component."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from spacy.attrs import POS, TAG
from spacy.language import Language
from spacy.parts_of_speech import IDS as POS_IDS
from spacy.training import Example

from ..core.table import Table
from ..documents import candidates
from ..documents.extensions import POS_CANDIDATES
from ..documents.tokens import Tokens
from ..grammar.relations import UPOS
from ..tagging.tagger import Stages, Tagger
from ..training.lessons import Lesson, Tagging
from ..training.tag_map import complete_tag_map
from .evaluation import listed_scores
from .scorers import score
from .sequence import SequenceComponent

#: A token keeps the UPOS tags with this share of its best one's probability.
_STORED_RATIO = 0.02


class WeakTagger(SequenceComponent):
    """Sets `token.tag_`, and `token.pos_` where the tags are UPOS or a tag map is given."""

    kind = "weak_tagger"
    ccg = False

    def __init__(self, nlp: Language, name: str, stages: Stages, overwrite: bool) -> None:
        super().__init__(nlp, name, stages, overwrite)
        #: The UPOS tag of each of the tagger's tags, or empty if there is no telling.
        self.tag_map: dict[str, str] = {}

    @property
    def tagging(self) -> Tagging:
        """What it offers the components after it."""
        return Tagging(True, bool(self.tag_map), self.trained.lexicon.listed)

    def _train(self, lesson: Lesson, rng: np.random.Generator) -> Tagger:
        evidence = lesson.material.evidence(ccg=False)
        tag_map = complete_tag_map(evidence.tags, lesson.material.tag_map)
        tagger, self.tag_map = self.stages.fit(evidence, rng), tag_map
        return tagger

    def _annotate(self, tokens: Tokens) -> None:
        tags, add = self.trained.lexicon.tags, self.vocab.strings.add
        values = [(add(tag), POS_IDS[self.tag_map.get(tag, "")]) for tag in tags]
        values.append((add("_SP"), POS_IDS["SPACE" if self.tag_map else ""]))
        best = np.full(len(tokens.opens), -1)
        likely = self.probabilities(tokens.text)
        best[tokens.words] = likely.best()
        new = np.array(values, np.uint64)[best]
        old = np.stack([tokens.column(TAG), tokens.column(POS)], axis=1)
        chosen = np.where((new != 0) & (self.overwrite | (old == 0)), new, old)
        for doc, part in tokens.per_doc(chosen):
            doc.from_array([TAG, POS], part)
        if self.tag_map:
            is_ours = self.overwrite | (old[tokens.words, 1] == 0)
            tokens.set(POS_CANDIDATES, self._doubts(likely, is_ours))

    def _doubts(self, likely: Table, wanted: np.ndarray) -> list[str]:
        """For the parser, the likely UPOS tags of each wanted word that has more than one."""
        number = np.array([UPOS.index(self.tag_map[tag]) for tag in self.labels])
        upos = Table.from_entries(likely.height, likely.rows, number[likely.tags], likely.weights)
        upos = upos.pruned(_STORED_RATIO)
        rows, strings = (
            np.flatnonzero(wanted & (upos.lengths > 1)),
            np.full(len(wanted), "", object),
        )
        strings[rows] = candidates.encode(upos.take(rows), UPOS)
        return strings.tolist()

    def score(self, examples: Iterable[Example], **kwargs: Any) -> dict[str, Any]:
        examples = list(examples)
        names = ["tag_acc", "pos_acc"] if self.tag_map else ["tag_acc"]
        overall = score(examples, *names)
        return overall | listed_scores(examples, self.trained.lexicon.listed_words, "tag")

    def _save(self, trained: Tagger) -> dict[str, Any]:
        return super()._save(trained) | {"tag_map": self.tag_map}

    def _load(self, state: dict[str, Any]) -> Tagger:
        self.tag_map = state["tag_map"]
        return super()._load(state)
