"""Backslash-coded interlinear text, as of Toolbox and SIGMORPHON, and a lexicon's examples."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from ...core.wording import counted
from ..dictionaries.toolbox import FIELD
from ..text import Line
from .columns import cells_under
from .interlinear import Interlinear, Word
from .markers import (
    USUAL,
    Field,
    Record,
    all_roles,
    comment_names,
    comments_of,
    guess_text,
    named_roles,
    read_fields,
    value_of,
)
from .morphemes import JOINS, is_word
from .roles import describe_roles
from .spelling import without_punctuation

#: A sentence's ID, its fields, and the comments that open its document.
_Unit = tuple[str | None, Record, dict[str, str]]


def has_fields(sample: list[Line]) -> bool:
    filled = [line for line in sample if line.text.strip()]
    markers = [match[1] for line in filled if (match := FIELD.fullmatch(line.text))]
    is_known = bool({"_sh", "lx", "ref", "tx"} & set(markers))
    return len(markers) > 1 and (8 if is_known else 2) * len(markers) > len(filled)


def is_interlinear(sample: list[Line]) -> bool:
    """Scripture may be glossed too, and then has USFM's verses among its fields."""
    return any(m[1] in USUAL["text"] for line in sample if (m := FIELD.fullmatch(line.text)))


def parse_toolbox(
    lines: Iterable[Line], notes: list[str], chosen: Mapping[str, str] | None = None
) -> Iterator[Interlinear]:
    if not (fields := list(read_fields(lines))):
        return
    is_lexicon = any(field.marker == "lx" for field in fields)
    known = named_roles(fields, chosen or {}, is_lexicon=is_lexicon)
    if "text" not in known.values():  # a grammar's examples often start with the morphemes
        known = {marker: "text" if r == "morphemes" else r for marker, r in known.items()}
    if is_guess := "text" not in known.values() and not is_lexicon:
        known |= guess_text(fields, known)
    if "text" not in known.values():
        raise _no_text(fields)
    textless: list[Line] = []
    units = list(_examples(fields, known) if is_lexicon else _texts(fields, known, textless))
    roles, aligned = all_roles([record for _, record, _ in units], known)
    if is_guess and not {"gloss", "morphemes"} & set(roles.values()):
        raise _no_text(fields)
    notes += describe_roles((f"\\{marker}", role) for marker, role in roles.items())
    if textless:
        records = counted(len(textless), "record")
        notes.append(f"left out {records} with no text (first on line {textless[0].number})")
    names = comment_names([record for _, record, _ in units], roles)
    for id, record, header in units:
        item = _sentence(record, roles, aligned, names)
        yield replace(item, id=id, comments=header | item.comments)


def _no_text(fields: Sequence[Field]) -> Exception:
    markers = ", ".join(dict.fromkeys(f"\\{field.marker}" for field in fields))
    cause = f"no field is known to hold text, among {markers}; name it with --tier text=MARKER"
    return fields[0].line.error(cause)


def _examples(fields: Sequence[Field], roles: Mapping[str, str]) -> Iterator[_Unit]:
    """Each once, though it may illustrate several words. Its source stands before it."""
    headword, numbers = "", Counter[str]()
    seen = defaultdict[str, set[tuple[str, str]]](set)
    for i, (_, marker, value) in enumerate(fields):
        if marker == "lx":
            headword = value
        elif value and roles.get(marker) == "text":
            own = [fields[i], *_of_example(fields, i + 1, roles)]
            record = [*own, *(f for f in fields[i - 1 : i] if f.marker == "rf")]
            if not (said := {field[1:] for field in own if field.value}) <= seen[value]:
                seen[value] |= said
                numbers[headword] += 1
                yield f"{headword}.{numbers[headword]}", record, {}


def _of_example(fields: Sequence[Field], start: int, roles: Mapping[str, str]) -> Iterator[Field]:
    """Up to the next example or sense. A field of the entry may have strayed among them."""
    for field in (fields[i] for i in range(start, len(fields))):
        role = roles.get(field.marker, "other")
        if role == "text" or field.marker in ("lx", "se", "sn", "ps", "rf"):
            return
        if field.marker.startswith("x") or role not in ("other", "ignore"):
            yield field


def _texts(
    fields: Sequence[Field], roles: Mapping[str, str], textless: list[Line]
) -> Iterator[_Unit]:
    """What stands between `\\id` and the first sentence is said of the whole text."""
    title, header = "", dict[str, str]()
    for record in _records(fields, roles):
        if record[0].marker == "id" and roles.get("id") != "id":
            title = record[0].value
            header = {"newdoc id": title}
            record = record[1:]
        if not any(field.value and roles.get(field.marker) == "text" for field in record):
            kept = [f.marker for f in record if f.value and roles.get(f.marker) != "ignore"]
            if record and roles.get(record[0].marker) in ("id", "text"):
                textless += [record[0].line] if kept else []
            else:
                header |= {f"doc_{m}": value_of(record, m) for m in kept if not m.startswith("_")}
            continue
        id = next((field.value for field in record if roles.get(field.marker) == "id"), "")
        # Bare numbers start again in each text.
        yield f"{title}.{id}" if title and id.isdigit() else id or None, record, header
        header = {}


