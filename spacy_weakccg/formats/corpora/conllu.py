"""CoNLL-U, with some layers in the MISC column, such as `Supertag=` and `Gloss=`."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import repeat
from typing import Any

from ...annotation.layers import CCG_HEAD, LABEL, PLAIN, POINTERS, TAG, UPOS, Layer
from ...annotation.sentence import Sentence
from ...errors import WeakCCGError
from ..text import Line, blocks, quote
from .comments import comment_lines, read_comments, users_comments
from .conllu_plus import as_conllu
from .layers import OPEN, layer, supertag
from .row import COLUMNS, Row, as_attribute, as_cell, misc_name

_RANGE_OR_EMPTY_NODE = re.compile(r"[0-9]+[-.][0-9]+")
_BREAK = re.compile(r"[\t\r\n]")
_cell = lru_cache(maxsize=4096)(as_cell)


def parse_conllu(lines: Iterable[Line]) -> Iterator[Sentence]:
    for block in blocks(as_conllu(lines)):
        if rows := [line for line in block if not _is_comment(line)]:
            notes = read_comments(line.text for line in block if _is_comment(line))
            sentence = _sentence(rows)
            sentence.predicted, sentence.id = _is_predicted(notes), notes.get("sent_id")
            sentence.comments = users_comments(notes)
            sentence.conllu = "\n".join(line.text for line in block)
            yield sentence


def format_conllu(sentence: Sentence, *, xpos: bool = False) -> str:
    """A sentence's lines and the blank one after them, so that sentences can be concatenated.

    Its tags go in the UPOS column; but in XPOS if it has `upos` as well, or if `xpos` says so.
    """
    lines = map("\t".join, cells_of(sentence, xpos=xpos))
    return "\n".join([*comment_lines(sentence.comments, [text_line(sentence)]), *lines]) + "\n\n"


def text_line(sentence: Sentence) -> str:
    return f"# text = {_BREAK.sub(' ', sentence.text)}"


def cells_of(sentence: Sentence, *, xpos: bool = False) -> list[tuple[str, ...]]:
    """The rows that `format_conllu` writes. They are made a column at a time, for speed."""
    words, size = sentence.words, len(sentence.words)
    if not all(map(str.strip, words)) or _BREAK.search("".join(words)):
        word = next(word for word in words if not word.strip() or _BREAK.search(word))
        raise WeakCCGError(f"CoNLL-U cannot hold the word {word!r}; leave white space out")
    spaces, (upos, own) = sentence.spaces or [True] * size, sentence.tag_layers(xpos)
    filled: dict[str, Iterable[str] | None] = {
        "id": map(str, range(1, size + 1)),
        "form": map(str.strip, words),
        "upos": map(_tag_cell, upos) if upos else None,
        "xpos": map(_tag_cell, own) if own else None,
        "head": _head_numbers(sentence.heads),
        "misc": _misc(sentence, spaces),
    }
    for kind in (LABEL, *PLAIN):
        if kind.column and (values := kind.of(sentence)):
            filled[kind.column] = map(_cell, values)
    columns = [filled.get(name) or repeat(OPEN) for name in COLUMNS]
    rows: list[tuple[str, ...]] = list(zip(*columns))
    for start, end, form in sorted(sentence.fused, reverse=True):
        misc = OPEN if spaces[end - 1] else "SpaceAfter=No"
        rows.insert(start, (f"{start + 1}-{end}", _BREAK.sub(" ", form), *[OPEN] * 7, misc))
    return rows


def without_spaces(tag: str) -> str:
    """A tag such as `common noun`, for a format that allows no white space in one."""
    return "_".join(tag.split())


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
    attributes = {"SpaceAfter": joined}
    if heads := _head_numbers(sentence.ccg_heads):
        attributes[CCG_HEAD.misc] = ["" if h == OPEN else f"|{CCG_HEAD.misc}={h}" for h in heads]
    for kind in PLAIN:
        if kind.misc and (values := kind.of(sentence)):
            attributes[kind.misc] = list(map(_attribute, repeat(kind.misc), values))
    ordered = [attributes[name] for name in sorted(attributes)]
    if sentence.misc:
        ordered.append(list(map(_others, sentence.misc)))
    return [misc[1:] or OPEN for misc in map("".join, zip(*ordered))]


def _others(misc: dict[str, str]) -> str:
    named = ((misc_name(name), value.strip()) for name, value in misc.items())
    return "".join(_attribute(name, value) or f"|{name}" for name, value in named)


@lru_cache(maxsize=4096)
def _attribute(name: str, value: str | None) -> str:
    return f"|{name}={as_attribute(value)}" if value else ""


def _row(line: Line) -> Row:
    cells, count = line.cells(), len(COLUMNS)
    if len(cells) < count or any(cells[count:]):
        raise line.error(
            f"CoNLL-U has {count} columns, but this line has {len(cells)}; "
            "separate them with single tabs, and write _ in an empty one"
        )
    if not cells[1]:
        raise line.error("the word is missing; write it in column 2")
    return Row(*cells[:count])


def _sentence(all_lines: list[Line]) -> Sentence:
    every = [(_row(line), line) for line in all_lines]
    words = [pair for pair in every if not _RANGE_OR_EMPTY_NODE.fullmatch(pair[0].id)]
    if not words:
        raise all_lines[0].error("this sentence has no words; add them, numbered from 1")
    for number, (row, line) in enumerate(words, 1):
        if row.id != str(number):
            raise line.error(
                f"expected the ID {number}, not {quote(row.id)}; number each sentence's words "
                "from 1, and leave a blank line between sentences only"
            )
    rows, lines = zip(*words)
    misc = "".join(row.misc for row in rows)

    def values(kind: Layer) -> Any:
        return layer(row.read(kind) for row in rows) if kind.misc in misc else None

    # The space after a multiword token is recorded on its range, not on its last word.
    joined = {row.id.rpartition("-")[2] for row, _ in every if row.get("SpaceAfter") == "No"}
    others: list[dict[str, str]] = [row.others() if row.misc != OPEN else {} for row in rows]
    upos, xpos = values(UPOS), values(TAG)
    sentence = Sentence(
        [row.form for row in rows],
        spaces=[row.id not in joined for row in rows],
        tags=upos or xpos,
        xpos=xpos if upos else None,
        source=lines[0].source,
        misc=others if any(others) else None,
        fused=list(_ranges(every, len(rows))),
        **{kind.field: values(kind) for kind in (LABEL, *PLAIN)},
    )
    for kind in POINTERS:
        setattr(sentence, kind.field, _heads(kind.misc or "HEAD", values(kind) or (), lines))
    for tag, line in zip(sentence.supertags or (), lines):
        supertag(tag, line)
    return sentence


def _ranges(rows: list[tuple[Row, Line]], size: int) -> Iterator[tuple[int, int, str]]:
    reached = 0
    for row, line in (pair for pair in rows if "-" in pair[0].id):
        first, last = map(int, row.id.split("-"))
        if not reached < first < last <= size:
            raise line.error(
                f"the range {row.id} is not two or more of this sentence's words that no other "
                "range has; number it from its first word to its last"
            )
        reached = last
        yield first - 1, last, row.form


def _heads(name: str, numbers: Sequence[Any], lines: Sequence[Line]) -> list[int | None] | None:
    indices = {str(i + 1): i for i in range(len(numbers))}
    heads: list[int | None] = []
    for i, (number, line) in enumerate(zip(numbers, lines)):
        if number and number != "0" and indices.get(number, i) == i:
            raise line.error(
                f"{name} is {quote(number)}; write the ID of another word (1 to {len(lines)}), "
                "0 for the root, or _ if it is unknown"
            )
        heads.append(i if number == "0" else indices.get(number))
    if cycle := find_cycle(heads):
        ids = " -> ".join(str(i + 1) for i in [*cycle, cycle[0]])
        raise lines[cycle[0]].error(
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
