"""CLDF's table of examples, which text corpora use too, and other tables with a sentence a row."""

import csv
import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from ...core.wording import counted
from ...errors import InputError
from ..dictionaries.cldf import is_metadata
from ..dictionaries.csvw import Table, unzipped
from ..json_values import parse_values
from ..text import Line, Row, read_lines
from .cells import DELIMITERS, split_cells
from .interlinear import Interlinear
from .roles import (
    comment_name,
    describe_roles,
    find_roles,
    name_words,
    role_by_name,
    translation_name,
    unmatched,
)

#: CLDF's properties, each with its usual heading and its role.
_PROPERTIES = {
    "id": ("id", "id"),
    "primaryText": ("primary_text", "text"),
    "analyzedWord": ("analyzed_word", "morphemes"),
    "gloss": ("gloss", "gloss"),
    "translatedText": ("translated_text", "translation"),
    "speakerReference": ("speaker_id", "speaker"),
    "metaLanguageReference": ("meta_language_id", "other"),
    "languageReference": ("language_id", "other"),
    "textReference": ("text_id", "other"),
}
_ROLES = dict(_PROPERTIES.values())
_TIMES = [(f"{kind}start", f"{kind}end") for kind in ("audio_", "time_", "")]
#: How many lines a spreadsheet may have above its header.
_TITLE_LINES = 5


def is_examples(sample: list[Line]) -> bool:
    filled = [line for line in sample if line.text.strip()]
    return bool(filled) and (is_metadata(filled) or _header(filled) is not None)


def parse_examples(
    lines: Iterable[Line], notes: list[str], chosen: Mapping[str, str]
) -> Iterator[Interlinear]:
    listed = list(lines)
    if not (filled := [line for line in listed if line.text.strip()]):
        return iter(())
    if is_metadata(filled):
        if not (table := _described(filled)):
            raise filled[0].error("this CLDF data set has no ExampleTable; pass a file with text")
        listed = list(read_lines(unzipped(table.path), table.dialect.get("encoding")))
        notes.append(f"examples from {table.url}")
    else:
        table = _described_beside(Path(filled[0].path))
    return _Examples(listed, table, chosen).read(notes)


class _Examples:
    def __init__(self, lines: list[Line], table: Table | None, chosen: Mapping[str, str]) -> None:
        self.chosen = chosen
        start, delimiter = _header(lines) or (0, table.dialect.get("delimiter") if table else None)
        rows = list(_rows(lines[start:], delimiter or ","))
        self.header = header = rows[0].cells if rows else []
        self.rows = [row for row in rows[1:] if row.cells != header]
        for line, cells in self.rows:
            if any(cells[len(header) :]):
                raise line.error("the row has more cells than the header; put quotes round a comma")
        names = [name or f"column_{i}" for i, name in enumerate(header, 1)]
        names = [n if n not in names[:i] else f"{n}_{i + 1}" for i, n in enumerate(names)]
        columns = {n: ["".join(r.cells[i : i + 1]) for r in self.rows] for i, n in enumerate(names)}
        self.columns = {name: values for name, values in columns.items() if any(values)}
        #: The column that has each usual heading, or that the metadata says is the same.
        self.usual = {_usual(name): name for name in self.columns}
        for term, name in table.names.items() if table else ():
            if term in _PROPERTIES and name in self.columns:
                self.usual[_PROPERTIES[term][0]] = name
        given = {c["name"]: c.get("separator") for c in table.columns} if table else {}
        self.separators = {name: _separator(v) for name, v in self.columns.items()}
        self.cells = {name: self._split(name, self.separators[name]) for name in self.columns}
        self.roles = self._roles(lines[start]) if self.rows else {}
        for name, role in self.roles.items():
            if role in ("words", "morphemes", "gloss", "tag") and given.get(name):
                self.cells[name] = self._split(name, self.separators[name] or given[name])

    def read(self, notes: list[str]) -> Iterator[Interlinear]:
        times = next((pair for pair in _TIMES if self._are_times(pair)), ())
        taken = [self.usual.get(heading) for heading in (*times, "text_id")]
        notes += describe_roles(self.roles.items()) + unmatched(self.chosen, self.header)
        if len(languages := set(self._column("language_id")) - {""}) > 1:
            notes.append(f"{len(languages)} languages in one table, all of them read")
        text, id, speaker, gloss, tag = map(self._first, ("text", "id", "speaker", "gloss", "tag"))
        forms = self._first("morphemes") or self._first("words")
        spelt = [self.columns[name] for name in (text, forms) if name]
        if empty := [row.line for row, *own in zip(self.rows, *spelt) if not any(own)]:
            rows_left = counted(len(empty), "row")
            notes.append(f"left out {rows_left} with no text (first on line {empty[0].number})")
        taken += [text, id, speaker, gloss, tag, forms]
        rest = [n for n, role in self.roles.items() if n not in taken and role != "ignore"]
        parts = [
            name for name in rest if self.separators[name] and self.roles[name] != "translation"
        ]
        named = {name: comment_name(name) for name in rest}
        translations = [name for name in rest if self.roles[name] == "translation"]
        guessed = {n: translation_name(n, "", self.cells[n]) for n in translations}
        documents, stated = self._column("text_id"), self._column("meta_language_id")
        extents = self._extents(times)
        for i, (line, _) in enumerate(self.rows):
            value = {name: values[i] for name, values in self.columns.items()} | {"": ""}
            cells = {n: own[i] if any(own[i]) else [] for n, own in self.cells.items()}
            cells[""] = []
            comments = {
                "newdoc id": documents[i] if not i or documents[i] != documents[i - 1] else "",
                "speaker_id": value[speaker],
                "sent_timecode": extents[i],
            }
            for name in translations:
                is_stated = name == translations[0] and re.fullmatch("[a-z]{2,3}", stated[i])
                key = f"text_{stated[i]}" if is_stated else guessed[name]
                comments[named[name] if key in comments else key] = value[name]
            comments |= {named[n]: value[n] for n in rest if n not in (*parts, *translations)}
            tiers = {named[n]: [cell if cell != "∅" else "" for cell in cells[n]] for n in parts}
            rows = cells[forms], cells[gloss], cells[tag]
            yield Interlinear.of_tiers(line, value[text], value[id] or None, *rows, tiers, comments)

    def _roles(self, header: Line) -> dict[str, str]:
        known = {name: role for name, role in self.chosen.items() if name in self.columns}
        guesses = [(name, _ROLES[usual]) for usual, name in self.usual.items() if usual in _ROLES]
        for name in self.columns:
            is_key = re.search(r"_ids?$|^source$", _usual(name))
            guesses.append((name, "other" if is_key else role_by_name(name_words(name)) or ""))
        for name, role in guesses:
            if role and name not in known:
                is_taken = role in known.values() and role != "translation"
                known[name] = "other" if is_taken else role
        spelt = (n for role in ("text", "words", "morphemes") for n in known if known[n] == role)
        if not (text := next(spelt, "")):
            cause = f"no column holds the text, among {', '.join(self.columns)}"
            raise header.error(f"{cause}; pass --tier text=NAME")
        divided = [name for name in self.columns if self.separators[name]]
        return find_roles(self.cells, known, self.cells[text], divided)

    def _split(self, name: str, separator: str | None) -> list[list[str]]:
        return [[cell.strip() for cell in value.split(separator)] for value in self.columns[name]]

    def _first(self, role: str) -> str:
        return next((name for name, own in self.roles.items() if own == role), "")

    def _column(self, heading: str) -> list[str]:
        name = self.usual.get(heading, "")
        return self.columns[name] if self.roles.get(name) == "other" else [""] * len(self.rows)

    def _are_times(self, headings: tuple[str, str]) -> bool:
        return all(
            any(values) and all(re.fullmatch(r"(\d+(\.\d+)?)?", value) for value in values)
            for values in map(self._column, headings)
        )

    def _extents(self, headings: tuple[str, ...]) -> list[str]:
        """Whole numbers are milliseconds, and fractions are seconds."""
        pairs = list(zip(*map(self._column, headings)))
        unit = 1000 if any(float(time or 0) % 1 for pair in pairs for time in pair) else 1
        extents = [", ".join(str(round(float(t) * unit)) for t in pair if t) for pair in pairs]
        return extents or [""] * len(self.rows)


