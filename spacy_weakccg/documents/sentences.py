"""Annotated sentences, from files and from Python objects, as `Sentence`s."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from spacy.tokens import Doc, Span

from ..errors import WeakCCGError
from ..formats.corpora.conllu import find_cycle
from ..formats.corpora.layers import layer
from ..grammar.derivation import Derivation
from ..sentence import Sentence
from .arguments import check_items, check_strings, refusal
from .extensions import FUSED, SENTENCE_ID, WRITTEN, stored, word_of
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
        [word_of(token) for token in tokens],
        spaces=[token.idx + len(token) != after.idx for token, after in pairwise(tokens)]
        + [bool(t.whitespace_) or t.i + 1 == len(t.doc) or t.nbor().is_space for t in tokens[-1:]],
        tags=layer([token.tag_ or token.pos_ or None for token in tokens]),
        supertags=layer([token._.supertag or None for token in tokens]),
        heads=layer([place.get(token.head.i) if token.has_dep() else None for token in tokens]),
        deps=layer([token.dep_ or None for token in tokens]),
        ccg_heads=derivation.heads() if derivation else None,
        derivation=derivation,
        upos=layer([token.pos_ or None for token in tokens]) if has_own_tags else None,
        lemmas=layer([token.lemma_ or None for token in tokens]),
        id=stored(tokens[0], SENTENCE_ID) or None if tokens else None,
        fused=[
            (i, i + size, stored(token, WRITTEN) or span.doc[token.i : token.i + size].text)
            for i, token in enumerate(tokens)
            if (size := stored(token, FUSED)) and i + size <= len(tokens)
        ],
    )


def _checked(sentence: Sentence) -> Sentence:
    """Readers check their files; this is for a Sentence made by hand."""
    size, where = len(sentence.words), sentence.source or " ".join(sentence.words[:8])
    layers = sentence.tags, sentence.supertags, sentence.heads, sentence.lemmas
    if any(len(values) != size for values in layers if values):
        raise WeakCCGError(f"{where}: each layer needs a value or None for each word")
    if not all(0 <= start < end <= size for start, end in sentence.brackets):
        raise WeakCCGError(f"{where}: a bracket is empty or runs outside the sentence")
    if not all(0 <= head < size for head in sentence.heads or () if head is not None):
        raise WeakCCGError(f"{where}: a head is outside the sentence")
    if find_cycle(sentence.heads or []):
        raise WeakCCGError(f"{where}: the heads run in a cycle")
    return sentence
