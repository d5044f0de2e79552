"""A person's heads, put into a parser's tree. They need not be projective, as a chart's are."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ..grammar.relations import LABELS
from .analysis import Analysis, Request

_ROOT, _DEP = LABELS.index("ROOT"), LABELS.index("dep")


def with_given(
    found: Analysis, request: Request, names: Sequence[str]
) -> tuple[Analysis, list[str]]:
    """The analysis with all the request's heads and labels, and the names that its labels index.

    The derivations stay those of the parser's own trees.
    """
    heads, given = found.heads.copy(), request.constraints.heads
    for start, end in pairwise(request.text.starts.tolist()) if given is not None else ():
        assert given is not None
        own = np.where(given[start:end] < 0, -1, given[start:end] - start)
        heads[start:end] = start + np.array(
            imposed(own.tolist(), (heads[start:end] - start).tolist())
        )
    names = list(dict.fromkeys([*names, *filter(None, request.labels)]))
    labels = np.where(found.labels == _ROOT, _DEP, found.labels)
    for word, label in enumerate(request.labels):
        if label and label.lower() != "root":
            labels[word] = names.index(label)
    labels[heads == np.arange(len(heads))] = _ROOT
    confidence = found.confidence
    if confidence is not None and given is not None:
        is_set = (given >= 0) & (np.array(request.labels, bool) | (labels == _ROOT))
        confidence = np.where(is_set, 1, np.where(heads == found.heads, confidence, 0))
    return found._replace(heads=heads, labels=labels, confidence=confidence), names


def imposed(given: Sequence[int], parsed: Sequence[int]) -> list[int]:
    """One sentence's tree with every given head, and as many of the parsed ones as still fit.

    A root is its own head, and -1 is not given. The given heads have no cycle.

    >>> imposed([-1, 0, -1], [1, 1, 1])
    [0, 0, 1]
    """
    heads = list(given)

    def top(word: int) -> int:
        while heads[word] not in (word, -1):
            word = heads[word]
        return word

    root = next((word for word, head in enumerate(given) if head == word), None)
    if root is None:
        root = top(next(word for word, head in enumerate(parsed) if head == word))
        heads[root] = root
    for word in (word for word in range(len(heads)) if heads[word] < 0):
        head = parsed[word]
        while top(head) == word and parsed[head] != head:  # it would close a cycle, so go higher
            head = parsed[head]
        heads[word] = root if top(head) == word else head
    return heads
