"""Toolbox's interlinear texts, and the example sentences of its lexicons."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from ...core.wording import counted
from ..dictionaries.toolbox import FIELD, fields_of
from ..text import Line
from .utterance import JOINS, Tagged, Utterance, is_word, stem_tag, with_tags

#: The usual markers of each kind of field, the likeliest first.
_TEXT = ("tx", "t", "text", "txt", "trs", "utt")
_EXAMPLE = ("xv",)
_MORPHEMES = ("mb", "m", "mr", "morph")
_TAGS = ("ps", "pos", "p")
_REFERENCES = ("ref", "rf")
_TRANSLATIONS = ("ft", "f", "fte", "tr")

_Field = tuple[Line, str, str]


def has_fields(sample: list[Line]) -> bool:
    filled = [line for line in sample if line.text.strip()]
    markers = [match[1] for line in filled if (match := FIELD.fullmatch(line.text))]
    is_known = bool({"_sh", "lx", "ref", "tx"} & set(markers))
    return len(markers) > 1 and (8 if is_known else 2) * len(markers) > len(filled)


def is_interlinear(sample: list[Line]) -> bool:
    """Scripture may be glossed too, and then has USFM's verses among its fields."""
    return any(match[1] in _TEXT for line in sample if (match := FIELD.fullmatch(line.text)))


def parse_toolbox(lines: Iterable[Line], notes: list[str]) -> Iterator[Utterance]:
    if not (fields := list(fields_of(lines))):
        return
    is_lexicon = any(marker == "lx" for _, marker, _ in fields)
    if not (text := _choose(fields, _EXAMPLE if is_lexicon else _TEXT)):
        markers = ", ".join(dict.fromkeys(f"\\{marker}" for _, marker, _ in fields))
        wanted = "example sentences \\xv" if is_lexicon else "text \\tx"
        cause = f"no field is known to hold text, among {markers}; mark the {wanted}"
        raise fields[0][0].error(cause)
    notes.append(f"text from \\{text}")
    yield from _examples(fields, text) if is_lexicon else _interlinear(fields, text, notes)


def _choose(fields: list[_Field], names: Sequence[str], *, any_one: bool = False) -> str | None:
    """FieldWorks adds a language to a marker, as in `\\xv_Kar`."""
    lines = {marker: line for line, marker, value in reversed(fields) if value}
    for name in names:
        if name in lines:
            return name
        found = sorted(
            (m for m in lines if m.startswith(f"{name}_")), key=lambda m: lines[m].number
        )
        if len(found) > 1 and not any_one:
            raise lines[found[1]].error(
                f"either \\{found[0]} or \\{found[1]} may be the text; rename that one \\{name}"
            )
        if found:
            return found[0]
    return None


def _examples(fields: list[_Field], text: str) -> Iterator[Utterance]:
    """Each once, though it may illustrate several words."""
    headword, seen, numbers = "", set(), Counter[str]()
    for line, marker, value in fields:
        if marker == "lx":
            headword = value
        elif marker == text and value not in seen:
            seen.add(value)
            numbers[headword] += 1
            yield Utterance(line, value, f"{headword}.{numbers[headword]}")


def _interlinear(fields: list[_Field], text: str, notes: list[str]) -> Iterator[Utterance]:
    morphemes, tags = (_choose(fields, names, any_one=True) for names in (_MORPHEMES, _TAGS))
    if tags:
        notes.append(f"tags from \\{tags}")
    unmatched = []
    for id, record in _records(fields, text):
        # A long sentence is wrapped, and each part has its own lines of analysis below it.
        starts = [i for i, (_, marker, _) in enumerate(record) if marker == text]
        words: list[Tagged] = []
        for start, end in pairwise([*starts, len(record)]):
            line, _, written = record[start]
            forms, names = (
                [
                    token
                    for _, m, value in record[start:end]
                    if m == marker
                    for token in value.split()
                ]
                for marker in (morphemes, tags)
            )
            if not (pairs := with_tags(written, _word_tags(forms or names, names))) and names:
                unmatched.append(line.number)
            words += pairs or with_tags(written, [None] * sum(map(is_word, written.split()))) or ()
        if starts:
            whole = " ".join(record[start][2] for start in starts)
            yield Utterance(record[starts[0]][0], whole, id, words if tags else ())
    if unmatched:
        notes.append(
            f"no tags for {counted(len(unmatched), 'line')} whose words and tags differ in number "
            f"(first on line {unmatched[0]})"
        )


def _records(fields: list[_Field], text: str) -> Iterator[tuple[str | None, list[_Field]]]:
    """Without references, a sentence ends at its translation or, failing that, with its line."""
    reference = _choose(fields, _REFERENCES, any_one=True)
    translation = _choose(fields, _TRANSLATIONS, any_one=True)
    title, id, record = "", None, list[_Field]()
    for field in fields:
        _, marker, value = field
        if marker in ("id", reference or translation or text):
            yield id, record
            record = []
        if marker == "id":
            title, id = value, None
        elif marker == reference:
            # Bare numbers start again in each text.
            id = f"{title}.{value}" if title and value.isdigit() else value or None
        record.append(field)
    yield id, record


def _word_tags(forms: list[str], tags: list[str]) -> list[str | None]:
    """Morphemes are grouped by their hyphens, as columns do not survive editing or re-encoding."""
    if len(forms) != len(tags):
        return []
    words: list[list[tuple[str, str]]] = []
    for form, tag in zip(forms, tags):
        if words and (form.startswith(JOINS) or words[-1][-1][0].endswith(JOINS)):
            words[-1].append((form, tag))
        elif is_word(form) or form.startswith("*"):
            words.append([(form, tag)])
    return [stem_tag(word) for word in words]
