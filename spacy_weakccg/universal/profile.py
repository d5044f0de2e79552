"""A language as its own tagged text describes it, and the network's view of each token.

No word is shown to the network. It sees which tags stand around a tag, an ending and a word, which
is how a postposition or a case ending gives itself away. The shipped weights depend on these
features exactly as they are.
"""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import repeat
from typing import Any, NamedTuple

import numpy as np

from ..core.text import Text, normalise
from ..grammar.relations import UPOS

_CLASSES = (
    *("NOUN SYM X", "PROPN", "PRON", "VERB", "AUX", "ADJ", "ADV INTJ"),
    *("ADP", "DET", "NUM", "CCONJ", "SCONJ PART", "PUNCT"),
)
_CLASS_OF = np.array([[tag in names.split() for names in _CLASSES].index(True) for tag in UPOS])
#: A sentence's edge is one more class.
_EDGE, _WIDTH = len(_CLASSES), len(_CLASSES) + 1
_WINDOWS = ((-1,), (1,), (-3, -2), (2, 3))
_CONTEXT = len(_WINDOWS) * _WIDTH
#: How many tokens it takes for a tag, an ending and a word to outweigh what they are shrunk to.
_TAG_PRIOR, _ENDING_PRIOR, _WORD_PRIOR = 10.0, 15.0, 8.0
#: Added to both sides of a ratio, so that a large text gives no larger ones than the sources did.
_FLOOR = 0.01
#: Marks that have a feature of their own, each with its like in other scripts.
_MARKS = (",،、，՝፣", ".。।۔։።", "?؟？!！", ":：;؛；", "\"'`´")
_CATEGORIES = (("Ps",), ("Pe",), ("Pi",), ("Pf",), ("Pd",))
_SHAPES = 6 + len(_MARKS) + len(_CATEGORIES)
_PAIRS = np.triu_indices(_WIDTH, 1)

#: The last `ORDER_FEATURES` of a token's features describe the word order of the whole text.
ORDER_FEATURES = len(_PAIRS[0])
FEATURES = len(UPOS) + _SHAPES + 2 + 6 + 2 * _CONTEXT + ORDER_FEATURES


@dataclass(frozen=True)
class Contexts:
    """Some strings, words or endings, with what stands around them under each of their tags."""

    names: list[str]
    #: float32[names + 1]: log(1 + count in 10,000 tokens). The last is for any other string.
    frequencies: np.ndarray
    #: int64, rising: a name's index * len(UPOS) + a tag.
    keys: np.ndarray
    #: float16[keys, _CONTEXT]: log P(class in window | name, tag) / P(class in window | tag).
    ratios: np.ndarray

    @cached_property
    def _index(self) -> dict[str, int]:
        return {name: i for i, name in enumerate(self.names)}

    def numbers(self, names: Sequence[str]) -> np.ndarray:
        return np.fromiter(map(self._index.get, names, repeat(len(self.names))), np.int64)

    def rows(self, numbers: np.ndarray, tags: np.ndarray) -> np.ndarray:
        """The row of `ratios` for each pair; -1 where there is none."""
        wanted = numbers * len(UPOS) + tags
        rows = np.searchsorted(self.keys, wanted)
        return np.where(np.append(self.keys, -1)[rows] == wanted, rows, -1)


