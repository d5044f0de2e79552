"""Tag dictionaries, in whichever format their content shows."""

import json
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from itertools import chain, islice

from ..core.collector import uncollected
from ..core.progress import logger
from ..errors import FilePath, InputError, WeakCCGError
from ..lexicon.hints import NO_HINTS, Hints
from . import json_values
from .corpora.layers import OPEN
from .corpora.tagged import BAR_ADVICE, is_tagged, split_token
from .dictionaries import apertium, cldf, tei
from .dictionaries.analyses import entries_of
from .dictionaries.contractions import as_written
from .dictionaries.damage import visible
from .dictionaries.entries import Entry, Notes, watched
from .dictionaries.headings import Role, is_hint_header, parse_columns
from .dictionaries.hint_rows import split_hints
from .dictionaries.kaikki import is_kaikki, parse_kaikki
from .dictionaries.lift import parse_lift
from .dictionaries.lookup import analysed, spellings
from .dictionaries.overriding import corrected, in_tags_of, overridden
from .dictionaries.strangers import refuse_strangers
from .dictionaries.tag_cells import JOIN, tags_in
from .dictionaries.toolbox import is_toolbox, parse_toolbox
from .dictionaries.treebank import is_treebank, parse_treebank
from .dictionaries.unimorph import parse_unimorph, unimorph_delimiter
from .dictionaries.word_json import parse_json_entries
from .dictionaries.word_table import has_header, parse_table, split_rows
from .dictionaries.xlsx import is_workbook, read_workbook
from .dictionaries.xml_records import declared_encoding, root_of
from .sheet import write_sheet
from .source import Source
from .text import Line, quote, read_lines, suffix_of, write_lines
from .transducer import Transducer

#: So many lines decide the format.
_HEAD = 200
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
    *later: FilePath,
    check: Callable[[str], object] | None = None,
    encoding: str | None = None,
    columns: str | None = None,
    language: str | None = None,
) -> dict[str, dict[str, float]]:
    """Each word's tags with their counts, 1.0 where the file gives none.

    The counts of a repeated entry add up. `check` is called on each tag, and may refuse it by
    raising a `WeakCCGError`. `columns` says what those of a table hold, as in "word,lemma,tag,_".
    `language` is the language or writing system to take from a file that has several.
    Both describe the first file. Each `later` one, such as a sheet of hints, overrides it.
    """
    first = read_word_list(path, encoding, columns, language)
    listed = merged([first, *(read_word_list(other, encoding) for other in later)])
    counts = TagCounts(listed.counts(check))
    counts.lemmas, counts.splits = listed.lemmas(), listed.splits()
    counts.entries, counts.hints = listed.entries, listed.hints
    return counts


@dataclass(frozen=True)
class WordList:
    """A dictionary file as it was read. Its path is empty if no file was given."""

    path: FilePath
    #: What the file was taken for, in a few words.
    layout: str
    entries: list[Entry]
    #: Rows whose tag cell has the words of a multiword token, as in `iddo<TAB>i + fo`.
    fused: Sequence[Entry] = ()
    #: Rows with no tag, which can only correct an earlier list.
    untagged: Sequence[Entry] = ()
    #: The analysers among its files, which know more words than `entries` has.
    transducers: tuple[Transducer, ...] = ()
    hints: Hints = NO_HINTS

    def overridden_by(self, later: "WordList", tag_map: Mapping[str, str] = {}) -> "WordList":
        """Word by word, and only in the cells that the later list fills."""
        new = in_tags_of(self.entries, later.entries, tag_map) if later.hints else later.entries
        found = overridden(
            corrected([*self.entries, *self.fused], later.untagged),
            [*new, *later.fused],
        )
        entries = [entry for entry in found if JOIN not in entry.tag]
        later = replace(
            later, transducers=self.transducers + later.transducers, hints=self.hints + later.hints
        )
        if later.hints:  # the glosses of an earlier list's untagged words still count
            later = replace(later, untagged=[*self.untagged, *later.untagged])
        return replace(later, entries=entries, fused=[e for e in found if JOIN in e.tag])

    def splits(self) -> dict[str, list[str]]:
        """The words of each multiword token."""
        return {entry.word: entry.tag.split(JOIN) for entry in self.fused}

    def counts(self, check: Callable[[str], object] | None = None) -> dict[str, dict[str, float]]:
        """See `read_dictionary`."""
        is_empty = not self.path or (self.hints and not self.entries)
        return {} if is_empty else _counts(self.path, self.entries, check)

    def lemmas(self) -> dict[tuple[str, str], str]:
        """The headword of each pair of word and tag that has exactly one."""
        lemmas: dict[tuple[str, str], str] = {}
        ambiguous = set()
        for _, word, tag, _, lemma, _ in self.entries:
            if lemma and lemmas.setdefault((word, tag), lemma) != lemma:
                ambiguous.add((word, tag))
        for pair in ambiguous:
            del lemmas[pair]
        return lemmas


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


def merged(lists: Sequence[WordList], tag_map: Mapping[str, str] = {}) -> WordList:
    """Several word lists as one, in which each overrides those before it."""
    if not lists:
        return WordList("", "nothing", [])
    return reduce(lambda earlier, later: earlier.overridden_by(later, tag_map), lists)


