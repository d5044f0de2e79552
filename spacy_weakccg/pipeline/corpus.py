"""Corpora for spaCy's training loop."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

from spacy.language import Language
from spacy.training import Example

from ..annotation.sentence import Sentence
from ..documents.corpus import example, read_corpus

__all__ = ["PLACEHOLDER", "Corpus", "read_corpus"]

#: The words of the one example that stands in for no corpus, here as in spaCy.
PLACEHOLDER = ["x", "y", "z"]


@dataclass(frozen=True)
class Corpus:
    """A reader for `[corpora]` that keeps a file's tokens, sentences and categories."""

    path: str | None
    tokenized: bool
    encoding: str | None
    limit: int

    def __call__(self, nlp: Language) -> Iterator[Example]:
        sentences: Iterable[Sentence] = [Sentence(PLACEHOLDER)]
        if self.path:
            sentences = read_corpus(
                self.path, nlp, tokenized=self.tokenized, encoding=self.encoding
            )
        for sentence in islice(sentences, self.limit or None):
            yield example(sentence, nlp.vocab)
