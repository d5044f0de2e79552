"""Where the English starter set is."""

from pathlib import Path

from .inputs import Files


def starter_folder() -> Path:
    """Inside the package in a wheel, and in `assets/` in a checkout."""
    package = Path(__file__).parent.parent
    shipped = package / "starter"
    return shipped if shipped.is_dir() else package.parent / "assets" / "starter"


def starter_dictionary(ccg: bool) -> Path:
    return starter_folder() / ("ccg-dict.tsv" if ccg else "pos-dict.tsv")


def starter_files(ccg: bool) -> Files:
    folder = starter_folder()
    return Files(
        raw=folder / "raw.txt",
        tokenized=True,
        dictionary=starter_dictionary(ccg),
        tagged=None if ccg else folder / "tagged.txt",
        trees=folder / "trees.conllu",
    )
