"""Tag dictionaries, in whichever format their content shows."""

import json
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice

from ..core.collector import uncollected
from ..errors import FilePath, InputError, WeakCCGError
from ..lexicon.hints import NO_HINTS, Hints
from .dictionaries.analyses import entries_of
from .dictionaries.contractions import as_written
from .dictionaries.damage import visible
from .dictionaries.detection import HEAD, read_detected, read_sheets
from .dictionaries.entries import Entry, Notes, watched
from .dictionaries.headings import parse_columns
from .dictionaries.hint_rows import split_hints
from .dictionaries.lookup import analysed, spellings
from .dictionaries.tag_cells import JOIN, tags_in
from .dictionaries.word_list import WordList, merged
from .dictionaries.xlsx import is_workbook
from .dictionaries.xml_records import declared_encoding
from .sheet import write_sheet
from .source import Source
from .text import quote, read_lines, suffix_of, write_lines
from .transducer import Transducer

#: The formats in which a person can add a column of hints.
_HAVE_COLUMNS = ("a table", "a workbook", "JSON")


class TagCounts(dict[str, dict[str, float]]):
    """Each word's tags with their counts, and what else its file has for `fit`."""

    lemmas: Mapping[tuple[str, str], str] = {}
    splits: Mapping[str, Sequence[str]] = {}
    entries: Sequence[Entry] = ()
    hints: Hints = NO_HINTS


def read_dictionary(
    path: FilePath,
    *,
    check: Callable[[str], object] | None = None,
    encoding: str | None = None,
    columns: str | None = None,
    language: str | None = None,
    hints: FilePath | None = None,
) -> dict[str, dict[str, float]]:
    """Each word's tags with their counts, 1.0 where the file gives none.

    The counts of a repeated entry add up. `check` is called on each tag, and may refuse it by
    raising a `WeakCCGError`. `columns` says what those of a table hold, as in "word,lemma,tag,_".
    `language` is the language or writing system to take from a file that has several.
    `hints` is a sheet of hints, or any other table, that overrides it.
    """
    first = read_word_list(path, encoding, columns, language)
    listed = merged([first, read_word_list(hints, encoding)]) if hints else first
    counts = TagCounts(listed.counts(check))
    counts.lemmas, counts.splits = listed.lemmas(), listed.splits()
    counts.entries, counts.hints = listed.entries, listed.hints
    return counts


def read_source(source: Source) -> WordList:
    return read_word_list(source.path, source.encoding, source.columns, source.dict_lang)


def ask_analyser(transducer: Transducer, words: Iterable[str]) -> WordList:
    """What it knows of these words."""
    notes, forms = Notes(), spellings(words)
    rows = as_written(list(entries_of(analysed(transducer, forms, notes), notes)))
    name = notes.describe(f"an analyser run by `{transducer.program}`")
    if not any(char.isalpha() for entry in rows for char in entry.word):
        raise InputError(
            transducer.path,
            None,
            f"read as {name}, this gives no word of the text a part of speech; pass text in its "
            "language with --raw, and an analyser rather than a generator",
        )
    plain, fused = [e for e in rows if JOIN not in e.tag], [e for e in rows if JOIN in e.tag]
    return WordList(transducer.path, name, plain, fused, transducers=(transducer,))


def write_dictionary(
    path: FilePath, entries: Mapping[str, Mapping[str, float] | Iterable[str]]
) -> None:
    """Write each word's tags, given with or without counts, in the format that the name says."""
    counted = {
        word: tags if isinstance(tags, Mapping) else dict.fromkeys(tags, 1.0)
        for word, tags in entries.items()
    }
    for word, counts in counted.items():
        _check_entry(word, counts)
    if suffix_of(path) == ".json":
        write_lines(path, [json.dumps(list(_records(counted)), ensure_ascii=False, indent=1)])
    elif suffix_of(path) == ".jsonl":
        write_lines(path, (json.dumps(record, ensure_ascii=False) for record in _records(counted)))
    else:
        rows = [list(record.values()) for record in _records(counted)]
        width = 2 if all(count == 1 for _, _, count in rows) else 3
        write_sheet(path, ["word", "tag", "count"][:width], (row[:width] for row in rows))


def _records(entries: Mapping[str, Mapping[str, float]]) -> Iterator[dict[str, object]]:
    for word, counts in entries.items():
        yield from ({"word": word, "tag": tag, "count": float(n)} for tag, n in counts.items())


def _check_entry(word: str, tags: Mapping[str, float]) -> None:
    if not tags:
        raise WeakCCGError(f"the word {word!r} has no tag; give it one or leave it out")
    for tag in tags:
        if not word or re.search(r"[\t\r\n]", word) or tags_in(tag) != (tag,):
            raise WeakCCGError(
                f"a dictionary cannot hold {word!r} with the tag {tag!r}; take tabs and line "
                "ends out of the word, and white space out of the tag"
            )


@uncollected()
def read_word_list(
    path: FilePath, encoding: str | None, columns: str | None = None, language: str | None = None
) -> WordList:
    """Each pair of word and tag, with the line that it is on."""
    if Transducer.of(path):
        cause = "an analyser lists no words; pass it as --pos-dict, with --raw text"
        raise InputError(path, None, cause)
    notes, roles = Notes(), parse_columns(columns, path) if columns else None
    if is_workbook(path):
        name, entries = "a workbook", read_sheets(path, notes, roles, language)
    else:
        lines = read_lines(path, encoding or declared_encoding(path))
        filled = watched((line for line in lines if line.text.strip()), f"Reading {path}")
        if not (head := list(islice(filled, HEAD))):
            return WordList(path, "a table", [])
        name, entries = read_detected(head, chain(head, filled), notes, roles, language, encoding)
    rows, hints = as_written([*map(_with_bare_lemma, visible(entries, notes))]), NO_HINTS
    if name in _HAVE_COLUMNS:
        rows, hints = split_hints(rows, notes)
    listed, untagged = [e for e in rows if e.tag], [e for e in rows if not e.tag]
    if not listed and any(noun != "guessed row" for noun, _ in notes.skipped):
        cause = f"no word has a tag, read as {notes.describe(name)}; give the words parts of speech"
        raise InputError(path, None, cause)
    notes.require_most(path, name, len(listed))
    untagged = _corrections(untagged, notes)
    fused = [entry for entry in listed if JOIN in entry.tag]
    for entry in fused:
        if len(entry.word) <= entry.tag.count(JOIN):
            cause = f"{quote(entry.word)} has fewer letters than {quote(entry.tag)} has words"
            raise entry.line.error(f"{cause}; give it a tag instead")
    if fused:
        notes.chose(f"{len(fused):,} split into words")
        listed = [entry for entry in listed if JOIN not in entry.tag]
    return WordList(path, notes.describe(name), listed, fused, untagged, hints=hints)


def _with_bare_lemma(entry: Entry) -> Entry:
    """The sign of a clitic is no part of its lemma."""
    lemma = entry.lemma
    return entry._replace(lemma=lemma.strip("=") or lemma) if lemma and "=" in lemma else entry


def _corrections(untagged: list[Entry], notes: Notes) -> list[Entry]:
    """The rows that have no tag but say something else. A sheet may be filled in bit by bit."""
    found = []
    for row in untagged:
        if row.word and (row.lemma or row.layers.keys() & {"features", "symbols", "gloss"}):
            found.append(row)
        else:
            notes.skip("row", "without a tag", row.line)
    if found:
        size = f"{len(found):,} without a tag, from line {found[0].line.number},"
        notes.chose(f"{size} only to correct an earlier list")
    return found
