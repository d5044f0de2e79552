"""Tag dictionaries: a table with a word a row, or `word|tag` items between white space."""

from collections.abc import Callable, Iterable, Iterator, Mapping

from ..errors import InputError
from .layers import OPEN
from .tagged import BAR_ADVICE, is_tagged, split_token
from .text import FilePath, Line, quote, read_lines, write_lines
from .word_table import Entry, format_table, parse_table


def read_dictionary(
    path: FilePath, *, check: Callable[[str], object] | None = None, encoding: str | None = None
) -> dict[str, dict[str, float]]:
    """Each word's tags with their counts, 1.0 where the file gives none.

    The counts of a repeated entry add up. `check` is called on each tag, and may refuse it by
    raising a `WeakCCGError`.
    """
    lines = [line for line in read_lines(path, encoding) if line.text.strip()]
    parse = _parse_items if _holds_items(lines) else parse_table
    entries: dict[str, dict[str, float]] = {}
    for line, word, tag, count in parse(lines):
        if check:
            line.check(tag, check)
        counts = entries.setdefault(word, {})
        if count is None:
            counts.setdefault(tag, 1.0)
        else:
            counts[tag] = counts.get(tag, 0.0) + count
    if not entries:
        raise InputError(path, None, "the dictionary is empty; write word<TAB>tag on each line")
    return entries


def write_dictionary(
    path: FilePath, entries: Mapping[str, Mapping[str, float] | Iterable[str]]
) -> None:
    """Write each word's tags, given with or without counts, as a table with a header."""
    counted = {
        word: tags if isinstance(tags, Mapping) else dict.fromkeys(tags, 1.0)
        for word, tags in entries.items()
    }
    write_lines(path, format_table(counted))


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
