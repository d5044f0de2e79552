"""The user's config and language as an untrained pipeline, or a message on why not."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from spacy.language import Language
from spacy.util import get_lang_class, load_model_from_config, walk_dict
from thinc.api import Config

from ..errors import FilePath, InputError, WeakCCGError, brief
from ..formats.text import is_unicode
from ..pipeline import factories  # noqa: F401  (registers the components)
from ..training.inputs import COMPONENTS


class ConfigError(InputError):
    """The fault is in the settings, and not in the data."""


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
        raise ConfigError(config, None, f"cannot use these settings. {brief(error)}") from error


def read_config(path: Path | None) -> Config:
    """The settings as they are written, with their variables not yet filled in."""
    if path is None:
        return Config()
    if not path.is_file():
        raise ConfigError(path, None, "there is no such file; name a spaCy .cfg file")
    try:
        config = Config().from_str(path.read_text(encoding="utf-8-sig"), interpolate=False)
    except UnicodeDecodeError:
        raise ConfigError(path, None, "this is not UTF-8 text; name a spaCy .cfg file") from None
    names = config.get("nlp", {}).get("pipeline") or []
    if not isinstance(names, list | str):  # a string may be a variable
        raise ConfigError(path, None, 'nlp.pipeline must be a list, such as ["weak_tagger"]')
    for name, block in config.get("components", {}).items():
        if not isinstance(block, dict):
            raise ConfigError(path, None, f"{name} must be a section: [components.{name}]")
    return config


def language_defaults(lang: str) -> Config:
    try:
        return get_lang_class(lang).default_config
    except (ImportError, AttributeError):  # the second is for a module that is no language
        raise WeakCCGError(f"spaCy has no language '{lang}'. Use --lang xx.") from None


def literal(path: FilePath) -> str:
    """A file's name as a config holds it, where `${` starts a variable."""
    if not is_unicode(str(path)):
        raise WeakCCGError(f"The name {str(path)!a} is not valid Unicode. Rename the file.")
    # Only a value that holds a variable is unescaped.
    return str(path).replace("$", "$$") if "${" in str(path) else str(path)


def blank_pipeline(wanted: list[str], lang: str | None, config: Path | None = None) -> Language:
    """An untrained pipeline with those of our components that are `wanted`."""
    with blaming(config):
        return _blank_pipeline(wanted, lang, config)


def _blank_pipeline(wanted: list[str], lang: str | None, config: Path | None) -> Language:
    filled = read_config(config)
    section = filled.setdefault("nlp", {})
    section["lang"] = lang or section.get("lang") or "xx"
    default = language_defaults(section["lang"])
    components = filled.setdefault("components", {})
    names = section.get("pipeline") or COMPONENTS
    for name in set(names) & set(COMPONENTS):
        components.setdefault(name, {}).setdefault("factory", name)
    unwanted = set(COMPONENTS) - set(wanted)
    section["pipeline"] = [n for n in names if components.get(n, {}).get("factory") not in unwanted]
    if not section["pipeline"]:
        raise WeakCCGError(
            f"These files train {', '.join(wanted)}; {config} has {', '.join(names)}."
        )
    for name in set(names) - set(section["pipeline"]):
        del components[name]
        filled.get("initialize", {}).get("components", {}).pop(name, None)
    nlp = load_model_from_config(default.merge(filled), auto_fill=True)
    if not any("doc.sents" in nlp.get_pipe_meta(name).assigns for name in nlp.pipe_names):
        nlp.add_pipe("sentencizer")
    _check_forests(nlp)
    return nlp


def _check_forests(nlp: Language) -> None:
    """Now, and not once the components before the parser have been trained."""
    for path, value in walk_dict(nlp.config.interpolate()["components"]):
        if path[-2:] == ["forests", "max_length"]:
            from ..parsing.training import check_max_length

            check_max_length(value)
