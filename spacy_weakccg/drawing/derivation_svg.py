"""A derivation in the textbook layout, as SVG."""

from . import svg
from .layout import Drawable, Glosses, Layout, Step
from .svg import CELL, Picture

_WORD_HEIGHT, _ROW_HEIGHT, _RULE_CELL = 26, 30, 6.8


def derivation_svg(derivation: Drawable) -> str:
    title = " ".join(leaf.word for leaf in derivation.leaves())
    return svg.sheet(derivation_picture(derivation), title)


def derivation_picture(derivation: Drawable, glosses: Glosses = ()) -> Picture:
    layout = Layout(derivation, svg.WORD_SCALE, glosses)
    everything = range(len(layout.words))

    def extent(start: int, end: int) -> tuple[float, float]:
        left = layout.left(start, end, everything)
        return CELL * left, CELL * (left + layout.width(start, end))

    font = f'font-family="{svg.WORD_FONT}" font-size="16"'
    parts = [svg.text(sum(extent(i, i + 1)) / 2, 16, layout.words[i], font) for i in everything]
    top = _WORD_HEIGHT
    for line in layout.glosses:
        cells = ((sum(extent(i, i + 1)) / 2, cell) for i, cell in enumerate(line) if cell)
        parts += [svg.text(x, top + 10, cell, svg.GLOSS_STYLE) for x, cell in cells]
        top += svg.GLOSS_HEIGHT
    parts += [_step(step, top, *extent(step.start, step.end)) for step in layout.steps]
    height = top + _ROW_HEIGHT * (layout.steps[-1].row + 1)
    picture = Picture(extent(0, len(everything))[1], height, "\n".join(parts))
    return svg.annotate(picture, layout.notes)


def _step(step: Step, top: float, left: float, right: float) -> str:
    y = top + _ROW_HEIGHT * step.row + 0.5
    stroke = f'"{svg.WARNING}" stroke-dasharray="4 3"' if step.is_glue else '"currentColor"'
    end = right - _RULE_CELL * len(step.rule) - (2 if step.rule else 0)
    parts = [f'<path d="M{left:g} {y:g}H{end:g}" stroke={stroke}/>']
    if step.rule:
        colour = svg.WARNING if step.is_glue else svg.ACCENT
        style = f'text-anchor="end" font-size="11" fill="{colour}"'
        parts.append(svg.text(right, y + 3.5, step.rule, style))
    return "".join([*parts, svg.text((left + right) / 2, y + 19, step.label)])
