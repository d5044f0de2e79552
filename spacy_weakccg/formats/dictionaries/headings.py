"""What a column holds, going by its heading or by `--columns`."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal, TypeAlias

from ...errors import FilePath, InputError
from ..text import quote

Role: TypeAlias = (
    Literal["word", "lemma", "tag", "count", "language", "features", "gloss", "note"]
    | Literal["relation", "head relation", "head side", "word order"]
)

_HEADINGS: dict[Role, str] = {
    "word": "word|(?:word ?|surface |inflected )?form|token|palabra|palavra|mot|wort|слово",
    "lemma": "lemma|lemmata|lema|lemme|head ?word|lexeme|(?:lexeme|citation|base|dictionary) form"
    "|lexical unit|lx|stichwort",
    "tag": "(?:[ux]?pos|ccg|super)? ?tag|[ux]?pos|p o s|ps|parts? ?of ?speech|ccg|cat"
    "|(?:ccg |lexical |grammatical )?categor(?:y|ie)|word ?(?:class|classe|type)"
    "|grammatical info|wortart|categor[ií]a(?: gramatical)?|catégorie(?: grammaticale)?"
    "|classe gramatical|часть речи",
    "count": "count|freq|frequenc(?:y|ie)|weight|prob|probabilit(?:y|ie)|occurrence",
    "language": "lang(?:uage)?(?: id| code)?",
    "relation": "(?:ud |dependency )?relation|deprel",
    "head relation": "head(?: s)? (?:relation|deprel)",
    "head side": "head(?: s)? side",
    "word order": "word order",
    "note": "note(?: .+)?|comment|remark|example|context|id|rank|no|nr|page|guess|guesse|suggestion"
    "|reviewed|as guessed|confidence"
    "|(?:\\w+ )?(?:coverage|gain)|example (?:gloss|meaning|translation)",
    "gloss": "(?:\\w+ )?(?:gloss|glosse|meaning|translation|definition)(?: \\w+)?",
    "features": "(?:ud |u|morph(?:ological)? )?feat(?:ure)?|morph(?:ology)?|symbol|msd",
}
#: These hold the word only where no other column does.
_LAST_RESORT = re.compile(r"(?:entry|entries|terms?|vernacular|orthography|spelling)", re.I)
FEATURES = re.compile(r"[A-Z][\w\[\]]*=[\w,]+(?:(?: *\| *| +)[A-Z][\w\[\]]*=[\w,]+)*")
HINTS = ("relation", "head relation", "head side", "word order")
#: The note in which a suggested row of hints is repeated, so that a change to it can be seen.
GUESSED = "as guessed"
#: The columns that an entry keeps as its layers.
KEPT = ("features", "gloss", "note", *HINTS)


@lru_cache(maxsize=1024)
def role_of(heading: str) -> Role | None:
    name = re.sub(r"[\W\d_]+", " ", heading.lower().replace("(s)", "")).strip()
    matches = (role for role, names in _HEADINGS.items() if re.fullmatch(f"(?:{names})s?", name))
    return next(matches, None)


def roles_of(headings: list[str]) -> list[Role | None]:
    """In a table of headwords, the headword is the word."""
    roles = list(map(role_of, headings))
    if "word" not in roles:
        columns = [i for i, role in enumerate(roles) if role == "lemma"]
        columns += [i for i, name in enumerate(headings) if _LAST_RESORT.fullmatch(name.strip())]
        if columns:
            roles[columns[0]] = "word"
    return roles


def named_cells(cells: Iterable[tuple[str, str]]) -> dict[str, str]:
    """An entry's layers, from further cells with their headings."""
    found: dict[str, str] = {}
    for heading, cell in cells:
        role, name = role_of(heading), heading.lower()
        if not (heading and cell) or (cell == "_" and role in ("features", "gloss", *HINTS)):
            continue
        if role == "gloss" or role in HINTS:
            name = str(role)
        elif role == "features" and FEATURES.fullmatch(cell):
            name, cell = "features", "|".join(cell.replace("|", " ").split())
        elif role == "features":
            name, cell = "symbols", " ".join(re.sub(r"[;,|+<>]", " ", cell).split())
        between = {"features": "|", "symbols": " "}.get(name, "; ")
        found[name] = found[name] + between + cell if name in found else cell
    return found


def is_header(cells: list[str]) -> bool:
    return {"word", "tag"} <= set(roles_of(cells))


def is_hint_header(cells: list[str]) -> bool:
    """A sheet of hints needs no column of tags."""
    roles = set(roles_of(cells))
    return "word" in roles and not roles.isdisjoint(HINTS)


def parse_columns(columns: str, path: FilePath) -> list[Role | None]:
    names = [name.strip() for name in columns.split(",")]
    roles: list[Role | None] = [
        "note" if name in ("_", "") else role for name, role in zip(names, roles_of(names))
    ]
    if None in roles:
        cause = f"--columns has {quote(names[roles.index(None)])}"
    elif roles.count("word") != 1 or {"tag", *HINTS}.isdisjoint(roles):
        cause = "--columns must have one word, and a tag or a hint"
    else:
        return roles
    known = f"word, lemma, tag, features, gloss, count, language, {', '.join(HINTS)} or _"
    advice = f"name each column {known}, as in word,lemma,tag,_"
    raise InputError(path, None, f"{cause}; {advice}")
