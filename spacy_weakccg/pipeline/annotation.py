"""Annotated sentences, from files and from Python objects, as `Sentence`s."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from spacy.tokens import Doc, Span
from spacy.vocab import Vocab

from ..errors import CategoryError, FilePath, InputError, WeakCCGError
from ..formats.conllu import find_cycle
from ..formats.corpus import DOCBIN, detect_format, read_sentences
from ..formats.layers import layer
from ..grammar.category import parse_category
from ..grammar.derivation import Derivation
from ..sentence import Sentence
from . import extensions  # noqa: F401  (registers what `sentence_of` reads)
from .arguments import check_items, check_strings, refusal
from .docbin import read_docs
from .tokens import Tokens

#: Docs, derivations, or sentences as pairs of word and tag, where None leaves a word open.
Annotated = Iterable[Sentence | Doc | Span | Derivation | Sequence[tuple[str, str | None]]]


def as_sentences(items: Annotated, ccg: bool) -> Iterator[Sentence]:
    """With `ccg`, the tag in a pair is a category."""
    for item in items:
        if isinstance(item, Sentence):
            yield _checked(item)
        elif isinstance(item, Derivation):
            yield Sentence.of_derivation(item)
        elif isinstance(item, Doc | Span):
            doc: Doc = item
            is_split = isinstance(item, Doc) and doc.has_annotation("SENT_START")
            yield from map(sentence_of, doc.sents if is_split else [doc[:]])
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


def sentence_of(span: Span) -> Sentence:
    """Every layer that a span has, without its white space."""
    tokens = [token for token in span if not token.is_space]
    place = {token.i: i for i, token in enumerate(tokens)}
    derivation = span._.ccg
    has_own_tags = any(token.tag_ not in (token.pos_, "") for token in tokens)

    return Sentence(
        [token.text for token in tokens],
        spaces=[token.idx + len(token) != after.idx for token, after in pairwise(tokens)]
        + [bool(t.whitespace_) or t.i + 1 == len(t.doc) or t.nbor().is_space for t in tokens[-1:]],
        tags=layer([token.tag_ or token.pos_ or None for token in tokens]),
        supertags=layer([token._.supertag or None for token in tokens]),
        heads=layer([place.get(token.head.i) if token.has_dep() else None for token in tokens]),
        deps=layer([token.dep_ or None for token in tokens]),
        ccg_heads=derivation.heads() if derivation else None,
        derivation=derivation,
        upos=layer([token.pos_ or None for token in tokens]) if has_own_tags else None,
    )


def _checked(sentence: Sentence) -> Sentence:
    """Readers check their files; this is for a Sentence made by hand."""
    size, where = len(sentence.words), sentence.source or " ".join(sentence.words[:8])
    layers = sentence.tags, sentence.supertags, sentence.heads
    if any(len(values) != size for values in layers if values):
        raise WeakCCGError(f"{where}: each layer needs a value or None for each word")
    if not all(0 <= start < end <= size for start, end in sentence.brackets):
        raise WeakCCGError(f"{where}: a bracket is empty or runs outside the sentence")
    if not all(0 <= head < size for head in sentence.heads or () if head is not None):
        raise WeakCCGError(f"{where}: a head is outside the sentence")
    if find_cycle(sentence.heads or []):
        raise WeakCCGError(f"{where}: the heads run in a cycle")
    return sentence


def _read(path: FilePath, format: str, encoding: str | None) -> list[Sentence]:
    if format != DOCBIN:
        return list(read_sentences(path, format=format, encoding=encoding))
    return [
        replace(sentence_of(span), source=f"{path}:{number}")
        for number, doc in enumerate(read_docs(path, Vocab()), 1)
        for span in sentence_spans(doc)
    ]


def read_layer(path: FilePath, ccg: bool, encoding: str | None) -> list[Sentence]:
    """Sentences with tags or, for `ccg`, with supertags, which may be written `word|category`."""
    found = detect_format(path, encoding) or "tagged"  # few tags can pass for plain text
    sentences = _read(path, found, encoding)
    if ccg and found == "tagged" and not any(sentence.supertags for sentence in sentences):
        sentences = [replace(s, tags=None, supertags=s.tags) for s in sentences]
    if not any(sentence.supertags if ccg else sentence.tags for sentence in sentences):
        wanted = "category" if ccg else "tag"
        raise InputError(path, None, f"no word has a {wanted}; write word|{wanted}")
    return sentences


def read_tagged(path: FilePath, ccg: bool, encoding: str | None) -> list[Sentence]:
    """As `read_layer`, but a malformed category is an error."""
    sentences = read_layer(path, ccg, encoding)
    for sentence in sentences if ccg else ():
        try:
            for tag in filter(None, sentence.supertags or ()):
                parse_category(tag)
        except CategoryError as error:
            raise CategoryError(f"{sentence.source}: {error}") from None
    return sentences


def read_trees(path: FilePath, encoding: str | None) -> list[Sentence]:
    """Dependency trees, whole or partial, or derivations."""
    found = detect_format(path, encoding) or "conllu"
    sentences = _read(path, found, encoding)
    if not any(sentence.heads or sentence.derivation for sentence in sentences):
        raise InputError(path, None, "no word has a head; give CoNLL-U trees or CCG derivations")
    return sentences
