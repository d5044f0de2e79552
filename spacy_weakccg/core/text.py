"""Sentences as integers."""

import unicodedata
from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from .table import offsets_of, ranges

#: One mark for each Unicode category of brackets, quotes and dashes.
_MARK_KINDS = {"Ps": "(", "Pe": ")", "Pi": '"', "Pf": '"', "Pd": "-"}
#: The Penn Treebank's spellings, which many tokenised corpora have.
_TREEBANK_MARKS = {
    **dict.fromkeys(("-LRB-", "-LSB-", "-LCB-"), "("),
    **dict.fromkeys(("-RRB-", "-RSB-", "-RCB-"), ")"),
    **dict.fromkeys(("``", "''"), '"'),
}
#: Marks that writers use for one another within words. The first is the one on every keyboard.
LOOK_ALIKES = ("'’ʼ‘ʻꞌ", ":ː꞉", "-‐‑", "=꞊")
_KEYBOARD = {ord(mark): kind[0] for kind in LOOK_ALIKES for mark in kind}
_RESPELLINGS = [
    (frozenset(kind), dict.fromkeys(map(ord, kind), mark)) for kind in LOOK_ALIKES for mark in kind
]
_MARKS = frozenset("".join(LOOK_ALIKES))
#: The zero-width space, the soft hyphen, the word joiner and the byte order mark.
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u00ad\u2060\ufeff"))


def normalise(word: str) -> str:
    """One spelling for composed and decomposed accents, without hints on breaking lines."""
    if word.isascii():
        return word
    return unicodedata.normalize(
        "NFC", word if word.isalpha() else word.translate(_INVISIBLE) or word
    )


@lru_cache(maxsize=1 << 14)
def plain_form(word: str) -> str:
    """What spellings of one word share: no capitals or accents, and one mark for each kind."""
    if word.isascii() and word.isalnum():
        return word.lower()
    if any(map(str.isalpha, word)):
        word = word.translate(_KEYBOARD).replace("ı", "i")
    letters = unicodedata.normalize("NFKD", _TREEBANK_MARKS.get(word, word).lower())
    # Only the accents of Latin, Greek and Cyrillic, since other scripts write vowels with marks.
    kept = (c for c in letters if not "\u0300" <= c <= "\u036f")
    return "".join(_MARK_KINDS.get(unicodedata.category(c), c) for c in kept)


def twins(words: Sequence[str]) -> dict[str, int]:
    """For each plain form, the first word that has it. One that is itself plain comes first."""
    forms = list(map(plain_form, words))
    found = {form: i for i, form in reversed(list(enumerate(forms)))}
    return found | {form: i for i, form in enumerate(forms) if form == words[i]}


def is_punctuation_mark(word: str) -> bool:
    return not word.isalnum() and all(unicodedata.category(c)[0] == "P" for c in word)


def reading(word: str, listed: Container[str], opens_sentence: bool) -> str:
    """The word type that a token counts as.

    A capital that only opens a sentence is dropped, and a look-alike mark is the listed one.
    """
    word = normalise(word)
    if word in listed or (word.isascii() and word.isalnum() and not opens_sentence):
        return word
    forms = [word]
    if opens_sentence:
        # Turkic alphabets have a dotted and a dotless I, each in both cases.
        forms += [word.lower(), word.replace("İ", "i").replace("I", "ı").lower()]
    if not _MARKS.isdisjoint(word) and any(map(str.isalpha, word)):
        tables = [table for kind, table in _RESPELLINGS if not kind.isdisjoint(word)]
        forms += [form.translate(table) for form in forms for table in tables]
    return next(filter(listed.__contains__, forms), word)


