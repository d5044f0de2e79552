"""Between files, `Sentence`s and Docs."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, pairwise
from typing import Any, cast

import numpy as np
from spacy.attrs import SENT_START
from spacy.language import Language
from spacy.parts_of_speech import IDS as POS_IDS
from spacy.tokenizer import Tokenizer
from spacy.tokens import Doc, Span, Token
from spacy.training import Example
from spacy.vocab import Vocab

from ..annotation.comments import of_every_part, translation_in
from ..annotation.layers import PLAIN, Layer
from ..annotation.sentence import Sentence
from ..errors import FilePath, InputError, WeakCCGError
from ..formats.corpus import is_docbin, read_passages
from ..formats.text import quote
from ..grammar.relations import UPOS
from ..segmenting.characters import is_unspaced
from ..segmenting.cuts import late_start
from ..segmenting.tokenizer import LearnedTokenizer
from .arguments import check_items, check_strings
from .docbin import read_docs
from .extensions import CLITIC, COMMENTS, CONLLU, FUSED, MISC, SENTENCE_ID, WRITTEN, set_comments
from .layers import Layers
from .sentences import batches, sentence_spans, sentences_in
from .tokens import Tokens

#: Text to learn from: prose, Docs, or sentences as lists of words.
Raw = Iterable[str | Doc | Span | Sentence | Sequence[str]]
#: The most characters of prose without white space. spaCy's rules take quadratic time in them,
#: and in a script that has spaces they are debris.
MAX_RUN = 10_000
#: The characters of a usual token, with its space.
_TOKEN_LENGTH = 5
_LONG_RUN = re.compile(rf"(?<!\S)\S{{{MAX_RUN + 1}}}")


def tokenize(prose: str, nlp: Language) -> Doc:
    """Not `nlp.make_doc`, whose limit on length is for the sake of neural components."""
    check_strings("Text", [prose])
    if cause := _objection(prose, nlp):
        raise WeakCCGError(cause)
    return nlp.tokenizer(str(prose))  # spaCy's refuses a subclass, such as `Passage`


def passage_doc(prose: str, nlp: Language) -> Doc:
    """With a `Passage`'s reference and comments. One that is translated stays one sentence."""
    doc = with_id(tokenize(prose, nlp), getattr(prose, "id", None))
    if len(doc) and (comments := getattr(prose, "comments", None)):
        if translation_in(comments):
            starts = np.where(np.arange(len(doc)), -1, 1).astype(np.int64)
            doc.from_array([int(SENT_START)], starts.view(np.uint64))
        for number, span in enumerate(sentence_spans(doc)):
            set_comments(span, of_every_part(comments) if number else comments)
    return doc


def _objection(prose: str, nlp: Language) -> str | None:
    """Why the text cannot be tokenised, if it cannot."""
    if len(prose) <= MAX_RUN or not isinstance(nlp.tokenizer, Tokenizer | LearnedTokenizer):
        return None
    runs = (run[0] for run in _LONG_RUN.finditer(prose))
    if isinstance(nlp.tokenizer, LearnedTokenizer) and not nlp.tokenizer.has_rules:
        runs = (run for run in runs if not is_unspaced(run))
    if (run := next(runs, None)) is None:
        return None
    return (
        f"The text has over {MAX_RUN:,} characters without a space, from {quote(run)}. "
        "Remove them, or split them into words."
    )


def passages_for(
    nlp: Language,
    path: FilePath,
    *,
    tokenized: bool = False,
    encoding: str | None = None,
    format: str | None = None,
    tiers: Sequence[str] = (),
) -> Iterator[Sentence | str]:
    """As `read_passages`, with long prose cut where this pipeline would start a sentence."""

    def starts(text: str) -> list[int]:
        doc = nlp.tokenizer(text)
        return [doc[i].idx for i in Tokens([doc]).opens.nonzero()[0].tolist()]

    def cut(text: str) -> int | None:
        return None if _objection(text, nlp) else late_start(text, starts)

    for item in read_passages(
        path, format=format, tokenized=tokenized, encoding=encoding, cut=cut, tiers=tiers
    ):
        if isinstance(item, str) and (cause := _objection(item, nlp)):
            raise InputError(path, getattr(item, "line", None), cause)
        if isinstance(item, Sentence) and isinstance(nlp.tokenizer, LearnedTokenizer):
            item = nlp.tokenizer.with_clitics(split_words(item, nlp) if tokenized else item)
        yield item


def split_words(sentence: Sentence, nlp: Language) -> Sentence:
    """A tokenised sentence with its multiword tokens split, if the pipeline was asked to."""
    is_asked = isinstance(nlp.tokenizer, LearnedTokenizer) and nlp.tokenizer.split
    return nlp.tokenizer.split_words(sentence) if is_asked else sentence


def size_of(item: Sentence | str) -> int:
    """In tokens. For prose it is a guess."""
    return len(item.words) if isinstance(item, Sentence) else len(item) // _TOKEN_LENGTH + 1


def read_corpus(
    path: FilePath,
    nlp: Language,
    *,
    tokenized: bool = False,
    encoding: str | None = None,
    format: str | None = None,
    tiers: Sequence[str] = (),
) -> Iterator[Sentence]:
    """The sentences of a file. Plain text is prose, unless it is `tokenized`."""
    if is_docbin(path):
        yield from sentences_in(read_docs(path, nlp.vocab))
        return
    passages = passages_for(
        nlp, path, format=format, tokenized=tokenized, encoding=encoding, tiers=tiers
    )
    # In runs, which keeps the order of sentences among prose.
    for is_prose, run in groupby(passages, lambda passage: isinstance(passage, str)):
        read = _as_written if is_prose else raw_sentences
        yield from read(run, nlp)


