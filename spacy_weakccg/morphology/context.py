"""What a word's place in its sentence says of its features, as integers."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..core.text import Text
from ..grammar.relations import UPOS

#: A word's tag is an index into these.
TAGS = (*UPOS, "")
_MOST_WORDS, _MOST_LABELS, _MOST_GLOSSES = 600, 80, 600
_MODIFIERS, _MARKERS = ("amod", "det"), ("case", "mark", "aux", "nummod")
#: How far a word is first thought to agree with each of `Words.partners`.
AGREEMENT = (2.0, 1.5, 1.0, 0.7, 0.2, 0.2)


@dataclass(frozen=True)
class Words:
    """A text and what is known of each of its words."""

    text: Text
    #: An index into TAGS.
    upos: np.ndarray
    #: The word that is its head, or -1.
    heads: np.ndarray
    #: Its label and its gloss, each as a text of its own; "" where it has none.
    labels: Text
    glosses: Text | None = None

    def _has(self, names: Sequence[str]) -> np.ndarray:
        found = [label.partition(":")[0] in names for label in self.labels.vocabulary]
        return np.array(found, bool)[self.labels.words] & (self.heads >= 0)

    def dependent(self, names: Sequence[str]) -> np.ndarray:
        """Each word's last dependent with one of these labels, or -1."""
        found, dependents = np.full(len(self.heads), -1), np.flatnonzero(self._has(names))
        np.maximum.at(found, self.heads[dependents], dependents)
        return found

    def partners(self) -> np.ndarray:
        """int[words, AGREEMENT]: the words with which each may agree, or -1."""
        found = [
            np.where(self._has(_MODIFIERS), self.heads, -1),
            self.dependent(_MODIFIERS),
            np.where(self._has(("conj", "appos", "flat")), self.heads, -1),
            np.where(self._has(("nsubj",)), self.heads, self.dependent(("nsubj",))),
            self.text.neighbours(-1),
            self.text.neighbours(1),
        ]
        return np.stack(found, axis=1)


def _grammatical(gloss: str) -> str:
    """`dog-PL` gives `PL`. A gloss with no such label stands as it is."""
    parts = gloss.replace("-", ".").replace("=", ".").split(".")
    return ".".join(part for part in parts if part and part == part.upper()) or gloss


@dataclass(frozen=True)
class Context:
    """The words, labels and glosses that have weights. Each list's length stands for any other."""

    words: list[str]
    labels: list[str]
    glosses: list[str]

    @classmethod
    def of(cls, corpus: Words) -> "Context":
        def commonest(text: Text | None, most: int, name: Callable[[str], str]) -> list[str]:
            counts: Counter[str] = Counter()
            for word, count in zip(text.vocabulary, text.counts.tolist()) if text else ():
                counts[name(word)] += count
            return [word for word, _ in counts.most_common(most) if word]

        return cls(
            commonest(corpus.text, _MOST_WORDS, str.lower),
            commonest(corpus.labels, _MOST_LABELS, str),
            commonest(corpus.glosses, _MOST_GLOSSES, _grammatical),
        )

    @cached_property
    def _numbers(self) -> list[dict[str, int]]:
        kinds = self.words, self.labels, self.glosses
        return [{name: i for i, name in enumerate(names)} for names in kinds]

    @property
    def _sizes(self) -> list[int]:
        words, labels, tags = len(self.words) + 2, len(self.labels) + 1, len(TAGS) + 1
        return [*4 * [words], labels, labels * tags, *3 * [tags * tags], len(self.glosses) + 1]

    @property
    def size(self) -> int:
        return sum(self._sizes)

    def word_number(self, form: str) -> int:
        return self._numbers[0].get(form.lower(), len(self.words))

    def rows(self, corpus: Words, word_numbers: np.ndarray) -> np.ndarray:
        """int[words, kinds of context]: each word's rows of the weights."""
        _, known_labels, known_glosses = self._numbers
        numbers = [known_labels.get(label, len(self.labels)) for label in corpus.labels.vocabulary]
        labels = np.array(numbers, int)[corpus.labels.words]
        glosses = np.full(len(labels), len(self.glosses))
        if self.glosses and corpus.glosses:
            names = map(_grammatical, corpus.glosses.vocabulary)
            numbers = [known_glosses.get(name, len(self.glosses)) for name in names]
            glosses = np.array(numbers, int)[corpus.glosses.words]
        words = np.append(word_numbers, len(self.words) + 1)
        tags, width = np.append(corpus.upos, len(TAGS)), len(TAGS) + 1
        near = corpus.text.neighbours(-1), corpus.text.neighbours(1), corpus.heads
        columns = [words[others] for others in (*near, corpus.dependent(_MARKERS))]
        columns += [labels, labels * width + corpus.upos]
        columns += [tags[others] * width + corpus.upos for others in near]
        return np.stack([*columns, glosses], axis=1) + np.cumsum([0, *self._sizes[:-1]])
