"""Dependency arcs over a row of words, as SVG."""

from collections.abc import Sequence
from enum import StrEnum
from itertools import zip_longest
from typing import NamedTuple

from . import svg
from .arc_layout import centres, levels
from .script import escape, visible, width
from .svg import Picture

_SMALL, _SMALL_CELL = 'font-size="12"', 7.3
_WORD_GAP, _LEVEL_HEIGHT, _WORD_HEIGHT, _TAG_HEIGHT = 16, 24, 28, 17
# An arc leaves its head beside the middle of the word, where the head's own arc comes in.
_BESIDE, _CORNER = 8, 6
# A long arc has its label near the dependent, so that the two are on the screen together.
_FARTHEST_LABEL = 120


class Kind(StrEnum):
    plain = "plain"
    wrong_head = "wrong-head"
    wrong_label = "wrong-label"
    gold = "gold"


class Word(NamedTuple):
    text: str
    tag: str = ""
    supertag: str = ""
    #: Further lines under it, such as its lemma and features.
    details: tuple[str, ...] = ()
    #: The lines between it and its tag.
    glosses: Sequence[str] = ()


class Arc(NamedTuple):
    """Words are counted from the left. A root is its own head."""

    dependent: int
    head: int
    label: str
    kind: Kind = Kind.plain
    #: What a wrong label should be.
    correction: str = ""

    @property
    def span(self) -> tuple[int, int]:
        return min(self.dependent, self.head), max(self.dependent, self.head)

    @property
    def is_root(self) -> bool:
        return self.dependent == self.head

    @property
    def caption(self) -> str:
        if self.kind is Kind.wrong_label:
            return f"{self.label} {self.correction}"
        return f"× {self.label}" if self.kind is Kind.wrong_head else self.label


_COLOURS = {Kind.wrong_head: svg.WARNING, Kind.gold: svg.GOOD}


def tree_picture(words: Sequence[Word], arcs: Sequence[Arc]) -> Picture:
    """Gold arcs hang below the words, and the others stand above them."""
    widths = [_width(word) + _WORD_GAP for word in words]
    for root in (arc for arc in arcs if arc.is_root):
        widths[root.head] = max(widths[root.head], _small_width(root.caption) + _WORD_GAP)
    margin = _BESIDE + 2 * _CORNER
    xs = centres(widths, [(*arc.span, _small_width(arc.caption) + margin) for arc in arcs])
    above = _arcs([arc for arc in arcs if arc.kind is not Kind.gold], xs, is_below=False)
    below = _arcs([arc for arc in arcs if arc.kind is Kind.gold], xs, is_below=True)
    drawn = svg.stack([part for part in (above, _words(words, xs), below) if part.body], gap=0)
    return drawn._replace(width=xs[-1] + widths[-1] / 2)


def _width(word: Word) -> float:
    lines = (word.tag, word.supertag, *word.details)
    glosses = (svg.CELL * width(visible(gloss)) for gloss in word.glosses)
    return max(svg.word_width(word.text), *map(_small_width, lines), *glosses)


def _small_width(text: str) -> float:
    return _SMALL_CELL * width(visible(text))


def _words(words: Sequence[Word], xs: Sequence[float]) -> Picture:
    font = f'font-family="{svg.WORD_FONT}" font-size="16"'
    parts = [svg.text(x, 19, word.text, font) for x, word in zip(xs, words)]
    y = _WORD_HEIGHT
    for cells in zip(*(word.glosses for word in words)):
        parts += [svg.text(x, y + 11, cell, svg.GLOSS_STYLE) for x, cell in zip(xs, cells) if cell]
        y += svg.GLOSS_HEIGHT
    tags, supertags = [word.tag for word in words], [word.supertag for word in words]
    details = zip_longest(*(word.details for word in words), fillvalue="")
    rows = [(tags, f'{_SMALL} fill="{svg.ACCENT}"'), (supertags, _SMALL)]
    for row, style in rows + [([*line], f'{_SMALL} opacity=".75"') for line in details]:
        if any(row):
            parts += [svg.text(x, y + 11, cell, style) for x, cell in zip(xs, row) if cell]
            y += _TAG_HEIGHT
    return Picture(0, y, "\n".join(parts))


def _arcs(arcs: Sequence[Arc], xs: Sequence[float], is_below: bool) -> Picture:
    if not arcs:
        return Picture(0, 0, "")
    links = [arc for arc in arcs if not arc.is_root]
    heights = dict(zip(links, levels([arc.span for arc in links])))
    top = max(heights.values(), default=0) + (len(links) < len(arcs))
    height = _LEVEL_HEIGHT * top + 16
    foot, outward = (2.5, 1) if is_below else (height - 0.5, -1)
    lines, labels = [], []
    for arc in arcs:
        y = foot + outward * _LEVEL_HEIGHT * heights.get(arc, top)
        lines.append(_line(arc, xs, foot, y))
        reach = (xs[arc.head] - xs[arc.dependent]) / 2
        most = max(_FARTHEST_LABEL, _small_width(arc.caption))
        aside = 0 if arc.is_root else min(abs(reach) - _BESIDE / 2, most)
        x = xs[arc.dependent] + (aside if reach > 0 else -aside)
        labels.append(_label(arc, x, y + 13 if is_below else y - 4))
    # The labels come last, to cover any line that crosses them.
    return Picture(0, height, "\n".join([*lines, *labels]))


def _line(arc: Arc, xs: Sequence[float], foot: float, y: float) -> str:
    end = round(xs[arc.dependent]) + 0.5  # a line between pixels is blurred
    out = _CORNER if y > foot else -_CORNER
    if arc.is_root:
        path = f"M{end:g} {y:g}"
    else:
        sign = 1 if arc.dependent > arc.head else -1
        start, turn = round(xs[arc.head]) + 0.5 + sign * _BESIDE, sign * _CORNER
        path = f"M{start:g} {foot:g}V{y - out:g}q0 {out} {turn} {out}"
        path += f"H{end - turn:g}q{turn} 0 {turn} {-out}"
    colour = _COLOURS.get(arc.kind, "currentColor")
    dashes = ' stroke-dasharray="5 3" stroke-width="1.6"' * (arc.kind is Kind.wrong_head)
    return (
        f'<g class="arc {arc.kind}">'
        f'<path d="{path}V{foot + out:g}" fill="none" stroke="{colour}"{dashes}/>'
        f'<path d="M{end:g} {foot:g}l-3.5 {out}h7z" fill="{colour}"/></g>'
    )


def _label(arc: Arc, x: float, y: float) -> str:
    across = _small_width(arc.caption)
    paper = (
        f'<rect class="paper" x="{x - across / 2:g}" y="{y - 10:g}" width="{across:g}" '
        'height="13" fill="#fff"/>'
    )
    if arc.kind is Kind.wrong_label:
        return (
            f'{paper}<text x="{x:g}" y="{y:g}" {_SMALL}>'
            f'<tspan fill="{svg.WARNING}" text-decoration="line-through">{escape(arc.label)}'
            f'</tspan> <tspan fill="{svg.GOOD}">{escape(arc.correction)}</tspan></text>'
        )
    style = f'{_SMALL} fill="{_COLOURS.get(arc.kind, "currentColor")}"'
    return paper + svg.text(x, y, arc.caption, style + ' font-weight="bold"' * arc.is_root)
