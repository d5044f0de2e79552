"""Annotated Docs in each output format."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import BinaryIO, NamedTuple

from spacy.language import Language
from spacy.tokens import Doc, DocBin, Span

from ..documents.sentences import sentence_of, sentence_spans
from ..errors import FilePath, WeakCCGError
from ..formats.corpora.auto import format_auto
from ..formats.corpora.boxer import format_boxer
from ..formats.corpora.conllu import format_conllu, without_spaces
from ..formats.corpora.jsonl import format_jsonl
from ..formats.corpora.tagged import format_tagged
from ..formats.corpus import DOCBIN
from ..formats.text import suffix_of
from ..grammar.derivation import Derivation
from ..grammar.relations import UPOS
from ..sentence import Sentence


class Written(NamedTuple):
    """How much went into an output."""

    sentences: int = 0
    fallbacks: int = 0


class _Parse(NamedTuple):
    number: int
    sentence: Sentence
    confidence: float
    #: Whether the pipeline's tags are of another set than UPOS.
    xpos: bool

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
    notes: dict[str, object] = {**parse.notes}
    if parse.sentence.supertags:
        notes["supertags"] = "predicted"
    comments = f"# sent_id = {parse.sentence.id or parse.number}\n"
    comments += "".join(f"# {name} = {str(value).lower()}\n" for name, value in notes.items())
    deps = [dep and dep.replace("ROOT", "root") for dep in parse.sentence.deps or ()]
    return comments + format_conllu(replace(parse.sentence, deps=deps or None), xpos=parse.xpos)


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


def write_docs(docs: Iterable[Doc], file: BinaryIO, format: str, nlp: Language) -> Written:
    """Write what `nlp` has annotated as it comes; but a DocBin can only be written at the end."""
    docbin, xpos = DocBin(store_user_data=True), _has_own_tags(nlp)
    number, fallbacks, used = 0, 0, Counter[str]()
    for doc in docs:
        if format == DOCBIN:
            docbin.add(doc)
        parses = [_parse(span, number + i, xpos) for i, span in enumerate(sentence_spans(doc), 1)]
        number += len(parses)
        _name(parses, used)
        for parse in parses:
            fallbacks += bool(parse.notes.get("fallback"))
            if format != DOCBIN:
                file.write(_WRITERS[format](parse).encode())
    if format == DOCBIN:
        file.write(docbin.to_bytes())
    return Written(number, fallbacks)


def _name(parses: list[_Parse], used: Counter[str]) -> None:
    """A passage's sentences share its reference. Repeats are numbered, as IDs must differ."""
    if parses and (reference := parses[0].sentence.id):
        reference = without_spaces(reference)
        for parse in parses:
            used[reference] += 1
            parse.sentence.id = reference + (f"-{used[reference]}" if used[reference] > 1 else "")


def _parse(span: Span, number: int, xpos: bool) -> _Parse:
    sentence = sentence_of(span)
    if xpos and (upos := [token.pos_ for token in span if not token.is_space]) and all(upos):
        sentence.upos = [*upos]
    return _Parse(number, sentence, span._.ccg_confidence, xpos)


def _has_own_tags(nlp: Language) -> bool:
    taggers = (
        pipe for name, pipe in nlp.pipeline if "token.tag" in nlp.get_pipe_meta(name).assigns
    )
    return any(set(getattr(tagger, "labels", ())) - set(UPOS) for tagger in taggers)
