"""How right each model was on the sentences approved after it, which it had never seen.

Each approved sentence carries its own counts, as in
`# scored = model:3fa9c1d2 after:10 words:12 tags:11 heads:9 labels:8`.
"""

import re
from collections.abc import Iterable
from typing import Any

from ..formats.corpora import status
from ..formats.corpora.block import Block
from ..formats.corpora.row import Row
from .model import Model

_SCORED = re.compile(
    r"model:(\w+) after:([0-9]+) words:([1-9][0-9]*) tags:([0-9]+) heads:([0-9]+) labels:([0-9]+)"
)


def score(approved: Block, model: Model, after: int) -> str:
    """Of the model's parse with no help. As in the CoNLL scorer, a label's subtype is ignored."""
    bare = Block([], [Row(row.id, row.form) for row in approved.words])
    pairs = list(zip(approved.words, model.parse(bare).block.words))
    tags = sum(right.upos == own.upos for right, own in pairs)
    attached = [(right.label, own.label) for right, own in pairs if right.head == own.head]
    labels = sum(right.partition(":")[0] == own.partition(":")[0] for right, own in attached)
    counts = f"words:{len(pairs)} tags:{tags} heads:{len(attached)} labels:{labels}"
    return f"model:{model.id} after:{after} {counts}"


def curve(blocks: Iterable[Block]) -> list[dict[str, Any]]:
    """A point for each model, the oldest first."""
    by_model: dict[str, list[list[int]]] = {}
    for block in blocks:
        found = _SCORED.fullmatch(block.get(status.SCORED) or "")
        if found and block.get("status") == status.APPROVED:
            by_model.setdefault(found[1], []).append([*map(int, found.groups()[1:])])
    points = []
    for rows in by_model.values():
        after, *counts = zip(*rows)
        words, *right = map(sum, counts)
        shares = {name: n / words for name, n in zip(("tags", "heads", "labels"), right)}
        points.append({"after": min(after), "sentences": len(rows), "words": words} | shares)
    return sorted(points, key=lambda point: point["after"])
