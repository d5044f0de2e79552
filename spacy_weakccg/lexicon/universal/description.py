"""What a list and a text say of each word, in terms that mean the same in any language.

The shipped weights depend on these features exactly as they are.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...core.text import Text, plain_form
from ...grammar.relations import UPOS
from ..affixes import BOTH, PREFIX, SUFFIX, Affixes, bit_matrix
from ..shapes import tag_by_shape

_SHAPES = ("PUNCT", "SYM", "NUM")
#: The marks that some treebanks call punctuation and others symbols, or even words.
_DOUBTFUL = ("/", "%", "-", "&", "*", "'")


@dataclass(frozen=True)
class Description:
    text: Text
    #: Every listed word, in the text or not, with a bit for each of its UPOS tags.
    entries: Mapping[str, int]

    @classmethod
    def of(cls, text: Text, entries: Mapping[str, Collection[str]]) -> "Description":
        bit = {tag: 1 << i for i, tag in enumerate(UPOS)}
        return cls(text, {word: sum({bit[t] for t in tags}) for word, tags in entries.items()})

    @cached_property
    def lower(self) -> list[str]:
        return [word.lower() for word in self.text.vocabulary]

    @cached_property
    def affixes(self) -> Affixes:
        headwords: dict[str, int] = {}
        for word, tags in self.entries.items():
            headwords[word.lower()] = headwords.get(word.lower(), 0) | tags
        order = np.argsort(-self.text.counts, kind="stable")[: np.count_nonzero(self.text.counts)]
        return Affixes.learn(headwords, list(dict.fromkeys(self.lower[i] for i in order.tolist())))

    @cached_property
    def listed(self) -> np.ndarray:
        """float32[words, UPOS], as are the next two: the tags of the word as it is spelt."""
        return bit_matrix([self.entries.get(word, 0) for word in self.text.vocabulary])

    @cached_property
    def twins(self) -> np.ndarray:
        """Those of the word in any case, or without its accents."""
        known = self.affixes.headwords
        return bit_matrix(
            [known.get(word) or known.get(plain_form(word), 0) for word in self.lower]
        )

    @cached_property
    def shapes(self) -> np.ndarray:
        found = np.array([tag_by_shape(word) or "" for word in self.text.vocabulary])
        return (found[:, None] == np.array(UPOS)).astype(np.float32)

    @cached_property
    def traced(self) -> np.ndarray:
        """float32[words, 8, UPOS]: the best support for each tag that affix rules give."""
        affixes, size = self.affixes, len(self.lower)
        found = [
            (word, rule, side, affixes.headwords[headword], len(headword))
            for word, spelling in enumerate(self.lower)
            for headword, rule, side in affixes.traces(spelling)
        ]
        words, rules, sides, bits, lengths = np.array(found, np.int64).reshape(-1, 5).T
        tags = bit_matrix(bits.tolist())
        pairs, precision, coverage = (affixes.support[rules] * tags[:, None]).transpose(1, 0, 2)
        strength = affixes.strengths[rules] * tags
        columns = [
            (SUFFIX, np.log1p(pairs) / 3),
            (SUFFIX, 2 * np.sqrt(precision)),
            (SUFFIX, 2 * np.sqrt(coverage)),
            (SUFFIX, np.sqrt(strength) * np.minimum(lengths, 8)[:, None] / 5),
            (PREFIX, np.log1p(pairs) / 3),
            (PREFIX, 2 * np.sqrt(precision)),
            (PREFIX, np.sqrt(strength) * np.minimum(lengths, 8)[:, None] / 5),
            (BOTH, np.sqrt(strength)),
        ]
        result = np.zeros((len(columns), size, len(UPOS)), np.float32)
        for best, (side, values) in zip(result, columns):
            np.maximum.at(best, words[sides == side], values[sides == side].astype(np.float32))
        return result.transpose(1, 0, 2)

    @cached_property
    def forms_listed(self) -> float:
        """The share of the common inflected-looking words that are listed: low for headwords."""
        is_form = self.traced[:, 3].max(axis=1) > 0.5
        common = np.argsort(-self.text.counts * is_form, kind="stable")[: min(is_form.sum(), 100)]
        return float((self.twins[common].any(axis=1).sum() + 2) / (len(common) + 2))

    @property
    def lists_headwords(self) -> bool:
        return self.forms_listed < 0.7

    @cached_property
    def fixed(self) -> np.ndarray:
        """float32[words, features]: all that does not depend on beliefs about other words."""
        size, counts = len(self.lower), self.text.counts
        shares = self.twins / np.maximum(self.twins.sum(axis=1, keepdims=True), 1)
        used = shares[counts > 0].sum(axis=0)
        whole = [
            np.sqrt(used / (used.sum() + 1)) * 2,
            np.sqrt(counts @ shares / counts.sum()) * 2,
            [self.forms_listed, np.log(min(counts.sum(), 20_000)) / 8],
        ]
        columns = [
            *(self.listed, self.twins, shares, self.traced.reshape(size, -1)),
            *(self._contained(side) for side in (SUFFIX, PREFIX)),
            self.shapes[:, [UPOS.index(tag) for tag in _SHAPES]],
            np.array([_spelling(word) for word in self.text.vocabulary]),
            self._usage(),
            np.tile(np.concatenate(whole), (size, 1)),
        ]
        return np.concatenate(columns, axis=1, dtype=np.float32)

    def neighbours(self, beliefs: np.ndarray) -> np.ndarray:
        """[words, 2 * (UPOS + 1) * 2]: what stands on each side, and how far that is unusual."""
        from scipy.sparse import csr_array  # prediction does without scipy

        text, size = self.text, len(self.lower)
        states = np.pad(beliefs, ((0, 1), (0, 1)))
        states[-1, -1] = 1  # the sentence's edge
        ones, columns = np.ones(len(text.words), np.float32), []
        for distance in (-1, 1):
            pairs = csr_array(
                (ones, (text.words, text.neighbour_words(distance))), (size, size + 1)
            )
            seen = pairs @ states
            usual = seen.sum(axis=0) / len(ones)
            shrunk = (seen + 2 * usual) / (text.counts[:, None] + 2)
            columns += [np.sqrt(seen / np.maximum(text.counts, 1)[:, None])]
            columns += [np.log((shrunk + 0.01) / (usual + 0.01)) / 2]
        return np.concatenate(columns, axis=1, dtype=np.float32)

    def _contained(self, side: int) -> np.ndarray:
        """The tags of the longest headword that leaves an affix on that side, by its length."""
        known, bits, weights = self.affixes.headwords, [], []
        for word in self.lower:
            sizes = range(min(len(word) - 1, 20), 2, -1)
            parts = (word[-size:] if side == PREFIX else word[:size] for size in sizes)
            part = next((part for part in parts if part in known), "")
            bits.append(known.get(part, 0))
            weights.append(min(len(part), 8) / 5)
        return bit_matrix(bits) * np.array(weights, np.float32)[:, None]

    def _usage(self) -> np.ndarray:
        """How common a word is, how varied its company, and how it is capitalised."""
        text, counts, size = self.text, self.text.counts, len(self.lower)
        is_capital = np.array([word[:1].isupper() for word in text.vocabulary])
        before = text.neighbour_words(-1)
        opens = np.append(self.shapes[:, UPOS.index("PUNCT")], 1)[before]
        inside = np.bincount(text.words, 1 - opens, size)
        groups = Text.of([self.lower]).words
        capitalised = np.bincount(groups, inside * is_capital)[groups]
        plain = np.bincount(groups, counts * ~is_capital)[groups]
        variety = [
            np.bincount(np.unique(text.words.astype(np.int64) << 32 | beside) >> 32, minlength=size)
            for beside in (before, text.neighbour_words(1))
        ]
        # A frequent word that is missing from a list of forms is unlike one missing from headwords.
        band, is_listed = np.log2(counts + 1).astype(int), self.twins.any(axis=1) & ~is_capital
        peers = (np.bincount(band, is_listed) + 0.5) / (np.bincount(band, ~is_capital) + 1)
        beside_capitals = [
            np.bincount(text.words, np.append(is_capital, False)[text.neighbour_words(d)], size)
            for d in (-1, 1)
        ]
        columns = [
            np.log1p(counts * 10_000 / max(counts.sum(), 3_000)) / 3,
            *(np.log1p(np.minimum(x, 30)) / 2 for x in (counts, inside, capitalised, plain)),
            (capitalised + 0.1) / (capitalised + plain + 0.2),
            *(x / np.maximum(counts, 1) for x in (inside, *variety, *beside_capitals)),
            peers[band],
            np.full(size, np.sqrt(inside @ is_capital / max(inside.sum(), 1)) * 2),
        ]
        return np.stack(columns, axis=1)


def _spelling(word: str) -> tuple[float, ...]:
    return (
        word[:1].isupper(),
        len(word) > 1 and word.isupper(),
        word.islower(),
        word[1:] != word[1:].lower(),
        any(map(str.isdigit, word)),
        word[:1].isdigit(),
        word.isdigit(),
        "-" in word[1:-1],
        word[:1] in "-='’" or word[-1:] in "-='’",
        "." in word[1:],
        len(word) == 1,
        min(len(word), 14) / 7,
        *(word == mark for mark in _DOUBTFUL),
    )
