"""Opening a saved pipeline, with a message for each way in which that fails."""

from pathlib import Path

import spacy
from spacy.language import Language

from ..errors import FilePath, InputError, WeakCCGError, brief


def load_pipeline(path: FilePath) -> Language:
    """The pipeline in a folder, or in an installed package of that name."""
    folder = Path(path)
    is_package = (
        not folder.exists() and str(path).isidentifier() and spacy.util.is_package(str(path))
    )
    if not is_package:
        _require_pipeline(folder)
    try:
        return spacy.load(str(path) if is_package else folder)
    except WeakCCGError:
        raise
    except Exception as error:  # each of a pipeline's files fails in a way of its own
        cause = f"cannot load the pipeline ({brief(error)}); copy it again, or retrain it"
        raise InputError(path, None, cause) from error


def _require_pipeline(folder: Path) -> None:
    if not folder.exists():
        cause = "there is no such pipeline; name the folder that `spacy weakccg train` wrote"
        raise InputError(folder, None, cause)
    if not (folder / "config.cfg").is_file():
        advice = "name the folder that holds config.cfg"
        if inner := sorted(folder.glob("*/config.cfg")):
            advice = f"try {inner[0].parent}"
        raise InputError(folder, None, f"this is not a pipeline; {advice}")
