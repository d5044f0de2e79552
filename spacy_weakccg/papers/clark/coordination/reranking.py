"""The reranker, trained on the user's trees, and the parser that obeys it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.special import softmax

from ....core.progress import logger
from ....core.table import owners_of
from ....core.text import Text
from ....errors import WeakCCGError
from ....parsing.analysis import Analyser, Analysis, Request, Wrapper
from ....parsing.chart import MAX_LENGTH
from ....parsing.search import Search
from ....universal.induction import Universal
from ....universal.parser import UniversalParser
from ....universal.sample import TaggedCorpus
from .bayes import NaiveBayes
from .pairs import CCONJ, choices, pair_of
from .similarity import Similarity


@dataclass(frozen=True)
class CoordinationReranking:
    """An induction whose conjuncts are chosen by naive Bayes. It learns that from your trees.

    parser: The induction whose trees are reranked.
    nbest: How many trees offer pairs of conjuncts.
    folds: The classifier learns from parsers that have not seen the trees, one for each fold.
    """

    parser: Universal = Universal()
    nbest: int = 100
    folds: int = 2

    def __post_init__(self) -> None:
        if self.nbest < 1 or self.folds < 2:
            raise WeakCCGError("nbest starts at 1, and folds at 2.")

    def __call__(self, sample: TaggedCorpus, rng: np.random.Generator) -> Analyser:
        parser, text = self.parser(sample, rng), sample.text
        found = parser.analyse(Request(text, text.upos), Search(), ud=True)
        similarity = Similarity.of(text, found.heads, [parser.labels[i] for i in found.labels])
        examples = list(self._examples(sample, similarity, rng))
        is_right = np.array([own for _, own in examples], bool)
        if is_right.all() or not is_right.any():
            logger.warning("Warning: too few trees have a coordination, so nothing is reranked.")
            return parser
        logger.info(f"The reranker learns from {is_right.sum():,} of {len(examples):,} pairs")
        bayes = NaiveBayes.fit(np.array([features for features, _ in examples]), is_right)
        return RerankedParser(parser, bayes, similarity, self.nbest)

    def _examples(
        self, sample: TaggedCorpus, similarity: Similarity, rng: np.random.Generator
    ) -> Iterator[tuple[np.ndarray, bool]]:
        text, heads = sample.text, sample.constraints.heads
        if heads is None:
            return
        trees = _coordinated(text, np.flatnonzero(heads >= 0))
        for held in (trees[fold :: self.folds] for fold in range(min(self.folds, len(trees)))):
            tokens, rest = text.tokens_of(held), heads.copy()
            rest[tokens] = -1
            blind = replace(sample, constraints=sample.constraints._replace(heads=rest))
            reading = self.parser.tuning(blind, rng).read(text.take(held))
            gold = sample.constraints.take(tokens).heads
            assert gold is not None
            for choice in choices(reading, self.nbest, similarity):
                if right := pair_of(choice.conjunction, gold):
                    yield from zip(choice.features, (pair == right for pair in choice.pairs))


@dataclass(frozen=True)
class RerankedParser(Wrapper):
    """Where the classifier prefers another pair, the sentence is parsed again around that."""

    parser: UniversalParser
    bayes: NaiveBayes
    similarity: Similarity
    nbest: int

    def analyse(self, request: Request, search: Search, ud: bool) -> Analysis:
        if not len(request.text.words):
            return self.parser.analyse(request, search, ud)
        request, sureness = self._constrained(request)
        found = self.parser.analyse(request, search, ud)
        if found.confidence is None:
            return found
        return found._replace(confidence=np.minimum(found.confidence, sureness))

    def ranked(self, request: Request, search: Search, n: int) -> list[tuple[str, float]]:
        return self.parser.ranked(self._constrained(request)[0], search, n)

    def _constrained(self, request: Request) -> tuple[Request, np.ndarray]:
        """With the classifier's arcs as given; and for each of those, how sure it is."""
        text, known = request.text, request.constraints
        sentences = _coordinated(text, np.arange(len(text.words)))
        sentences = sentences[~request.decided[sentences]]
        tokens, sureness = text.tokens_of(sentences), np.ones(len(text.words))
        if not len(tokens):
            return request, sureness
        heads = np.full(len(text.words), -1) if known.heads is None else known.heads.copy()
        labels = list(request.labels or [None] * len(heads))
        reading = self.parser.model.read(text.take(sentences))
        for choice in choices(reading, self.nbest, self.similarity):
            odds = self.bayes.log_odds(choice.features)
            if best := odds.argmax():
                word, (first, second) = tokens[choice.conjunction], tokens[[*choice.pairs[best]]]
                heads[word], heads[second], labels[word], labels[second] = (
                    second,
                    first,
                    "cc",
                    "conj",
                )
                sureness[[word, second]] = softmax(odds)[best]
        return request._replace(constraints=known._replace(heads=heads), labels=labels), sureness

    def to_state(self) -> dict[str, Any]:
        return {
            "kind": "reranked",
            "parser": self.parser.to_state(),
            "bayes": list(self.bayes),
            "vectors": [[word, list(row.items())] for word, row in self.similarity.vectors.items()],
            "nbest": self.nbest,
        }

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> "RerankedParser":
        similarity = Similarity({word: dict(row) for word, row in state["vectors"]})
        return cls(state["parser"], NaiveBayes(*state["bayes"]), similarity, state["nbest"])


def _coordinated(text: Text, tokens: np.ndarray) -> np.ndarray:
    """The sentences in which one of these tokens is a conjunction, and which fit one chart."""
    sentences = np.unique(owners_of(text.starts, tokens[text.upos[tokens] == CCONJ]))
    return sentences[text.lengths[sentences] <= MAX_LENGTH]
