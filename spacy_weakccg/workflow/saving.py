"""Saving a pipeline over an older one, and losing nothing of the user's."""

import os
import shutil
from contextlib import suppress
from pathlib import Path

from spacy.language import Language

from ..core.progress import logger
from ..errors import InputError, WeakCCGError
from ..formats.output import write_error
from ..formats.scratch import (
    NEW,
    OLD,
    abandoned,
    holds_only_copy,
    remove,
    scratch_folder,
    scratch_folders,
)
from ..pipeline.component import Component
from ..pipeline.edits import DICTIONARY, unused_name
from ..pipeline.loading import load_pipeline
from ..pipeline.parser import is_edited
from ..training.inputs import COMPONENTS
from ..training.plan import Plan

#: A pipeline that knows under this share of an older one's words has learned from far less.
_FAR_LESS = 0.25


def check_output(folder: Path) -> None:
    """Saving replaces the folder, so it must be a pipeline's, or empty."""
    is_taken = folder.exists() and (folder.is_file() or any(folder.iterdir()))
    if is_taken and not _is_pipeline(folder):
        cause = "this holds something other than a pipeline; name a new folder"
        raise InputError(folder, None, cause)
    parent = next(path for path in folder.resolve().parents if path.exists())
    if not (parent.is_dir() and os.access(parent, os.W_OK)):
        raise InputError(folder, None, f"cannot write in {parent}; name another folder")


def refuge_for(folder: Path, plan: Plan) -> Path | None:
    """Warn if the plan has far less data than the folder's pipeline had; and where to keep that."""
    try:
        old = load_pipeline(folder) if _is_pipeline(folder) else None
    except WeakCCGError:  # retraining is the cure for a damaged pipeline
        return None
    pipes = [pipe for _, pipe in old.pipeline if isinstance(pipe, Component)] if old else []
    known = max((len(p.trained.lexicon.words) for p in pipes if p.is_trained), default=0)
    offered = max((len(each.material.vocabulary) for each in plan.lessons.values()), default=known)
    if offered >= _FAR_LESS * known:
        return None
    refuge = unused_name(folder.resolve(), "previous")
    hint = ", or --starter if it learned from the starter set" if old and old.lang == "en" else ""
    logger.warning(
        f"Warning: {folder} learned from {known:,} different words, and these files have "
        f"{offered:,}. Training starts afresh and adds nothing to it, so pass its files again "
        f"with the new ones{hint}. It will be kept as {folder.with_name(refuge.name)}."
    )
    return refuge


def save_pipeline(nlp: Language, folder: Path, refuge: Path | None = None) -> None:
    """Write beside the folder and then swap, so that a failure leaves the old pipeline whole.

    The old one is then deleted, or moved to `refuge`.
    """
    check_output(folder)
    target = folder.resolve()
    if _is_pipeline(target):  # first, as it may be they that fill the disk
        _clear_abandoned(target)
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with scratch_folder(target) as scratch:
            _replace(nlp, folder, scratch / NEW, refuge or scratch / OLD)
    except OSError as error:
        raise write_error(folder, "pipeline", error) from error
    _clear_abandoned(target)


def _clear_abandoned(target: Path) -> None:
    """The target must be a whole pipeline, as a killed save may have written the only other."""
    for folder in abandoned(scratch_folders(target.parent), target):
        with suppress(OSError):
            if holds_only_copy(folder):
                kept = (folder / OLD).rename(unused_name(target, "previous"))
                logger.warning(
                    f"An interrupted save had moved {target.name} aside. That is now {kept}"
                )
            remove(folder)


def _replace(nlp: Language, folder: Path, new: Path, old: Path) -> None:
    target = folder.resolve()
    try:
        nlp.to_disk(new)
        if target.exists():
            _copy_users_files(folder, new)
            target.rename(old)
        new.rename(target)
    finally:
        if old.exists() and not target.exists():
            old.rename(target)


def _is_pipeline(folder: Path) -> bool:
    return (folder / "meta.json").is_file() and (folder / "config.cfg").is_file()


def _copy_users_files(old: Path, new: Path) -> None:
    """Whatever the user keeps in the folder stays, also inside one of our components."""
    for path in old.iterdir():
        if path.is_dir() and (path.name in COMPONENTS or (path / DICTIONARY).is_file()):
            for inner in path.iterdir():
                if inner.name not in ("model", DICTIONARY):
                    _copy(inner, new / path.name / inner.name)
            if is_edited(path):
                kept = unused_name(new / path.name / DICTIONARY, "edited")
                _copy(path / DICTIONARY, kept)
                logger.warning(f"Your edited {DICTIONARY} is now {path / kept.name}")
        else:
            _copy(path, new / path.name)


def _copy(source: Path, target: Path) -> None:
    if not target.exists():
        target.parent.mkdir(exist_ok=True)
        (shutil.copytree if source.is_dir() else shutil.copy2)(source, target)
