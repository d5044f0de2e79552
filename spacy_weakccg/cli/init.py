"""`spacy weakccg init`."""

import shlex
import subprocess
from pathlib import Path
from typing import Annotated

from spacy import compat
from typer import Argument

from . import options
from .app import command


@command
def init(
    folder: Annotated[Path, Argument(help="The folder to make the project in.")],
    lang: options.Lang = None,
    tokenized: options.Tokenized = False,
) -> None:
    """Start a spaCy project for your own language. No file is overwritten."""
    from ..core.progress import logger
    from ..training.inputs import TAGGER
    from ..workflow.config import blank_pipeline
    from ..workflow.scaffold import write_project

    lang = lang or "xx"
    blank_pipeline([TAGGER], lang)  # refuses a language that spaCy lacks
    for path in write_project(folder, lang, tokenized):
        logger.info(f"Kept your {path}")
    quote = subprocess.list2cmdline if compat.is_windows else shlex.join
    logger.info(
        f"The project is in {folder}; its README.md has the steps. Put your text in "
        f"{folder / 'assets' / 'text.txt'}, then:\n"
        f"  cd {quote([str(folder)])}\n"
        "  python -m spacy project run suggest"
    )
