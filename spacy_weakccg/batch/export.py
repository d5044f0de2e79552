"""Annotated Docs in each output format."""

import json
import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import BinaryIO, NamedTuple

from spacy.tokens import Doc, DocBin

from ..annotation.sentence import Sentence
from ..documents.layers import Annotation
from ..errors import FilePath, WeakCCGError
from ..formats.corpora.auto import format_auto
from ..formats.corpora.block import Block
from ..formats.corpora.boxer import PREAMBLE, format_boxer
from ..formats.corpora.conllu import without_spaces
from ..formats.corpora.jsonl import format_jsonl
from ..formats.corpora.tagged import format_tagged
from ..formats.corpus import DOCBIN
from ..formats.text import suffix_of
from ..grammar.derivation import Derivation
from .blocks import block_of, exported
from .identifiers import Identifiers

#: Keeps the place of an ID in JSON. It is a lone surrogate, which no text can hold.
_UNNAMED = "\udcff"
#: The comments that go before a sentence's ID.
_OPENING = re.compile(r"(# new(doc|par)\b.*\n)*")


class Written(NamedTuple):
    """How much went into an output."""

    sentences: int = 0
    fallbacks: int = 0


class Draft(NamedTuple):
    """A sentence in its format, but for its number and ID, which depend on all before it."""

    text: str
    reference: str | None
    is_fallback: bool


class Drafts(NamedTuple):
    """A batch, ready to be written."""

    sentences: list[Draft]
    #: Its Docs, if they are wanted. As bytes, for a DocBin that is pickled loses the extensions.
    docbin: bytes


class Style(NamedTuple):
    format: str
    #: Whether the pipeline's tags are of another set than UPOS.
    xpos: bool
    #: Whether the annotation that the sentences came with was kept.
    completed: bool


def _derivation(parse: Annotation) -> Derivation:
    if (derivation := parse.derived().derivation) is None:
        raise WeakCCGError(
            "This format holds derivations, but the pipeline has no weak_ccg_parser. Choose "
            "conllu, tagged, jsonl or docbin."
        )
    return derivation


def _unspaced(parse: Annotation) -> Sentence:
    """For the formats in which a space ends a tag."""
    tags = [tag and without_spaces(tag) for tag in parse.sentence.tags or ()]
    return replace(parse.sentence, tags=tags or None)


def _conllu(parse: Annotation, style: Style) -> str:
    return str(block_of(parse, style.xpos, style.completed))


def _named_conllu(text: str, number: int, name: str) -> str:
    comments = text[: text.index("\n1\t")] if "sent_id" in text and text[0] == "#" else ""
    if (own := Block(comments.split("\n"), []).id) is None:
        at = _OPENING.match(text).end()  # type: ignore[union-attr]
        return f"{text[:at]}# sent_id = {name}\n{text[at:]}"
    if own == name:
        return text
    (block := Block.of(text)).put("sent_id", name)
    return str(block)


def _auto(parse: Annotation, style: Style) -> str:
    tags = _unspaced(parse).tags
    return format_auto(_derivation(parse), 0, tags=tags, confidence=parse.confidence)


def _boxer(parse: Annotation, style: Style) -> str:
    return f"% confidence = {parse.confidence}\n{format_boxer(_derivation(parse), 0)}"


def _numbered_boxer(text: str, number: int, name: str) -> str:
    return (PREAMBLE if number == 1 else "") + text.replace("ccg(0", f"ccg({number}", 1)


def _jsonl(parse: Annotation, style: Style) -> str:
    notes: dict[str, object] = {"id": _UNNAMED} if parse.sentence.id else {}
    if parse.steps:
        notes |= {"confidence": parse.confidence, "fallback": parse.is_fallback}
    return format_jsonl(parse.derived(), notes) + "\n"


def _named_jsonl(text: str, number: int, name: str) -> str:
    return text.replace(f'"{_UNNAMED}"', json.dumps(name, ensure_ascii=False))


class _Writer(NamedTuple):
    draft: Callable[[Annotation, Style], str]
    #: Puts a sentence's number or ID into its draft.
    finish: Callable[[str, int, str], str] = lambda text, number, name: text


_WRITERS = {
    "conllu": _Writer(_conllu, _named_conllu),
    "auto": _Writer(_auto, lambda text, number, _: text.replace("ID=0", f"ID={number}", 1)),
    "tagged": _Writer(lambda parse, _: format_tagged(_unspaced(parse)) + "\n"),
    "boxer": _Writer(_boxer, _numbered_boxer),
    "jsonl": _Writer(_jsonl, _named_jsonl),
    DOCBIN: _Writer(lambda parse, _: ""),
}
#: Each output format, and the suffix that implies it.
SUFFIXES = {
    "conllu": ".conllu",
    "auto": ".auto",
    "tagged": ".tagged",
    "boxer": ".pl",
    "jsonl": ".jsonl",
    DOCBIN: ".spacy",
}


def choose_format(format: str | None, output: FilePath | None) -> str:
    """The format that is named, or else the one that the output's suffix implies, or CoNLL-U."""
    if format is None:
        suffix = suffix_of(output or "")
        return next((name for name in SUFFIXES if SUFFIXES[name] == suffix), "conllu")
    if format not in SUFFIXES:
        raise WeakCCGError(f"There is no format '{format}'. Use {', '.join(SUFFIXES)}.")
    return format


def draft(docs: list[Doc], style: Style) -> Drafts:
    """All of the writing that needs no other batch, and so can be done by any worker."""
    sentences, reference = [], None
    for parse in exported(docs, style.xpos) if docs else ():
        # A passage's sentences share its reference.
        reference = parse.sentence.id or (None if parse.opens_doc else reference)
        parse.sentence.id = reference
        text = _WRITERS[style.format].draft(parse, style)
        sentences.append(Draft(text, reference, parse.is_fallback))
    if style.format == DOCBIN and docs:
        return Drafts(sentences, DocBin(store_user_data=True, docs=docs).to_bytes())
    return Drafts(sentences, b"")


def write_drafts(
    batches: Iterable[Drafts],
    file: BinaryIO,
    format: str,
    prefix: str = "",
    watch: Callable[[Iterable[Draft]], Iterable[Draft]] = iter,
) -> Written:
    """Write the batches as they come; but a DocBin can only be written at the end.

    `prefix` goes before the number of a sentence that has no ID. Each passes through `watch`.
    """
    docbin = DocBin(store_user_data=True)

    def sentences() -> Iterable[Draft]:
        for batch in batches:
            if batch.docbin:
                docbin.merge(DocBin(store_user_data=True).from_bytes(batch.docbin))
            yield from batch.sentences

    number, fallbacks, identifiers = 0, 0, Identifiers(prefix)
    for number, (text, reference, is_fallback) in enumerate(watch(sentences()), 1):
        file.write(_WRITERS[format].finish(text, number, identifiers.next(reference)).encode())
        fallbacks += is_fallback
    if format == DOCBIN:
        file.write(docbin.to_bytes())
    return Written(number, fallbacks)
