"""Sentences from a file in any corpus format."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import chain

from ..annotation.comments import of_every_part
from ..annotation.sentence import Sentence
from ..core.progress import logger
from ..errors import FilePath, InputError
from .corpora import (
    auto,
    boxer,
    brackets,
    cldf_examples,
    conllu,
    eaf,
    elan_table,
    flextext,
    jsonl,
    latex,
    pmb,
    slash,
    tagged,
    tokens,
    toolbox,
    usfm,
    verses,
    vertical,
)
from .corpora.interlinear import Interlinear, noting_unaligned
from .corpora.long_lines import LONGEST, Cut, after_stop, cut_lines, pieces_of
from .corpora.passage import Passage
from .corpora.prose import paragraphs
from .corpora.roles import parse_choices
from .detection import detect
from .dictionaries.xml_records import declared_encoding
from .text import LONGEST_LINE, Line, first_bytes, read_parts, suffix_of, whole_lines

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
FIELD_FORMATS: dict[str, Callable[..., Iterator[Interlinear]]] = {
    "usfm": usfm.parse_usfm,
    "verses": verses.parse_verses,
    "toolbox": toolbox.parse_toolbox,
    "flextext": flextext.parse_flextext,
    "latex": latex.parse_latex,
    "eaf": eaf.parse_eaf,
    "elan": elan_table.parse_elan_table,
    "cldf": cldf_examples.parse_examples,
}
#: Their readers also take the roles that the user gave to tiers.
_TIERED = {"toolbox", "flextext", "eaf", "elan", "cldf"}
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
    "latex": "LaTeX",
    "eaf": "an ELAN file",
    "elan": "an ELAN export",
    "cldf": "a CLDF table of examples",
    DOCBIN: "a DocBin",
}
#: How many lines are looked at to tell the format, unless so many characters come sooner.
SAMPLE_LINES, _SAMPLE_SIZE = 200, 500_000
#: The most characters in a line of annotation, which holds one sentence at most.
LONGEST_ANNOTATED = 2_000_000
#: The most words in a sentence that a file gives. The parser holds a sentence whole.
LONGEST_SENTENCE = 200_000

_ZLIB_MAGIC = b"x\x9c"


def read_sentences(
    path: FilePath,
    *,
    format: str | None = None,
    encoding: str | None = None,
    notes: list[str] | None = None,
    tiers: Sequence[str] = (),
) -> Iterator[Sentence]:
    """Stream a corpus. Without a `format` it is detected, and plain text is read as tokens.

    What the reader chose, such as a tier, is added to `notes`, or else logged. `tiers`
    says what tiers of glossed text hold, as in "gloss=ge".
    """
    _check_format(path, format, [*FORMATS, *FIELD_FORMATS])
    found, parts = _open(path, encoding, format)
    format = found or "tokens"
    yield from map(_checked, _sentences(path, format, _lines(format, parts), notes, tiers))


def read_passages(
    path: FilePath,
    *,
    format: str | None = None,
    tokenized: bool = False,
    encoding: str | None = None,
    notes: list[str] | None = None,
    cut: Cut = after_stop,
    tiers: Sequence[str] = (),
) -> Iterator[Sentence | str]:
    """As `read_sentences`, but text that is not `tokenized` comes as strings of prose.

    Those that have a reference are `Passage`s. Very long prose is parted where `cut` says.
    """
    _check_format(path, format, ["prose", *FORMATS, *FIELD_FORMATS])
    found, parts = _open(path, encoding, format, tokenized)
    format = found or ("tokens" if tokenized else "prose")
    passages: Iterable[Sentence | str]
    if format == "prose":
        yield from paragraphs(cut_lines(parts, cut))
        return
    lines = _lines(format, parts)
    if format == "jsonl" and not tokenized:
        passages = jsonl.parse_records(lines)
    elif format in FIELD_FORMATS and not tokenized:
        passages = (item.passage() for item in _utterances(path, format, lines, notes, tiers))
    else:
        passages = _sentences(path, format, lines, notes, tiers)
    for item in passages:
        if isinstance(item, str) and len(item) > LONGEST:
            id, comments = getattr(item, "id", None), getattr(item, "comments", {})
            for piece in pieces_of(item, cut):
                yield Passage(piece, id, comments=comments)
                comments = of_every_part(comments)
        else:
            yield item if isinstance(item, str) else _checked(item)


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
    """The format, and the file as `read_parts` gives it."""
    parts = read_parts(path, encoding or declared_encoding(path))
    # What is read is put back rather than read again, as a pipe can be read only once.
    read, size = [], 0
    starts: dict[int, Line] = {}
    for part in parts:
        read.append(part)
        starts.setdefault(part.number, part)
        if len(starts) == SAMPLE_LINES or (size := size + len(part.text)) > _SAMPLE_SIZE:
            break
    return format or detect(path, [*starts.values()], tokenized, has_tags), chain(read, parts)


def _lines(format: str, parts: Iterable[Line]) -> Iterator[Line]:
    if format == "tokens":
        return cut_lines(parts)
    may_be_one_line = format == "jsonl" or format in FIELD_FORMATS
    return whole_lines(parts, LONGEST_LINE if may_be_one_line else LONGEST_ANNOTATED)


def _checked(sentence: Sentence) -> Sentence:
    if len(sentence.words) > LONGEST_SENTENCE:
        cause = f"this sentence has over {LONGEST_SENTENCE:,} words; split it"
        raise InputError(sentence.source, None, cause)
    return sentence


def _sentences(
    path: FilePath,
    format: str,
    lines: Iterable[Line],
    notes: list[str] | None,
    tiers: Sequence[str],
) -> Iterator[Sentence]:
    if format in FIELD_FORMATS:
        return (item.sentence() for item in _utterances(path, format, lines, notes, tiers))
    if format == "vertical":
        return vertical.parse_vertical(lines, notes)
    return FORMATS[format](lines)


def _utterances(
    path: FilePath,
    format: str,
    lines: Iterable[Line],
    notes: list[str] | None,
    tiers: Sequence[str],
) -> Iterator[Interlinear]:
    chosen = [] if notes is None else notes
    roles = parse_choices(tiers)
    items = FIELD_FORMATS[format](lines, chosen, *([roles] if format in _TIERED else []))
    yield from noting_unaligned((found for found in items if found.text.strip()), chosen)
    if notes is None:
        logger.info(f"Read {path} as {describe(format, chosen)}")
