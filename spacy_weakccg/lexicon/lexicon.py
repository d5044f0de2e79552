"""An expanded dictionary: P(tag | word) for every word, seen in training or not."""

from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, repeat
from typing import Any, Protocol

import numpy as np

from ..core.table import Table, offsets_of
from ..core.text import Text, plain_form, reading, twins
from .affixes import Affixes
from .evidence import Evidence
from .features import FeatureIndex, affix_features, form_features, stem_features
from .regression import likely_tags
from .reserve import Either, Reserve
from .shapes import kind_of_mark, tag_by_shape

#: The share of an unseen word's guess that comes from another spelling of it.
_TWIN_SHARE = 0.5
#: What a tag that such a word is known to take weighs, however unlike it the word looks.
_LEAST_KNOWN = 0.02


@dataclass(frozen=True)
class Guesser:
    """A regression from the spelling of a word to its tags, cut at `ratio` of the best."""

    features: FeatureIndex
    weights: Table
    ratio: float
    #: The words that `stem_features` looks for.
    stems: Mapping[str, str] = field(default_factory=dict)
    affixes: Affixes | None = None
    #: The tags for a word that `tag_by_shape` gives each UPOS tag, or `kind_of_mark` a name.
    by_shape: Mapping[str, Sequence[int]] = field(default_factory=dict)

    @classmethod
    def constant(cls, probabilities: np.ndarray) -> "Guesser":
        """The same guess for every word."""
        scores = np.log(np.maximum(probabilities, 1e-30)).astype(np.float32)
        weights = Table(np.array([0, len(scores)]), np.arange(len(scores), dtype="i4"), scores)
        return cls(FeatureIndex(["bias"]), weights, 0.0)

    def __call__(self, words: Sequence[str], tag_count: int) -> Table:
        features = self.features.table(
            form_features(w) + stem_features(w, self.stems) + affix_features(w, self.affixes)
            for w in words
        )
        return likely_tags(self.weights, features, tag_count, self.ratio)


