"""Where a factorial HMM's second layer comes from, and which pairs of tags a token may take."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from ...core.table import Table, offsets_of
from ...errors import WeakCCGError
from ...lexicon.evidence import Evidence, SecondLayer
from ...lexicon.lexicon import Lexicon
from ...tagging.lattice import Lattice
from .chain import Pairs


class LayerSource(Protocol):
    def __call__(self, evidence: Evidence) -> SecondLayer: ...


@dataclass(frozen=True)
class SuppliedLayer:
    """The layer of a second dictionary or of tagged sentences; else an earlier component's tags."""

    def __call__(self, evidence: Evidence) -> SecondLayer:
        if evidence.second:
            return evidence.second
        pos = evidence.text.pos
        if pos is None or not any(pos.vocabulary):
            raise WeakCCGError(
                "A factorial HMM needs a second layer of tags. Pass --pos-dict, second_dictionary "
                "or word|POS|category sentences, or put a tagger first and set use_pos. The latent "
                'variant needs none: set the learner\'s layer to "LatentLayer.v1".'
            )
        tags = sorted(filter(None, pos.vocabulary))
        numbers = np.array([tags.index(tag) if tag else -1 for tag in pos.vocabulary], np.int32)
        no_entries = Table.from_tags(np.full(len(evidence.text.vocabulary), -1))
        return SecondLayer(tags, no_entries, numbers[pos.words])


@dataclass(frozen=True)
class LatentLayer:
    """`size` nameless tags, all open to every word (Ramanujam §6.3)."""

    size: int = 2

    def __post_init__(self) -> None:
        if self.size < 1:
            raise WeakCCGError("A latent layer needs a size of at least 1.")

    def __call__(self, evidence: Evidence) -> SecondLayer:
        tags = [str(tag) for tag in range(self.size)]
        every = Table.from_dense(np.ones((1, self.size)))
        dictionary = every.take(np.zeros(len(evidence.text.vocabulary), np.int64))
        return SecondLayer(tags, dictionary, np.full_like(evidence.given, -1))


def allowed_pairs(evidence: Evidence, lexicon: Lexicon, layer: SecondLayer, most: int) -> Pairs:
    """Each tag of a token with each of its second tags, weighted as the lexicon weighs the first.

    A word that the layer does not know may take any second tag. Of more than `most` pairs, the
    likeliest stay (§6). Tokens share a row if they agree in their word and their given tags.
    """
    text, size = evidence.text, len(layer.tags)
    known = _known_seconds(evidence, layer)
    affinity = _affinity(evidence, known, size)
    kinds, rows = np.unique(
        np.c_[text.words, evidence.given, layer.given], axis=0, return_inverse=True
    )
    table, every = lexicon.table, np.arange(size)
    pairs, weights = [], []
    for word, tag, second in kinds.tolist():
        entries = slice(*table.offsets[word : word + 2])
        tags, shares = table.tags[entries], np.maximum(table.weights[entries], 1e-30)
        if tag >= 0:
            tags, shares = np.array([tag]), np.ones(1)
        seconds = np.array([second] if second >= 0 else [*known.row(word)] or every)
        scores = (shares[:, None] * affinity[np.ix_(tags, seconds)]).ravel()
        kept = np.sort(np.argpartition(-scores, min(most, len(scores)) - 1)[:most])
        first, other = np.divmod(kept, len(seconds))
        pairs.append(tags[first] * size + seconds[other])
        weights.append(shares[first])
    allowed = Table(
        offsets_of(map(len, pairs)),
        np.concatenate(pairs, dtype=np.int32),
        np.concatenate(weights, dtype=np.float32),
    )
    lattice = Lattice(allowed, rows.ravel().astype(np.int32), text.starts)
    return Pairs(lattice, kinds[:, 0], len(evidence.tags), size, len(text.vocabulary))


def _known_seconds(evidence: Evidence, layer: SecondLayer) -> Table:
    """The second tags that each word is listed or seen with, in equal shares."""
    tagged = layer.given >= 0
    seen = Table.from_entries(
        layer.dictionary.height,
        evidence.text.words[tagged],
        layer.given[tagged],
        np.ones(tagged.sum()),
    )
    return layer.dictionary.plus(seen).in_equal_shares()


def _affinity(evidence: Evidence, known: Table, size: int) -> np.ndarray:
    """P(second tag | tag), [tags, size], over the words that both layers know."""
    entries = evidence.entries
    seconds = known.take(entries.rows)
    counts = np.full((len(evidence.tags), size), 0.1 / size)
    shares = entries.weights[seconds.rows] * seconds.weights
    np.add.at(counts, (entries.tags[seconds.rows], seconds.tags), shares)
    return counts / counts.sum(axis=1, keepdims=True)
