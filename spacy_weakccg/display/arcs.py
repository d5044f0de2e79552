"""A sentence's dependency arcs, with the tags and supertags under the words."""

from collections.abc import Iterator, Sequence

from spacy.tokens import Span, Token
from spacy.training import Example

from ..documents.extensions import SUPERTAG, stored, word_of
from ..drawing import svg
from ..drawing.arcs_svg import Arc, Kind, Word, tree_picture
from ..drawing.layout import DIRECTION_NOTE, FALLBACK_NOTE
from ..drawing.script import is_right_to_left
from ..drawing.svg import Picture
from ..pipeline.scorers import pairs, same_arc, same_head
from .glosses import gloss_lines


def tags(token: Token) -> tuple[str, str]:
    return token.tag_ or token.pos_, stored(token, SUPERTAG) or ""


def arcs_picture(sentence: Span, morphology: bool = False) -> Picture:
    return _picture(sentence, [_arc(token) for token in sentence if _has_arc(token)], morphology)


def marked_picture(example: Example) -> Picture:
    """The predicted arcs, with those marked that the scores count as wrong."""
    arcs = {token.i: [_arc(token)] for token in example.predicted if _has_arc(token)}
    for gold, twin, twins in pairs([example]):
        if twin is not None and twin.i in arcs:
            arcs[twin.i] = list(_judged(gold, twin, twins))
    return _picture(example.predicted[:], [arc for group in arcs.values() for arc in group])


def _judged(gold: Token, twin: Token, twins: list[Token | None]) -> Iterator[Arc]:
    arc = _arc(twin)
    if same_head(gold, twin, twins) is False:
        yield arc._replace(kind=Kind.wrong_head)
        if (head := twins[gold.head.i]) is not None:
            yield Arc(twin.i, head.i, _label(gold), Kind.gold)
    elif same_arc(gold, twin, twins) is False:
        yield arc._replace(kind=Kind.wrong_label, correction=_label(gold))
    else:
        yield arc


def _has_arc(token: Token) -> bool:
    """A word that was never parsed is its own head too, but is no root."""
    return token.has_dep() or token.head.i != token.i


def _arc(token: Token) -> Arc:
    return Arc(token.i, token.head.i, _label(token))


def _label(token: Token) -> str:
    return "root" if token.head.i == token.i else token.dep_


def _picture(sentence: Span, arcs: Sequence[Arc], morphology: bool = False) -> Picture:
    """The arcs come with their words counted as in the Doc."""
    tokens = [token for token in sentence if not token.is_space]
    glosses = dict(zip((token.i for token in tokens), gloss_lines(sentence)))
    notes = [FALLBACK_NOTE] if (tree := sentence._.ccg) and tree.is_fallback else []
    if is_right_to_left(token.text for token in tokens):
        tokens.reverse()
        notes += [DIRECTION_NOTE] * any(tags(token)[1] for token in tokens)
    places = {token.i: place for place, token in enumerate(tokens)}
    placed = [
        arc._replace(dependent=places[arc.dependent], head=places[arc.head])
        for arc in arcs
        if arc.dependent in places and arc.head in places
    ]
    words = [Word(word_of(token), *tags(token), glosses=glosses[token.i]) for token in tokens]
    if morphology:
        words = [w._replace(details=(t.lemma_, *t.morph)) for w, t in zip(words, tokens)]
    return svg.annotate(tree_picture(words, placed), notes)
