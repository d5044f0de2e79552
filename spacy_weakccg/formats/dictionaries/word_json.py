"""A dictionary in JSON or JSON Lines: a mapping from words, or a record or a row for each."""

from bisect import bisect_left
from collections.abc import Iterator
from typing import Any

from ..json_values import Pairs, parse_values, string
from ..text import Line, quote
from .entries import Entry, joined, layers_of
from .headings import KEPT, named_cells, role_of, roles_of
from .tag_cells import is_known, split_tags
from .word_table import parse_count


def parse_json_entries(lines: list[Line]) -> Iterator[Entry]:
    for line, value in parse_values(lines, pairs=True):
        if isinstance(value, Pairs) and _is_record(value):
            yield from _record(value, line)
        elif isinstance(value, Pairs):
            index = bisect_left(lines, line.number, key=lambda other: other.number)
            for word, tags in value:
                index = _line_of(word, lines, index)
                yield from _entries(word, tags, None, lines[index])
        elif isinstance(value, list) and len(value) > 1:
            word, *tags = value
            count = tags.pop() if tags[1:] and isinstance(tags[-1], int | float) else None
            yield from _entries(word, tags if tags[1:] else tags[0], count, line)
        else:
            raise line.error('this is no entry; write {"word": "run", "tags": ["NOUN", "VERB"]}')


def _is_record(pairs: Pairs) -> bool:
    """A mapping may list the words `word` and `tag` too, but among many others."""
    roles = roles_of([key for key, _ in pairs])
    has_word = any(role == "word" and isinstance(v, str) for role, (_, v) in zip(roles, pairs))
    corrects = not {"lemma", "features"}.isdisjoint(roles) and not any(
        role == "word" and is_known(str(v)) for role, (_, v) in zip(roles, pairs)
    )
    return has_word and ("tag" in roles or corrects) and len(pairs) <= 12


def _record(pairs: Pairs, line: Line) -> Iterator[Entry]:
    roles = roles_of([key for key, _ in pairs])
    fields = dict(zip(roles, (value for _, value in pairs)))
    if sum(role_of(key) == "tag" for key, _ in pairs) > 1:
        raise line.error("several keys hold tags; keep one, or call the others 'note'")
    given = fields.get("lemma")
    lemma = string(given, "the lemma", line) if given and isinstance(given, str) else None
    others = [pair for pair, role in zip(pairs, roles) if role is None or role in KEPT]
    layers = layers_of(named_cells((key, string(_cell(v), key, line)) for key, v in others))
    if fields.get("tag"):
        for entry in _entries(fields["word"], fields["tag"], fields.get("count"), line):
            yield entry._replace(lemma=lemma, layers=layers)
    else:  # as in a sheet, it may be yet to fill in, or only correct an earlier list
        yield Entry(line, string(fields["word"], "the word", line).strip(), "", None, lemma, layers)


def _cell(value: Any) -> str:
    """A value as a table would hold it. Features may be an object, and glosses a list."""
    if isinstance(value, Pairs):
        return "|".join(f"{key}={inner}" for key, inner in value)
    if isinstance(value, list):
        return joined(map(str, value))
    return "" if value is None else str(value).strip()


def _line_of(word: str, lines: list[Line], start: int) -> int:
    """Where a mapping that is laid out on lines has its next key, as nearly as is quick to tell."""
    nearby = range(start, min(start + 100, len(lines)))
    return next((i for i in nearby if f'"{word}":' in lines[i].text[:200]), start)


def _entries(word: Any, tags: Any, count: Any, line: Line) -> Iterator[Entry]:
    if not (word := string(word, "the word", line).strip()):
        raise line.error("the word is missing; write it, or remove the entry")
    if isinstance(tags, Pairs) and tags:
        for tag, weight in tags:
            yield from _entries(word, tag, weight, line)
        return
    cells = tags if isinstance(tags, list) else [tags]
    names = [t for c in cells for t in split_tags(string(c, f"a tag of {quote(word)}", line), line)]
    if not names:
        raise line.error(f"{quote(word)} has no tag; give it one, or remove it")
    share = None if count is None else parse_count(str(count), line) / len(names)
    yield from (Entry(line, word, name, share) for name in names)