@uncollected()
def _counts(
    path: FilePath, listed: Iterable[Entry], check: Callable[[str], object] | None
) -> dict[str, dict[str, float]]:
    entries: dict[str, dict[str, float]] = {}
    for line, word, tag, count, *_ in listed:
        if check:
            line.check(tag, check)
        counts = entries.setdefault(word, {})
        if count is None:
            counts.setdefault(tag, 1.0)
        else:
            counts[tag] = counts.get(tag, 0.0) + count
    if not entries:
        raise InputError(
            path, None, "the dictionary is empty; give its words tags, as word<TAB>tag"
        )
    return entries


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
        name, entries = "a workbook", _read_sheets(path, notes, roles, language)
    else:
        lines = read_lines(path, encoding or declared_encoding(path))
        filled = watched((line for line in lines if line.text.strip()), f"Reading {path}")
        if not (head := list(islice(filled, _HEAD))):
            return WordList(path, "a table", [])
        name, entries = _choose(head, chain(head, filled), notes, roles, language, encoding)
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


def _choose(
    head: list[Line],
    lines: Iterator[Line],
    notes: Notes,
    roles: list[Role | None] | None,
    language: str | None,
    encoding: str | None,
) -> tuple[str, Iterator[Entry]]:
    """The name of the format that the first lines show, and its entries."""
    path = head[0].path

    def read_as(
        name: str, entries: Iterator[Entry], *, has_languages: bool = False
    ) -> tuple[str, Iterator[Entry]]:
        if roles:
            raise InputError(path, None, f"this is {name}, which has no columns; drop --columns")
        if language and not has_languages:
            raise InputError(path, None, f"this is {name}, in one language; drop --dict-lang")
        return name, entries

    if (root := root_of(head)) == "lift":
        return read_as("a LIFT lexicon", parse_lift(lines, notes, language), has_languages=True)
    if root == "dictionary":
        return read_as("an Apertium dictionary", apertium.parse_dix(lines, notes))
    if root in tei.ROOTS:
        return read_as("a TEI dictionary", tei.parse_tei(lines, notes))
    if root is not None:
        raise head[0].error(
            f"this is XML that starts with <{root}>, and not LIFT, TEI or Apertium's; export "
            "it as LIFT or as a table of words and tags"
        )
    if not roles and is_treebank(head):
        return read_as("a treebank's lexicon", parse_treebank(lines, notes))
    if is_toolbox(head):
        return read_as(
            "a Toolbox lexicon", parse_toolbox(lines, notes, language), has_languages=True
        )
    if cldf.is_metadata(head):
        entries = cldf.parse_metadata(lines, notes, language, encoding)
        return read_as("a CLDF dictionary", entries, has_languages=True)
    if is_kaikki(head):
        return read_as(
            "a Wiktionary extract", parse_kaikki(lines, notes, language), has_languages=True
        )
    start = "\n".join(line.text for line in head[:5])
    is_json = json_values.OBJECTS.match(start) or json_values.ROWS.match(start)
    if is_json or suffix_of(path) in (".json", ".jsonl"):
        return read_as("JSON", parse_json_entries(list(lines)))
    if is_hint_header(head[0].cells()):
        return "a table", parse_table(split_rows(list(lines)), notes, roles, language)
    if apertium.is_expansion(head):
        return read_as("Apertium's forms", apertium.parse_expansion(lines, notes))
    if not roles and (delimiter := unimorph_delimiter(head)):
        return read_as("a UniMorph table", parse_unimorph(head, lines, delimiter, notes))
    whole = list(lines)
    if not roles:
        refuse_strangers(head)
        if _holds_items(whole[:: len(whole) // (10 * _HEAD) + 1]):
            return read_as("word|tag items", _parse_items(whole))
    rows = split_rows(whole)
    if not roles and cldf.is_entry_table(rows):
        return "a CLDF dictionary", cldf.parse_entry_table(rows, notes, language)
    return "a table", parse_table(rows, notes, roles, language)


def _read_sheets(
    path: FilePath, notes: Notes, roles: list[Role | None] | None, language: str | None
) -> Iterator[Entry]:
    """Every sheet that has a header, or else the first."""
    sheets = read_workbook(path)
    wanted = [title for title, rows in sheets.items() if has_header(rows, hints=True)]
    wanted = wanted or list(sheets)[:1]
    for title, rows in sheets.items():
        if title not in wanted:
            logger.warning(f"{path}: the sheet '{title}' has no word and tag header, so is skipped")
        elif not roles and cldf.is_entry_table(rows):
            yield from cldf.parse_entry_table(rows, notes, language)
        else:
            yield from parse_table(rows, notes, roles, language, is_text=False)


def _holds_items(lines: list[Line]) -> bool:
    """Even if all of a table's words or tags hold a bar, that is only half of its tokens."""
    tokens = [token for line in lines for token in line.tokens()]
    tagged = sum(map(is_tagged, tokens))
    tabs = any("\t" in line.text.strip() for line in lines)
    return 2 * tagged > len(tokens) if tabs else 2 * tagged >= len(tokens)


def _parse_items(lines: list[Line]) -> Iterator[Entry]:
    for line in lines:
        for item in line.tokens():
            word, *tags = split_token(item, line)
            if len(tags) != 1 or tags == [OPEN]:
                raise line.error(
                    f"{quote(item)} is not word|tag; give each item one tag, and {BAR_ADVICE}"
                )
            yield Entry(line, word, tags[0])
