"""Telling a corpus's format by its name and first lines."""

from collections.abc import Callable

from ..errors import FilePath, InputError
from . import json_values
from .corpora import (
    auto,
    boxer,
    cldf_examples,
    conllu,
    elan_table,
    latex,
    pmb,
    slash,
    tagged,
    toolbox,
    usfm,
)
from .corpora.conllu_plus import HEADER
from .corpora.verses import is_verses
from .corpora.vertical import is_vertical
from .dictionaries.xml_records import root_of
from .text import Line, suffix_of

#: The share of tokens with a tag that tells partly tagged text from prose with a stray bar.
TAGGED_SHARE = 0.2
#: The same for text that is said to be tokens, where a bar is likelier part of a word.
TOKENIZED_TAGGED_SHARE = 0.5


def detect(path: FilePath, sample: list[Line], tokenized: bool, has_tags: bool) -> str | None:
    """None for plain text. `tokenized` and `has_tags` are what the user says of the file."""
    suffix = suffix_of(path)
    if suffix in (".conllu", ".conllup") or (sample and HEADER.match(sample[0].text)):
        return "conllu"
    words = [token for line in sample for token in line.tokens()]
    if suffix == ".tagged" and words and all(map(tagged.is_tagged, words)):
        return "tagged"  # even if its first word opens JSON or XML
    start = "\n".join(line.text for line in sample).lstrip()
    if cldf_examples.is_examples(sample):
        return "cldf"
    if suffix in (".jsonl", ".ndjson", ".json") or json_values.OBJECTS.match(start):
        return "jsonl"
    if suffix == ".auto" or any(auto.OPENING.match(line.text) for line in sample):
        return "auto"
    if any(boxer.OPENING.match(line.text) for line in sample):
        return "boxer"
    if marked := _markup(path, sample, start):
        return marked
    rows = [line for line in sample if line.text.strip() and not pmb.is_comment(line)]
    if _most(rows, _is_pmb_row) and not _most(rows, _is_conllu_row):
        return "pmb"
    if elan_table.is_elan_table(sample):
        return "elan"
    # Numbered rows count however they are separated, so that damaged CoNLL-U is refused.
    if _most(rows, _is_conllu_row):
        return "conllu"
    if suffix == ".conll":
        return "vertical" if is_vertical(sample, has_tags) else "pmb"
    share = TOKENIZED_TAGGED_SHARE if tokenized else TAGGED_SHARE
    is_barred = sum(map(tagged.is_tagged, words)) > share * len(words)
    if not is_barred and slash.is_slashed(sample, has_tags):
        return "slash"
    if not is_barred and is_vertical(sample, has_tags):
        return "vertical"
    if is_barred:
        return "tagged"
    return "verses" if not has_tags and is_verses(sample, tokenized) else None


def _markup(path: FilePath, sample: list[Line], start: str) -> str | None:
    if start.startswith("<"):
        if "<ANNOTATION_DOCUMENT" in start:
            return "eaf"
        if "<interlinear-text" in start:
            return "flextext"
        if (root := root_of(sample)) is not None and not is_vertical(sample, False):
            raise InputError(
                path,
                next(line.number for line in sample if line.text.strip()),
                f"this is XML{f' (<{root}>)' if root else ''}, but neither ELAN's .eaf nor FLEx's "
                ".flextext, so its markup would be read as words; export it as plain text",
            )
    if latex.is_latex(suffix_of(path), sample):
        return "latex"
    if usfm.is_usfm(sample) and not toolbox.is_interlinear(sample):
        return "usfm"
    return "toolbox" if toolbox.has_fields(sample) else None


def _most(lines: list[Line], test: Callable[[Line], bool]) -> bool:
    return 2 * sum(map(test, lines)) > len(lines)


def _is_conllu_row(line: Line) -> bool:
    fields = line.tokens()
    return fields[0][0].isdigit() and (len(line.cells()) >= len(conllu.COLUMNS) or "_" in fields)


def _is_pmb_row(line: Line) -> bool:
    """Seven columns, of which the last lists semantic roles, as in `[Agent]`."""
    cells = line.cells()
    return len(cells) > 6 and cells[6].startswith("[")
