"""Setting a word's tag, head or label."""

from collections.abc import Mapping

from ..annotation.layers import LABEL
from ..errors import WeakCCGError
from ..formats.corpora.block import Block
from ..formats.corpora.conllu import without_spaces
from ..formats.corpora.layers import OPEN
from ..formats.corpora.row import Row
from ..formats.text import quote
from ..grammar.relations import UPOS


def word_at(block: Block, number: int) -> Row:
    words = block.words
    if not 1 <= number <= len(words):
        raise WeakCCGError(f"There is no word {number}. This sentence has {len(words)}.")
    return words[number - 1]


def set_tag(row: Row, tag: str | None, own_tags: Mapping[str, str]) -> None:
    """`own_tags` has the UPOS of each of the model's tags, if those are of another set."""
    if tag and tag not in own_tags and tag not in UPOS:
        raise WeakCCGError(
            f"{quote(tag)} is neither a UPOS tag nor in the word list. Choose another, or add it "
            "to the list and retrain."
        )
    row.upos = own_tags.get(tag or "") or (tag if tag and tag in UPOS else OPEN)
    if own_tags:
        row.xpos = without_spaces(tag) if tag and tag in own_tags else OPEN


def set_head(block: Block, row: Row, head: int | None) -> None:
    """The latest decision wins: one that it contradicts goes back to the parser."""
    if head is not None and str(head) == row.id:
        raise WeakCCGError("A word cannot be its own head. Choose another, or 0 for the root.")
    if head == 0:
        for other in block.words:
            if other.head == "0" or other.label == "root":
                _free(other)
    elif head is not None:
        above = word_at(block, head)
        while above.head not in (OPEN, "0", row.id):
            above = word_at(block, int(above.head))
        if above.head == row.id:  # the new arc would close a cycle
            _free(above)
    row.head = OPEN if head is None else str(head)
    if head == 0 or row.label == "root":
        row.label = "root" if head == 0 else OPEN


def set_label(block: Block, row: Row, label: str | None) -> None:
    if label:
        LABEL.check(label)
    if label and label.lower() == "root":
        set_head(block, row, 0)
        return
    row.label = label or OPEN
    if row.head == "0":
        row.head = OPEN


def _free(row: Row) -> None:
    row.head = row.label = OPEN
