"""A new spaCy project, from the templates beside this file."""

import re
from contextlib import suppress
from importlib.resources import files
from pathlib import Path

from ...errors import InputError
from ...formats.dictionaries.hint_rows import hint_headings
from ...formats.dictionaries.suggestions import headings
from ...formats.output import write_error
from ...formats.sheet import format_row

_TEMPLATES = ("project.yml", "config.cfg", "README.md")


def write_project(folder: Path, lang: str, tokenized: bool) -> list[Path]:
    """Write the files that the folder lacks, and return those that it had."""
    if folder.is_file():
        raise InputError(folder, None, "this is a file; name a folder")
    values = {"lang": lang, "name": _package_name(folder), "reading": "--tokenized" * tokenized}
    contents = {name: _filled(name, values) for name in _TEMPLATES} | {
        "assets/text.txt": "",
        "assets/words.tsv": format_row(headings(examples=3), "\t") + "\n",
        "assets/hints.tsv": format_row(hint_headings(examples=3), "\t") + "\n",
        "assets/trees.conllu": "# The steps review and suggest-trees add sentences here.\n",
    }
    kept = []
    for name, content in contents.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with path.open("x", encoding="utf-8") as file:
                file.write(content)
        except FileExistsError:
            kept.append(path)
        except OSError as error:
            with suppress(OSError):  # or the next run would keep half a file as the user's
                path.unlink()
            raise write_error(path, "file", error) from error
    return kept


def unquoted(argument: str) -> str:
    """An argument of a project's command. Splitting one on Windows leaves its quotes on."""
    is_quoted = len(argument) > 1 and argument[0] == argument[-1] == '"'
    return argument[1:-1] if is_quoted else argument


def _filled(template: str, values: dict[str, str]) -> str:
    text = files(__name__).joinpath(f"{template}.in").read_text(encoding="utf-8")
    return re.sub(r"\{\{(\w+)\}\}", lambda match: values[match[1]], text)


def _package_name(folder: Path) -> str:
    """A name that Python can import."""
    name = "_".join(re.findall(r"[a-z0-9]+", folder.resolve().name.lower()))
    return name if name[:1].isalpha() else "pipeline"
