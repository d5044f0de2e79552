"""`doc.noun_chunks` for UD trees. spaCy's English iterator has no `obj`, and `xx` has none."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from spacy.tokens import Doc, Span, Token
from spacy.vocab import Vocab

from ..grammar.relations import LABELS

#: The start, the end and the label of a chunk.
Chunk = tuple[int, int, int]
_UNIVERSAL = {
    *LABELS,
    *("clf", "dislocated", "expl", "fixed", "goeswith", "list", "orphan", "reparandum", "vocative"),
}
_NOMINALS = ("NOUN", "PROPN", "PRON")
_INSIDE = ("amod", "compound", "det", "flat", "nummod")


@dataclass(frozen=True)
class NounChunks:
    #: The language's iterator, for trees that some other parser has labelled.
    own: Callable[[Doc | Span], Iterable[Chunk]] | None

    def __call__(self, doclike: Doc | Span) -> Iterable[Chunk]:
        if self.own and not all(map(_is_universal, doclike)):
            return self.own(doclike)
        return _chunks(doclike[:])


def _relation(token: Token) -> str:
    return token.dep_.partition(":")[0]


def _is_universal(token: Token) -> bool:
    return _relation(token) in _UNIVERSAL


def add_noun_chunks(vocab: Vocab) -> None:
    if not isinstance(own := vocab.get_noun_chunks, NounChunks):  # type: ignore[has-type]
        vocab.get_noun_chunks = NounChunks(own)


def give_noun_chunks(docs: Iterable[Doc]) -> None:
    """A sourced parser meets another vocab only in its Docs, which have copied the old iterator."""
    for doc in docs:
        if not isinstance(doc.noun_chunks_iterator, NounChunks):
            add_noun_chunks(doc.vocab)
            doc.noun_chunks_iterator = NounChunks(doc.noun_chunks_iterator)


def _chunks(span: Span) -> Iterator[Chunk]:
    """Each nominal with its determiners, adjectives, possessors and the like. None overlap."""
    label, limit, found = span.vocab.strings.add("NP"), span.end, []
    # From the right, so that a possessor is passed over once its noun has taken it in.
    for head in reversed(list(span)):
        if head.i < limit and head.pos_ in _NOMINALS and _relation(head) not in _INSIDE:
            before = [word for word in head.lefts if _relation(word) in (*_INSIDE, "nmod")]
            after = [word.i for word in head.rights if _relation(word) in _INSIDE]
            start = max(span.start, before[0].left_edge.i if before else head.i)
            found.append((start, min(limit, max([head.i, *after]) + 1), label))
            limit = start
    return reversed(found)