def _as_written(prose: Iterable[Any], nlp: Language) -> Iterator[Sentence]:
    """With their spaces and multiword tokens. A passage's sentences share its reference."""
    reference = None
    for batch in batches(prose, size_of):
        docs = [doc for passage in batch if len(doc := passage_doc(passage, nlp))]
        for found in Layers(docs) if docs else ():
            reference = found.sentence.id or (None if found.opens_doc else reference)
            found.sentence.id = reference
            yield found.sentence


def raw_passages(raw: Raw, nlp: Language) -> list[Sentence | str]:
    """The prose as it is, and all else as sentences."""
    raw = [raw] if isinstance(raw, str | Doc | Span) else raw
    check_items("raw", raw)
    passages: list[Any] = []
    for is_prose, run in groupby(raw, lambda item: isinstance(item, str)):
        items = list(run)
        passages += items if is_prose else raw_sentences(items, nlp)
    check_strings("Text", [passage for passage in passages if isinstance(passage, str)])
    return passages


def raw_sentences(raw: Raw, nlp: Language) -> Iterator[Sentence]:
    """Each sentence's words, without white space, and its `pos_` if it has them."""
    raw = [raw] if isinstance(raw, str | Doc | Span) else raw
    check_items("raw", raw)
    for items in batches(raw, _raw_size):
        docs = []
        for item in items:
            if isinstance(item, str | Doc):
                docs.append(tokenize(item, nlp) if isinstance(item, str) else item)
            elif isinstance(item, Sentence):
                yield split_words(item, nlp)
            elif isinstance(item, Span):
                yield from raw_sentences([cast(Span, item).as_doc()], nlp)
            else:
                check_items("A sentence of raw", item)
                check_strings("Each word", given := list(item))
                yield split_words(Sentence([word for word in given if word.strip()]), nlp)
        if docs:
            tokens = Tokens(docs)
            words = [tokens.text.vocabulary[word] for word in tokens.text.words.tolist()]
            tags = [(*UPOS, None)[tag] for tag in tokens.upos.tolist()]
            for start, end in pairwise(tokens.text.starts.tolist()):
                yield Sentence(words[start:end], tags=tags[start:end] if tags[start] else None)


def _raw_size(item: object) -> int:
    if isinstance(item, str):
        return size_of(item)
    return len(item) + 1 if isinstance(item, Doc) else 1  # the others are not held


def bare_doc(sentence: Sentence, vocab: Vocab) -> Doc:
    """The words alone, as one sentence."""
    starts = [True] + [False] * (len(sentence.words) - 1)
    spaces = list(sentence.spaces or [True] * len(starts))
    for start, end, form in sentence.fused:
        if "".join(sentence.words[start:end]) == form:
            spaces[start : end - 1] = [False] * (end - 1 - start)
    doc = Doc(vocab, words=sentence.words, spaces=spaces, sent_starts=list(starts))
    for start, end, form in sentence.fused:
        doc[start]._.set(FUSED, end - start)
        doc[start]._.set(WRITTEN, form)
    for i, clitic in sentence.clitics.items():
        doc[i]._.set(CLITIC, clitic)
    for kind in PLAIN:
        if kind.is_input:
            set_layer(doc, kind, kind.of(sentence))
    for token, misc in zip(doc, sentence.misc or ()):
        if misc:
            doc.user_data["._.", MISC, token.idx, None] = json.dumps(misc, ensure_ascii=False)
    if sentence.comments:
        doc[0]._.set(COMMENTS, json.dumps(sentence.comments, ensure_ascii=False))
    if sentence.conllu:
        doc[0]._.set(CONLLU, sentence.conllu)
    return with_id(doc, sentence.id)


def set_layer(doc: Doc, kind: Layer, values: Sequence[str | None] | None) -> None:
    """A word that the layer leaves open keeps what it has."""
    for token, value in zip(doc, values or ()):
        if value and kind.extension:
            token._.set(kind.extension, value)
        elif value and kind.attribute == "MORPH":
            token.set_morph(value)  # type: ignore[attr-defined]
        elif value:
            setattr(token, f"{kind.attribute.lower()}_", value)


def value_of(token: Token, kind: Layer) -> str:
    if kind.extension:
        return token._.get(kind.extension)
    name = kind.attribute.lower()
    return str(token.morph if name == "morph" else getattr(token, f"{name}_"))


def with_id(doc: Doc, id: str | None) -> Doc:
    """Keep a passage's reference, on its first word."""
    if id and (first := next((token for token in doc if not token.is_space), None)) is not None:
        first._.set(SENTENCE_ID, id)
    return doc


def annotated_doc(sentence: Sentence, vocab: Vocab) -> Doc:
    """The sentence with every layer that it has."""
    doc = bare_doc(sentence, vocab)
    for token, tag in zip(doc, sentence.tags or ()):
        if tag:
            token.tag_ = tag
            token.pos_ = tag if tag in POS_IDS else ""
    for token, upos in zip(doc, sentence.upos or ()):
        token.pos_ = upos if upos in POS_IDS else ""
    for token, head, dep in zip(doc, sentence.heads or (), sentence.deps or [None] * len(doc)):
        if head is not None:
            token.head = doc[head]
            token.dep_ = "ROOT" if head == token.i else dep or "dep"
    for kind in PLAIN:
        set_layer(doc, kind, kind.of(sentence))
    for token, head in zip(doc, sentence.ccg_heads or ()):
        if head is not None:
            token._.ccg_head = head
    return doc


def example(sentence: Sentence, vocab: Vocab) -> Example:
    return Example(bare_doc(sentence, vocab), annotated_doc(sentence, vocab))
