"""Labelled dependency trees from the universal network."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np
from thinc.api import Model

from ..core.compute import inlined
from ..core.constraints import Constraints
from ..core.table import offsets_of, ranges
from ..core.text import Text
from ..grammar.relations import UPOS
from ..neural import saving
from ..neural.biaffine import buckets
from ..neural.encoder import Batch
from ..neural.layers import fold_constants, softmax
from ..neural.network import frozen, part
from ..parsing.grammar import square_offsets
from .eisner import all_marginals, best_trees
from .encoding import Encoding
from .entries import NO_ENTRIES, Entries
from .hinting import Hinting
from .labels import LabelSet, Rules, best_relations
from .lexical import Lexical
from .network import network_of
from .penalties import known_arcs
from .profile import Profile
from .retagging import Retagger, with_tags
from .tag_converter import TagConverter
from .weighing import Factors, weighed_arcs

#: For each token, the scores of all the labeller's outputs, and the probability of each relation.
LabelScores = tuple[np.ndarray, np.ndarray]

#: The network reads about so many tokens at once, which keeps its work within the CPU's cache.
_CHUNK = 1000
_PUNCT = UPOS.index("PUNCT")
#: The log weight that is added to an arc from punctuation, or from the root to it.
_FROM_PUNCTUATION = -12.0
#: The weight of a given relation, with which it wins a slot such as the subject's from any other.
_GIVEN = 1e6
#: The log weight that is added to the root's arc to a word that has another label.
_LABELLED_ROOT = -25.0


@dataclass(frozen=True)
class DependencyModel:
    network: Model
    profile: Profile
    lexical: Lexical
    label_set: LabelSet
    rules: Rules
    #: Scores are divided by this, so that their probabilities are as often right as they say.
    temperature: float
    #: Without one, the tagger's parts of speech stay.
    retagger: Retagger | None = None
    hinting: Hinting = Hinting()
    converter: TagConverter | None = None
    entries: Entries = NO_ENTRIES
    #: How the network reads a pretrained encoder, if it does.
    encoding: Encoding | None = None

    @property
    def labels(self) -> list[str]:
        return self.label_set.names

    @cached_property
    def frozen(self) -> Model:
        """The network as it was at the first prediction."""
        network = self.network.copy()
        fold_constants(part(network, "encoder.inputs.profile"), self.profile.order)
        return frozen(network)

    def rounded(self) -> "DependencyModel":
        """Through its saved form, whose weights are rounded, so that saving changes nothing."""
        return replace(DependencyModel.from_state(self.to_state()), encoding=self.encoding)

    def encoded(self, text: Text) -> dict[str, np.ndarray]:
        """The input block from a pretrained encoder, if it has one."""
        return {"encoder": self.encoding(text)} if self.encoding else {}

    def read(self, text: Text) -> "Reading":
        """`text.pos` has UPOS for a vocabulary, and no sentence is over `chart.MAX_LENGTH`."""
        text = self.converter(text) if self.converter else text
        to_roles, to_arcs = part(self.frozen, "roles"), part(self.frozen, "arcs")
        roles = np.empty((len(text.words), len(to_roles.get_param("b"))), np.float32)
        tags = np.zeros((len(text.words), len(UPOS)), np.float32)
        squares = square_offsets(text.starts)
        scores = np.zeros(squares[-1], np.float32)
        if len(text.words):
            described, rows = self.profile.describe(text), self.lexical.rows(text)
            entries, encoded = self.entries.find(text), self.encoded(text)
            order = np.argsort(-text.lengths, kind="stable")
            chunks = np.cumsum(text.lengths[order]) // _CHUNK
            for chunk in np.split(order, np.flatnonzero(np.diff(chunks)) + 1):
                tokens, lengths = text.tokens_of(chunk), text.lengths[chunk]
                blocks = {"profile": described.features(tokens), "lexical": rows[tokens]}
                blocks["entry"] = self.entries.table[entries[tokens]]
                blocks |= {name: block[tokens] for name, block in encoded.items()}
                vectors = self.frozen.predict(batch := Batch(blocks, offsets_of(lengths)))
                roles[tokens] = to_roles.predict(vectors)
                if self.retagger:
                    tags[tokens] = part(self.frozen, "tags").predict(vectors)
                arcs = to_arcs.predict((vectors, batch.starts))
                scores[ranges(squares[chunk], (lengths + 1) ** 2)] = arcs
        relations = self.label_set.relations
        if self.retagger:
            if self.hinting.applies_to(text):
                tags -= self.hinting.tag_costs(text, relations, self.rules.allowed)
            text = with_tags(text, self.retagger.probabilities(text, tags))
        scores /= np.float32(self.temperature)
        _demote_punctuation(scores, text.upos == _PUNCT, text.starts)
        if factors := self.hinting.factors(text, [*relations, *self.label_set.subtypes]):
            scores = weighed_arcs(scores, text.starts, factors, partial(self.relations_of, roles))
        return Reading(self, text, roles, scores, _log_marginals(scores, text.starts), factors)

    def relations_of(self, roles: np.ndarray, words: np.ndarray, heads: np.ndarray) -> np.ndarray:
        """A `weighing.Labeller`: the `labels` head for any arcs, and not only those of one tree."""
        labels, (as_dependent, as_head) = part(self.frozen, "labels"), np.split(roles, 2, axis=1)
        inner = as_head[heads] + as_dependent[words]
        inner += labels.get_param("D")[buckets(np.arange(len(words)) + heads - words)]
        scores = part(labels, "scores").predict(np.maximum(inner, 0, out=inner))
        return softmax(scores[:, : len(self.label_set.relations)] / self.temperature)

    def to_state(self) -> dict[str, Any]:
        return {
            "weights": saving.to_state(self.network),
            "profile": self.profile.to_state(),
            "lexical": self.lexical.names,
            "entries": self.entries.to_state(),
            "labels": [self.label_set.relations, self.label_set.subtypes],
            "rules": list(self.rules),
            "temperature": self.temperature,
            "hinting": self.hinting.to_state(),
            "retagger": self.retagger and astuple(self.retagger),
            "converter": self.converter and self.converter.to_state(),
            "encoding": self.encoding and self.encoding.to_state(),
        }

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> "DependencyModel":
        return cls(
            network_of(state["weights"]),
            Profile.from_state(state["profile"]),
            Lexical(state["lexical"]),
            LabelSet(*state["labels"]),
            Rules(*state["rules"]),
            state["temperature"],
            Retagger(*state["retagger"]) if state.get("retagger") else None,
            Hinting.from_state(state["hinting"]) if "hinting" in state else Hinting(),
            TagConverter(*state["converter"]) if state.get("converter") else None,
            entries=Entries.from_state(state.get("entries")),
            encoding=Encoding.from_state(state["encoding"]) if state.get("encoding") else None,
        )


@dataclass(frozen=True)
class Reading:
    """What a model makes of a text. Heads count from its start, and a root is its own."""

    model: DependencyModel
    #: With the parts of speech as the model has corrected them.
    text: Text
    #: Each token's vectors as a dependent and as a head, from which its label is scored.
    roles: np.ndarray
    #: The log weight of each arc, the network's and the hints', laid out as in `eisner`.
    scores: np.ndarray
    #: Each arc's log probability. The tree with most of this has fewer errors than the likeliest.
    arcs: np.ndarray
    #: What the hints say, if anything.
    factors: Factors | None = None
    #: Each token's given relation, or -1.
    relations: np.ndarray | None = None

    def with_labels(self, given: Sequence[str | None]) -> "Reading":
        """`labelled` is to keep the relations of these labels, where the model has them."""
        if not any(given):
            return self
        relations = self.model.label_set.outputs(given)[:, 0]
        is_attached = np.array([bool(label) and label != "root" for label in given])
        scores = self.scores.copy()
        scores[arc_places(np.arange(len(given)), self.text)[is_attached]] += _LABELLED_ROOT
        arcs = _log_marginals(scores, self.text.starts)
        return replace(self, scores=scores, arcs=arcs, relations=relations)

    def constrained(self, constraints: Constraints) -> "Reading":
        if constraints.heads is None and not len(constraints.brackets):
            return self
        known = known_arcs(self.text, constraints, self.arcs)
        scores = self.scores + known
        return replace(self, scores=scores, arcs=_log_marginals(scores, self.text.starts))

    def best(self) -> tuple[np.ndarray, np.ndarray]:
        """Each token's head, and each tree's probability."""
        return best_trees(self.arcs, self.text.starts)

    def label_scores(self, heads: np.ndarray) -> LabelScores:
        model = self.model
        scores = part(model.frozen, "labels").predict((self.roles, heads))
        likely = softmax(scores[:, : len(model.label_set.relations)] / model.temperature)
        if self.factors:
            factors = self.factors.marking(heads, lambda words, _: likely[words])
            own, subtypes = np.split(factors.of(np.arange(len(heads)), heads), [len(likely.T)], 1)
            scores[:, len(likely.T) :] += np.log(subtypes)
            likely *= own
            likely /= likely.sum(axis=1, keepdims=True)
        return scores, likely

    def labelled(
        self, heads: np.ndarray, factors: np.ndarray | float = 1.0, found: LabelScores | None = None
    ) -> tuple[np.ndarray, np.ndarray]:
        """Indices into the model's `labels`, and the probability of each head with its relation.

        `factors`, float32[tokens, relations], sway the choice but not the probability. `found`
        are the `label_scores`, if those are at hand.
        """
        model, words = self.model, np.arange(len(heads))
        scores, likely = found or self.label_scores(heads)
        weights = likely * factors
        known = words[:0] if self.relations is None else words[self.relations >= 0]
        given = known if self.relations is None else self.relations[known]
        weights[known, given] = _GIVEN
        relations = best_relations(weights, heads, self.text.upos, model.rules)
        relations[known] = np.where(heads[known] == known, 0, given)
        confidence = np.exp(np.minimum(self.arcs[arc_places(heads, self.text)], 0))
        confidence *= np.where(heads == words, 1, likely[words, relations])
        return model.label_set.with_subtypes(relations, scores), confidence


def arc_places(heads: np.ndarray, text: Text) -> np.ndarray:
    """Where in the squares each token's arc is."""
    squares, starts = square_offsets(text.starts)[:-1], text.starts[:-1]
    square, start, length = (np.repeat(x, text.lengths) for x in (squares, starts, text.lengths))
    words = np.arange(len(heads))
    return square + np.where(heads == words, length, heads - start) * (length + 1) + words - start


@inlined
def _demote_punctuation(arcs: np.ndarray, is_mark: np.ndarray, starts: np.ndarray) -> None:
    first = 0
    for s in range(len(starts) - 1):
        n = starts[s + 1] - starts[s]
        for mark in range(n):
            if is_mark[starts[s] + mark]:
                arcs[first + n * (n + 1) + mark] += _FROM_PUNCTUATION
                for dependent in range(n):
                    arcs[first + mark * (n + 1) + dependent] += 2 * _FROM_PUNCTUATION
        first += (n + 1) * (n + 1)


def _log_marginals(scores: np.ndarray, starts: np.ndarray) -> np.ndarray:
    return np.log(all_marginals(scores, starts) + 1e-20, dtype=np.float32)