def _header(lines: list[Line]) -> tuple[int, str] | None:
    """Its place, and the delimiter."""
    for index, line in enumerate(lines[: _TITLE_LINES + 1]):
        for delimiter in DELIMITERS:
            cells = split_cells(line, delimiter) if len(line.text) < 2000 else []
            usual = set(map(_usual, cells))
            is_standard = len(cells) > 1 and usual & {"primary_text", "analyzed_word"}
            is_plain = usual & {"text", "sentence", "transcription"} and usual & {
                "gloss",
                "glosses",
            }
            if (is_standard or is_plain) and not line.text.lstrip().startswith(
                ("{", "[", "<", '"text":')
            ):
                return index, delimiter
    return None


def _rows(lines: list[Line], delimiter: str) -> Iterator[Row]:
    reader = csv.reader(
        (f"{line.text}\n" for line in lines),
        delimiter=delimiter,
        skipinitialspace=True,
        strict=delimiter != "\t",  # between tabs, quotes are often the text's own
    )
    start = 0
    try:
        for cells in reader:
            line, start = lines[start], reader.line_num
            if any(map(str.strip, cells)) and not line.text.startswith("```"):
                yield Row(line, [cell.strip(" \n\xa0") for cell in cells])
    except csv.Error as error:
        raise lines[start].error(f"the row is not CSV ({error}); check its quotes") from None


def _separator(values: list[str]) -> str | None:
    """The standard's is a tab, which many data sets spell with a backslash."""
    counts = {mark: sum(mark in value for value in values) for mark in ("\t", "\\t")}
    mark = max(counts, key=counts.__getitem__)
    return mark if 4 * counts[mark] > sum(map(bool, values)) else None


def _usual(heading: str) -> str:
    return "_".join(name_words(heading))


def _described(lines: list[Line], name: str | None = None) -> Table | None:
    """The metadata's table of examples, if it has this file name."""
    line, metadata = next(parse_values(lines))
    try:
        for table in metadata["tables"]:
            is_wanted = name in (None, table["url"])
            if is_wanted and table.get("dc:conformsTo", "").endswith("#ExampleTable"):
                return Table(line, table, metadata)
    except InputError:
        raise
    except (KeyError, TypeError, AttributeError, ValueError) as error:
        raise line.error(f"this CLDF metadata is incomplete ({error}); mend or move it") from None
    return None


def _described_beside(path: Path) -> Table | None:
    for file in sorted(path.parent.glob("*metadata.json")):
        lines = [line for line in read_lines(file) if line.text.strip()]
        if lines and is_metadata(lines) and (table := _described(lines, path.name)):
            return table
    return None
