"""Unlisted numbers and marks take the tags that the list gives to their like."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..core.table import Table
from .evidence import Evidence
from .lexicon import Expansion, Lexicon
from .shapes import kind_of_mark, tag_by_shape

#: So many listed numbers, marks or symbols show what the list does with them.
ENOUGH_LISTED = 3
#: The guesser's score for a class that only a word's shape can give it.
_NEVER = -30.0


def with_classes(expansion: Expansion, added: Sequence[str]) -> Expansion:
    """Add these UPOS tags, for the unlisted words that have their shapes."""
    lexicon, guesser = expansion.lexicon, expansion.lexicon.guesser
    numbers = {tag: [len(lexicon.tags) + i] for i, tag in enumerate(added)}
    never = {number: _NEVER for [number] in numbers.values()}
    biases = Table.from_rows(never if name == "bias" else {} for name in guesser.features.names)
    guesser = replace(guesser, weights=guesser.weights.plus(biases), by_shape=numbers)
    lexicon = replace(lexicon, tags=[*lexicon.tags, *added], guesser=guesser)
    return replace(expansion, lexicon=lexicon)


def held_to_shapes(expansion: Expansion, evidence: Evidence) -> Expansion:
    """A word without letters that is not known may take only the tags of its shape."""
    lexicon = expansion.lexicon
    guesser = replace(lexicon.guesser, by_shape=_tags_of_shapes(lexicon, evidence))
    lexicon = replace(lexicon, guesser=guesser)
    is_known = (evidence.entries.lengths > 0)[lexicon.table.rows]
    table = lexicon.within_known_tags(lexicon.table, lexicon.words)
    lexicon = replace(lexicon, table=table.overridden(lexicon.table.keep(is_known)))
    held_out = expansion.held_out and lexicon.within_known_tags(expansion.held_out, lexicon.words)
    return replace(expansion, lexicon=lexicon, held_out=held_out)


def _tags_of_shapes(lexicon: Lexicon, evidence: Evidence) -> dict[str, list[int]]:
    shapes = defaultdict(set, {name: set(tags) for name, tags in lexicon.guesser.by_shape.items()})
    for number, tag in enumerate(evidence.tags):
        if (upos := evidence.upos.get(tag)) in ("NUM", "PUNCT"):
            shapes[upos].add(number)
    of_numbers, numbers = set[int](), 0
    for row in np.flatnonzero(evidence.entries.lengths).tolist():
        if (word := lexicon.words[row]).isalpha():
            continue
        tags = evidence.entries.row(row).keys()
        if kind := kind_of_mark(word):
            # An apostrophe may be listed as a clitic, which says nothing of quotation marks.
            shapes[kind] |= shapes["PUNCT"].intersection(tags)
        elif tag_by_shape(word) == "NUM":
            of_numbers.update(tags)
            numbers += 1
    if numbers >= ENOUGH_LISTED:
        shapes["NUM"].update(of_numbers)
    return {name: sorted(tags) for name, tags in shapes.items() if tags}
