"""The `weak_supertagger` component."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from spacy.training import Example

from . import candidates
from .evaluation import listed_scores
from .extensions import CANDIDATES, SUPERTAG
from .scorers import score
from .sequence import SequenceComponent
from .tokens import Tokens


class WeakSupertagger(SequenceComponent):
    """Sets `token._.supertag` and `token._.supertag_probs`."""

    kind = "weak_supertagger"
    ccg = True

    def _annotate(self, tokens: Tokens) -> None:
        names = self.trained.lexicon.tags
        likely = self._probabilities(tokens).pruned(1e-5, 20)
        supertags = np.array(names, object)[likely.best()].tolist()
        strings = candidates.encode(likely, names)
        if not self.overwrite and any(given := tokens.get(SUPERTAG)):
            kept = tokens.get(CANDIDATES)
            for i in np.flatnonzero(np.array(given, bool)):
                supertags[i], strings[i] = given[i], kept[i] or f"{given[i].replace(' ', '')} 1"
        tokens.set(SUPERTAG, supertags)
        tokens.set(CANDIDATES, strings)

    def score(self, examples: Iterable[Example], **kwargs: Any) -> dict[str, Any]:
        examples = list(examples)
        overall = score(examples, "supertag_acc")
        return overall | listed_scores(examples, self.trained.lexicon.listed_words, "supertag")
