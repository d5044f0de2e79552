"""Annotated Docs in each output format."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import BinaryIO, NamedTuple

from spacy.language import Language
from spacy.tokens import Doc, DocBin, Span

from ..documents.sentences import sentence_spans
from ..errors import FilePath, WeakCCGError
from ..formats.corpora.auto import format_auto
from ..formats.corpora.boxer import format_boxer
from ..formats.corpora.conllu import without_spaces
from ..formats.corpora.jsonl import format_jsonl
from ..formats.corpora.tagged import format_tagged
from ..formats.corpus import DOCBIN
from ..formats.text import suffix_of
from ..grammar.derivation import Derivation
from ..sentence import Sentence
from .blocks import block_of, exported, has_own_tags
from .identifiers import Identifiers


class Written(NamedTuple):
    """How much went into an output."""

    sentences: int = 0
    fallbacks: int = 0


class _Parse(NamedTuple):
    number: int
    id: str
    span: Span
    sentence: Sentence
    #: Whether the pipeline's tags are of another set than UPOS.
    xpos: bool
    #: Whether the annotation that it came with was kept.
    completed: bool

    @property
    def confidence(self) -> float:
        return self.span._.ccg_confidence

    @property
    def derivation(self) -> Derivation:
        if self.sentence.derivation is None:
            raise WeakCCGError(
                "This format holds derivations, but the pipeline has no weak_ccg_parser. Choose "
                "conllu, tagged, jsonl or docbin."
            )
        return self.sentence.derivation

    @property
    def unspaced(self) -> Sentence:
        """For the formats in which a space ends a tag."""
        tags = [tag and without_spaces(tag) for tag in self.sentence.tags or ()]
        return replace(self.sentence, tags=tags or None)

    @property
    def notes(self) -> dict[str, float | bool]:
        tree = self.sentence.derivation
        return {"confidence": self.confidence, "fallback": tree.is_fallback} if tree else {}

    @property
    def record(self) -> dict[str, object]:
        return {"id": self.sentence.id, **self.notes} if self.sentence.id else {**self.notes}


def _conllu(parse: _Parse) -> str:
    block = block_of(parse.span, replace(parse.sentence, id=None), parse.xpos, parse.completed)
    if block.id is None:
        block.comments.insert(0, f"# sent_id = {parse.id}")
    elif block.id != parse.id:
        block.put("sent_id", parse.id)
    return str(block)


def _auto(parse: _Parse) -> str:
    tags = parse.unspaced.tags
    return format_auto(parse.derivation, parse.number, tags=tags, confidence=parse.confidence)


def _boxer(parse: _Parse) -> str:
    return f"% confidence = {parse.confidence}\n{format_boxer(parse.derivation, parse.number)}"


_WRITERS: dict[str, Callable[[_Parse], str]] = {
    "conllu": _conllu,
    "auto": _auto,
    "tagged": lambda parse: format_tagged(parse.unspaced) + "\n",
    "boxer": _boxer,
    "jsonl": lambda parse: format_jsonl(parse.sentence, parse.record) + "\n",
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


def write_docs(
    docs: Iterable[Doc],
    file: BinaryIO,
    format: str,
    nlp: Language,
    *,
    completed: bool = False,
    prefix: str = "",
) -> Written:
    """Write what `nlp` has annotated as it comes; but a DocBin can only be written at the end.

    `prefix` goes before the number of a sentence that has no ID.
    """
    docbin, xpos = DocBin(store_user_data=True), has_own_tags(nlp)
    number, fallbacks, identifiers = 0, 0, Identifiers(prefix)
    for doc in docs:
        if format == DOCBIN:
            docbin.add(doc)
        reference = None
        for span in sentence_spans(doc):
            number, sentence = number + 1, exported(span, xpos)
            reference = sentence.id or reference  # a passage's sentences share its reference
            name = identifiers.next(reference)
            sentence.id = name if reference else None
            parse = _Parse(number, name, span, sentence, xpos, completed)
            fallbacks += bool(parse.notes.get("fallback"))
            if format != DOCBIN:
                file.write(_WRITERS[format](parse).encode())
    if format == DOCBIN:
        file.write(docbin.to_bytes())
    return Written(number, fallbacks)
