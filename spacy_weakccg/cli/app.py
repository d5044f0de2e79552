"""The group of commands, and how each of them reports."""

import logging
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any

import typer
from catalogue import RegistryError
from thinc.api import ConfigValidationError

from ..errors import WeakCCGError

app = typer.Typer(
    help="Learn a tagger, a CCG supertagger and a parser from a word list and raw text.",
    no_args_is_help=True,
    rich_markup_mode=None,
)


def command(function: Callable[..., None]) -> Callable[..., None]:
    """Register a command that logs to standard error, and answers a mistake with a message."""

    @wraps(function)
    def run(*args: Any, **kwargs: Any) -> None:
        with reporting():
            function(*args, **kwargs)

    app.command()(run)
    return function


@contextmanager
def reporting() -> Iterator[None]:
    logger = logging.getLogger("spacy.weakccg")
    handler, before = logging.StreamHandler(sys.stderr), (logger.level, logger.propagate)
    logger.addHandler(handler)
    logger.setLevel(logging.INFO)
    logger.propagate = False
    try:
        yield
    except (WeakCCGError, ConfigValidationError, RegistryError, OSError) as error:
        print(f"Error: {str(error).strip()}", file=sys.stderr)
        raise SystemExit(1) from None
    finally:
        logger.removeHandler(handler)
        logger.setLevel(before[0])
        logger.propagate = before[1]
