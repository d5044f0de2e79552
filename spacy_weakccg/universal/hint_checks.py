"""How often each hint applies to a text, and how often a parser that lacks it disagrees."""

from collections import Counter
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..core.text import Text
from ..lexicon.hints import Hint, Hints
from .eisner import best_heads
from .hinting import ORDER, Hinting, Tally, kinds_of
from .model import DependencyModel
from .pieces import batches, pieces_of


class HintUse(NamedTuple):
    hint: Hint
    #: The tokens that a row matches; for the word order, those that are parsed with its relation.
    tokens: int
    #: For each cell that decides some token, by its column's name. A head relation is judged only
    #: where the word is parsed as `case` or `mark`. No cell decides where a closer row has one.
    cells: dict[str, Tally]


def hint_uses(hints: Hints, text: Text, model: DependencyModel) -> list[HintUse]:
    """For each row and then each relation of the word order. The model's own hints are set aside.

    `text` is that of a `TaggedCorpus`, from which `FineTuning(self_training=0)` makes a model. That
    the parser disagrees does not make a hint wrong: it may be just the one that was needed.
    """
    model, hinting = replace(model, hinting=Hinting()), Hinting(hints)
    pieces, relations = pieces_of(text, np.zeros((0, 2), np.int64)), model.label_set.relations
    matched: Counter[str] = Counter()
    tallies: dict[tuple[str, str], dict[str, Tally]] = {}
    for sentences in batches(pieces):
        reading = model.read(pieces.take(sentences))
        heads = best_heads(reading.arcs, reading.text.starts)
        bases = [relations.index(label.partition(":")[0]) for label in model.labels]
        labels = np.array(bases)[reading.labelled(heads)[0]]
        kinds, kind_of = kinds_of(reading.text)
        for kind, count in zip(kinds, np.bincount(kind_of).tolist()):
            matched.update({hint.key: count for hint in hints.matching(*kind)})
        for claim, new in hinting.tallies(reading.text, heads, labels, relations).items():
            cells = tallies.setdefault((claim.key, claim.values[0] * (claim.cell == ORDER)), {})
            applies, wrong = cells.get(claim.cell, (0, 0))
            cells[claim.cell] = Tally(applies + new.applies, wrong + new.contradicted)
    uses = [HintUse(h, matched[h.key], tallies.get((h.key, ""), {})) for h in hints.rows]
    for hint in hints.order:
        cells = tallies.get((hint.key, hint.relations[0].partition(":")[0]), {})
        uses.append(HintUse(hint, sum(tally.applies for tally in cells.values()), cells))
    return uses