@dataclass(frozen=True)
class Profile:
    words: Contexts
    endings: Contexts
    #: float32[UPOS, _CONTEXT]: log P(class in window | tag) / P(class in window).
    tags: np.ndarray
    #: float32[ORDER_FEATURES]: for each two classes, the log odds of one order against the other.
    order: np.ndarray

    @classmethod
    def of(cls, text: Text) -> "Profile":
        lower = [_lower(word) for word in text.vocabulary]
        tags = text.upos.astype(np.int64)
        around = _classes_around(text)
        overall = (_counts(around, np.zeros_like(tags), 1) + 1 / _WIDTH) / (len(tags) + 1)
        by_tag = _shrunk(around, tags, np.repeat(overall, len(UPOS), 0), _TAG_PRIOR)
        names = [word[-2:] for word in lower]
        endings, by_ending = _contexts(text, names, around, by_tag, (by_tag, tags), _ENDING_PRIOR)
        words, _ = _contexts(text, lower, around, by_tag, by_ending, _WORD_PRIOR)
        own, pairs = _CLASS_OF[tags], np.ones((_WIDTH, _WIDTH))
        np.add.at(pairs, (own, around[1]), 1)
        np.add.at(pairs, (_EDGE, own[text.starts[:-1]]), 1)
        pairs += len(tags) / 5000  # rare pairs say little, in a text of any size
        order = np.log(pairs / pairs.T)[_PAIRS] / 2
        return cls(words, endings, _log_ratio(by_tag, overall), order.astype(np.float32))

    @cached_property
    def _ratios(self) -> np.ndarray:
        """The endings' rows, the words', and a last one of zeros."""
        parts = [self.endings.ratios, self.words.ratios, np.zeros((1, _CONTEXT))]
        return np.concatenate(parts, dtype=np.float32)

    def features(self, text: Text) -> np.ndarray:
        """float32[tokens, FEATURES]."""
        own = self.describe(text).features(np.arange(len(text.words)))
        return np.concatenate(
            [own, np.broadcast_to(self.order, (len(own), ORDER_FEATURES))], axis=1
        )

    def describe(self, text: Text) -> "Description":
        used, types = np.unique(text.words, return_inverse=True)
        spellings, tags = [text.vocabulary[word] for word in used.tolist()], text.upos
        lower = [word.lower() if word.isascii() else _lower(word) for word in spellings]
        words = self.words.numbers(lower)[types]
        ends = [word[-2:] for word in lower]
        endings = self.endings.numbers(ends)[types]
        own = self.words.rows(words, tags)
        rows = np.where(own >= 0, len(self.endings.keys) + own, self.endings.rows(endings, tags))
        beliefs = np.eye(len(UPOS), dtype="f4")[tags] if text.beliefs is None else text.beliefs
        frequencies = [self.words.frequencies[words] / 3, self.endings.frequencies[endings] / 3]
        columns = [beliefs, _shapes(spellings)[types], np.transpose(frequencies)]
        own = np.concatenate([*columns, _agreement(text, lower, ends, types)], 1, dtype=np.float32)
        return Description(own, tags, rows, self.tags, self._ratios)

    def to_state(self) -> dict[str, Any]:
        parts = {"words": self.words, "endings": self.endings}
        state = {k: [v.names, v.frequencies, v.keys, v.ratios] for k, v in parts.items()}
        return {**state, "tags": self.tags, "order": self.order}

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> "Profile":
        words, endings = Contexts(*state["words"]), Contexts(*state["endings"])
        return cls(words, endings, state["tags"], state["order"])


class Description(NamedTuple):
    """A text's features, of which the wide ones are looked up only when they are wanted."""

    own: np.ndarray
    tags: np.ndarray
    rows: np.ndarray
    by_tag: np.ndarray
    by_row: np.ndarray

    def features(self, tokens: np.ndarray) -> np.ndarray:
        """All but those of word order, which are the same throughout."""
        columns = self.own[tokens], self.by_tag[self.tags[tokens]], self.by_row[self.rows[tokens]]
        return np.concatenate(columns, axis=1)


def _lower(word: str) -> str:
    return normalise(word).lower()


def _classes_around(text: Text) -> list[np.ndarray]:
    """For each offset of `_WINDOWS` in turn, the class at that offset from each token."""
    classes = np.append(_CLASS_OF[text.upos], _EDGE)
    return [classes[text.neighbours(offset)] for window in _WINDOWS for offset in window]


def _counts(around: list[np.ndarray], groups: np.ndarray, size: int) -> np.ndarray:
    """[size, _CONTEXT]: the classes in each window of each group's tokens."""
    counts, offsets = np.zeros((size, len(_WINDOWS), _WIDTH), np.float32), iter(around)
    for w, window in enumerate(_WINDOWS):
        for _ in window:
            found = np.bincount(groups * _WIDTH + next(offsets), minlength=size * _WIDTH)
            counts[:, w] += found.reshape(size, _WIDTH) / len(window)
    return counts.reshape(size, _CONTEXT)


