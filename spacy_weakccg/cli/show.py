"""`spacy weakccg show`."""

import shutil
import sys
from collections.abc import Iterator
from enum import StrEnum
from itertools import islice
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from ..errors import InputError, WeakCCGError
from . import options
from .app import command

_PAGES, _PICTURES, _TEXTS = (".html", ".htm"), (".svg",), (".txt",)


class Style(StrEnum):
    ccg = "ccg"
    dep = "dep"


@command
def show(
    model: options.Model,
    text: Annotated[str | None, Argument(help="The text to parse.")] = None,
    input: Annotated[
        Path | None, Option("--input", "-i", help="A file of prose, or a corpus, instead of TEXT.")
    ] = None,
    output: Annotated[
        Path | None, Option("--output", "-o", help="An .html, .svg or .txt file to write.")
    ] = None,
    style: Annotated[
        Style | None, Option(help="Draw only the derivations, or only the dependency arcs.")
    ] = None,
    morphology: Annotated[
        bool, Option("--morphology", help="Add each word's lemma and features.")
    ] = False,
    tokenized: options.Tokenized = False,
    encoding: options.Encoding = None,
    limit: Annotated[int, Option(min=0, help="How many sentences to draw; 0 for all.")] = 25,
    tier: options.Tier = None,
) -> None:
    """Draw CCG derivations and dependency arcs, as text, as SVG or on a web page."""
    from ..annotation.sentence import Sentence
    from ..batch.stream import parsed_docs
    from ..core.progress import logger
    from ..display import styles
    from ..documents.corpus import read_corpus
    from ..drawing.script import encodable
    from ..formats.text import write_lines
    from ..pipeline.loading import load_pipeline

    suffix = output.suffix.lower() if output else _TEXTS[0]
    _check(text, input, suffix, style)
    nlp = load_pipeline(model)
    items: Iterator[Any]
    if input:
        items = read_corpus(input, nlp, tokenized=tokenized, encoding=encoding, tiers=tier or ())
    elif tokenized:
        items = map(Sentence, filter(None, map(str.split, (text or "").splitlines())))
    else:
        items = iter([text or ""])
    batches = iter(lambda: list(islice(items, 32)), [])
    parsed = styles.sentences(doc for batch in batches for doc in parsed_docs(nlp, batch))
    sentences = list(islice(parsed, limit or None))
    if not sentences:
        raise InputError(input or "TEXT", None, "there are no words to draw")

    chosen: list[str] = [style] if style else [Style.dep, Style.ccg]
    chosen += ["dep", "morph"] * morphology
    if suffix in _PAGES:
        drawn = styles.as_page(sentences, chosen)
    elif suffix in _PICTURES:
        drawn = styles.as_svg(sentences, chosen)
    else:
        on_screen = not output and sys.stdout.isatty()
        columns = shutil.get_terminal_size().columns if on_screen else None
        drawn = styles.as_text(sentences, columns, morphology)
    if output:
        output.parent.mkdir(parents=True, exist_ok=True)
        write_lines(output, [drawn])
        logger.info(f"Wrote {output}")
    else:
        print(encodable(drawn, sys.stdout.encoding))
    if next(parsed, None) is not None:
        logger.info(f"Stopped at sentence {limit}; --limit 0 draws them all")


def _check(text: str | None, input: Path | None, suffix: str, style: Style | None) -> None:
    from ..formats.text import is_unicode

    if (text is None) == (input is None):
        raise WeakCCGError("Give either a TEXT in quotes or --input FILE")
    if text and not is_unicode(text):
        raise WeakCCGError("TEXT is not valid Unicode; put it in a file, and pass its --encoding")
    if suffix not in _PAGES + _PICTURES + _TEXTS:
        raise WeakCCGError("The name after --output must end in .html, .svg or .txt")
    if style is Style.dep and suffix in _TEXTS:
        raise WeakCCGError("Arcs cannot be drawn as text; add --output with an .html or .svg file")
