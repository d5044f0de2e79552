"""Where the English starter set is."""

from pathlib import Path

from ..core.assets import starter_folder as starter_folder
from ..errors import FilePath
from ..formats.source import Source
from .inputs import Files


def is_starters(path: FilePath) -> bool:
    return Path(path).parent == starter_folder()


def shown(path: FilePath) -> str:
    """A file as a plan names it. Where the package is installed is no concern of the user's."""
    return f"the starter set's {Path(path).name}" if is_starters(path) else str(path)


def starter_dictionary(ccg: bool) -> Path:
    return starter_folder() / ("ccg-dict.tsv" if ccg else "pos-dict.tsv")


def starter_analyses(files: Files) -> list[Source]:
    """The lemmas and features that go with its parts of speech, if those are among the files."""
    is_wanted = Source(starter_dictionary(ccg=False)) in files.dictionary
    return [Source(starter_folder() / "analyses.tsv")] * is_wanted


def starter_files(ccg: bool) -> Files:
    folder = starter_folder()
    return Files(
        raw=(Source(folder / "raw.txt", tokenized=True),),
        dictionary=(Source(starter_dictionary(ccg)),),
        tagged=() if ccg else (Source(folder / "tagged.txt"),),
        trees=(Source(folder / "trees.conllu"),),
    )
