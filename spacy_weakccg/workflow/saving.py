"""Saving a pipeline over an older one, and losing nothing of the user's."""

import errno
import json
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
    try:  # `os.access` does not read Windows' permissions
        with scratch_folder(parent / folder.resolve().name):
            pass
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT):  # a save first makes room
            cause = f"cannot write in {parent}; name another folder"
            raise InputError(folder, None, cause) from error


def refuge_for(folder: Path, plan: Plan) -> Path | None:
    """Warn if the plan has far less data than the folder's pipeline had; and where to keep that."""
    try:
        old = load_pipeline(folder) if _is_pipeline(folder) else None
    except WeakCCGError:  # retraining is the cure for a damaged pipeline
        return None
    pipes = [pipe for _, pipe in old.pipeline if isinstance(pipe, Component)] if old else []
    taggers = [pipe for pipe in pipes if pipe.is_trained and not pipe.spec.morphology]
    known = max((len(pipe.trained.lexicon.words) for pipe in taggers), default=0)
    offered = max((len(each.data.vocabulary) for each in plan.tasks.values()), default=known)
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
    """Whatever the user keeps in the folder stays, also inside `vocab` or a component."""
    listed = _listed_components(old)
    for path in old.iterdir():
        is_component = path.name in listed or (new / path.name / "model").is_file()
        is_ours = path.name in COMPONENTS or (is_component and (path / DICTIONARY).is_file())
        if is_ours and path.is_dir():
            for inner in path.iterdir():
                if inner.name not in ("model", DICTIONARY):
                    _copy(inner, new / path.name / inner.name)
            if is_edited(path):
                kept = unused_name(new / path.name / DICTIONARY, "edited")
                _copy((path / DICTIONARY).resolve(), kept)
                logger.warning(f"Your edited {DICTIONARY} is now {path / kept.name}")
        else:
            _copy(path, new / path.name)


def _listed_components(folder: Path) -> list[str]:
    try:
        return list(json.loads((folder / "meta.json").read_bytes())["components"])
    except (OSError, ValueError, KeyError, TypeError):
        return []


def _copy(source: Path, target: Path) -> None:
    """Folders are merged, and a file that the new pipeline has written stands."""
    if target.exists() and source.is_dir() != target.is_dir():
        target = unused_name(target, "previous")
        logger.warning(f"The pipeline needs the name of {source}, which is now {target.name}")
    if source.is_dir() and (target.is_dir() or not source.is_symlink()):
        is_new = not target.exists()
        target.mkdir(parents=True, exist_ok=True)
        for inner in source.iterdir():
            _copy(inner, target / inner.name)
        if is_new:
            shutil.copystat(source, target)
    elif not target.exists():
        target.parent.mkdir(exist_ok=True)
        with suppress(FileNotFoundError):  # an editor's lock comes and goes
            _copy_file(source, target)


def _copy_file(source: Path, target: Path) -> None:
    """A link stays a link, wherever it points. What cannot be read, such as a pipe, is shared."""
    try:
        shutil.copy2(source, target, follow_symlinks=False)
    except OSError:
        target.unlink(missing_ok=True)
        os.link(source, target)
