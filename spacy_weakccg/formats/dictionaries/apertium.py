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
from .entries import Entry, Notes, watched
from .xml_records import read_records

# Older versions leave the word `:` unescaped.
_PAIR = re.compile(r"(:|(?:[^:\\]|\\.)*+):(?:([<>]):)?(.*)")
_ANALYSIS = re.compile(r"((?:[^<\\]|\\.)*+)((?:<[^<>]+>)+)(.*)")
_EXPANDED = re.compile(r"[^\t]+:[^\t]*<[^<>\s]+>[^\t]*")
_ESCAPE = re.compile(r"\\(.)")
#: How some dictionaries keep the first part of a compound from matching alone.
_NO_WORD = "NON_ANALYSIS"
_REGEX = "__REGEXP__"
_MARKS = re.compile(rf"{_REGEX}\[((?:\\[^\w\s]|[^\w\s\]\\^-])+)\]")
#: Where the second symbol changes the part of speech.
_DECISIVE = {("det", "ord"), ("num", "ord")}
#: The lemma that all personal pronouns share, which is no word.
_PRONOUN = "prpers"


def is_expansion(head: list[Line]) -> bool:
    return 2 * sum(bool(_EXPANDED.fullmatch(line.text.strip())) for line in head) > len(head)


def parse_expansion(lines: Iterable[Line], notes: Notes) -> Iterator[Entry]:
    """A form's many analyses mostly share their tag and lemma, and give one entry."""
    seen = set()
    for line in lines:
        place = Line(line.path, line.number, "")
        for triple in _readings(line, notes):
            if triple not in seen:
                seen.add(triple)
                word, tag, lemma = triple
                yield Entry(place, word, tag, None, lemma)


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
        write_lines(copy, _in_utf8(source))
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


def _readings(line: Line, notes: Notes) -> list[tuple[str, str, str | None]]:
    if not (pair := _PAIR.fullmatch(line.text.strip())):
        cause = f"{quote(line.text)} is not form:lemma<tag>, as `lt-expand` prints; remove it"
        raise line.error(cause)
    form, direction, analysis = pair.groups()
    if direction == "<":
        notes.skip("line", "for generation only")
        return []
    if not (parts := _ANALYSIS.fullmatch(analysis)) or not form or form.startswith("<"):
        notes.skip("line", "without a form or a tag")
        return []
    if form.endswith(">") and "<" in _ESCAPE.sub("", form):
        raise line.error(
            f"{quote(form)} has tags, so this seems to be a bilingual Apertium dictionary; pass "
            "the monolingual one"
        )
    lemma, listed, rest = parts.groups()
    symbols = listed[1:-1].split("><")
    tag = sys.intern(".".join(symbols[:2]) if tuple(symbols[:2]) in _DECISIVE else symbols[0])
    if "compound-only-L" in symbols or _NO_WORD in form:
        notes.skip_bound()
    elif marks := _MARKS.fullmatch(form):
        return [(mark, tag, mark) for mark in _unescaped(marks[1])]
    elif _REGEX in form:
        notes.skip("regular expression")
    else:
        # What follows `#` is the part of a phrase that does not inflect.
        lemma = _unescaped((lemma + (rest if rest.startswith("#") else "")).replace("#", ""))
        headword = None if lemma == _PRONOUN else sys.intern(lemma.partition("+")[0]) or None
        return [(_unescaped(form), tag, headword)]
    return []


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(r"\1", text) if "\\" in text else text