def _shrunk(
    around: list[np.ndarray], groups: np.ndarray, priors: np.ndarray, strength: float
) -> np.ndarray:
    sizes = np.bincount(groups, minlength=len(priors))[:, None]
    return (_counts(around, groups, len(priors)) + strength * priors) / (sizes + strength)


def _contexts(
    text: Text,
    spellings: list[str],
    around: list[np.ndarray],
    by_tag: np.ndarray,
    parents: tuple[np.ndarray, np.ndarray],
    strength: float,
) -> tuple[Contexts, tuple[np.ndarray, np.ndarray]]:
    """`parents` has distributions to shrink to, and each token's row in them. So has the result."""
    names = Text.of([spellings])
    numbers = names.words[text.words].astype(np.int64)
    counts = np.bincount(numbers, minlength=len(names.vocabulary))
    keys, first, groups = np.unique(numbers * len(UPOS) + text.upos, True, True)
    own = _shrunk(around, groups, parents[0][parents[1][first]], strength)
    # A string that occurs once would only describe its own sentence, and is treated as unseen.
    is_kept = counts > 1
    kept = is_kept[keys // len(UPOS)]
    number, tag = np.divmod(keys[kept], len(UPOS))
    frequencies = np.log1p(np.append(counts[is_kept], 0) * 10_000 / max(len(numbers), 3_000))
    contexts = Contexts(
        [name for name, wanted in zip(names.vocabulary, is_kept) if wanted],
        frequencies.astype(np.float32),
        (np.cumsum(is_kept) - 1)[number] * len(UPOS) + tag,
        _log_ratio(own[kept], by_tag[tag]).astype(np.float16),
    )
    return contexts, (own, groups)


def _log_ratio(above: np.ndarray, below: np.ndarray) -> np.ndarray:
    return np.log((above + _FLOOR) / (below + _FLOOR)).astype(np.float32)


def _shapes(words: Sequence[str]) -> np.ndarray:
    """float32[words, _SHAPES]."""
    lengths = np.fromiter(map(len, words), np.int64, len(words))
    shapes = np.zeros((len(words), _SHAPES), np.float32)
    # Most words are letters alone, and for those two tests are enough.
    shapes[:, 0] = [word[:1].isupper() for word in words]
    shapes[:, 1] = (lengths > 1) & np.fromiter(map(str.isupper, words), bool, len(words))
    shapes[:, 5] = np.minimum(lengths, 12) / 6
    if others := [i for i, word in enumerate(words) if not word.isalpha()]:
        shapes[np.ix_(others, np.r_[2:5, 6:_SHAPES])] = [_symbols(words[i]) for i in others]
    return shapes


@lru_cache(1 << 14)
def _symbols(word: str) -> tuple[bool, ...]:
    category = unicodedata.category(word[0]) if word else ""
    return (
        any(map(str.isdigit, word)),
        not any(map(str.isalnum, word)),
        len(word) > 1 and (word[0] in "-='’" or word[-1] in "-='’"),
        *[word[:1] in marks for marks in _MARKS],
        *[category in categories for categories in _CATEGORIES],
    )


def _agreement(text: Text, lower: list[str], ends: list[str], types: np.ndarray) -> np.ndarray:
    """[tokens, 6]: whether a word ends, or starts, as each neighbour does."""
    sides, columns = [text.neighbours(-1), text.neighbours(1)], []
    # Two characters fill 64 bits, so they serve as their own number.
    last, first = (np.array(words, "<U2").view("<i8") for words in (ends, lower))
    for by_type in (last, np.where(last >> 32, last >> 32, last), first):
        numbers = by_type[types]
        columns += [np.append(numbers, -1)[side] == numbers for side in sides]
    return np.stack(columns, axis=1)
