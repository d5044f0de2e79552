"""Which files a review works on: those that are named, a project's, or the model's own."""

import shlex
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any

import spacy
import srsly
from spacy import compat

from ..core.progress import logger
from ..errors import InputError, WeakCCGError, brief
from ..training.inputs import PARSER, TAGGER, Inputs
from ..workflow.scaffold import unquoted

#: The options of `train`, by the keys that each component records them under in its config.
_RECORDED = {
    PARSER: {"dictionary": "ccg_dict", "tagged": "supertagged", "brackets": "brackets"},
    TAGGER: {"dictionary": "pos_dict", "tagged": "tagged", "tag_map": "tag_map"},
}
_SHARED_FILES = ("raw", "fst", "external_dict", "trees")
_SETTINGS = ("tokenized", "encoding", "starter", "columns", "dict_lang")


@dataclass(frozen=True)
class Setup:
    trees: Path
    model: Path
    #: All that training takes beside the trees.
    inputs: Inputs
    lang: str | None = None
    config: Path | None = None

    @property
    def can_train(self) -> bool:
        """The trees alone would make a worse model than the one that they correct."""
        own = self.inputs
        return bool(own.pos_dict or own.ccg_dict or own.tagged or own.supertagged or own.starter)

    def train_arguments(self) -> list[str]:
        trees = self.trees if self.trees.is_file() and self.trees.stat().st_size else None
        options = vars(self.inputs) | {"trees": trees, "lang": self.lang, "config": self.config}
        flags = ((f"--{name.replace('_', '-')}", value) for name, value in options.items() if value)
        return [
            *(f if value is True else f"{f}={value}" for f, value in flags),
            "--",
            str(self.model),
        ]


def find_setup(
    trees: Path | None, model: Path | None, inputs: Inputs, lang: str | None, config: Path | None
) -> Setup:
    """Whatever is named outranks the project, and the project the model."""
    if (project := Path("project.yml")).is_file() and not (trees and model):
        own = _project(project)
        trees, model, inputs = trees or own.trees, model or own.model, _over(inputs, own.inputs)
        lang, config = lang or own.lang, config or own.config
    if not trees or not model:
        raise WeakCCGError(
            "There is no project.yml here. Run this in a project, or name the files: "
            "spacy weakccg review trees.conllu --model model --raw text.txt --pos-dict words.tsv"
        )
    setup = Setup(trees, model, inputs, lang, config)
    for path in [*inputs.paths().values(), *filter(None, [config])]:
        if not path.exists() and path != inputs.pos_dict:  # the page can start a word list
            raise InputError(path, None, "there is no such file; check the path")
    if (saved := model / "config.cfg").is_file():
        return _as_trained(setup, saved)
    if not setup.can_train:
        cause = "there is no such pipeline; name one, or pass --raw and --pos-dict to train it"
        raise InputError(model, None, cause)
    return setup


def _over(named: Inputs, others: Inputs) -> Inputs:
    return replace(others, **{name: value for name, value in vars(named).items() if value})


def _project(path: Path) -> Setup:
    try:
        known = srsly.read_yaml(path)["vars"]
        reading = _split(known.get("reading") or "")
        text, words = Path(known["text"]), Path(known["words"])
    except Exception as error:  # YAML fails in many ways
        cause = f"cannot find `text` and `words` under `vars` ({brief(error)}); name the files"
        raise InputError(path, None, cause) from error
    inputs = Inputs(raw=text, pos_dict=words, **_options(reading, path))
    config = Path("config.cfg") if Path("config.cfg").is_file() else None
    trees = Path(known.get("trees", "assets/trees.conllu"))
    return Setup(trees, Path("model"), inputs, known.get("lang"), config)


def _split(arguments: str) -> list[str]:
    """As the project's own steps are split: on Windows, a backslash is part of a path."""
    return [unquoted(word) for word in shlex.split(arguments, posix=not compat.is_windows)]


def _options(reading: list[str], path: Path) -> dict[str, Any]:
    """A project's `reading`, such as `--tokenized --encoding cp1252`."""
    found: dict[str, Any] = {}
    words = iter(part for word in reading for part in word.split("=", 1))
    for flag in words:
        name = flag.removeprefix("--").replace("-", "_")
        if name not in {field.name for field in fields(Inputs)}:
            raise InputError(path, None, f"`reading` has {flag}, which review does not know")
        value = True if name in ("tokenized", "starter") else next(words, "")
        found[name] = value if name in _SETTINGS else Path(str(value))
    return found


def _as_trained(setup: Setup, saved: Path) -> Setup:
    """With no word list named, retraining takes the files and settings that the model had."""
    config = spacy.util.load_config(saved, interpolate=True)
    setup = replace(setup, lang=setup.lang or config["nlp"]["lang"])
    options: dict[str, Any] = {}
    for component, names in _RECORDED.items():
        block = config["initialize"]["components"].get(component, {})
        names = names | {name: name for name in _SHARED_FILES}
        options |= {option: Path(block[key]) for key, option in names.items() if block.get(key)}
        options |= {name: block[name] for name in _SETTINGS if block.get(name)}
    if (earlier := options.pop("trees", None)) and earlier.resolve() != setup.trees.resolve():
        logger.warning(
            f"Warning: {setup.model} learned from {earlier}, but retraining takes the trees of "
            f"{setup.trees} alone. To keep them, review that file, or add it to this one."
        )
    recorded = Inputs(**options)
    if setup.can_train or not all(path.exists() for path in recorded.paths().values()):
        return setup
    return replace(setup, inputs=_over(setup.inputs, recorded), config=setup.config or saved)
