"""Compiled analysers, each run by its own toolkit's program: lttoolbox, HFST, foma, Hunspell."""

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import FilePath, InputError
from .dictionaries import hunspell
from .text import Loaded, first_bytes

#: How the answer for a word without an analysis ends.
UNKNOWN = "+?"
#: Flag diacritics, and HFST's empty symbol.
SILENT = re.compile(r"@[PNRDCU]\.[^@]+@|@_EPSILON_SYMBOL_@")

_UNSENDABLE = re.compile(r"[\0-\x1f\x7f\ud800-\udfff\uffff]")
#: A longer string is no word, and can take an analyser with compounds very long.
_LONGEST = 100
_STREAM_SYNTAX = re.compile(r"[][{}^$/\\@<>]")
_UNIT = re.compile(r"\^((?:[^$\\]|\\.)*+)\$")
_FIELD = re.compile(r"(?:[^/\\]|\\.)++")

Answers = Iterator[tuple[str, str]]


def _in_lines(words: Sequence[str]) -> str:
    return "".join(f"{word}\n" for word in words)


def _in_stream(words: Sequence[str]) -> str:
    """A null after each word keeps its neighbours from being read as a phrase with it."""
    return "".join(_STREAM_SYNTAX.sub(r"\\\g<0>", word) + "\n\0" for word in words)


def _from_stream(words: Sequence[str], output: str) -> Answers:
    """`^dogs/dog<n><pl>$`. A word that comes back in pieces, or with a star, is unknown."""
    for word, answer in zip(words, output.split("\0")):
        if unit := _UNIT.fullmatch(answer.strip()):
            yield from ((word, own) for own in _FIELD.findall(unit[1])[1:] if own[0] != "*")


def _from_columns(words: Sequence[str], output: str) -> Answers:
    for line in output.split("\n"):
        word, *cells = line.split("\t")
        if cells and not any(cell.endswith(UNKNOWN) for cell in cells):
            yield word, SILENT.sub("", cells[0])


def _from_fields(words: Sequence[str], output: str) -> Answers:
    for line in output.split("\n"):
        word, _, fields = line.partition(" ")
        if fields.strip():
            yield word, fields.strip()


class _Toolkit(NamedTuple):
    #: The name of the analyser's file follows.
    command: tuple[str, ...]
    package: str
    home: str
    ask: Callable[[Sequence[str]], str] = _in_lines
    answers: Callable[[Sequence[str], str], Answers] = _from_columns
    suffixes: tuple[str, ...] = ("",)


#: No other program is ever run, whatever a saved pipeline says.
_TOOLKITS = {
    "foma": _Toolkit(("flookup",), "foma", "https://fomafst.github.io"),
    "HFST": _Toolkit(("hfst-lookup", "--quiet"), "hfst", "https://hfst.github.io"),
    "lttoolbox": _Toolkit(
        ("lt-proc", "--null-flush", "--dictionary-case"),
        "lttoolbox",
        "https://wiki.apertium.org",
        _in_stream,
        _from_stream,
    ),
    "Hunspell": _Toolkit(
        ("hunspell", "-m", "-i", "UTF-8", "-d"),
        "hunspell",
        "https://hunspell.github.io",
        answers=_from_fields,
        suffixes=(".dic", ".aff"),
    ),
}
_MAGIC = {b"##foma-net": "foma", b"HFST\0": "HFST", b"LTTB": "lttoolbox"}


class Transducer(NamedTuple):
    """It holds its files' content, so that it can be saved with a pipeline."""

    #: For messages only.
    path: str
    toolkit: str
    files: tuple[bytes, ...]

    @classmethod
    def of(cls, path: FilePath) -> "Transducer | None":
        """None for any other kind of file."""
        start, name = first_bytes(path), os.fspath(path)
        toolkit = next((kit for magic, kit in _MAGIC.items() if start.startswith(magic)), None)
        if toolkit or name.endswith(".automorf.bin"):  # older lttoolbox has no header
            return cls(name, toolkit or "lttoolbox", (Loaded.of(path).content,))
        files = hunspell.files_of(path)
        return cls(name, "Hunspell", tuple(files)) if files else None

    @classmethod
    def from_state(cls, state: list[Any]) -> "Transducer":
        name, toolkit, files = state
        if toolkit not in _TOOLKITS:
            raise InputError(name, None, "this saved analyser is of an unknown kind; train again")
        return cls(name, toolkit, tuple(files))

    def to_state(self) -> list[Any]:
        return [os.path.basename(self.path), self.toolkit, list(self.files)]

    @property
    def program(self) -> str:
        return _TOOLKITS[self.toolkit].command[0]

    def analyse(self, words: Iterable[str]) -> list[tuple[str, str]]:
        """Each word that it knows with each of its analyses, from one run of the program."""
        kit = _TOOLKITS[self.toolkit]
        if not (program := shutil.which(self.program)):
            raise self._error(
                f"this analyser needs the program `{self.program}`, which is not on the PATH; "
                f"install it with `apt-get install {kit.package}` or from {kit.home}"
            )
        wanted = {w for w in words if 0 < len(w) <= _LONGEST and not _UNSENDABLE.search(w)}
        if not (asked := sorted(wanted)):
            return []
        with tempfile.TemporaryDirectory() as folder:
            for suffix, content in zip(kit.suffixes, self.files):
                Path(folder, f"analyser{suffix}").write_bytes(content)
            result = subprocess.run(
                [os.path.abspath(program), *kit.command[1:], os.path.join(folder, "analyser")],
                input=kit.ask(asked),
                capture_output=True,
                encoding="utf-8",
                errors="replace",
                # Hunspell answers in the locale's encoding, and looks for a personal word list.
                env=os.environ | {"LC_ALL": "C.UTF-8", "HOME": folder},
                cwd=folder,
            )
        if result.returncode:
            reason = " ".join(result.stderr.split()) or f"exit status {result.returncode}"
            advice = "copy or compile the analyser again"
            raise self._error(f"`{self.program}` failed ({reason}); {advice}")
        return [pair for pair in kit.answers(asked, result.stdout) if pair[0] in wanted]

    def _error(self, cause: str) -> InputError:
        return InputError(self.path, None, cause)
