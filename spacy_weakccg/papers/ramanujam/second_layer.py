"""Tags new text with a factorial HMM's second layer, once its first layer is chosen."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...core.table import Table
from ...core.text import Text
from ...lexicon.evidence import Evidence, SecondLayer
from ...lexicon.lexicon import Lexicon
from ...tagging.lattice import Lattice, count_transitions, viterbi

#: Added to every count, so that no tag of the first layer leaves a word without a second.
_SMOOTHING = 0.1


@dataclass(frozen=True)
class SecondTagger:
    """A bigram HMM whose states are the second tags, and emit both the word and its first tag."""

    tags: list[str]
    transitions: np.ndarray  # float32[S + 1, S + 1]
    #: P(second | word) / P(second), for each word of the lexicon and then for any other.
    words: Table
    firsts: np.ndarray  # float32[T, S]: P(first | second)

    @classmethod
    def of(
        cls, evidence: Evidence, layer: SecondLayer, samples: list[tuple[np.ndarray, np.ndarray]]
    ) -> "SecondTagger":
        """From the mean counts of some taggings of the text, each as first tags and second tags."""
        text, size, share = evidence.text, len(layer.tags), 1 / len(samples)
        transitions = np.full((size + 1, size + 1), _SMOOTHING)
        pairs = np.full((len(evidence.tags), size), _SMOOTHING)
        novel = np.full(size, _SMOOTHING)
        words = layer.dictionary.in_equal_shares()
        is_rare = text.counts[text.words] == 1  # these stand in for unseen words
        for firsts, seconds in samples:
            transitions += share * count_transitions(seconds, text.starts, size)
            np.add.at(pairs, (firsts, seconds), share)
            np.add.at(novel, seconds[is_rare], share)
            seen = Table.from_entries(words.height, text.words, seconds, np.ones(len(seconds)))
            words = words.plus(seen, share)
        unseen = Table.from_dense(novel[None, :])
        words = unseen.take(np.zeros(words.height, np.int64)).overridden(words)
        words, totals = Table.stack([words, unseen]), pairs.sum(axis=0)
        return cls(
            layer.tags,
            (transitions / transitions.sum(axis=1, keepdims=True)).astype(np.float32),
            words.reweighted(words.weights / totals[words.tags]).rescaled(),
            (pairs / totals).astype(np.float32),
        )

    def __call__(self, text: Text, lexicon: Lexicon, firsts: np.ndarray) -> list[str]:
        """The second tag of each token of a text that `lexicon.read` has been over."""
        unseen = self.words.height - 1
        rows = np.array([lexicon.index.get(word, unseen) for word in text.vocabulary], np.int64)
        tokens = self.words.take(rows[text.words])
        weights = tokens.weights * self.firsts[firsts[tokens.rows], tokens.tags]
        lattice = Lattice.of_tokens(tokens.reweighted(weights).rescaled(), text.starts)
        return [self.tags[tag] for tag in tokens.tags[viterbi(lattice, self.transitions)].tolist()]

    def to_state(self) -> dict[str, Any]:
        return vars(self) | {"words": list(self.words)}

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> "SecondTagger":
        return cls(state["tags"], state["transitions"], Table(*state["words"]), state["firsts"])
