"""Heads that no tree can have. The page opens such a sentence, as that is where to mend it."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ..formats.corpora.block import Block
from ..formats.corpora.conllu import find_cycle, parse_conllu
from ..formats.corpora.layers import OPEN
from ..formats.corpora.row import COLUMNS, Row
from ..formats.text import Line, blocks, quote

_CCG_HEAD = "CCGHead"


class Fault(NamedTuple):
    #: The places of the words whose heads cannot all be right.
    words: Sequence[int]
    cause: str


def blocks_with_faults(lines: Iterable[Line]) -> list[Block]:
    """As `blocks_of`, with every check but those of the heads."""
    found, waiting = [], list[Line]()
    for run in blocks(lines):
        waiting += run
        if next(parse_conllu(map(_headless, waiting)), None):
            found.append(Block.of("\n".join(line.text for line in waiting)))
            waiting = []
    return found


def describe_faults(block: Block) -> list[str]:
    stale = [f"The {_CCG_HEAD} numbers in MISC are not a tree."] * _has_stale_ccg_heads(block)
    return [fault.cause for fault in _faults(block)] + stale


def without_faults(block: Block) -> Block:
    """A copy in which the parser chooses for every word of a fault: any of them may be wrong."""
    sound = block.copy()
    words = sound.words
    for row in (words[word] for fault in _faults(block) for word in fault.words):
        row.head, row.label = OPEN, OPEN if _is_root(row) else row.label
    for row in words if _has_stale_ccg_heads(block) else ():
        row.put(_CCG_HEAD, None)
    return sound


def _faults(block: Block) -> Iterator[Fault]:
    words = block.words
    yield from _strays_and_cycles([row.head for row in words])
    if len(roots := [word for word, row in enumerate(words) if _is_root(row)]) > 1:
        yield Fault(roots, f"There is more than one root: words {_numbers(roots, ', ')}.")


def _strays_and_cycles(numbers: Sequence[str]) -> Iterator[Fault]:
    places = {str(word + 1): word for word in range(len(numbers))}
    for word, number in enumerate(numbers):
        if number not in (OPEN, "0") and places.get(number, word) == word:
            yield Fault([word], f"The head of word {word + 1} is {quote(number)}, no other word.")
    heads = [places.get(number) for number in numbers]
    while cycle := find_cycle(heads):
        yield Fault(cycle, f"The heads run in a cycle: {_numbers([*cycle, cycle[0]], ' → ')}.")
        heads[cycle[0]] = None


def _has_stale_ccg_heads(block: Block) -> bool:
    """Another editor renumbers the heads when it joins words, but not those in MISC."""
    return any(_strays_and_cycles([row.get(_CCG_HEAD) or OPEN for row in block.words]))


def _is_root(row: Row) -> bool:
    return row.head == "0" or (row.head == OPEN and row.label.lower() == "root")


def _numbers(words: Iterable[int], between: str) -> str:
    return between.join(str(word + 1) for word in words)


def _headless(line: Line) -> Line:
    cells = line.text.split("\t")
    if len(cells) < len(COLUMNS):
        return line
    row = Row(*cells[: len(COLUMNS)])
    row.head, row.misc = OPEN, row.misc.strip()
    row.put(_CCG_HEAD, None)
    return line._replace(text="\t".join([str(row), *cells[len(COLUMNS) :]]))
