"""Which lemmas and features of a CoNLL-U sentence a model wrote.

The comment `predicted_cells` has three characters for each, a digest of the word and the cell. So
a cell that someone changes is theirs, in whichever editor, and the others stay the model's until
the sentence is approved.
"""

import zlib
from base64 import urlsafe_b64encode
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

from ...annotation.layers import LEMMA_SOURCE
from ...annotation.sentence import Sentence
from .block import Block
from .layers import OPEN
from .row import Row

PREDICTED, COLUMNS = "predicted_cells", ("lemma", "feats")


@lru_cache(maxsize=1 << 16)
def _digest(form: str, cell: str) -> str:
    return urlsafe_b64encode(zlib.crc32(f"{form}\t{cell}".encode()).to_bytes(4))[:3].decode()


def mark_predicted(block: Block, cells: Iterable[tuple[Row, str]]) -> None:
    """Each cell is a word and one of COLUMNS."""
    values = ((row.form, getattr(row, column)) for row, column in cells)
    digests = dict.fromkeys(_digest(form, cell) for form, cell in values if cell != OPEN)
    block.put(PREDICTED, "".join(digests) or None)


def clear_predicted(block: Block) -> None:
    """Open the cells that are still the model's. An approved sentence has none."""
    if not (marks := block.get(PREDICTED)) or block.get("status") == "approved":
        return
    digests = {marks[i : i + 3] for i in range(0, len(marks), 3)}
    for row in block.words:
        for column in COLUMNS:
            if _digest(row.form, getattr(row, column)) in digests:
                setattr(row, column, OPEN)
        row.put(LEMMA_SOURCE.misc, None)


def is_unchecked(sentence: Sentence) -> bool:
    """Whether a model filled some of its cells, and nobody has approved it."""
    block = Block.of(sentence.conllu) if PREDICTED in sentence.conllu else None
    return bool(block and block.get(PREDICTED) and block.get("status") != "approved")


def without_predictions(sentence: Sentence) -> Sentence:
    if not is_unchecked(sentence):
        return sentence
    clear_predicted(block := Block.of(sentence.conllu))
    own = block.sentence()
    return replace(sentence, lemmas=own.lemmas, features=own.features, lemma_sources=None)