def _records(fields: Sequence[Field], roles: Mapping[str, str]) -> Iterator[Record]:
    """Without references, a sentence ends at its translation or, failing that, with its line."""
    has_ids, is_translated = "id" in roles.values(), "translation" in roles.values()
    record: Record = []
    has_text = is_complete = False
    for field in fields:
        role = roles.get(field.marker)
        is_next = role == "text" and not has_ids and (is_complete or not has_text)
        if record and (field.marker == "id" or role == "id" or is_next):
            yield record
            record, has_text, is_complete = [], False, False
        record.append(field)
        if role == "text":
            has_text, is_complete = True, not is_translated
        elif role == "translation":
            is_complete = True
    yield record


def _sentence(
    record: Record, roles: Mapping[str, str], aligned: Collection[str], names: Mapping[str, str]
) -> Interlinear:
    record = [field for field in record if field.value and roles[field.marker] != "ignore"]
    # A long sentence is wrapped, and each part has its own lines of analysis below it.
    starts = [i for i, field in enumerate(record) if roles[field.marker] == "text"]
    parts = [
        _bundle(record[start], [f for f in record[start:end] if f.marker in aligned], roles)
        for start, end in pairwise([*starts, len(record)])
    ]
    words: list[Word] = []
    if any(part.words for part in parts):
        for part in parts:
            words += part.words or [Word(without_punctuation(w)) for w in part.text.split()]
    above = {field.marker for field in record[: starts[0]]}
    whole = [f for f in record if f.marker not in aligned or f.marker in above]
    comments = comments_of(whole, names)
    for part in parts:
        comments |= {k: f"{comments.get(k, '')} {v}" for k, v in part.comments.items()}
    text = " ".join(part.text for part in parts)
    return Interlinear(parts[0].line, text, None, words, comments, all(p.is_aligned for p in parts))


def _bundle(text: Field, below: Record, roles: Mapping[str, str]) -> Interlinear:
    """A line of text with the tiers under it. Columns decide only where counting cannot."""
    tiers = {field.marker: field._replace(value=value_of(below, field.marker)) for field in below}
    by_role = {roles[marker]: marker for marker in reversed(tiers)}
    base = by_role.get("morphemes") or by_role.get("words")
    top = tiers[base] if base else text
    rows = {marker: _cells(top, field) for marker, field in tiers.items()}
    if base:
        rows = _regrouped(rows, base, cells_under(text.line.text, top.line.text))
    forms, glosses, tags = (
        rows.pop(m or "", []) for m in (base, *map(by_role.get, ("gloss", "tag")))
    )
    return Interlinear.of_tiers(text.line, text.value, None, forms, glosses, tags, rows)


def _cells(top: Field, field: Field) -> list[str]:
    """A gloss may be missing, or may hold a space."""
    tokens, size = field.value.split(), len(top.value.split())
    if "\t" in field.line.text.strip()[len(field.marker) + 2 :]:
        cells = [cell.strip() for cell in field.line.text.split(None, 1)[1].split("\t")]
    else:
        cells = cells_under(top.line.text, field.line.text) or []
    return cells if len(cells) == size and " ".join(cells).split() == tokens else tokens


def _regrouped(
    rows: dict[str, list[str]], base: str, under_words: list[str] | None
) -> dict[str, list[str]]:
    """Joins the morphemes that a lone hyphen links, or that stand under one word with none."""
    forms = rows[base]
    sizes = [len(cell.split()) for cell in under_words or ()]
    if not (all(sizes) and sum(sizes) == len(forms)):
        return rows
    even = [name for name, cells in rows.items() if len(cells) == len(forms)]
    found: dict[str, list[str]] = {name: [] for name in even}
    position = 0
    for size in sizes:
        mark = ""
        for i in range(position, position + size):
            is_inner = position < i < position + size - 1
            if is_inner and forms[i] in JOINS:
                mark = forms[i]
                continue
            is_marked = i > position and (forms[i][0] in JOINS or forms[i - 1][-1] in JOINS)
            is_joined = mark or (
                i > position and not is_marked and all(map(is_word, forms[i - 1 : i + 1]))
            )
            for name in even:
                if is_joined:
                    found[name][-1] += (mark or "-") + (rows[name][i] or "_")
                else:
                    found[name].append(rows[name][i])
            mark = ""
        position += size
    return rows | found
