"""Accuracy over the reference's tokens. A token that the prediction split otherwise is wrong."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

from spacy.tokens import Token
from spacy.training import Example

from ..annotation import layers
from ..annotation.layers import FEATURES, PLAIN, Layer
from ..documents.corpus import value_of
from ..documents.extensions import has_ccg_head

#: A reference token, its predicted twin or None, and the twin of each token of the reference.
Pair = tuple[Token, Token | None, list[Token | None]]


def pairs(examples: Iterable[Example]) -> Iterator[Pair]:
    for example in examples:
        gold, predicted = example.reference, example.predicted
        twins: list[Token | None]
        if [token.text for token in gold] == [token.text for token in predicted]:
            twins = list(predicted)
        else:
            aligned = (example.alignment.y2x[token.i] for token in gold)
            twins = [predicted[int(found[0])] if len(found) == 1 else None for found in aligned]
            twins = [t if t is not None and t.text == g.text else None for g, t in zip(gold, twins)]
        yield from ((token, twin, twins) for token, twin in zip(gold, twins) if not token.is_space)


def same_tag(gold: Token, twin: Token | None, twins: list[Token | None]) -> bool | None:
    """Like the other judges, this gives None for a token that is not scored."""
    if not (gold.tag_ or gold.pos_):
        return None
    if twin is None:
        return False
    # A reference with only universal tags cannot judge those of another set, but can their UPOS.
    if gold.pos and gold.tag_ in ("", gold.pos_) and gold.pos == twin.pos:
        return True
    return bool(twin.tag) and twin.tag_ in (gold.tag_, gold.pos_)


def same_pos(gold: Token, twin: Token | None, twins: list[Token | None]) -> bool | None:
    return (twin is not None and gold.pos == twin.pos) if gold.pos else None


def same_value(kind: Layer, gold: Token, twin: Token | None, twins: Any) -> bool | None:
    """To have no features is a value, in a Doc where some word has them."""
    wanted = value_of(gold, kind)
    if not (wanted or (kind is FEATURES and gold.doc.has_annotation("MORPH"))):
        return None
    if twin is None or not (found := value_of(twin, kind)) or not wanted:
        return twin is not None and found == wanted
    return kind.normalise(found) == kind.normalise(wanted)


def same_ccg_head(gold: Token, twin: Token | None, twins: list[Token | None]) -> bool | None:
    if not has_ccg_head(gold) or gold.is_punct:
        return None
    head = twins[gold._.ccg_head]
    if twin is None or head is None or not has_ccg_head(twin):
        return False
    return twin._.ccg_head == head.i


def same_head(gold: Token, twin: Token | None, twins: list[Token | None]) -> bool | None:
    if not gold.has_dep() or (gold.pos_ == "PUNCT" if gold.pos else gold.dep_ == "punct"):
        return None
    head = twins[gold.head.i]
    return twin is not None and head is not None and twin.has_dep() and twin.head.i == head.i


def same_arc(gold: Token, twin: Token | None, twins: list[Token | None]) -> bool | None:
    """The head and the label, without its subtype."""
    right = same_head(gold, twin, twins)
    return right and twin is not None and gold.dep_.split(":")[0] == twin.dep_.split(":")[0]


def same_conll_arc(gold: Token, twin: Token | None, twins: list[Token | None]) -> bool | None:
    """As the CoNLL 2018 shared task's scorer has it: punctuation counts too."""
    if not gold.has_dep():
        return None
    head = twins[gold.head.i]
    if twin is None or head is None or twin.head.i != head.i:
        return False
    return gold.dep_.split(":")[0].lower() == twin.dep_.split(":")[0].lower()


JUDGES: dict[str, Callable[..., bool | None]] = {
    **{kind.score: partial(same_value, kind) for kind in PLAIN if kind.score},
    layers.TAG.score: same_tag,
    layers.UPOS.score: same_pos,
    layers.CCG_HEAD.score: same_ccg_head,
    layers.HEAD.score: same_head,
    layers.LABEL.score: same_arc,
    "conll_las": same_conll_arc,
}


def accuracy(verdicts: Iterable[bool | None]) -> float | None:
    scored = [verdict for verdict in verdicts if verdict is not None]
    return sum(scored) / len(scored) if scored else None


def score(examples: Iterable[Example], *names: str) -> dict[str, Any]:
    """The named scores; None for one that the reference has no annotation for."""
    tokens = list(pairs(examples))
    return {name: accuracy(JUDGES[name](*pair) for pair in tokens) for name in names}
