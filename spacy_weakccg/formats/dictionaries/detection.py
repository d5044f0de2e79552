"""Which reader a dictionary's content calls for."""

from collections.abc import Iterator

from ...core.progress import logger
from ...errors import FilePath, InputError
from .. import json_values
from ..corpora.layers import OPEN
from ..corpora.tagged import BAR_ADVICE, is_tagged, split_token
from ..text import Line, quote, suffix_of
from . import apertium, cldf, tei
from .entries import Entry, Notes
from .header import has_header
from .headings import Role, is_hint_header
from .kaikki import is_kaikki, parse_kaikki
from .lift import parse_lift
from .rows import split_rows
from .strangers import refuse_strangers
from .toolbox import is_toolbox, parse_toolbox
from .treebank import is_treebank, parse_treebank
from .unimorph import parse_unimorph, unimorph_delimiter
from .word_json import parse_json_entries
from .word_table import parse_table
from .xlsx import read_workbook
from .xml_records import root_of

#: So many lines decide the format.
HEAD = 200


def read_detected(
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
        if _holds_items(whole[:: len(whole) // (10 * HEAD) + 1]):
            return read_as("word|tag items", _parse_items(whole))
    rows = split_rows(whole)
    if not roles and cldf.is_entry_table(rows):
        return "a CLDF dictionary", cldf.parse_entry_table(rows, notes, language)
    return "a table", parse_table(rows, notes, roles, language)


def read_sheets(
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