@dataclass(frozen=True)
class Text:
    """Sentence `s` is the tokens `starts[s]:starts[s + 1]`, each an index into `vocabulary`."""

    vocabulary: Sequence[str]
    words: np.ndarray  # int32[tokens]
    starts: np.ndarray  # int64[sentences + 1]
    #: The tags that an earlier component gave, as a text of their own; "" where it gave none.
    pos: "Text | None" = None
    #: float32[tokens, UPOS]: the tagger's probabilities. Without them, `pos` counts as certain.
    beliefs: np.ndarray | None = None
    #: bool[tokens]: whether `pos` is our tagger's guess, which a parser may correct. None is none.
    is_open: np.ndarray | None = None
    #: Each token's gloss, or "", if any has one.
    glosses: "Text | None" = None
    #: The tagger's tags as the dictionary names them, where `pos` has UPOS.
    tags: "Text | None" = None

    @classmethod
    def of(cls, sentences: Iterable[Sequence[str]], vocabulary: Iterable[str] = ()) -> "Text":
        """Number the words, after those of `vocabulary`."""
        index = {word: i for i, word in enumerate(vocabulary)}
        words: list[int] = []
        starts = [0]
        for sentence in sentences:
            words += [index.setdefault(word, len(index)) for word in sentence]
            starts.append(len(words))
        return cls(list(index), np.array(words, np.int32), np.array(starts, np.int64))

    def __len__(self) -> int:
        return len(self.starts) - 1

    @property
    def lengths(self) -> np.ndarray:
        return self.starts[1:] - self.starts[:-1]

    @cached_property
    def counts(self) -> np.ndarray:
        """How often each word of the vocabulary occurs."""
        return np.bincount(self.words, minlength=len(self.vocabulary))

    @cached_property
    def marks(self) -> np.ndarray:
        """Whether each token is punctuation."""
        return np.array([is_punctuation_mark(word) for word in self.vocabulary], bool)[self.words]

    @property
    def upos(self) -> np.ndarray:
        """Each token's part of speech, in a text whose `pos` has UPOS for its vocabulary."""
        assert self.pos is not None
        return self.pos.words

    def split(self, starts: np.ndarray) -> "Text":
        """The same tokens as other sentences."""
        pos, glosses, tags = (own and own.split(starts) for own in self._layers)
        return replace(self, starts=starts, pos=pos, glosses=glosses, tags=tags)

    @property
    def _layers(self) -> "tuple[Text | None, ...]":
        return self.pos, self.glosses, self.tags

    def layer(self, values: Sequence[str]) -> "Text | None":
        """A value for each token, as a text of the same sentences. None if all are empty."""
        return Text.of([values]).split(self.starts) if any(values) else None

    def sentence(self, index: int) -> list[str]:
        return [self.vocabulary[w] for w in self.words[self.starts[index] : self.starts[index + 1]]]

    def tokens_of(self, sentences: np.ndarray) -> np.ndarray:
        return ranges(self.starts[sentences], self.starts[sentences + 1] - self.starts[sentences])

    def take(self, sentences: np.ndarray) -> "Text":
        tokens, starts = self.tokens_of(sentences), offsets_of(self.lengths[sentences])
        pos, glosses, tags = (own and own.take(sentences) for own in self._layers)
        beliefs = None if self.beliefs is None else self.beliefs[tokens]
        is_open = None if self.is_open is None else self.is_open[tokens]
        return Text(
            self.vocabulary, self.words[tokens], starts, pos, beliefs, is_open, glosses, tags
        )

    def neighbours(self, distance: int) -> np.ndarray:
        """The token that far from each token, or -1 outside its sentence."""
        tokens = np.arange(len(self.words)) + distance
        edge = self.starts[:-1] if distance < 0 else self.starts[1:]
        inside = (tokens >= np.repeat(edge, self.lengths)) == (distance < 0)
        return np.where(inside, tokens, -1)

    def neighbour_words(self, distance: int) -> np.ndarray:
        """The word that far from each token; `len(vocabulary)` stands for a sentence's edge."""
        return np.append(self.words, len(self.vocabulary))[self.neighbours(distance)]
