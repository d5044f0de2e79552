"""A model of dependency arcs: the universal prior, plus learned weights of hashed features."""

import zlib
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ...core.compute import inlined, kernel
from ...core.text import Text
from ...parsing.grammar import square_offsets
from .prior import ADPOSITION, BARE, CONJUNCTION, COPULA, FAR, SUBORDINATOR, Prior
from .word_order import EDGE, beside, numbers

#: Features are hashed to this many bits.
BITS = 18
FEATURES = 14
_VERB, _PUNCT, _SCONJ, _CCONJ, _ADP, _PART, _AUX = numbers("VERB PUNCT SCONJ CCONJ ADP PART AUX")
_ADJ, _NOUN, _PROPN = numbers("ADJ NOUN PROPN")
_OPENS_NOUN_PHRASE = sum(1 << tag for tag in numbers("DET ADJ NUM ADV"))
_OPENS_CLAUSE = _OPENS_NOUN_PHRASE + sum(1 << tag for tag in numbers("NOUN PROPN PRON AUX"))

#: What the model sees of a token. `name` is a hash of a frequent word, or else of its ending.
TOKEN = np.dtype(
    [
        ("pos", "i4"),
        ("before", "i4"),
        ("after", "i4"),
        ("name", "i4"),
        ("introducer", "i4"),
        ("introducer_name", "i4"),
        ("lean", "f4"),
    ]
)


class Scorer(NamedTuple):
    prior: Prior
    weights: np.ndarray  # float32[2 ** BITS], or empty if nothing is learned


@dataclass(frozen=True)
class ArcModel:
    scorer: Scorer
    #: The frequent words, in lower case, and `WordOrder.leans` for them.
    common: list[str]
    leans: np.ndarray

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {word: i for i, word in enumerate(self.common)}

    def describe(self, text: Text, pos: np.ndarray) -> np.ndarray:
        """A TOKEN for each token. `pos` has indices into UPOS."""
        lower = [word.lower() for word in text.vocabulary]
        index, rare = self._numbers, len(self.common)
        words = np.array([index.get(word, rare) for word in lower], np.int64)
        spellings = (word if word in index else "-" + word[-2:] for word in lower)
        names = [zlib.crc32(spelling.encode(errors="replace")) >> 1 for spelling in spellings]
        tokens = np.zeros(len(pos), TOKEN)
        tokens["pos"], tokens["name"] = pos, np.array(names, np.int32)[text.words]
        tokens["before"], tokens["after"] = beside(text, pos, -1), beside(text, pos, 1)
        tokens["lean"] = self.leans[words[text.words], pos]
        _find_introducers(tokens, text.starts)
        return tokens

    def scores(self, tokens: np.ndarray, starts: np.ndarray) -> np.ndarray:
        """The log weight of every arc, in a square for each sentence as `chart.Batch` has them."""
        squares = square_offsets(starts)
        scores = np.empty(squares[-1], np.float32)
        _score_all(self.scorer, tokens, starts, squares, scores)
        return scores

    def to_state(self) -> dict[str, Any]:
        prior, weights = self.scorer
        return {
            "prior": list(prior),
            "weights": weights,
            "common": self.common,
            "leans": self.leans,
        }

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> "ArcModel":
        return cls(
            Scorer(Prior(*state["prior"]), state["weights"]), state["common"], state["leans"]
        )


@kernel
def _find_introducers(tokens: np.ndarray, starts: np.ndarray) -> None:
    """Mark each word with the adposition, conjunction or copula that seems to introduce it."""
    for s in range(len(starts) - 1):
        has_verb = False
        for i in range(starts[s], starts[s + 1]):
            has_verb |= tokens[i].pos == _VERB
        for i in range(starts[s], starts[s + 1]):
            token, k = tokens[i], i - 1
            passes = _OPENS_CLAUSE if token.pos == _VERB else _OPENS_NOUN_PHRASE
            while k >= max(starts[s], i - 8) and passes >> tokens[k].pos & 1:
                k -= 1
            if token.after == _ADP and tokens[i + 1].lean < 0:  # a postposition
                k = i + 1
            elif k < starts[s] or (tokens[k].pos == _ADP and tokens[k].lean < 0):
                continue
            pos = tokens[k].pos
            if pos == _ADP and k > starts[s] and tokens[k].before == _CCONJ and k < i:
                pos = _CCONJ
            follows_copula = pos == _AUX or (pos == _ADP and k < i and tokens[k].before == _AUX)
            if follows_copula and not has_verb and token.pos in (_NOUN, _PROPN):
                token.introducer = COPULA
            elif pos in (_ADP, _CCONJ):
                token.introducer = ADPOSITION if pos == _ADP else CONJUNCTION
            elif token.pos == _VERB and pos in (_SCONJ, _PART):
                token.introducer = SUBORDINATOR
            elif token.pos == _ADJ and pos == _AUX:
                is_attribute = token.after in (_ADJ, _NOUN, _PROPN, _VERB)
                token.introducer = BARE if is_attribute else COPULA
            if token.introducer != BARE:
                token.introducer_name = tokens[k].name


