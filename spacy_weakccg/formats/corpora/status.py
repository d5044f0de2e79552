"""Which cells of a CoNLL-U sentence are a person's, and which only a parser's.

A parser signs its sentence with a checksum. While that holds, nobody has changed the tree, and
only the cells that a word's `Set=` names are a person's. In any other sentence, all are.
"""

import zlib
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from ...annotation.sentence import Sentence
from .block import Block
from .comments import comment_name, is_ours, read_comments, set_aside
from .layers import OPEN
from .predictions import clear_predicted
from .row import Row

UNTOUCHED, PARTIAL, APPROVED = STATUSES = ("untouched", "partial", "approved")
#: The columns of a tree, by their names in `Set=`.
CELLS = {"UPOS": "upos", "XPOS": "xpos", "Head": "head", "Deprel": "label"}
CHECKSUM, SET, SCORED = "checksum", "Set", "scored"
#: The comments that describe one parse, and so go when that does.
_OF_A_PARSE = (CHECKSUM, "confidence", "xpos", "fallback", "highlight tokens", "highlight deprels")


def checksum(block: Block) -> str:
    cells = [f"{row.form} {row.upos} {row.xpos} {row.head} {row.label}" for row in block.words]
    return f"{zlib.crc32(' '.join(cells).encode()):08x}"


def sign(block: Block) -> None:
    """Say that a parser wrote this tree."""
    block.put(CHECKSUM, checksum(block))


def mark_untouched(block: Block) -> None:
    """Keep training away from this tree until someone edits or approves it."""
    block.put("status", UNTOUCHED)
    sign(block)


def is_signed(block: Block) -> bool:
    return block.get(CHECKSUM) == checksum(block)


def is_whole(block: Block) -> bool:
    return all(OPEN not in (row.head, row.label) for row in block.words)


def status_of(block: Block) -> str:
    """What the comment says, unless the cells say otherwise. A treebank's sentence is approved."""
    said = block.get("status")
    if _is_a_parsers(block):
        return PARTIAL if any(row.get(SET) for row in block.words) else UNTOUCHED
    if said not in (PARTIAL, APPROVED) and not any(map(filled, block.words)):
        return UNTOUCHED
    is_treebank = said not in STATUSES and not is_ours("confidence", read_comments(block.comments))
    return APPROVED if is_whole(block) and (said == APPROVED or is_treebank) else PARTIAL


def persons_part(block: Block) -> Block:
    """A copy with `_` in each cell that only a parser has filled, and none of a parser's notes."""
    own, guessed = block.copy(), set(CELLS if _is_a_parsers(block) else ())
    own.comments = set_aside(own.comments)
    if block.get("xpos") != "predicted":  # they came with the text
        guessed.discard("XPOS")
    clear_predicted(own)
    has_categories = block.get("supertags") == "predicted"
    for row in own.words:
        for name in guessed.difference((row.get(SET) or "").split(",")):
            setattr(row, CELLS[name], OPEN)
        for name in (SET, "Supertag", "CCGHead") if has_categories else (SET,):
            row.put(name, None)
    forget_parse(own)
    if has_categories:
        own.put("supertags", None)
    return own


def forget_parse(block: Block) -> None:
    block.comments = [line for line in block.comments if comment_name(line) not in _OF_A_PARSE]


def filled(row: Row) -> list[str]:
    return [name for name, column in CELLS.items() if getattr(row, column) != OPEN]


def reviewed(sentences: Iterable[Sentence]) -> list[Sentence]:
    """What there is to learn from: of a sentence with a status, only the person's part."""
    found = []
    for sentence in sentences:
        if not (block := _with_status(sentence)):
            found.append(sentence)
        elif status_of(block) != UNTOUCHED:
            found.append(replace(persons_part(block).sentence(), source=sentence.source))
    return found


def describe_statuses(sentences: Iterable[Sentence]) -> list[str]:
    """For a plan: nothing, unless some sentence has a status."""
    counts = Counter(status_of(block) for block in map(_with_status, sentences) if block)
    names = {APPROVED: "approved", PARTIAL: "corrected", UNTOUCHED: "untouched, so not learned"}
    return [f"{counts[status]:,} {name}" for status, name in names.items() if counts[status]]


def _with_status(sentence: Sentence) -> Block | None:
    block = Block.of(sentence.conllu) if "status" in sentence.conllu else None
    return block if block and block.get("status") in STATUSES else None


def _is_a_parsers(block: Block) -> bool:
    said = block.get("status")
    is_unsigned = block.get(CHECKSUM) is None
    return said in (UNTOUCHED, PARTIAL) and (
        is_signed(block) or (said == UNTOUCHED and is_unsigned)
    )
