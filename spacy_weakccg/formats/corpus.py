"""Sentences from a file in any corpus format."""

from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import chain, islice

from ..errors import FilePath, InputError
from ..sentence import Sentence
from . import json_values
from .corpora import auto, boxer, brackets, conllu, jsonl, pmb, tagged, tokens
from .corpora.prose import paragraphs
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
    DOCBIN: "a DocBin",
}
#: How many lines are looked at to tell the format.
SAMPLE_LINES = 200
#: The share of tokens with a tag that tells partly tagged text from prose with a stray bar.
TAGGED_SHARE = 0.2
#: The same for text that is said to be tokens, where a bar is likelier part of a word.
TOKENIZED_TAGGED_SHARE = 0.5

_ZLIB_MAGIC = b"x\x9c"


def read_sentences(
    path: FilePath, *, format: str | None = None, encoding: str | None = None
) -> Iterator[Sentence]:
    """Stream a corpus. Without a `format` it is detected, and plain text is read as tokens."""
    _check_format(path, format, FORMATS)
    found, lines = _open(path, encoding)
    yield from FORMATS[format or found or "tokens"](lines)


def read_passages(
    path: FilePath,
    *,
    format: str | None = None,
    tokenized: bool = False,
    encoding: str | None = None,
) -> Iterator[Sentence | str]:
    """As `read_sentences`, but text that is not `tokenized` comes as strings of prose."""
    _check_format(path, format, ["prose", *FORMATS])
    found, lines = _open(path, encoding, tokenized)
    format = format or found or ("tokens" if tokenized else "prose")
    if format == "prose":
        yield from paragraphs(lines)
    elif format == "jsonl" and not tokenized:
        yield from jsonl.parse_records(lines)
    else:
        yield from FORMATS[format](lines)


def is_docbin(path: FilePath) -> bool:
    return suffix_of(path) == ".spacy" or first_bytes(path).startswith(_ZLIB_MAGIC)


def detect_format(
    path: FilePath, encoding: str | None = None, *, tokenized: bool = False
) -> str | None:
    """The name of a corpus's format, by its suffix and first lines, or None for plain text."""
    return DOCBIN if is_docbin(path) else _open(path, encoding, tokenized)[0]


def _check_format(path: FilePath, format: str | None, known: Collection[str]) -> None:
    if format is not None and format not in known:
        raise InputError(path, None, f"there is no format '{format}'; use {', '.join(known)}")


def _open(
    path: FilePath, encoding: str | None, tokenized: bool = False
) -> tuple[str | None, Iterator[Line]]:
    lines = read_lines(path, encoding)
    # The sample is put back rather than read again, as a pipe can be read only once.
    sample = list(islice(lines, SAMPLE_LINES))
    tagged_share = TOKENIZED_TAGGED_SHARE if tokenized else TAGGED_SHARE
    return _detect(path, sample, tagged_share), chain(sample, lines)


def _detect(path: FilePath, sample: list[Line], tagged_share: float) -> str | None:
    suffix = suffix_of(path)
    if suffix == ".conllu":
        return "conllu"
    start = "\n".join(line.text for line in sample).lstrip()
    if suffix in (".jsonl", ".ndjson", ".json") or json_values.OBJECTS.match(start):
        return "jsonl"
    if suffix == ".auto" or any(auto.OPENING.match(line.text) for line in sample):
        return "auto"
    if any(boxer.OPENING.match(line.text) for line in sample):
        return "boxer"
    words = [token for line in sample for token in line.tokens()]
    rows = [line for line in sample if line.text.strip() and not pmb.is_comment(line)]
    # Numbered rows count however they are separated, so that damaged CoNLL-U is refused.
    if _most(rows, _is_conllu_row):
        return "conllu"
    if _most(rows, _is_pmb_row) or suffix == ".conll":
        return "pmb"
    if sum(map(tagged.is_tagged, words)) > tagged_share * len(words):
        return "tagged"
    return None


def _most(lines: list[Line], test: Callable[[Line], bool]) -> bool:
    return 2 * sum(map(test, lines)) > len(lines)


def _is_conllu_row(line: Line) -> bool:
    fields = line.tokens()
    return fields[0][0].isdigit() and (len(line.cells()) >= conllu.COLUMNS or "_" in fields)


def _is_pmb_row(line: Line) -> bool:
    """Seven columns, of which the last lists semantic roles, as in `[Agent]`."""
    cells = line.cells()
    return len(cells) > 6 and cells[6].startswith("[")
