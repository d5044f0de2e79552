"""Pieces of SVG, and the sheet that they are drawn on."""

import re
import textwrap
from collections.abc import Iterable
from math import ceil
from typing import NamedTuple

from .script import escape, is_right_to_left, visible, width

#: The width in pixels of a character cell of the sheet's font.
CELL = 8.5
#: Words are in a proportional font, which cannot be measured here, so they get room to spare.
WORD_SCALE = 1.3
WORD_FONT = "system-ui, sans-serif"
ACCENT, WARNING, GOOD = "#2f7fd1", "#d1601a", "#238b55"
#: Glosses are in the sheet's font, whose width is known.
GLOSS_STYLE, GLOSS_HEIGHT = 'class="gloss" font-size="13"', 19
_FONT = "ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace"
_MARGIN, _NOTE_HEIGHT = 16, 20
# Tamil to Sinhala, Myanmar, Ethiopic to Canadian syllabics, Khmer, and Balinese: a terminal gives
# their letters one cell, but a font gives them about as much as a Chinese character.
_BROAD = re.compile("[\u0b80-\u0dff\u1000-\u109f\u1200-\u167f\u1780-\u17ff\u1b00-\u1b7f]")
_WIDE = "mwMW@%&—―…œæ" + "мжшщыюфМЖШЩЫЮФ" + "ապտխփ" + "ლდთღფ" + "سشصضڪ"
_NARROW = "fijlrtI.,:;!'’"


class Picture(NamedTuple):
    width: float
    height: float
    body: str


def word_width(word: str) -> float:
    """About how many pixels a word takes in `WORD_FONT`, erring on the wide side."""
    return sum(map(_letter_width, visible(word)))


def _letter_width(letter: str) -> float:
    if (cells := width(letter)) != 1:
        return 9 * cells
    if _BROAD.match(letter):
        return 18
    if letter in _WIDE:
        return 15.5
    if letter in _NARROW:
        return 6
    return 12 if letter.isupper() else 10


def text(x: float, y: float, content: str, attributes: str = "") -> str:
    direction = ' direction="rtl"' if is_right_to_left([content]) else ""
    return f'<text x="{x:g}" y="{y:g}"{direction} {attributes}>{escape(content)}</text>'


def annotate(picture: Picture, notes: Iterable[str]) -> Picture:
    """The picture with lines of small print above it."""
    attributes = f'text-anchor="start" font-size="12" fill="{WARNING}"'
    lines = [
        Picture(CELL * width(note), _NOTE_HEIGHT, text(0, 12, note, attributes)) for note in notes
    ]
    return stack([*lines, picture], gap=0)


def captioned(picture: Picture, caption: str) -> Picture:
    """The picture with a translation below it, wrapped to its width unless that is narrow."""
    style = f'class="translation" font-family="{WORD_FONT}" font-size="15" text-anchor="start"'
    lines = []
    for line in textwrap.wrap(caption, max(60, int(picture.width / 10))):
        across = word_width(line)
        start = across if is_right_to_left([line]) else 0
        lines.append(Picture(across, _NOTE_HEIGHT, text(start, 15, line, style)))
    return stack([picture, stack(lines, gap=0)], gap=8) if lines else picture


def stack(pictures: Iterable[Picture], gap: float = 2 * _MARGIN) -> Picture:
    groups, widest, top = [], 0.0, 0.0
    for picture in pictures:
        groups.append(f'<g transform="translate(0 {top:g})">\n{picture.body}\n</g>')
        widest, top = max(widest, picture.width), top + picture.height + gap
    return Picture(widest, max(0, top - gap), "\n".join(groups))


def sheet(picture: Picture, title: str) -> str:
    """A whole SVG document. It brings its own paper, as an image cannot know what it lies on."""
    across, down = ceil(picture.width) + 2 * _MARGIN, ceil(picture.height) + 2 * _MARGIN
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'class="weakccg" role="img" width="{across}" height="{down}" '
        f'viewBox="0 0 {across} {down}" style="max-width: none" direction="ltr" color="#1f2328" '
        f'font-family="{_FONT}" font-size="14" text-anchor="middle">\n'
        f"<title>{escape(title)}</title>\n"
        '<rect class="paper" width="100%" height="100%" rx="6" fill="#fff"/>\n'
        f'<g transform="translate({_MARGIN} {_MARGIN})" fill="currentColor" '
        f'style="font-variant-ligatures: no-contextual">\n{picture.body}\n</g>\n</svg>'
    )