@dataclass(frozen=True)
class Lexicon:
    """`table` has a row for each of `words`. The first were listed, with the tags of `entries`."""

    tags: list[str]
    words: Sequence[str]
    entries: Table
    table: Table
    guesser: Guesser
    reserve: Reserve = field(default_factory=lambda: Reserve.from_state(None))
    #: The tags that an analyser has given to new words since training. They are not saved.
    looked_up: dict[str, Sequence[str]] = field(default_factory=dict, compare=False)

    @classmethod
    def of(cls, evidence: Evidence, table: Table, guesser: Guesser) -> "Lexicon":
        entries = evidence.dictionary.take(np.arange(evidence.listed))
        words = evidence.text.vocabulary
        return cls(evidence.tags, words, entries, table.normalised(), guesser, evidence.reserve)

    @property
    def listed(self) -> int:
        return self.entries.height

    def reweighted(self, weights: np.ndarray) -> "Lexicon":
        return replace(self, table=self.table.reweighted(weights).normalised())

    @cached_property
    def index(self) -> dict[str, int]:
        return {word: i for i, word in enumerate(self.words)}

    @cached_property
    def _twins(self) -> dict[str, int]:
        return twins(self.words)

    @cached_property
    def listed_words(self) -> frozenset[str]:
        return frozenset(self.words[: self.listed]).union(self.reserve)

    def read(self, text: Text) -> Text:
        """The text with each token as the word type that it counts as."""
        known: Container[str] = self.listed_words or self.index
        if self.looked_up:
            known = Either(known, self.looked_up)
        vocabulary = [w if w in known else reading(w, known, False) for w in text.vocabulary]
        openers, inverse = np.unique(text.words[text.starts[:-1]], return_inverse=True)
        for position, opener in enumerate(openers.tolist()):
            if (word := reading(vocabulary[opener], known, True)) != vocabulary[opener]:
                openers[position] = len(vocabulary)
                vocabulary.append(word)
        words = text.words.copy()
        words[text.starts[:-1]] = openers[inverse]
        return Text(vocabulary, words, text.starts, text.pos)

    def rows(self, words: Sequence[str]) -> Table:
        """P(tag | word) for any words."""
        rows = np.fromiter(map(self.index.get, words, repeat(-1)), np.int64, len(words))
        new = np.flatnonzero(rows < 0)
        unseen = [words[i] for i in new.tolist()]
        guesses = self.guesser(unseen, len(self.tags))
        like = np.array([self._twins.get(plain_form(word), -1) for word in unseen], np.int64)
        hints = self.table.take(np.maximum(like, 0))
        hints = hints.keep(like[hints.rows] >= 0)
        guesses = guesses.plus(hints, _TWIN_SHARE / (1 - _TWIN_SHARE)).normalised()
        if self.reserve or self.looked_up or self.guesser.by_shape:
            guesses = self.within_known_tags(guesses, unseen)
        seen = np.flatnonzero(rows >= 0)
        order = np.empty(len(rows), np.int64)
        order[np.concatenate([seen, new])] = np.arange(len(rows))
        return Table.stack([self.table.take(rows[seen]), guesses]).take(order)

    def within_known_tags(self, guesses: Table, words: Sequence[str]) -> Table:
        """For a word in reserve, or one whose shape gives it away, only choose between its tags."""
        number, by_shape = {tag: i for i, tag in enumerate(self.tags)}, self.guesser.by_shape

        def known(word: str) -> Sequence[int]:
            if listed := self.reserve.get(word) or self.looked_up.get(word):
                return [number[tag] for tag in listed]
            if word.isalpha() or not (shape := tag_by_shape(word)):
                return ()
            return by_shape.get(kind_of_mark(word) or "") or by_shape.get(shape, ())

        rows = [sorted(set(own)) if own else () for own in map(known, words)]
        numbers = np.fromiter(chain.from_iterable(rows), np.int32)
        tags = Table(offsets_of(map(len, rows)), numbers, np.ones(len(numbers), np.float32))
        tags = tags.reweighted(guesses.lookup(tags.rows, tags.tags) + _LEAST_KNOWN).normalised()
        return guesses.overridden(tags)

    def items(self) -> Iterator[tuple[str, dict[str, float]]]:
        """Each word with the probability of each of its tags, the likeliest first."""
        for i, word in enumerate(self.words):
            row = sorted(self.table.row(i).items(), key=lambda entry: -entry[1])
            yield word, {self.tags[tag]: weight for tag, weight in row}

    def dictionary(self) -> dict[str, dict[str, float]]:
        """Each listed word with the count of each of its tags."""
        rows = zip(self.words, map(self.entries.row, range(self.listed)))
        return {word: {self.tags[tag]: count for tag, count in row.items()} for word, row in rows}

    def to_state(self) -> dict[str, Any]:
        guesser = self.guesser
        return {
            "tags": self.tags,
            "words": list(self.words),
            "entries": list(self.entries),
            "table": list(self.table),
            "guesser": [
                guesser.features.names,
                list(guesser.weights),
                guesser.ratio,
                guesser.stems,
            ],
            "affixes": guesser.affixes and guesser.affixes.to_state(),
            "by_shape": guesser.by_shape,
            "reserve": self.reserve.to_state(),
        }

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> "Lexicon":
        names, weights, ratio, stems = state["guesser"]
        # Format 1 has none of these three.
        affixes = Affixes.from_state(state["affixes"]) if state.get("affixes") else None
        by_shape, reserve = state.get("by_shape", {}), Reserve.from_state(state.get("reserve"))
        guesser = Guesser(FeatureIndex(names), Table(*weights), ratio, stems, affixes, by_shape)
        entries, table = Table(*state["entries"]), Table(*state["table"])
        return cls(state["tags"], state["words"], entries, table, guesser, reserve)


@dataclass(frozen=True)
class Expansion:
    """A lexicon over the training vocabulary, and what it believes of each training token."""

    lexicon: Lexicon
    #: A distribution for each token, from a method that tells a word's tokens apart.
    tokens: Table | None = None
    #: For each word, what the guesser would say if it had never met the word.
    held_out: Table | None = None


class Expander(Protocol):
    def __call__(self, evidence: Evidence, rng: np.random.Generator) -> Expansion: ...
