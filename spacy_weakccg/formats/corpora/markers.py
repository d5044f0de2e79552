"""What each marker of backslash-coded text holds, and where its records start."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ..dictionaries.toolbox import FIELD
from ..text import Line
from .morphemes import is_word
from .roles import find_roles, translation_name

#: The usual markers of each role, the likeliest first. Only translations may be several.
USUAL = {
    "text": ("tx", "t", "text", "txt", "trs", "utt"),
    "id": ("ref", "rf", "segnum"),
    "speaker": ("ELANParticipant", "speaker", "spk", "sp"),
    "words": ("wd", "word"),
    "morphemes": ("mb", "m", "mr", "morph"),
    "gloss": ("ge", "g", "gl", "gls", "gloss", "gn", "gr"),
    "tag": ("ps", "pos", "p"),
    "translation": ("ft", "f", "l", "fte", "fe", "ftn", "fn", "fr", "tr", "free"),
}
#: The same for the examples of a lexicon.
_OF_EXAMPLES = {"text": ("xv",), "translation": ("xe", "xn", "xr", "x"), "gloss": ("xg",)}
_ENGLISH = re.compile(r"xe|fe|fte|\w+_eng?", re.I)
_COMMENTS = {"ELANMediaURL": "sound_url", "rf": "reference", "text": "text_tier", "sent_id": "ref"}
_SECONDS = re.compile(r"(?:(\d+):)??(?:(\d+):)?(\d+(?:\.\d+)?)")
_NOTES = re.compile(r"id|rf|nt|nq|dt|note|cmt|com|lt|lit|ELAN\w+|_\w+")
#: The codes with which MDF sets a few words in another font: `|fv{a b}`, `fv:a_b`, `|ba|r`.
_STYLED = re.compile(r"\|[a-z]{1,3}\{([^{}]*)\}|\|[biu]([^|]+)\|r")
_STYLED_WORD = re.compile(r"(?<!\S)(?:f[vensrl]|u[cbi]|sc):(\S+)")


class Field(NamedTuple):
    #: Its first line, whose spaces may align it with others.
    line: Line
    marker: str
    value: str


Record = list[Field]


def read_fields(lines: Iterable[Line]) -> Iterator[Field]:
    """A field goes on until the next marker."""
    start, marker, parts = None, "", list[str]()
    for line in lines:
        if match := FIELD.fullmatch(line.text):
            if start:
                yield Field(start, marker, _unstyled(parts))
            start, marker, parts = line, match[1], [match[2] or ""]
        else:
            parts.append(line.text)
    if start:
        yield Field(start, marker, _unstyled(parts))


def _unstyled(parts: list[str]) -> str:
    text, count = " ".join(" ".join(parts).split()), 1
    while count:  # they may be nested
        text, count = _STYLED.subn(lambda match: match[1] or match[2] or "", text)
    return _STYLED_WORD.sub(lambda match: match[1].replace("_", " "), text)


def named_roles(
    fields: Sequence[Field], chosen: Mapping[str, str], *, is_lexicon: bool
) -> dict[str, str]:
    """By the user's choice, or else by name. FieldWorks adds a language, as in `\\xv_Kar`."""
    lines = {marker: line for line, marker, value in reversed(fields) if value}
    markers = sorted(lines, key=lambda marker: lines[marker].number)
    # One option serves all the files of a command, so it may name what this one lacks.
    roles = {m: role for name, role in chosen.items() if (m := name.lstrip("\\")) in lines}
    for role, names in (_OF_EXAMPLES if is_lexicon else USUAL).items():
        free = [marker for marker in markers if marker not in roles]
        found = [m for name in names for m in free if m == name]
        found += [m for name in names for m in free if m.startswith(f"{name}_")]
        if role == "translation":
            roles |= dict.fromkeys(found, role)
        elif found and role not in roles.values():
            if role == "text" and found[1:] and found[0] not in names:
                raise lines[found[1]].error(
                    f"either \\{found[0]} or \\{found[1]} may be the text; choose one, as in "
                    f"--tier text={found[0]}"
                )
            roles[found[0]] = role
    return {m: "other" for m in markers if _NOTES.fullmatch(m)} | roles


def all_roles(
    records: Sequence[Record], known: Mapping[str, str]
) -> tuple[dict[str, str], set[str]]:
    """With those that content tells, and the markers that have a cell for each word or morpheme."""
    markers = dict.fromkeys(field.marker for record in records for field in record if field.value)
    tiers = {m: [value_of(record, m).split() for record in records] for m in markers}
    text = tiers[next(marker for marker in markers if known.get(marker) == "text")]
    aligned = {m for m in markers if known.get(m) in ("words", "morphemes", "gloss", "tag")}
    sizes = {m: [sum(map(is_word, cells)) for cells in tiers[m]] for m in markers}
    for marker in (m for m in markers if m not in known):
        # Toolbox's own tiers match another one in nearly every record, which prose does not.
        others = (m for m in markers if m != marker and known.get(m) != "translation")
        pairs = ([(a, b) for a, b in zip(sizes[marker], sizes[m]) if a and b > 1] for m in others)
        if any(sum(a == b for a, b in found) > 0.7 * len(found) for found in pairs):
            aligned.add(marker)
    # References were told by their place, and IDs in a lexicon are made from its headwords.
    roles = find_roles(tiers, known, text, aligned)
    return {m: "other" if r == "id" and m not in known else r for m, r in roles.items()}, aligned


def guess_text(fields: Sequence[Field], known: Mapping[str, str]) -> dict[str, str]:
    """In Toolbox's own order: a numbered reference, then the text, and its analysis below."""
    counts = Counter(field.marker for field in fields if field.value)
    usual = [m for m in counts if m not in known and 4 * counts[m] >= max(counts.values())]
    numbered = [m for m in usual if all(_is_number(f.value) for f in fields if f.marker == m)]
    roles = {numbered[0]: "id"} if numbered and "id" not in known.values() else {}
    text = next((m for m in usual if m not in numbered), None)
    return roles | ({text: "text"} if text else {})


def comment_names(records: Sequence[Record], roles: Mapping[str, str]) -> dict[str, str]:
    """The comment that holds each marker's field, if that is said of a whole sentence."""
    names: dict[str, str] = {}
    for marker, role in roles.items():
        if role == "translation":
            cells = [value_of(record, marker).split() for record in records]
            name = translation_name(marker, "en" if _ENGLISH.fullmatch(marker) else "", cells)
            names[marker] = f"translation_{marker}" if name in names.values() else name
        elif role not in ("text", "id"):
            names[marker] = "speaker_id" if role == "speaker" else _COMMENTS.get(marker, marker)
    return names


def comments_of(record: Record, names: Mapping[str, str]) -> dict[str, str]:
    found = {names[f.marker]: value_of(record, f.marker) for f in record if f.marker in names}
    begin, end = (_SECONDS.fullmatch(found.get(name, "")) for name in ("ELANBegin", "ELANEnd"))
    if begin and end:
        del found["ELANBegin"], found["ELANEnd"]
        found["sent_timecode"] = f"{_milliseconds(begin)}, {_milliseconds(end)}"
    return found


def _milliseconds(time: re.Match[str]) -> int:
    hours, minutes, seconds = (float(part or 0) for part in time.groups())
    return round(((hours * 60 + minutes) * 60 + seconds) * 1000)


def _is_number(value: str) -> bool:
    return bool(re.fullmatch(r"\S*\d\S*", value))


def value_of(record: Record, marker: str | None) -> str:
    return " ".join(field.value for field in record if field.marker == marker and field.value)
