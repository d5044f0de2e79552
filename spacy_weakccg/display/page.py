"""HTML pages that load nothing from outside."""

from collections.abc import Iterable, Iterator, Sequence

from spacy.tokens import Span

from ..drawing.derivation_svg import derivation_picture
from ..drawing.script import escape, is_right_to_left
from ..drawing.svg import Picture, captioned, sheet
from .arcs import arcs_picture
from .glosses import gloss_lines, quoted_translation

_STYLE = """
:root { color-scheme: light dark; }
body { font: 16px/1.5 system-ui, sans-serif; margin: 2rem; }
h3 { font-weight: 500; margin: 2rem 0 .5rem; }
figure { margin: .5rem 0; overflow-x: auto; }
table { border-collapse: collapse; }
th, td { border-bottom: 1px solid #8885; padding: .2rem 1.5rem .2rem 0; text-align: left; }
.number { font-variant-numeric: tabular-nums; text-align: right; }
summary { cursor: pointer; }
@media (prefers-color-scheme: dark) {
  svg.weakccg { color: #e6edf3; }
  svg.weakccg .paper { fill: #1c2128; }
}
"""


def page(title: str, parts: Iterable[str]) -> str:
    head = [
        '<!DOCTYPE html>\n<html>\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{escape(title)}</title>\n<style>{_STYLE}</style>\n</head>\n<body>",
    ]
    return "\n".join([*head, f"<h1>{escape(title)}</h1>", *parts, "</body>\n</html>"])


def pictures(sentence: Span, styles: Sequence[str]) -> list[Picture]:
    """A sentence with no derivation shows its arcs and tags, whatever the style."""
    tree = sentence._.ccg if "ccg" in styles else None
    drawn = [] if tree and "dep" not in styles else [arcs_picture(sentence, "morph" in styles)]
    drawn += [derivation_picture(tree, gloss_lines(sentence))] if tree else []
    return [*drawn[:-1], captioned(drawn[-1], quoted_translation(sentence))]


def heading(sentence: Span) -> str:
    return f'<h3 dir="{_direction(sentence)}">{escape(plain(sentence))}</h3>'


def figures(sentence: Span, styles: Sequence[str] = ("dep", "ccg")) -> Iterator[str]:
    return (figure(sentence, picture) for picture in pictures(sentence, styles))


def figure(sentence: Span, picture: Picture) -> str:
    # The direction makes a wide picture start scrolled to its first word.
    return f'<figure dir="{_direction(sentence)}">{sheet(picture, plain(sentence))}</figure>'


def plain(sentence: Span) -> str:
    return " ".join(sentence.text.split())


def _direction(sentence: Span) -> str:
    return "rtl" if is_right_to_left(token.text for token in sentence) else "ltr"
