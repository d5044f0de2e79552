"""From the user's files to a config, a trained pipeline and a folder."""

import os
import shutil
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.util import load_model_from_config

from ..errors import InputError, WeakCCGError
from ..formats.dictionary import read_dictionary
from ..grammar.relations import UPOS
from ..progress import logger
from . import factories  # noqa: F401  (registers the components)
from .annotation import read_tagged, read_trees
from .config import blaming, language_defaults, literal, read_config

TAGGER, SUPERTAGGER, PARSER = COMPONENTS = ("weak_tagger", "weak_supertagger", "weak_ccg_parser")


@dataclass(frozen=True)
class Inputs:
    """The options of `spacy weakccg train`, and `second_dict`."""

    raw: Path | None = None
    tokenized: bool = False
    pos_dict: Path | None = None
    ccg_dict: Path | None = None
    tagged: Path | None = None
    supertagged: Path | None = None
    brackets: Path | None = None
    trees: Path | None = None
    tag_map: Path | None = None
    fst: Path | None = None
    external_dict: Path | None = None
    encoding: str | None = None
    #: The second layer of a factorial supertagger, in place of `pos_dict`. It trains no tagger.
    second_dict: Path | None = None

    def settings(self) -> dict[str, dict[str, Any]]:
        """The `[initialize]` block of each component that these files can train."""
        features = {"fst": self.fst, "external_dict": self.external_dict}
        files = self._own_files()
        if not files and not any([self.raw, self.brackets, self.trees, *features.values()]):
            return {name: {} for name in COMPONENTS}
        if not files:
            raise WeakCCGError(
                "Raw text is not enough. Pass a word list with --pos-dict or --ccg-dict, or tagged "
                "sentences with --tagged."
            )
        if not any([self.raw, self.tagged, self.supertagged, self.brackets, self.trees]):
            raise WeakCCGError("A word list is not enough. Pass text to learn from with --raw.")
        # An induced parser needs text, and the tagged sentences will do.
        raw = self.raw or (self.tagged if PARSER in files and not self.ccg_dict else None)
        shared = {"raw": raw, "tokenized": self.tokenized, "encoding": self.encoding, **features}
        return {
            name: {k: literal(v) if isinstance(v, Path) else v for k, v in (shared | own).items()}
            for name, own in files.items()
        }

    def _own_files(self) -> dict[str, dict[str, Path | None]]:
        """The components that can be trained, each with the files that not all of them read."""
        trees = read_trees(self.trees, self.encoding) if self.trees else []
        tags, tree_tags = self._tags(), {tag for tree in trees for tag in tree.tags or () if tag}
        self._refuse_swapped(tags)
        files: dict[str, dict[str, Path | None]] = {}
        has_categories = self.ccg_dict or self.supertagged
        # Trees in UPOS teach the tagger too, unless it has a tag set of its own.
        is_upos = (tags | tree_tags) <= set(UPOS)
        if tags or (tree_tags and is_upos and not has_categories):
            files[TAGGER] = {
                "dictionary": self.pos_dict,
                "tagged": self.tagged,
                "tag_map": self.tag_map,
                "trees": self.trees if is_upos or tags >= tree_tags else None,
            }
        can_induce = TAGGER in files and (self.tag_map or tags <= set(UPOS))
        if can_induce or has_categories or any(tree.supertags for tree in trees):
            files[PARSER] = {
                "dictionary": self.ccg_dict,
                "tagged": self.supertagged,
                "brackets": self.brackets,
                "trees": self.trees,
            }
            second = {"second_dictionary": self.second_dict or self.pos_dict}
            files[SUPERTAGGER] = files[PARSER] | second
        elif tags:
            self._explain_no_parser(tags)
        return files

    def _explain_no_parser(self, tags: set[str]) -> None:
        """An error if there are files that only a parser reads, and otherwise a warning."""
        others = ", ".join(sorted(tags - set(UPOS))[:5])
        if self.brackets or self.trees:
            raise WeakCCGError(f"Tags such as {others} are not UPOS, so parsing needs --tag-map.")
        logger.warning(f"Tags such as {others} are not UPOS. Pass --tag-map to get a parser too.")

    def _refuse_swapped(self, tags: set[str]) -> None:
        """Any name is an atomic category, so parts of speech would train a useless parser."""
        if not self.ccg_dict:
            return
        categories = set().union(*read_dictionary(self.ccg_dict, encoding=self.encoding).values())
        is_upos = categories & {"NOUN", "VERB"} and categories <= set(UPOS)
        if is_upos or (_has_functors(tags) and categories and not _has_functors(categories)):
            cause = "these are parts of speech, not CCG categories; pass the file as --pos-dict"
            raise InputError(self.ccg_dict, None, cause)

    def _tags(self) -> set[str]:
        entries = read_dictionary(self.pos_dict, encoding=self.encoding) if self.pos_dict else {}
        tagged = read_tagged(self.tagged, False, self.encoding) if self.tagged else []
        return set().union(*entries.values(), *(filter(None, s.tags or ()) for s in tagged))


def _has_functors(tags: set[str]) -> bool:
    return any("\\" in tag or ("/" in tag and "(" in tag) for tag in tags)


def train_pipeline(
    inputs: Inputs, *, lang: str | None = None, config: Path | None = None, seed: int | None = None
) -> Language:
    """A config's pipeline, or else the default one, less the components that have no data."""
    settings = inputs.settings()
    nlp = blank_pipeline(list(settings), lang or (None if any(settings.values()) else "en"), config)
    if seed is not None:
        nlp.config["system"]["seed"] = nlp.config["training"]["seed"] = seed
    blocks = nlp.config["initialize"]["components"]
    for name in nlp.pipe_names:
        if (factory := nlp.get_pipe_meta(name).factory) in settings:
            given = {key: value for key, value in settings[factory].items() if value}
            blocks[name] = blocks.get(name, {}) | given
    with blaming(config):
        nlp.initialize()
    return nlp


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
    return nlp


def check_output(folder: Path) -> None:
    """Saving replaces the folder, so it must be a pipeline's, or empty."""
    is_pipeline = (folder / "meta.json").is_file() and (folder / "config.cfg").is_file()
    if folder.exists() and not is_pipeline and (folder.is_file() or any(folder.iterdir())):
        raise InputError(
            folder, None, "this holds something other than a pipeline; name a new folder"
        )
    parent = next(path for path in folder.resolve().parents if path.exists())
    if not (parent.is_dir() and os.access(parent, os.W_OK)):
        raise InputError(folder, None, f"cannot write in {parent}; name another folder")


def save_pipeline(nlp: Language, folder: Path) -> None:
    """Write beside the folder and then swap, so that a failure leaves the old pipeline whole."""
    check_output(folder)
    folder = folder.resolve()
    folder.parent.mkdir(parents=True, exist_ok=True)
    scratch = Path(tempfile.mkdtemp(prefix=f".{folder.name}-", dir=folder.parent))
    new, old = scratch / "new", scratch / "old"
    try:
        nlp.to_disk(new)
        if folder.exists():
            for extra in folder.iterdir():  # whatever else the user keeps there stays
                if not (new / extra.name).exists() and extra.name not in COMPONENTS:
                    copy = shutil.copytree if extra.is_dir() else shutil.copy2
                    copy(extra, new / extra.name)
            folder.rename(old)
        new.rename(folder)
    finally:
        if old.exists() and not folder.exists():
            old.rename(folder)
        shutil.rmtree(scratch)
