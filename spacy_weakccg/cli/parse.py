"""`spacy weakccg parse`."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from ..errors import WeakCCGError
from .app import command
from .options import Encoding, Model, Tier, Tokenized

if TYPE_CHECKING:
    from ..batch.export import Written
    from ..batch.stream import Options


@command
def parse(
    model: Model,
    files: Annotated[
        list[Path] | None,
        Argument(
            help="Prose or corpora; with --output-dir, folders too. By default, or for -, "
            "standard input."
        ),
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
    output_dir: Annotated[
        Path | None,
        Option(help="A folder for one shard per input. A rerun does only what is missing."),
    ] = None,
    workers: Annotated[
        int | None, Option(min=1, help="Parse in this many processes; with --output-dir, on Dask.")
    ] = None,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Write the shards on this Dask cluster.")
    ] = None,
    tokenized: Tokenized = False,
    input_format: Annotated[
        str | None, Option(help="prose, tokens or a corpus format, if it is detected wrongly.")
    ] = None,
    encoding: Encoding = None,
    complete: Annotated[
        bool,
        Option("--complete", help="Keep the input's tags, heads and labels, and fill in each _."),
    ] = False,
    tier: Tier = None,
) -> None:
    """Tag and parse text, and write it as a treebank."""
    from ..batch.export import choose_format
    from ..batch.stream import Options
    from ..formats.text import STDIN

    if output and output_dir:
        raise WeakCCGError("Give --output for one file or --output-dir for shards, not both.")
    if workers and scheduler:
        raise WeakCCGError("Give --workers to start a cluster or --scheduler to use one, not both.")
    if scheduler and not output_dir:
        raise WeakCCGError(
            "A cluster writes a shard for each input. Name a folder with --output-dir."
        )
    output = None if str(output) == "-" else output
    format, tiers = choose_format(format, output), tuple(tier or ())
    options = Options(format, input_format, tokenized, encoding, complete, tiers)
    sources = [STDIN if str(file) == "-" else file for file in files or [Path("-")]]
    if output_dir:
        _write_shards(model, sources, output_dir, options, workers, scheduler)
    else:
        _write_stream(model, sources, output, options, workers or 1)


def _write_stream(
    model: Path,
    sources: Sequence[str | Path],
    output: Path | None,
    options: "Options",
    workers: int,
) -> None:
    from ..batch.stream import parse_files
    from ..core.progress import logger
    from ..formats.text import STDIN
    from ..pipeline.loading import load_pipeline

    if options.format == "docbin" and not output and sys.stdout.isatty():
        raise WeakCCGError("A DocBin is not text. Name a file for it with --output.")
    nlp = load_pipeline(model)
    if STDIN in sources and sys.stdin.isatty():
        logger.info("Reading standard input. End it with Ctrl-D.")
    reports = bool(output) or not sys.stdout.isatty()  # a bar would be mixed with the sentences
    try:
        written = parse_files(nlp, sources, output, options, workers=workers, reports=reports)
    except BrokenPipeError:
        # The reader has had enough, as `head` does. Python would flush again on exit, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return
    if output:
        logger.info(f"Sentences written to {output}: {_count(written)}")


def _write_shards(
    model: Path,
    sources: Sequence[str | Path],
    folder: Path,
    options: "Options",
    workers: int | None,
    scheduler: str | None,
) -> None:
    from ..batch.folder import parse_to_folder
    from ..core.progress import logger

    shards, written, failures = parse_to_folder(
        model, sources, folder, options, workers=workers, scheduler=scheduler
    )
    if shards:
        logger.info(f"Shards written to {folder}: {shards:,}. Sentences: {_count(written)}.")
    if failures:
        raise WeakCCGError(
            f"Files that failed: {len(failures):,}. Mend them and run again; the rest are kept."
        )


def _count(written: "Written") -> str:
    fallbacks = f", {written.fallbacks:,} by fallback" if written.fallbacks else ""
    return f"{written.sentences:,}{fallbacks}"
