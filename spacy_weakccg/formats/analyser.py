"""Morphological analyses: from a compiled analyser, or from a table of word and analysis."""

import re
from collections.abc import Collection, Iterator

from ..errors import FilePath, InputError
from .dictionaries.rows import NUMERIC, TITLE_ROWS, split_rows
from .text import Row, quote, read_lines
from .transducer import SILENT, UNKNOWN, Transducer

# Xerox's `dog+N+Pl`, Apertium's `dog<n><pl>`, `dog[N][Pl]`, UniMorph's `N;PL`, and compounds' `#`.
_FEATURE = re.compile(r"[^\s+<>\[\];#|]+")
_WORD_HEADING = re.compile(r"(?:word|form|word form|token)s?", re.IGNORECASE)
_ANALYSIS_HEADING = re.compile(r"analys[ie]s|feat(?:ure)?s", re.IGNORECASE)


def analyse(
    words: Collection[str], path: FilePath, encoding: str | None = None
) -> dict[str, set[str]]:
    """For each of `words` that the analyser knows, the tags and morphemes of all its analyses.

    Ambiguity is left unresolved, as in Garrette §2.6.1. `encoding` is that of a table.
    """
    wanted, transducer = set(words), Transducer.of(path)
    analyses = transducer.analyse(wanted) if transducer else _read_table(path, encoding)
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
    return [] if analysis.endswith(UNKNOWN) else _FEATURE.findall(SILENT.sub("", analysis))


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
