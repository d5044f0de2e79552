"""Morphological analyses: from a foma or HFST transducer, or from a table of word and analysis."""

import os
import re
import shutil
import subprocess
from collections.abc import Collection, Iterator
from typing import NamedTuple

from ..errors import FilePath, InputError
from .dictionaries.word_table import NUMERIC, TITLE_ROWS, split_rows
from .text import Row, first_bytes, quote, read_lines

#: How the answer for a word without an analysis ends.
UNKNOWN = "+?"

_FLAG_DIACRITIC = re.compile(r"@[PNRDCU]\.[^@]+@")
# Xerox's `dog+N+Pl`, Apertium's `dog<n><pl>`, `dog[N][Pl]`, UniMorph's `N;PL`, and compounds' `#`.
_FEATURE = re.compile(r"[^\s+<>\[\];#|]+")
_WORD_HEADING = re.compile(r"(?:word|form|word form|token)s?", re.IGNORECASE)
_ANALYSIS_HEADING = re.compile(r"analys[ie]s|feat(?:ure)?s", re.IGNORECASE)


class _Toolkit(NamedTuple):
    #: What its transducers start with.
    magic: bytes
    command: tuple[str, ...]
    package: str
    home: str


_TOOLKITS = (
    _Toolkit(b"##foma-net", ("flookup",), "foma", "https://fomafst.github.io"),
    _Toolkit(b"HFST\0", ("hfst-lookup", "--quiet"), "hfst", "https://hfst.github.io"),
)


def analyse(
    words: Collection[str], path: FilePath, encoding: str | None = None
) -> dict[str, set[str]]:
    """For each of `words` that the analyser knows, the tags and morphemes of all its analyses.

    Ambiguity is left unresolved, as in Garrette §2.6.1. `encoding` is that of a table.
    """
    wanted, start = set(words), first_bytes(path)
    toolkit = next((kit for kit in _TOOLKITS if start.startswith(kit.magic)), None)
    analyses = _look_up(wanted, path, toolkit) if toolkit else _read_table(path, encoding)
    found: dict[str, set[str]] = {}
    for word, analysis in analyses:
        if word in wanted and (features := split_analysis(analysis)):
            found.setdefault(word, set()).update(features)
    return found


def split_analysis(analysis: str) -> list[str]:
    """The tags and morphemes of an analysis.

    >>> split_analysis("un+lock+V+Past"), split_analysis("dog<n><pl>"), split_analysis("xyz+?")
    (['un', 'lock', 'V', 'Past'], ['dog', 'n', 'pl'], [])
    """
    return [] if analysis.endswith(UNKNOWN) else _FEATURE.findall(_FLAG_DIACRITIC.sub("", analysis))


def _look_up(words: set[str], path: FilePath, toolkit: _Toolkit) -> Iterator[tuple[str, str]]:
    name, *options = toolkit.command
    if not (program := shutil.which(name)):
        raise InputError(
            path,
            None,
            f"this analyser needs the program `{name}`, which is not on the PATH; install it with "
            f"`apt-get install {toolkit.package}` or from {toolkit.home}, or pass a table of "
            "word<TAB>analysis",
        )
    # The programs take a word a line, and answer word<TAB>analysis.
    lines = "".join(f"{word}\n" for word in sorted(words) if not re.search(r"[\t\r\n\0]", word))
    # An absolute path cannot be taken for an option.
    command = [program, *options, os.path.abspath(path)]
    result = subprocess.run(
        command, input=lines, capture_output=True, encoding="utf-8", errors="replace"
    )
    if result.returncode:
        reason = " ".join(result.stderr.split()) or f"exit status {result.returncode}"
        cause = f"`{name}` failed ({reason}); copy or compile the analyser again"
        raise InputError(path, None, cause)
    for line in result.stdout.split("\n"):
        if "\t" in line:
            word, analysis, *rest = line.split("\t")
            if UNKNOWN not in rest:
                yield word, analysis


def _read_table(path: FilePath, encoding: str | None) -> Iterator[tuple[str, str]]:
    rows = split_rows([line for line in read_lines(path, encoding) if line.text.strip()])
    rows = _under_header(rows)
    if not rows:
        raise InputError(path, None, "the table is empty; write word<TAB>analysis on each line")
    for line, (word, *cells) in rows:
        # Saved output of `hfst-lookup` has a weight after the analysis.
        analyses = [c for c in cells if c and c != "inf" and not NUMERIC.fullmatch(c)]
        if not word:
            raise line.error("the word is missing; write it, or remove the row")
        if not analyses:
            raise line.error(
                f"{quote(word)} has no analysis; write word<TAB>analysis, or {UNKNOWN} for none. "
                "If this is a transducer's source, compile it first"
            )
        # `hfst-optimized-lookup` repeats an unknown word, and puts the mark in a cell of its own.
        if analyses != [word, UNKNOWN]:
            yield from ((word, analysis) for analysis in analyses)


def _under_header(rows: list[Row]) -> list[Row]:
    """The rows as word and analyses, if a header says which columns those are."""
    for index, (header, headings) in enumerate(rows[: TITLE_ROWS + 1]):
        words = [i for i, name in enumerate(headings) if _WORD_HEADING.fullmatch(name)]
        analyses = [i for i, name in enumerate(headings) if _ANALYSIS_HEADING.fullmatch(name)]
        if words and analyses:
            return [
                Row(line, [cells[i] if i < len(cells) else "" for i in (words[0], *analyses)])
                for line, cells in rows[index + 1 :]
                if line.text != header.text
            ]
    return rows
