"""CoNLL-U, with `Supertag=` and `CCGHead=` in the MISC column."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import repeat
from typing import NamedTuple

from ...annotation.sentence import Sentence
from ...errors import WeakCCGError
from ..text import Line, blocks, quote
from .layers import OPEN, known, layer, supertag

COLUMNS = 10

_RANGE_OR_EMPTY_NODE = re.compile(r"[0-9]+[-.][0-9]+")
_BREAK = re.compile(r"[\t\r\n]")


class _Row(NamedTuple):
    line: Line
    id: str
    word: str
    lemma: str
    upos: str
    xpos: str
    head: str
    dep: str
    misc: dict[str, str]

    @property
    def space_after(self) -> bool:
        return self.misc.get("SpaceAfter") != "No"


def parse_conllu(lines: Iterable[Line]) -> Iterator[Sentence]:
    for block in blocks(lines):
        if rows := [_row(line) for line in block if not _is_comment(line)]:
            notes = _comments(block)
            sentence = _sentence(rows)
            sentence.predicted, sentence.id = _is_predicted(notes), notes.get("sent_id")
            sentence.conllu = "\n".join(line.text for line in block)
            yield sentence


def format_conllu(sentence: Sentence, *, xpos: bool = False) -> str:
    """A sentence's lines and the blank one after them, so that sentences can be concatenated.

    Its tags go in the UPOS column; but in XPOS if it has `upos` as well, or if `xpos` says so.
    """
    lines = map("\t".join, cells_of(sentence, xpos=xpos))
    return "\n".join([f"# text = {sentence.text}", *lines]) + "\n\n"


def cells_of(sentence: Sentence, *, xpos: bool = False) -> list[tuple[str, ...]]:
    """The rows that `format_conllu` writes. They are made a column at a time, for speed."""
    words, size = sentence.words, len(sentence.words)
    if not all(map(str.strip, words)) or _BREAK.search("".join(words)):
        word = next(word for word in words if not word.strip() or _BREAK.search(word))
        raise WeakCCGError(f"CoNLL-U cannot hold the word {word!r}; leave white space out")
    spaces, blank = sentence.spaces or [True] * size, [OPEN] * size
    tags = (sentence.upos, sentence.tags) if xpos or sentence.upos else (sentence.tags, None)
    columns = (
        map(str, range(1, size + 1)),
        map(str.strip, words),
        [" ".join((lemma or "").split()) or OPEN for lemma in sentence.lemmas or ()] or blank,
        *(map(_tag_cell, column) if column else blank for column in tags),
        blank,
        _head_numbers(sentence.heads) or blank,
        [dep or OPEN for dep in sentence.deps or ()] or blank,
        blank,
        _misc(sentence, spaces),
    )
    rows: list[tuple[str, ...]] = list(zip(*columns))
    for start, end, form in sorted(sentence.fused, reverse=True):
        misc = OPEN if spaces[end - 1] else "SpaceAfter=No"
        rows.insert(start, (f"{start + 1}-{end}", form, *[OPEN] * 7, misc))
    return rows


def without_spaces(tag: str) -> str:
    """A tag such as `common noun`, for a format that allows no white space in one."""
    return "_".join(tag.split())


def _comments(block: list[Line]) -> dict[str, str]:
    comments = (line.text.lstrip()[1:].partition("=") for line in block if _is_comment(line))
    return {name.strip(): value.strip() for name, _, value in comments}


def _is_predicted(notes: dict[str, str]) -> bool | None:
    """By `# supertags = predicted`, or by the two comments that only our parser writes."""
    if "supertags" in notes:
        return notes["supertags"] == "predicted"
    return {"confidence", "fallback"} <= notes.keys() or None


def _is_comment(line: Line) -> bool:
    return line.text.lstrip().startswith("#")


@lru_cache(maxsize=1024)
def _tag_cell(tag: str | None) -> str:
    return without_spaces(tag or "") or OPEN


def _head_numbers(heads: list[int | None] | None) -> list[str]:
    return [
        OPEN if head is None else "0" if head == i else f"{head + 1}"
        for i, head in enumerate(heads or ())
    ]


def _misc(sentence: Sentence, spaces: list[bool]) -> list[str]:
    joined = ["" if space else "|SpaceAfter=No" for space in spaces]
    for start, end, _ in sentence.fused:  # its range says so instead
        joined[start:end] = [""] * (end - start)
    heads = [
        "" if head == OPEN else f"|CCGHead={head}" for head in _head_numbers(sentence.ccg_heads)
    ]
    supertags = [f"|Supertag={tag}" if tag else "" for tag in sentence.supertags or ()]
    attributes = zip(heads or repeat(""), joined, supertags or repeat(""))
    return [misc[1:] or OPEN for misc in map("".join, attributes)]


def _row(line: Line) -> _Row:
    cells = line.cells()
    if len(cells) < COLUMNS or any(cells[COLUMNS:]):
        raise line.error(
            f"CoNLL-U has {COLUMNS} columns, but this line has {len(cells)}; "
            "separate them with single tabs, and write _ in an empty one"
        )
    id_, word, lemma, upos, xpos, _, head, dep, _, misc = cells[:COLUMNS]
    if not word:
        raise line.error("the word is missing; write it in column 2")
    attributes = (attribute.partition("=") for attribute in misc.split("|"))
    notes = {name: value for name, _, value in attributes}
    return _Row(line, id_, word, lemma, upos, xpos, head, dep, notes)


def _sentence(all_rows: list[_Row]) -> Sentence:
    rows = [row for row in all_rows if not _RANGE_OR_EMPTY_NODE.fullmatch(row.id)]
    if not rows:
        raise all_rows[0].line.error("this sentence has no words; add them, numbered from 1")
    for number, row in enumerate(rows, 1):
        if row.id != str(number):
            raise row.line.error(
                f"expected the ID {number}, not {quote(row.id)}; number each sentence's words "
                "from 1, and leave a blank line between sentences only"
            )
    # The space after a multiword token is recorded on its range, not on its last word.
    joined = {row.id.rpartition("-")[2] for row in all_rows if not row.space_after}
    upos, xpos = layer(known(r.upos) for r in rows), layer(known(r.xpos) for r in rows)
    return Sentence(
        [row.word for row in rows],
        spaces=[row.id not in joined for row in rows],
        tags=upos or xpos,
        supertags=layer(supertag(known(row.misc.get("Supertag", "")), row.line) for row in rows),
        heads=_heads("HEAD", [row.head for row in rows], rows),
        deps=layer(known(row.dep) for row in rows),
        ccg_heads=_heads("CCGHead", [row.misc.get("CCGHead", "") for row in rows], rows),
        source=rows[0].line.source,
        lemmas=layer(known(row.lemma) for row in rows),
        xpos=xpos if upos else None,
        fused=list(_ranges(all_rows, len(rows))),
    )


def _ranges(rows: list[_Row], size: int) -> Iterator[tuple[int, int, str]]:
    reached = 0
    for row in (row for row in rows if "-" in row.id):
        first, last = map(int, row.id.split("-"))
        if not reached < first < last <= size:
            raise row.line.error(
                f"the range {row.id} is not two or more of this sentence's words that no other "
                "range has; number it from its first word to its last"
            )
        reached = last
        yield first - 1, last, row.word


def _heads(name: str, numbers: list[str], rows: list[_Row]) -> list[int | None] | None:
    indices = {row.id: i for i, row in enumerate(rows)}
    heads: list[int | None] = []
    for i, (number, row) in enumerate(zip(numbers, rows)):
        if known(number) and number != "0" and indices.get(number, i) == i:
            raise row.line.error(
                f"{name} is {quote(number)}; write the ID of another word (1 to {len(rows)}), "
                "0 for the root, or _ if it is unknown"
            )
        heads.append(i if number == "0" else indices.get(number))
    if cycle := find_cycle(heads):
        ids = " -> ".join(rows[i].id for i in [*cycle, cycle[0]])
        raise rows[cycle[0]].line.error(
            f"{name} runs in a cycle ({ids}); attach one of these words elsewhere"
        )
    return layer(heads)


def find_cycle(heads: list[int | None]) -> list[int]:
    """The tokens of a cycle, or none. No token is walked through twice."""
    seen = {i for i, head in enumerate(heads) if head == i}
    for start in range(len(heads)):
        walk = []
        token: int | None = start
        while token is not None and token not in seen:
            seen.add(token)
            walk.append(token)
            token = heads[token]
        if token is not None and token in walk:
            return walk[walk.index(token) :]
    return []
