"""Accuracy over the reference's tokens. A token that the prediction split otherwise is wrong."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from spacy.tokens import Token
from spacy.training import Example

from ..documents.extensions import HEAD_OFFSET, stored
from ..grammar.category import parse_category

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
    return twin is not None and (gold.tag_ == twin.tag_ or gold.pos_ == twin.tag_)


def same_pos(gold: Token, twin: Token | None, twins: list[Token | None]) -> bool | None:
    return (twin is not None and gold.pos == twin.pos) if gold.pos else None


def same_supertag(gold: Token, twin: Token | None, twins: list[Token | None]) -> bool | None:
    if not gold._.supertag:
        return None
    found = twin is not None and twin._.supertag
    return bool(found) and parse_category(found) == parse_category(gold._.supertag)


def same_ccg_head(gold: Token, twin: Token | None, twins: list[Token | None]) -> bool | None:
    if stored(gold, HEAD_OFFSET) is None or gold.is_punct:
        return None
    head = twins[gold._.ccg_head]
    if twin is None or head is None or stored(twin, HEAD_OFFSET) is None:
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
    "tag_acc": same_tag,
    "pos_acc": same_pos,
    "supertag_acc": same_supertag,
    "ccg_uas": same_ccg_head,
    "dep_uas": same_head,
    "dep_las": same_arc,
    "conll_las": same_conll_arc,
}


def accuracy(verdicts: Iterable[bool | None]) -> float | None:
    scored = [verdict for verdict in verdicts if verdict is not None]
    return sum(scored) / len(scored) if scored else None


def score(examples: Iterable[Example], *names: str) -> dict[str, Any]:
    """The named scores; None for one that the reference has no annotation for."""
    tokens = list(pairs(examples))
    return {name: accuracy(JUDGES[name](*pair) for pair in tokens) for name in names}
