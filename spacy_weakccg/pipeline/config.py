"""The user's config and language, with a message for each way in which they fail."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from spacy.util import get_lang_class
from thinc.api import Config

from ..errors import InputError, WeakCCGError, brief
from ..formats.text import is_unicode


@contextmanager
def blaming(config: Path | None) -> Iterator[None]:
    """A wrong setting can fail in any way, deep in spaCy or in a learner, so name the file."""
    try:
        yield
    except (WeakCCGError, OSError, MemoryError):
        raise
    except ImportError as error:
        raise WeakCCGError(f"A package is missing. {brief(error)}") from error
    except Exception as error:
        if config is None:
            raise
        raise InputError(config, None, f"cannot use these settings. {brief(error)}") from error


def read_config(path: Path | None) -> Config:
    """The settings as they are written, with their variables not yet filled in."""
    if path is None:
        return Config()
    if not path.is_file():
        raise InputError(path, None, "there is no such file; name a spaCy .cfg file")
    try:
        config = Config().from_str(path.read_text(encoding="utf-8-sig"), interpolate=False)
    except UnicodeDecodeError:
        raise InputError(path, None, "this is not UTF-8 text; name a spaCy .cfg file") from None
    names = config.get("nlp", {}).get("pipeline") or []
    if not isinstance(names, list | str):  # a string may be a variable
        raise InputError(path, None, 'nlp.pipeline must be a list, such as ["weak_tagger"]')
    for name, block in config.get("components", {}).items():
        if not isinstance(block, dict):
            raise InputError(path, None, f"{name} must be a section: [components.{name}]")
    return config


def language_defaults(lang: str) -> Config:
    try:
        return get_lang_class(lang).default_config
    except (ImportError, AttributeError):  # the second is for a module that is no language
        raise WeakCCGError(f"spaCy has no language '{lang}'. Use --lang xx.") from None


def literal(path: Path) -> str:
    """A file's name as a config holds it, where `${` starts a variable."""
    if not is_unicode(str(path)):
        raise WeakCCGError(f"The name {str(path)!a} is not valid Unicode. Rename the file.")
    # Only a value that holds a variable is unescaped.
    return str(path).replace("$", "$$") if "${" in str(path) else str(path)
