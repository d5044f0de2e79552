"""displaCy's dependency arcs, with the tags and supertags under the words."""

from math import ceil
from typing import Any
from xml.etree import ElementTree

from spacy import displacy
from spacy.tokens import Span, Token

from ..documents.extensions import SUPERTAG, stored
from ..drawing import svg
from ..drawing.layout import DIRECTION_NOTE, FALLBACK_NOTE
from ..drawing.script import escape, is_right_to_left, visible, width
from ..drawing.svg import CELL, Picture

_LEAST_DISTANCE, _ROW_HEIGHT, _WORD_SPACING = 120, 22, 45


def tags(token: Token) -> tuple[str, str]:
    return token.tag_ or token.pos_, stored(token, SUPERTAG) or ""


def arcs_picture(sentence: Span) -> Picture:
    tokens = [token for token in sentence if not token.is_space]
    notes = [FALLBACK_NOTE] if (tree := sentence._.ccg) and tree.is_fallback else []
    # displaCy's own mirroring relies on an attribute that only Firefox has; elsewhere it turns
    # the labels upside down.
    if is_right_to_left(token.text for token in tokens):
        tokens.reverse()
        notes += [DIRECTION_NOTE] * any(tags(token)[1] for token in tokens)
    longest = max(_cells(token) for token in tokens)
    distance = max(_LEAST_DISTANCE, 2 * ceil(CELL * (longest + 2) / 2))
    arcs = _arcs(tokens, distance)
    rows = [([token.text for token in tokens], f'font-family="{svg.WORD_FONT}" font-size="16"')]
    rows += zip(map(list, zip(*map(tags, tokens))), [f'fill="{svg.ACCENT}"', ""])
    parts, y = [arcs.body], arcs.height
    for row, style in rows:
        if any(row):
            y += _ROW_HEIGHT
            parts += [svg.text(distance * (i + 0.5), y, cell, style) for i, cell in enumerate(row)]
    return svg.annotate(Picture(arcs.width, y + 4, "\n".join(parts)), notes)


def _cells(token: Token) -> float:
    labels = (width(visible(label)) for label in (token.dep_, *tags(token)))
    return max(svg.WORD_SCALE * width(visible(token.text)), *labels)


def _arcs(tokens: list[Token], distance: int) -> Picture:
    """The arcs alone. displaCy would neither escape the tags nor keep them left to right."""
    places = {token.i: place for place, token in enumerate(tokens)}
    arcs = [
        _arc(places[token.i], places[token.head.i], token.dep_)
        for token in tokens
        if token.head.i != token.i and token.head.i in places
    ]
    if not arcs:
        return Picture(distance * len(tokens), 0, "")
    options = {
        "compact": True,
        "distance": distance,
        "offset_x": distance // 2,
        "word_spacing": _WORD_SPACING,
        # An arc's end moves a quarter of this for each level, and has to stay above its word.
        "arrow_spacing": min(12, distance / len(arcs)),
        "arrow_stroke": 1,
    }
    drawn = displacy.render(
        {"words": [], "arcs": arcs}, manual=True, jupyter=False, options=options
    )
    foot = float(ElementTree.fromstring(drawn).attrib["height"]) - 3 * _WORD_SPACING
    # Compact arcs take only the lowest third of the room that displaCy leaves for them.
    top = int(2 * foot / 3) - 2.5
    content = drawn[drawn.index(">") + 1 : drawn.rindex("</svg>")]
    body = f'<g transform="translate(0 {-top:g})">{content}</g>'
    return Picture(distance * len(tokens), foot - top, body)


def _arc(dependent: int, head: int, label: str) -> dict[str, Any]:
    return {
        "start": min(dependent, head),
        "end": max(dependent, head),
        "label": escape(label),
        "dir": "left" if dependent < head else "right",
    }
