"""A collapsed slice sampler for the trees of the infinite model.

Each category draws what it yields, children or a word, from a Dirichlet process. With those
integrated out, the other sentences give each step r a predictive weight w(r), and a tree y the
weight q(y) = Π w(r).

Give each binary production a level l(r) in (0, 1] that does not depend on y, with finitely many
above any height, and give each span of two or more words a slice u. Where y has a constituent
built by r, u is uniform below l(r). Elsewhere it has the density b of Beta(a, 1). Then

    q(y) p(u | y) = Π(all spans) b(u) · q(y) · Π(spans of y) [u < l(r)] / (l(r) b(u)).

The first product is the same for every tree. So given the slices, a tree is drawn by the inside
algorithm over the finite chart, each binary step weighing w(r) / (l(r) b(u)). Without 1 / b(u), a
span whose slice was drawn low because it lay outside the tree would be favoured.

Drawing u and then y is reversible under q. But q ignores that a tree's own steps raise each other's
probability, so the new tree is accepted by Metropolis-Hastings on the ratio of the true predictive
probability to q. The chain then has the exact posterior.
"""

from collections import Counter
from collections.abc import Iterator
from math import exp, log

import numpy as np

from ....core.compute import random_streams
from ....core.table import Table
from ....core.text import Text
from .chart import Sliced, sample_tree
from .productions import Productions


class SliceSampler:
    """A tree for each sentence of `text`, as `sample_tree` gives it; empty if there is none.

    emissions: For each word, its pseudo-counts under some categories.
    anywhere: Each word's further pseudo-count under every category.
    given: Each token's category, or -1.
    breadth: A production of this rank or less has level 1, and the others fall with their rank.
    shape: The `a` of the Beta distribution.
    """

    def __init__(
        self,
        productions: Productions,
        text: Text,
        emissions: Table,
        anywhere: np.ndarray,
        given: np.ndarray,
        breadth: float,
        shape: float,
    ) -> None:
        self.productions, self.text, self.given = productions, text, given
        self.anywhere, self.shape = anywhere, shape
        self.levels = breadth / np.maximum(productions.ranks, breadth)
        self.is_binary = productions.rules[:, 2] >= 0
        self.by_level = np.flatnonzero(self.is_binary)
        self.by_level = self.by_level[np.argsort(-self.levels[self.by_level], kind="stable")]
        self.unary = np.flatnonzero(~self.is_binary)

        size = len(productions.totals)
        self.emissions = [emissions.row(word) for word in range(emissions.height)]
        self.totals = productions.totals + np.bincount(emissions.tags, emissions.weights, size)
        self.totals[:-1] += anywhere.sum()
        # Counts stay apart from pseudo-counts, the smallest of which rounding would wipe out.
        self.uses = np.zeros(len(productions.rules), np.int64)
        self.parent_uses = np.zeros(size, np.int64)
        self.word_uses: list[Counter[int]] = [Counter() for _ in text.vocabulary]
        self.trees = [np.zeros((0, 3), np.int64)] * len(text)

    def start(self, rng: np.random.Generator) -> None:
        """Draw first trees from unsliced charts, the short sentences first as the clearest."""
        for s in np.argsort(self.text.lengths, kind="stable").tolist():
            square = (self.text.lengths[s] + 1,) * 2
            sliced = self._sliced(s, self.levels, np.zeros(square), np.ones(square))
            unsliced = sliced._replace(levels=np.ones(len(self.levels)))
            self.trees[s] = sample_tree(unsliced, random_streams(rng, 1))
            self._count(s, 1)

    def sweep(self, rng: np.random.Generator) -> float:
        """Resample every tree, and return the share of the proposals that were accepted."""
        accepted = [self._resample(s, rng) for s, tree in enumerate(self.trees) if len(tree)]
        return sum(accepted) / max(len(accepted), 1)

    def _resample(self, s: int, rng: np.random.Generator) -> bool:
        self._count(s, -1)
        # What another sentence has invented is open to all, however low its rank.
        levels = np.where(self.uses > 0, 1.0, self.levels)
        slices = (1 - rng.random((self.text.lengths[s] + 1,) * 2)) ** (1 / self.shape)
        for step, i, j in self.trees[s].tolist():
            if step >= 0 and self.is_binary[step]:
                slices[i, j] = rng.random() * levels[step]
        factors = slices ** (1 - self.shape) / self.shape
        tree = sample_tree(self._sliced(s, levels, slices, factors), random_streams(rng, 1))
        gain = self._reinforcement(s, tree) - self._reinforcement(s, self.trees[s])
        accepted = len(tree) > 0 and rng.random() < exp(min(gain, 0.0))
        if accepted:
            self.trees[s] = tree
        self._count(s, 1)
        return accepted

    def _sliced(
        self, s: int, levels: np.ndarray, slices: np.ndarray, factors: np.ndarray
    ) -> Sliced:
        rules, shares = self.productions.rules, 1 / (self.totals + self.parent_uses + 1e-300)
        weights = (self.productions.pseudo_counts + self.uses) * shares[rules[:, 0]]
        is_open = levels[self.by_level] == 1
        binary = np.concatenate([self.by_level[is_open], self.by_level[~is_open]])
        tokens = slice(*self.text.starts[s : s + 2])
        words = self.text.words[tokens]
        leaves = np.outer(self.anywhere[words], shares)
        leaves[:, -1] = 0
        for row, word, given in zip(leaves, words.tolist(), self.given[tokens].tolist()):
            for counts in (self.emissions[word], self.word_uses[word]):
                categories = list(counts)
                row[categories] += shares[categories] * list(counts.values())
            if given >= 0:
                row[:given] = row[given + 1 :] = 0
        return Sliced(rules, weights, levels, binary, self.unary, leaves, slices, factors)

    def _draws(self, s: int, tree: np.ndarray) -> Iterator[tuple[int, int]]:
        """Each category of the tree with what it yields: a production, or `~word`."""
        words = self.text.words[self.text.starts[s] :]
        for step, i, _ in tree.tolist():
            if step >= 0:
                yield int(self.productions.rules[step, 0]), step
            else:
                yield ~step, ~int(words[i])

    def _count(self, s: int, change: int) -> None:
        for parent, outcome in self._draws(s, self.trees[s]):
            self.parent_uses[parent] += change
            if outcome >= 0:
                self.uses[outcome] += change
            else:
                self.word_uses[~outcome] += Counter({parent: change})

    def _reinforcement(self, s: int, tree: np.ndarray) -> float:
        """The log of the tree's predictive probability over q, when it is not counted itself."""
        draws = Counter(self._draws(s, tree))
        parents = Counter(parent for parent, _ in draws.elements())
        gain = sum(_rise(self._mass(*draw), n) for draw, n in draws.items() if n > 1)
        loss = sum(_rise(self.totals[p] + self.parent_uses[p], n) for p, n in parents.items())
        return gain - loss

    def _mass(self, parent: int, outcome: int) -> float:
        if outcome >= 0:
            return self.productions.pseudo_counts[outcome] + self.uses[outcome]
        word = ~outcome
        prior = self.anywhere[word] + self.emissions[word].get(parent, 0.0)
        return prior + self.word_uses[word][parent]


def _rise(mass: float, times: int) -> float:
    """The log of m (m + 1) ... (m + times - 1) / m^times."""
    return sum(log(1 + earlier / mass) for earlier in range(1, times))
