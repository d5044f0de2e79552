"""Parsed text in each of the styles that a user can ask for."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeAlias

from spacy.tokens import Doc, Span

from ..documents.extensions import word_of
from ..drawing.derivation_text import aligned, derivation_text
from ..drawing.script import printed
from ..drawing.svg import sheet, stack
from ..errors import WeakCCGError
from .arcs import tags
from .glosses import gloss_lines, quoted_translation
from .page import figures, heading, page, pictures, plain

Parsed: TypeAlias = Doc | Span | Iterable[Doc | Span]


class Svg(str):
    """A string that a notebook shows as a picture, scrolling rather than shrinking a wide one."""

    def _repr_html_(self) -> str:
        return f'<div style="overflow-x: auto">{self}</div>'


def render(doc: Parsed, style: str = "ccg", *, morphology: bool = False) -> str:
    """Draw each sentence of a Doc, a Span, or several of them.

    "ccg" gives the derivations as SVG, and "dep" the dependency arcs; a notebook shows either
    inline. "page" gives both as an HTML page, and "text" the derivations as text. `morphology`
    adds each word's lemma and features, under the arcs or in a table.
    """
    extra = ["dep", "morph"] * morphology
    if style in ("ccg", "dep"):
        return as_svg(list(sentences(doc)), [style, *extra])
    if style == "page":
        return as_page(sentences(doc), ["dep", "ccg", *extra])
    if style == "text":
        return as_text(sentences(doc), morphology=morphology)
    raise WeakCCGError(f"There is no style '{style}'; use ccg, dep, page or text")


def sentences(parsed: Parsed) -> Iterator[Span]:
    """Those that have words. A Span is cut at the sentence boundaries inside it."""
    for item in [parsed] if isinstance(parsed, Doc | Span | str) else parsed:
        if not isinstance(item, Doc | Span):
            raise WeakCCGError(f"Cannot draw a {type(item).__name__}; pass a Doc, as in nlp(text)")
        starts = [i for i, token in enumerate(item) if i == 0 or token.is_sent_start]
        for start, end in zip(starts, [*starts[1:], len(item)]):
            if item[start:end].text.strip():
                yield item[start:end]


def as_svg(spans: Sequence[Span], styles: Sequence[str]) -> Svg:
    drawn = stack(picture for span in spans for picture in pictures(span, styles))
    return Svg(sheet(drawn, " ".join(map(plain, spans))))


def as_page(spans: Iterable[Span], styles: Sequence[str]) -> str:
    parts = (part for span in spans for part in (heading(span), *figures(span, styles)))
    return page("Parses", parts)


def as_text(spans: Iterable[Span], columns: int | None = None, morphology: bool = False) -> str:
    """A sentence with no derivation gives a line for each word, with its tags."""
    parts = []
    for span in spans:
        tokens = [token for token in span if not token.is_space]
        glosses = gloss_lines(span)
        if tree := span._.ccg:
            parts.append(derivation_text(tree, columns, glosses))
        if morphology or not tree:
            rows = ((t.lemma_, tags(t)[0], str(t.morph)) if morphology else tags(t) for t in tokens)
            words = zip(map(word_of, tokens), glosses, rows)
            parts.append(aligned((word, *lines, *row) for word, lines, row in words))
        if translation := quoted_translation(span):
            parts[-1] += f"\n{printed(translation)}"
    return "\n\n".join(parts)
