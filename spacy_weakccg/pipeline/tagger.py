"""The `weak_tagger` component."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from spacy.attrs import POS, TAG
from spacy.parts_of_speech import IDS as POS_IDS
from spacy.training import Example

from ..grammar.relations import UPOS
from .evaluation import listed_scores
from .scorers import score
from .sequence import SequenceComponent
from .tokens import Tokens


class WeakTagger(SequenceComponent):
    """Sets `token.tag_`, and `token.pos_` where the tags are UPOS."""

    kind = "weak_tagger"
    ccg = False

    def _annotate(self, tokens: Tokens) -> None:
        tags = self.trained.lexicon.tags
        is_upos = set(tags) <= set(UPOS)
        values = [(self.vocab.strings.add(tag), POS_IDS[tag] if is_upos else 0) for tag in tags]
        values.append((self.vocab.strings.add("_SP"), POS_IDS["SPACE"] if is_upos else 0))
        best = np.full(len(tokens.opens), -1)
        best[tokens.words] = self._probabilities(tokens).best()
        new = np.array(values, np.uint64)[best]
        old = np.stack([tokens.column(TAG), tokens.column(POS)], axis=1)
        chosen = np.where((new != 0) & (self.overwrite | (old == 0)), new, old)
        for doc, part in tokens.per_doc(chosen):
            doc.from_array([TAG, POS], part)

    def score(self, examples: Iterable[Example], **kwargs: Any) -> dict[str, Any]:
        examples = list(examples)
        overall = score(examples, "tag_acc", *["pos_acc"] * (set(self.labels) <= set(UPOS)))
        return overall | listed_scores(examples, self.trained.lexicon.listed_words, "tag")
