"""Sentences from a file in any corpus format."""

from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import chain, islice

from ..core.progress import logger
from ..errors import FilePath, InputError
from ..sentence import Sentence
from .corpora import (
    auto,
    boxer,
    brackets,
    conllu,
    eaf,
    elan_table,
    flextext,
    jsonl,
    pmb,
    slash,
    tagged,
    tokens,
    toolbox,
    usfm,
    verses,
    vertical,
)
from .corpora.prose import paragraphs
from .corpora.utterance import Utterance
from .detection import detect
from .dictionaries.xml_records import declared_encoding
from .text import Line, first_bytes, read_lines, suffix_of

FORMATS: dict[str, Callable[[Iterable[Line]], Iterator[Sentence]]] = {
    "tokens": tokens.parse_tokens,
    "tagged": tagged.parse_tagged,
    "conllu": conllu.parse_conllu,
    "brackets": brackets.parse_brackets,
    "pmb": pmb.parse_pmb,
    "auto": auto.parse_auto,
    "boxer": boxer.parse_boxer,
    "jsonl": jsonl.parse_jsonl,
    "slash": slash.parse_slashed,
    "vertical": vertical.parse_vertical,
}
#: Text with references, not yet tokenised. These readers note which tier or field they took.
FIELD_FORMATS: dict[str, Callable[[Iterable[Line], list[str]], Iterator[Utterance]]] = {
    "usfm": usfm.parse_usfm,
    "verses": verses.parse_verses,
    "toolbox": toolbox.parse_toolbox,
    "flextext": flextext.parse_flextext,
    "eaf": eaf.parse_eaf,
    "elan": elan_table.parse_elan_table,
}
#: The one format that is not text. It takes spaCy to read, so `documents.corpus` does.
DOCBIN = "docbin"
#: What a plan calls each format.
FORMAT_NAMES = {
    "prose": "prose",
    "tokens": "tokenised text",
    "tagged": "word|TAG text",
    "conllu": "CoNLL-U",
    "brackets": "bracketed text",
    "pmb": "Parallel Meaning Bank layers",
    "auto": "CCGbank derivations",
    "boxer": "Boxer derivations",
    "jsonl": "JSON Lines",
    "slash": "word/TAG text",
    "vertical": "a tagged word a line",
    "usfm": "USFM",
    "verses": "numbered verses",
    "toolbox": "Toolbox text",
    "flextext": "FLEx interlinear text",
    "eaf": "an ELAN file",
    "elan": "an ELAN export",
    DOCBIN: "a DocBin",
}
#: How many lines are looked at to tell the format.
SAMPLE_LINES = 200

_ZLIB_MAGIC = b"x\x9c"


def read_sentences(
    path: FilePath,
    *,
    format: str | None = None,
    encoding: str | None = None,
    notes: list[str] | None = None,
) -> Iterator[Sentence]:
    """Stream a corpus. Without a `format` it is detected, and plain text is read as tokens.

    What the reader chose, such as a tier, is added to `notes`, or else logged.
    """
    _check_format(path, format, [*FORMATS, *FIELD_FORMATS])
    found, lines = _open(path, encoding, format)
    yield from _sentences(path, found or "tokens", lines, notes)


def read_passages(
    path: FilePath,
    *,
    format: str | None = None,
    tokenized: bool = False,
    encoding: str | None = None,
    notes: list[str] | None = None,
) -> Iterator[Sentence | str]:
    """As `read_sentences`, but text that is not `tokenized` comes as strings of prose.

    Those that have a reference are `Passage`s.
    """
    _check_format(path, format, ["prose", *FORMATS, *FIELD_FORMATS])
    found, lines = _open(path, encoding, format, tokenized)
    format = found or ("tokens" if tokenized else "prose")
    if format == "prose":
        yield from paragraphs(lines)
    elif format == "jsonl" and not tokenized:
        yield from jsonl.parse_records(lines)
    elif format in FIELD_FORMATS and not tokenized:
        yield from map(Utterance.passage, _utterances(path, format, lines, notes))
    else:
        yield from _sentences(path, format, lines, notes)


def describe(format: str, notes: Collection[str] = ()) -> str:
    """What a file was taken for."""
    return FORMAT_NAMES[format] + (f" ({'; '.join(notes)})" if notes else "")


def is_docbin(path: FilePath) -> bool:
    return suffix_of(path) == ".spacy" or first_bytes(path).startswith(_ZLIB_MAGIC)


def detect_format(
    path: FilePath, encoding: str | None = None, *, tokenized: bool = False, has_tags: bool = False
) -> str | None:
    """The name of a corpus's format, by its suffix and first lines, or None for plain text.

    Less evidence of tags is needed in a file that is said to have them.
    """
    return DOCBIN if is_docbin(path) else _open(path, encoding, None, tokenized, has_tags)[0]


def _check_format(path: FilePath, format: str | None, known: Collection[str]) -> None:
    if format is not None and format not in known:
        raise InputError(path, None, f"there is no format '{format}'; use {', '.join(known)}")


def _open(
    path: FilePath,
    encoding: str | None,
    format: str | None,
    tokenized: bool = False,
    has_tags: bool = False,
) -> tuple[str | None, Iterator[Line]]:
    lines = read_lines(path, encoding or declared_encoding(path))
    # The sample is put back rather than read again, as a pipe can be read only once.
    sample = list(islice(lines, SAMPLE_LINES))
    return format or detect(path, sample, tokenized, has_tags), chain(sample, lines)


def _sentences(
    path: FilePath, format: str, lines: Iterable[Line], notes: list[str] | None
) -> Iterator[Sentence]:
    if format in FIELD_FORMATS:
        return map(Utterance.sentence, _utterances(path, format, lines, notes))
    if format == "vertical":
        return vertical.parse_vertical(lines, notes)
    return FORMATS[format](lines)


def _utterances(
    path: FilePath, format: str, lines: Iterable[Line], notes: list[str] | None
) -> Iterator[Utterance]:
    chosen = [] if notes is None else notes
    yield from (found for found in FIELD_FORMATS[format](lines, chosen) if found.text.strip())
    if notes is None:
        logger.info(f"Read {path} as {describe(format, chosen)}")
