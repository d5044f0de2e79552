"""Expansion by label propagation over tokens, types and their features (Garrette §2.6.1)."""

from dataclasses import dataclass

import numpy as np

from ..core.table import Table
from .adsorption import Adsorption
from .evidence import Evidence
from .features import FeatureIndex
from .lexicon import Expansion, Guesser, Lexicon
from .open_classes import OpenClasses


@dataclass(frozen=True)
class LabelPropagation:
    """Tags flow from listed words and tagged tokens to all that share a feature with them.

    adsorption: The settings of the algorithm that spreads them.
    affixes: The length of the longest prefix and suffix that have a node. With 0, only an analyser
        or an outside dictionary links one word to another by its form.
    threshold: A token loses the tags that are less likely than this.
    """

    adsorption: Adsorption = Adsorption()
    affixes: int = 5
    threshold: float = 0.1

    def __call__(self, evidence: Evidence, rng: np.random.Generator) -> Expansion:
        graph = build_graph(evidence, self.affixes)
        labels = self.adsorption(graph, _seeds(evidence, graph.height), len(evidence.tags))
        unlisted = OpenClasses().unlisted(evidence)
        words = evidence.text.words
        tokens = self._extract(evidence, labels.take(np.arange(len(words))), unlisted)
        types = Table.from_entries(
            evidence.entries.height, words[tokens.rows], tokens.tags, tokens.weights
        )
        lexicon = Lexicon.of(evidence, types.plus(evidence.entries), Guesser.constant(unlisted))
        return Expansion(lexicon, tokens)

    def _extract(self, evidence: Evidence, labels: Table, unlisted: np.ndarray) -> Table:
        """Each token's likely tags, within its word's entry. With none left, it has the default."""
        entries, labels = evidence.entries, labels.normalised()
        labels = labels.keep(labels.weights >= self.threshold)
        words = evidence.text.words[labels.rows]
        labels = labels.keep(
            (entries.lengths[words] == 0) | (entries.find(words, labels.tags) >= 0)
        )
        default = Table.from_dense(unlisted[None, :]).pruned(0, self.adsorption.labels)
        defaults = default.take(np.zeros(entries.height, np.int64)).overridden(entries)
        tokens = defaults.take(evidence.text.words).overridden(labels)
        return tokens.overridden(Table.from_tags(evidence.given)).normalised()


def build_graph(evidence: Evidence, affixes: int) -> Table:
    """Each node's neighbours. An edge weighs one over the number of items that share its feature.

    The nodes are the tokens, the types, the previous words, the next words, and the features of
    types, in that order. A token's type counts as one of its features.
    """
    from scipy.sparse import coo_array  # prediction does without scipy

    text = evidence.text
    tokens, types = np.arange(len(text.words)), len(text.vocabulary)
    names = [
        {*_affixes(word, affixes), *evidence.word_features.get(word, ())}
        for word in text.vocabulary
    ]
    index = FeatureIndex.of(names)
    forms = index.table(names)
    # The sentence's edge is one more word that may come before or after a token.
    firsts = np.cumsum([len(tokens), types, types + 1, types + 1, len(index)])
    columns = text.words, text.neighbour_words(-1), text.neighbour_words(1), forms.tags
    items = np.concatenate([tokens, tokens, tokens, firsts[0] + forms.rows])
    features = np.concatenate([first + column for first, column in zip(firsts, columns)])
    weights = (1 / np.bincount(features)[features]).astype(np.float32)
    edges = coo_array((weights, (items, features)), shape=(firsts[-1], firsts[-1])).tocsr()
    graph = (edges + edges.T).sorted_indices()
    return Table(graph.indptr.astype(np.int64), graph.indices.astype(np.int32), graph.data)


def _affixes(word: str, longest: int) -> list[str]:
    sizes = range(1, min(len(word), longest) + 1)
    return [name for size in sizes for name in (f"prefix={word[:size]}", f"suffix={word[-size:]}")]


def _seeds(evidence: Evidence, nodes: int) -> Table:
    """A tagged token has its tag, and a listed type has its tags in equal shares."""
    types = evidence.dictionary.in_equal_shares()
    others = np.full(nodes - len(evidence.given) - types.height, -1)
    return Table.stack([Table.from_tags(evidence.given), types, Table.from_tags(others)])
