"""Tag dictionaries: a table or a workbook, JSON, or `word|tag` items between white space."""

import json
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass

from ..core.progress import logger
from ..errors import FilePath, InputError, WeakCCGError
from . import json_values
from .corpora.layers import OPEN
from .corpora.tagged import BAR_ADVICE, is_tagged, split_token
from .dictionaries.word_json import parse_json_entries
from .dictionaries.word_table import Entry, has_header, parse_table, split_rows
from .dictionaries.xlsx import is_workbook, read_workbook
from .sheet import write_sheet
from .text import Line, quote, read_lines, suffix_of, write_lines


def read_dictionary(
    path: FilePath, *, check: Callable[[str], object] | None = None, encoding: str | None = None
) -> dict[str, dict[str, float]]:
    """Each word's tags with their counts, 1.0 where the file gives none.

    The counts of a repeated entry add up. `check` is called on each tag, and may refuse it by
    raising a `WeakCCGError`.
    """
    return read_word_list(path, encoding).counts(check)


@dataclass(frozen=True)
class WordList:
    """A dictionary file as it was read."""

    path: FilePath
    #: What the file was taken for, in a few words.
    layout: str
    entries: list[Entry]

    def counts(self, check: Callable[[str], object] | None = None) -> dict[str, dict[str, float]]:
        """See `read_dictionary`."""
        return _counts(self.path, self.entries, check)

    def lemmas(self) -> dict[tuple[str, str], str]:
        """The headword of each pair of word and tag that has exactly one."""
        lemmas: dict[tuple[str, str], str] = {}
        ambiguous = set()
        for _, word, tag, _, lemma in self.entries:
            if lemma and lemmas.setdefault((word, tag), lemma) != lemma:
                ambiguous.add((word, tag))
        for pair in ambiguous:
            del lemmas[pair]
        return lemmas


def _counts(
    path: FilePath, listed: Iterable[Entry], check: Callable[[str], object] | None
) -> dict[str, dict[str, float]]:
    entries: dict[str, dict[str, float]] = {}
    for line, word, tag, count, _ in listed:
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
        if not word or re.search(r"[\t\r\n]", word) or tag.split() != [tag]:
            raise WeakCCGError(
                f"a dictionary cannot hold {word!r} with the tag {tag!r}; take tabs and line "
                "ends out of the word, and white space out of the tag"
            )


def read_word_list(
    path: FilePath, encoding: str | None, columns: str | None = None, language: str | None = None
) -> WordList:
    """Each pair of word and tag, with the line that it is on."""
    if is_workbook(path):
        return WordList(path, "a workbook", list(_read_sheets(path)))
    lines = [line for line in read_lines(path, encoding) if line.text.strip()]
    start = "\n".join(line.text for line in lines[:5])
    is_json = json_values.OBJECTS.match(start) or json_values.ROWS.match(start)
    if is_json or suffix_of(path) in (".json", ".jsonl"):
        return WordList(path, "JSON", list(parse_json_entries(lines)))
    if _holds_items(lines):
        return WordList(path, "word|tag items", list(_parse_items(lines)))
    return WordList(path, "a table", list(parse_table(split_rows(lines))))


def _read_sheets(path: FilePath) -> Iterator[Entry]:
    """Every sheet that has a header, or else the first."""
    sheets = read_workbook(path)
    wanted = [title for title, rows in sheets.items() if has_header(rows)] or list(sheets)[:1]
    for title, rows in sheets.items():
        if title in wanted:
            yield from parse_table(rows, is_text=False)
        else:
            logger.warning(f"{path}: the sheet '{title}' has no word and tag header, so is skipped")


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
