"""`spacy weakccg parse`."""

import os
import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ..errors import WeakCCGError
from .app import command


@command
def parse(
    model: Annotated[Path, Argument(help="A trained pipeline.")],
    files: Annotated[
        list[Path] | None, Argument(help="Prose or corpora. By default, or for -, standard input.")
    ] = None,
    format: Annotated[
        str | None,
        Option(
            "--format",
            "-f",
            help="conllu, auto, tagged (word|POS|category), boxer, jsonl or docbin. By default "
            "what the output's suffix implies, or conllu.",
        ),
    ] = None,
    output: Annotated[
        Path | None, Option("--output", "-o", help="The file to write, if not standard output.")
    ] = None,
    tokenized: Annotated[
        bool,
        Option("--tokenized", help="The text has a sentence a line, and spaces between tokens."),
    ] = False,
    input_format: Annotated[
        str | None, Option(help="prose, tokens or a corpus format, if it is detected wrongly.")
    ] = None,
    encoding: Annotated[str | None, Option(help="The files' encoding, if not Unicode.")] = None,
) -> None:
    """Tag and parse text, and write it as a treebank."""
    from ..formats.text import STDIN
    from ..pipeline.export import choose_format
    from ..pipeline.loading import load_pipeline
    from ..pipeline.parse import Options, parse_files
    from ..progress import logger

    output = None if str(output) == "-" else output
    options = Options(choose_format(format, output), input_format, tokenized, encoding)
    if options.format == "docbin" and not output and sys.stdout.isatty():
        raise WeakCCGError("A DocBin is not text. Name a file for it with --output.")
    nlp = load_pipeline(model)
    sources = [STDIN if str(file) == "-" else file for file in files or [Path("-")]]
    if not files and sys.stdin.isatty():
        logger.info("Reading standard input. End it with Ctrl-D.")
    try:
        written = parse_files(nlp, sources, output, options)
    except BrokenPipeError:
        # The reader has had enough, as `head` does. Python would flush again on exit, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return
    if output:
        fallbacks = f", {written.fallbacks:,} by fallback" if written.fallbacks else ""
        logger.info(f"Sentences written to {output}: {written.sentences:,}{fallbacks}")
