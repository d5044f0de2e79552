"""Cutting a text into what fits a chart and the memory, and putting the analyses back together."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ..core.table import offsets_of, owners_of, ranges
from ..core.text import Text
from ..grammar.relations import LABELS
from ..grammar.rules import GLUE_LEFT
from ..parsing.analysis import Analysis, Outline
from ..parsing.chart import MAX_LENGTH
from ..parsing.pieces import cut

#: About so many tokens are parsed at once.
_BATCH = 20_000


def pieces_of(text: Text, brackets: np.ndarray) -> Text:
    """Long sentences are cut after punctuation, or if they have brackets, between those."""
    may_end = text.marks.copy()
    owners = owners_of(text.starts, brackets[:, 0])
    may_end[text.tokens_of(np.unique(owners[owners < len(text)]))] = True
    inner = brackets[np.diff(brackets)[:, 0] <= MAX_LENGTH]
    may_end[ranges(inner[:, 0], np.maximum(np.diff(inner)[:, 0] - 1, 0))] = False
    return text.split(cut(text.starts, may_end, MAX_LENGTH))


def evenly(text: Text, size: int) -> np.ndarray:
    """Sentences from all through the text, with about `size` tokens at most."""
    wanted = min(max(len(text) * size // max(len(text.words), 1), 1), len(text))
    return np.arange(wanted) * len(text) // max(wanted, 1)


def batches(text: Text) -> list[np.ndarray]:
    """Runs of sentences."""
    numbers = text.starts[:-1] // _BATCH
    runs = np.split(np.arange(len(text)), np.flatnonzero(np.diff(numbers)) + 1)
    return runs if len(text) else []


def joined(parts: Sequence[Outline], pieces: np.ndarray, starts: np.ndarray) -> Outline:
    """From the outlines of the `batches` of pieces, that of the sentences."""

    tags = [part.upos for part in parts if part.upos is not None]
    upos = np.concatenate(tags) if tags else None

    def finish() -> Analysis:
        found = _concatenated([part.finish() for part in parts])
        return _glued(found, pieces, starts)._replace(upos=upos)

    if len(pieces) != len(starts) or not parts:
        return Outline.of(finish())
    firsts = offsets_of(len(part.heads) for part in parts)
    heads = np.concatenate([part.heads + first for part, first in zip(parts, firsts)])
    return Outline(heads, np.concatenate([part.labels for part in parts]), finish, upos)


def _concatenated(parts: Sequence[Analysis]) -> Analysis:
    firsts, none = offsets_of(len(part.heads) for part in parts), np.zeros(0, np.int64)
    confidences = [part.confidence for part in parts if part.confidence is not None]
    return Analysis(
        [tag for part in parts for tag in part.supertags],
        np.concatenate([none, *(part.ccg_heads + first for part, first in zip(parts, firsts))]),
        np.concatenate([none, *(part.heads + first for part, first in zip(parts, firsts))]),
        np.concatenate([none, *(part.labels for part in parts)]),
        [derivation for part in parts for derivation in part.derivations],
        np.concatenate([np.zeros(0, np.float32), *confidences]),
    )


def _glued(found: Analysis, pieces: np.ndarray, starts: np.ndarray) -> Analysis:
    """Join each later piece of a sentence to the first. The arrays of `found` are changed."""
    if len(pieces) == len(starts):
        return found
    words = np.arange(len(found.heads))
    roots, ccg_roots = words[found.heads == words], words[found.ccg_heads == words]
    derivations = []
    for first, end in pairwise(np.searchsorted(pieces, starts).tolist()):
        if end - first == 1:
            derivations.append(found.derivations[first])
            continue
        main, *others = (own[own.index("\t") :] for own in found.derivations[first:end])
        derivations.append("0" + main + "".join(f"{own}\t{GLUE_LEFT} " for own in others))
        later = roots[first + 1 : end]
        found.heads[later], found.labels[later] = roots[first], LABELS.index("dep")
        found.ccg_heads[ccg_roots[first + 1 : end]] = ccg_roots[first]
        if found.confidence is not None:
            found.confidence[later] = 0
    return found._replace(derivations=derivations)
