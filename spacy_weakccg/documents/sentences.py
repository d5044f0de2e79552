"""Annotated sentences, from files and from Python objects, as `Sentence`s."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import groupby, pairwise
from typing import Any, TypeVar

from spacy.tokens import Doc, Span

from ..annotation.layers import LAYERS
from ..annotation.sentence import Sentence
from ..errors import WeakCCGError
from ..formats.corpora.conllu import find_cycle
from ..grammar.derivation import Derivation
from .arguments import check_items, check_strings, refusal
from .layers import Layers
from .tokens import Tokens

Item = TypeVar("Item")

#: About how many tokens are in memory at once.
BATCH_TOKENS = 10_000
#: Docs, derivations, or sentences as pairs of word and tag, where None leaves a word open.
Annotated = Iterable[Sentence | Doc | Span | Derivation | Sequence[tuple[str, str | None]]]


def as_sentences(items: Annotated, ccg: bool) -> Iterator[Sentence]:
    """With `ccg`, the tag in a pair is a category."""
    for is_spacys, run in groupby(items, lambda item: isinstance(item, Doc | Span)):
        read = _from_spacy if is_spacys else partial(_converted, ccg=ccg)
        yield from read(run)


def _from_spacy(items: Iterable[Any]) -> Iterator[Sentence]:
    return sentences_of(_spans(items))


def _spans(items: Iterable[Any]) -> Iterator[Span]:
    for item in items:
        is_split = isinstance(item, Doc) and item.has_annotation("SENT_START")
        yield from item.sents if is_split else [item[:]]


def _converted(items: Iterable[Any], ccg: bool) -> Iterator[Sentence]:
    for item in items:
        if isinstance(item, Sentence):
            yield _checked(item)
        elif isinstance(item, Derivation):
            yield Sentence.of_derivation(item)
        else:
            check_items("An annotated sentence", item)
            pairs = list(item)
            for pair in pairs:
                if not isinstance(pair, tuple | list) or len(pair) != 2:
                    raise refusal("Each tagged token", "a pair of word and tag", pair)
            words, tags = [word for word, _ in pairs], [tag or None for _, tag in pairs]
            check_strings("Each word and tag", [*words, *filter(None, tags)])
            yield Sentence(words, supertags=tags) if ccg else Sentence(words, tags=tags)


def sentence_spans(doc: Doc) -> list[Span]:
    """The sentences that have words, as the components would find them."""
    if not len(doc):
        return []
    starts = Tokens([doc]).opens.nonzero()[0].tolist()
    spans = (doc[start:end] for start, end in pairwise([*starts, len(doc)]))
    return [span for span in spans if span.text.strip()]


def sentences_in(docs: Iterable[Doc]) -> Iterator[Sentence]:
    """Every layer of each sentence that has words, as the components would find them."""
    for batch in batches(docs):
        yield from (found.derived() for found in Layers(batch))


def sentences_of(spans: Iterable[Span]) -> Iterator[Sentence]:
    """Every layer that each span has, without its white space."""
    for _, alike in groupby(spans, lambda span: id(span.vocab)):
        for batch in batches(alike, lambda span: len(span) + 1):
            yield from (found.derived() for found in Layers.of_spans(batch))


def sentence_of(span: Span) -> Sentence:
    return next(sentences_of([span]))


def batches(items: Iterable[Item], length: Callable[[Any], int] = len) -> Iterator[list[Item]]:
    """Counted in tokens, as an item may be a word or a chapter. Empty ones are left out."""
    batch: list[Item] = []
    size = 0
    for item in filter(length, items):
        batch.append(item)
        size += length(item)
        if size >= BATCH_TOKENS:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _checked(sentence: Sentence) -> Sentence:
    """Readers check their files; this is for a Sentence made by hand."""
    size, where = len(sentence.words), sentence.source or " ".join(sentence.words[:8])
    if any(len(values) != size for kind in LAYERS if (values := kind.of(sentence))):
        raise WeakCCGError(f"{where}: each layer needs a value or None for each word")
    if not all(0 <= start < end <= size for start, end in sentence.brackets):
        raise WeakCCGError(f"{where}: a bracket is empty or runs outside the sentence")
    if not all(0 <= head < size for head in sentence.heads or () if head is not None):
        raise WeakCCGError(f"{where}: a head is outside the sentence")
    if find_cycle(sentence.heads or []):
        raise WeakCCGError(f"{where}: the heads run in a cycle")
    return sentence