@inlined
def _hash(template: int, key: int, a: int, b: int) -> np.uint64:
    packed = np.uint64(template + 16 * key + (a << 20))
    mixed = packed * np.uint64(0x9E3779B97F4A7C15) + np.uint64(b)
    return (mixed * np.uint64(0xBF58476D1CE4E5B9)) >> np.uint64(64 - BITS)


@kernel
def score(scorer: Scorer, tokens: np.ndarray, square: np.ndarray, features: np.ndarray) -> None:
    """Fill one sentence's square; and `features`, uint32[arcs, FEATURES], unless it is empty."""
    # Saved weights depend on these features, and on `_hash`, exactly as they are.
    (arcs, barriers, leans, roots), weights = scorer
    n = len(tokens)
    seen = np.zeros((n + 1, EDGE + 1), np.int32)  # how often each tag occurs before each token
    for i in range(n):
        for tag in range(EDGE):
            seen[i + 1, tag] = seen[i, tag] + (tokens[i].pos == tag)
    square[:, n] = 0
    for h in range(n + 1):
        head = tokens[min(h, n - 1)]
        pos, name, introducer = head.pos, head.name, head.introducer
        before, after = head.before, head.after
        if h == n:
            pos, name, before, after, introducer = EDGE, 0, EDGE, EDGE, BARE
        for d in range(n):
            token, is_right = tokens[d], int(d < h < n)
            low, high = (0, d) if h == n else (min(h, d) + 1, max(h, d))
            verbs = seen[high, _VERB] - seen[low, _VERB]
            pauses = seen[high, _PUNCT] - seen[low, _PUNCT] + seen[high, _SCONJ] - seen[low, _SCONJ]
            distance = min(high - low + 1, FAR)
            total = arcs[pos, token.pos, token.introducer, is_right, distance]
            if h == n:
                rivals = seen[n, _VERB] - seen[d + 1, _VERB]
                total += roots[0] * min(verbs, 3) + roots[1] * min(rivals, 3)
                later = seen[n, token.pos] - seen[d + 1, token.pos]
                total += 0.3 * (roots[0] * min(seen[d, token.pos], 4) + roots[1] * min(later, 4))
            else:
                rivals = seen[high, pos] - seen[low, pos]
                total += barriers[token.pos] * (verbs + pauses)
                total += leans[token.pos] * ((2 * is_right - 1) * token.lean - abs(token.lean))
            if len(weights):
                key = (pos * EDGE + token.pos) * 2 + is_right
                reach = min(distance, 4) + (distance > 6) + (distance > 10)
                twins = min(seen[high, token.pos] - seen[low, token.pos], 2)
                auxiliaries = seen[high, _AUX] > seen[low, _AUX]
                conjunctions = seen[high, _CCONJ] > seen[low, _CCONJ]
                between = 4 * min(verbs, 2) + 2 * auxiliaries + conjunctions
                found = (
                    _hash(0, key, 0, 0),
                    _hash(1, key, reach, 0),
                    _hash(2, key, token.name, 0),
                    _hash(3, key, name, 0),
                    _hash(4, key, after, token.before),
                    _hash(5, key, before, token.after),
                    _hash(6, key, token.before, token.after),
                    _hash(7, key, before, after),
                    _hash(8, key, min(rivals, 2), twins),
                    _hash(9, key, token.introducer_name, 0),
                    _hash(10, key, introducer, token.introducer),
                    _hash(11, key, min(pauses, 2), between),
                    _hash(12, is_right, token.name, reach),
                    _hash(13, is_right, name, token.pos),
                )
                for k in range(FEATURES):
                    total += weights[found[k]]
                if len(features):
                    for k in range(FEATURES):
                        features[h * n + d, k] = found[k]
            square[h, d] = total


@kernel
def _score_all(
    scorer: Scorer, tokens: np.ndarray, starts: np.ndarray, squares: np.ndarray, scores: np.ndarray
) -> None:
    no_features = np.empty((0, FEATURES), np.uint32)
    for s in range(len(starts) - 1):
        size = starts[s + 1] - starts[s] + 1
        square = scores[squares[s] : squares[s + 1]].reshape(size, size)
        score(scorer, tokens[starts[s] : starts[s + 1]], square, no_features)
