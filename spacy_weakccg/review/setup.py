"""Which files a review works on: those that are named, a project's, or the model's own."""

import shlex
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import spacy
import srsly
from spacy import compat

from ..core.progress import logger
from ..encoders import Encoder
from ..errors import InputError, WeakCCGError, brief
from ..formats.dictionaries.headings import GUESSED
from ..formats.dictionaries.worksheet import Worksheet
from ..formats.source import Sources
from ..training.inputs import (
    FILES,
    LIST_OPTIONS,
    MORPHOLOGIZER,
    PARSER,
    SETTINGS,
    SWITCHES,
    TAGGER,
    Inputs,
    as_list,
    flag,
)
from ..workflow.scaffold import unquoted

#: The options of `train`, by the keys that each component records them under in its config.
_RECORDED = {
    PARSER: {"dictionary": "ccg_dict", "tagged": "supertagged", "brackets": "brackets"},
    TAGGER: {"dictionary": "pos_dict", "tagged": "tagged", "tag_map": "tag_map"},
    MORPHOLOGIZER: {"feature_map": "feature_map"},
}
_SHARED_FILES = ("raw", "fst", "external_dict", "trees")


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
        options = self.inputs.options | {"trees": trees, "lang": self.lang, "config": self.config}
        pairs = ((flag(name), value) for name, given in options.items() for value in as_list(given))
        return [
            *(f if value is True else f"{f}={value}" for f, value in pairs),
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
    named = [Path(source) for _, source in inputs.sources()]
    for path in [*named, *filter(None, [config])]:
        # The page can start the last word list.
        if not path.exists() and path not in map(Path, tag_lists(inputs)[-1:]):
            raise InputError(path, None, "there is no such file; check the path")
    if encoder := inputs.options.get("encoder"):
        Encoder.load(encoder)  # a fault is found now, and not at the first retraining
    if (saved := model / "config.cfg").is_file():
        return _as_trained(setup, saved)
    if not setup.can_train:
        cause = "there is no such pipeline; name one, or pass --raw and --pos-dict to train it"
        raise InputError(model, None, cause)
    return setup


def tag_lists(inputs: Inputs) -> Sources:
    """The word lists, up to a last one that `suggest --hints` wrote: new words do not go there."""
    if inputs.pos_dict[1:] and Path(last := inputs.pos_dict[-1]).is_file():
        with suppress(WeakCCGError):
            header = Worksheet.read(last.path, last.encoding).header
            if header and GUESSED in header.cells:
                return inputs.pos_dict[:-1]
    return inputs.pos_dict


def _over(named: Inputs, others: Inputs) -> Inputs:
    options = dict(others.options)
    for name in LIST_OPTIONS if named.pos_dict else ():  # there may be fewer lists now
        options[name] = as_list(options.get(name))[: len(named.pos_dict)]
    return Inputs(**options | named.options)


def _project(path: Path) -> Setup:
    try:
        known = srsly.read_yaml(path)["vars"]
        reading = _split(known.get("reading") or "")
        text, words = Path(known["text"]), Path(known["words"])
    except Exception as error:  # YAML fails in many ways
        cause = f"cannot find `text` and `words` under `vars` ({brief(error)}); name the files"
        raise InputError(path, None, cause) from error
    options = _options(reading, path)
    options["raw"] = [text, *options.get("raw", ())]
    hints = [Path(known["hints"])] if known.get("hints") else []
    inputs = Inputs(**options | {"pos_dict": [words, *options.get("pos_dict", ()), *hints]})
    config = Path("config.cfg") if Path("config.cfg").is_file() else None
    trees = Path(known.get("trees", "assets/trees.conllu"))
    return Setup(trees, Path("model"), inputs, known.get("lang"), config)


def _split(arguments: str) -> list[str]:
    """As the project's own steps are split: on Windows, a backslash is part of a path."""
    return [unquoted(word) for word in shlex.split(arguments, posix=not compat.is_windows)]


def _options(reading: list[str], path: Path) -> dict[str, Any]:
    """A project's `reading`, such as `--tokenized --encoding cp1252`."""
    found: dict[str, Any] = {}
    words = (part for w in reading for part in (w.split("=", 1) if w.startswith("--") else [w]))
    for word in words:
        name = word.removeprefix("--").replace("-", "_")
        if name not in (*FILES, *SETTINGS):
            raise InputError(path, None, f"`reading` has {word}, which review does not know")
        value = True if name in SWITCHES else next(words, "")
        is_repeated = name in (*FILES, *LIST_OPTIONS, "tier")
        found[name] = [*found.get(name, ()), value] if is_repeated else value
    return found


def _as_trained(setup: Setup, saved: Path) -> Setup:
    """With no word list named, retraining takes the files and settings that the model had."""
    config = spacy.util.load_config(saved, interpolate=True)
    setup = replace(setup, lang=setup.lang or config["nlp"]["lang"])
    options: dict[str, Any] = {}
    for component, names in _RECORDED.items():
        block = config["initialize"]["components"].get(component, {})
        names = names | {name: name for name in _SHARED_FILES}
        options |= {option: block[key] for key, option in names.items() if block.get(key)}
        options |= {name: block[name] for name in SETTINGS if block.get(name)}
    for earlier in map(Path, as_list(options.pop("trees", None))):
        if earlier.resolve() == setup.trees.resolve():
            continue
        logger.warning(
            f"Warning: {setup.model} learned from {earlier}, but retraining takes the trees of "
            f"{setup.trees} alone. To keep them, review that file, or add it to this one."
        )
    recorded = Inputs(**options)
    if setup.can_train or not all(Path(source).exists() for _, source in recorded.sources()):
        return setup
    return replace(setup, inputs=_over(setup.inputs, recorded), config=setup.config or saved)
