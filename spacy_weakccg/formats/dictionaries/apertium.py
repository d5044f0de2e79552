"""Apertium's monolingual dictionaries: what `lt-expand` prints, or a `.dix` by way of it."""

import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from ...errors import InputError
from ..text import Line, quote, read_lines, write_lines
from .analyses import Analysed, apertium_parts, entries_of, shared_start, unescaped
from .entries import Entry, Notes, watched
from .xml_records import read_records

_DIRECTION = re.compile(r":([<>]):")
_COLON = re.compile(r"\\.|(:)")
_EXPANDED = re.compile(r"[^\t]+:[^\t]*<[^<>\s]+>[^\t]*")
_ESCAPE = re.compile(r"\\(.)")
#: How some dictionaries keep the first part of a compound from matching alone.
_NO_WORD = "NON_ANALYSIS"
#: `lt-expand` prints nothing for an entry that starts with a paradigm whose entries all have a
#: direction, such as one of initial mutations. We only analyse, so that direction can go.
_LEFT_TO_RIGHT = re.compile(r"""(<e\b[^<>]*?\s)r\s*=\s*["']LR["']""")
_REGEX = "__REGEXP__"
_MARKS = re.compile(rf"{_REGEX}\[((?:\\[^\w\s]|[^\w\s\]\\^-])+)\]")


def is_expansion(head: list[Line]) -> bool:
    return 2 * sum(bool(_EXPANDED.fullmatch(line.text.strip())) for line in head) > len(head)


def parse_expansion(lines: Iterable[Line], notes: Notes) -> Iterator[Entry]:
    return entries_of((found for line in lines for found in _analysed(line, notes)), notes)


def parse_dix(lines: Iterable[Line], notes: Notes) -> Iterator[Entry]:
    """An entry's line is that of its lemma."""
    source = list(lines)
    path = source[0].path
    # This also refuses entities, before another parser could expand them.
    places = {entry.get("lm"): line for line, entry in read_records(source, "e")}
    if not (program := shutil.which("lt-expand")):
        cause = (
            "an Apertium .dix needs the program `lt-expand`, which is not on the PATH; install it "
            "with `apt-get install lttoolbox-dev`, or pass what it prints on another machine"
        )
        raise InputError(path, None, cause)
    with tempfile.TemporaryDirectory() as folder:
        # The program gets the very text that was checked, however the file was packed or encoded.
        copy, output = Path(folder, "input.dix"), Path(folder, "forms.txt")
        write_lines(copy, [_LEFT_TO_RIGHT.sub(r"\1", text) for text in _in_utf8(source)])
        with output.open("wb") as forms:
            result = subprocess.run([program, copy], stdout=forms, stderr=subprocess.PIPE)
        if result.returncode:
            reason = " ".join(result.stderr.decode(errors="replace").split())
            cause = f"`lt-expand` failed ({reason or result.returncode}); mend the dictionary"
            raise InputError(path, None, cause)
        start = source[0]._replace(text="")
        printed = (Line(path, start.number, li.text) for li in read_lines(output) if li.text)
        for entry in parse_expansion(watched(printed, "Reading forms"), notes):
            yield entry._replace(line=places.get(entry.lemma or "", start))


def _in_utf8(lines: list[Line]) -> list[str]:
    """Without the declaration of another encoding, and with each line at its number."""
    texts = [""] * lines[-1].number
    for line in lines:
        texts[line.number - 1] = line.text
    return [re.sub(r"^\s*<\?xml\s[^>]*\?>", "", "\n".join(texts))]


def _analysed(line: Line, notes: Notes) -> list[Analysed]:
    form, direction, analysis = _sides(line)
    if direction == "<":
        notes.skip("line", "for generation only")
        return []
    if not form or form.startswith("<") or not (parts := apertium_parts(analysis, form)):
        notes.skip("line", "without a form or a tag")
        return []
    if form.endswith(">") and "<" in _ESCAPE.sub("", form):
        raise line.error(
            f"{quote(form)} has tags, so this seems to be a bilingual Apertium dictionary; pass "
            "the monolingual one"
        )
    place = Line(line.path, line.number, "")
    if "<compound-only-L>" in analysis or _NO_WORD in form:
        notes.skip_bound()
    elif marks := _MARKS.fullmatch(form):
        return [(place, mark, [parts[0]._replace(lemma=mark)]) for mark in unescaped(marks[1])]
    elif _REGEX in form:
        notes.skip("regular expression")
    else:
        return [(place, sys.intern(unescaped(form)), parts)]
    return []


def _sides(line: Line) -> tuple[str, str, str]:
    """The form, the direction if there is only one, and the analysis."""
    text = line.text.strip()
    if text.count(":") == 1 and "\\:" not in text:
        form, _, analysis = text.partition(":")
        return form, "", analysis
    if marked := _DIRECTION.search(text):
        return text[: marked.start()], marked[1], text[marked.end() :]
    if not (colons := [found.start() for found in _COLON.finditer(text) if found[1]]):
        cause = f"{quote(line.text)} is not form:lemma<tag>, as `lt-expand` prints; remove it"
        raise line.error(cause)
    # Some versions leave a word's own colon unescaped. In `EU:n:EU<np>`, the sides start alike.
    colons = [at for at in colons if "<" not in text[:at]] or colons
    at = max(colons, key=lambda at: (shared_start(text[:at], text[at + 1 :]), at))
    return text[:at], "", text[at + 1 :]
