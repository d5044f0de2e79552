"""What a dictionary's own glosses add: the class of an unknown tag, and of a word without one."""

import re
from collections import defaultdict
from dataclasses import replace

import numpy as np

from ..formats.dictionaries.entries import Entry
from ..grammar.relations import UPOS
from ..lexicon.glosses import gloss_language, gloss_upos
from .data import TrainingData
from .tag_map import complete_tag_map, known_upos

#: An unknown tag takes the class to which at least so many glosses give this probability.
_LEAST_ENTRIES, _SURE = 3, 0.6


def first_sense(entry: Entry) -> str:
    """The gloss up to its first comma, and without a remark in brackets."""
    return re.split("[,;(]", entry.layers.get("gloss", "").lstrip("("))[0].strip()


def with_tags_explained(data: TrainingData) -> TrainingData:
    """Only in a tag set that is understood as a whole, and where no tag map has the tag."""
    if not (glossed := [entry for entry in data.entries if "gloss" in entry.layers]):
        return data
    tags = sorted(set(data.tag_uses(ccg=False)))
    unknown = set(tags) - known_upos(tags, data.tag_map).keys()
    if not (unknown and complete_tag_map(tags, data.tag_map)):
        return data
    language = gloss_language(map(first_sense, glossed))
    said: dict[str, list[np.ndarray]] = defaultdict(list)
    for tag, gloss in dict.fromkeys((e.tag, first_sense(e)) for e in glossed if e.tag in unknown):
        said[tag].append(gloss_upos(gloss, language))
    means = {
        tag: np.mean(rows, axis=0) for tag, rows in said.items() if len(rows) >= _LEAST_ENTRIES
    }
    found = {tag: UPOS[mean.argmax()] for tag, mean in means.items() if mean.max() >= _SURE}
    return replace(data, tag_map={**found, **data.tag_map}, explained=sorted(found))
