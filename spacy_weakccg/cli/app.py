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

from ..core.collector import skip_last_collection
from ..errors import WeakCCGError, brief
from .quoting import UnquotingGroup

app = typer.Typer(
    help="Learn a tagger, a CCG supertagger and a parser from a word list and raw text.",
    cls=UnquotingGroup,
    no_args_is_help=True,
    rich_markup_mode=None,
)


def command(function: Callable[..., None]) -> Callable[..., None]:
    """Register a command that logs to standard error, and answers a mistake with a message."""

    @wraps(function)
    def run(*args: Any, **kwargs: Any) -> None:
        skip_last_collection()
        with reporting():
            function(*args, **kwargs)

    app.command()(run)
    return function


@contextmanager
def reporting() -> Iterator[None]:
    from ..core.progress import Account, Heartbeat, logger

    handler, before = Account(), (logger.level, logger.propagate)
    logger.addHandler(handler)
    logger.setLevel(logging.INFO)
    logger.propagate = False
    try:
        with Heartbeat("Working"):
            yield
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        raise SystemExit(130) from None
    except BrokenPipeError:
        raise  # the reader has had enough, and typer ends quietly
    except (WeakCCGError, ConfigValidationError, RegistryError, OSError, MemoryError) as error:
        print(f"Error: {_message(error)}", file=sys.stderr)
        raise SystemExit(1) from None
    finally:
        logger.removeHandler(handler)
        logger.setLevel(before[0])
        logger.propagate = before[1]


def _message(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "There is not enough memory. Use less text, or narrower settings."
    if isinstance(error, FileExistsError):  # from making an output's folder
        return f"{error.filename}: this is a file, where a folder is needed"
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}"
    return str(error).strip() if isinstance(error, WeakCCGError) else brief(error)
