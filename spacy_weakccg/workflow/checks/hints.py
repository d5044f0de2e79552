"""The hints that never apply, and those that the text or the user's trees contradict."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...core.constraints import Constraints
from ...core.wording import counted
from ...lexicon.hints import NO_HINTS, Hint
from ...universal.hint_checks import hint_uses
from ...universal.hinting import Hinting, Tally, kinds_of
from ...universal.model import DependencyModel
from ...universal.sample import TaggedCorpus
from ...universal.tuning import FineTuning
from .findings import Finding, Level

#: About so many words of a longer text are parsed.
_MOST_WORDS = 20_000
#: The fewest tokens, and their share, that must contradict a hint: in a parse, and in the trees.
_BY_PARSER, _BY_TREES = (5, 0.75), (2, 0.5)
_SHOWN = 20
#: A hint, the name of one of its cells, and how that fares.
_Judged = tuple[Hint, str, Tally]


def check_hints(corpus: TaggedCorpus) -> Iterator[Finding]:
    hints, text = corpus.hints, corpus.text
    used = {hint.key for kind in kinds_of(text)[0] for hint in hints.matching(*kind)}
    if idle := [hint for hint in hints.rows if hint.key not in used]:
        message = f"No word of the text matches {counted(len(idle), 'hint')}; check the spelling"
        yield Finding(Level.WARNING, message, _cut([f"{h.source}: {h.key}" for h in idle]))
    unannotated = Constraints(np.zeros((0, 2), np.int64))
    bare = replace(corpus, constraints=unannotated, labels=[None] * len(text.words), hints=NO_HINTS)
    model = FineTuning(self_training=0)(bare, np.random.default_rng(0))
    if lines := _contradicted(_in_trees(corpus, model), *_BY_TREES):
        yield Finding(Level.WARNING, "Your trees contradict these hints, and outrank them", lines)
    sample = text.take(np.arange(0, len(text), len(text.words) // _MOST_WORDS + 1))
    uses = hint_uses(hints, sample, model)
    judged = [(use.hint, *cell) for use in uses for cell in use.cells.items()]
    if lines := _contradicted(judged, *_BY_PARSER):
        message = (
            "Parsed without hints, the text contradicts these. Each is a slip, or just what the "
            "parser needs to be told"
        )
        yield Finding(Level.NOTE, message, lines)


def _in_trees(corpus: TaggedCorpus, model: DependencyModel) -> list[_Judged]:
    if (heads := corpus.constraints.heads) is None:
        return []
    hints = corpus.hints
    labels = model.label_set.outputs(corpus.labels)[:, 0]
    tallies = Hinting(hints).tallies(corpus.text, heads, labels, model.label_set.relations)
    rows = {hint.key: hint for hint in hints.rows}
    order = {(hint.key, hint.relations[0]): hint for hint in hints.order}
    found = (
        (order.get((claim.key, claim.values[0])) or rows.get(claim.key), claim.cell, tally)
        for claim, tally in tallies.items()
    )
    return [(hint, cell, tally) for hint, cell, tally in found if hint]


def _contradicted(judged: Sequence[_Judged], fewest: int, share: float) -> list[str]:
    lines = []
    for hint, cell, (applies, wrong) in sorted(judged, key=lambda own: -own[2].contradicted):
        if wrong >= max(fewest, share * applies):
            values = {
                "tag": hint.tags,
                "head relation": hint.head_relations,
                "head side": (hint.side,),
            }.get(cell, hint.relations)
            said = " ".join([cell, *values]).replace("ROOT", "root").strip()
            lines.append(f"{hint.source}: {hint.key} ({said}), in {wrong:,} of {applies:,} uses")
    return _cut(lines)


def _cut(lines: list[str]) -> list[str]:
    return lines[:_SHOWN] + [f"and {len(lines) - _SHOWN:,} more"] * (len(lines) > _SHOWN)
