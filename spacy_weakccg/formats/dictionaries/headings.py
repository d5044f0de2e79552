"""What a column holds, going by its heading or by `--columns`."""

import re
from functools import lru_cache
from typing import Literal, TypeAlias

from ...errors import FilePath, InputError
from ..text import quote

Role: TypeAlias = Literal["word", "lemma", "tag", "count", "language", "note"]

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
    "note": "note(?: .+)?|comment|remark|example|context|id|rank|no|nr|page|guess|guesse|suggestion"
    "|(?:\\w+ )?(?:gloss|glosse|meaning|translation|definition)(?: \\w+)?"
    "|confidence|(?:\\w+ )?(?:coverage|gain)",
}
#: These hold the word only where no other column does.
_LAST_RESORT = re.compile(r"(?:entry|entries|terms?|vernacular|orthography|spelling)", re.I)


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


def is_header(cells: list[str]) -> bool:
    return {"word", "tag"} <= set(roles_of(cells))


def parse_columns(columns: str, path: FilePath) -> list[Role | None]:
    names = [name.strip() for name in columns.split(",")]
    roles: list[Role | None] = [
        "note" if name in ("_", "") else role for name, role in zip(names, roles_of(names))
    ]
    if None in roles:
        cause = f"--columns has {quote(names[roles.index(None)])}"
    elif roles.count("word") != 1 or "tag" not in roles:
        cause = "--columns must have one word, and a tag"
    else:
        return roles
    advice = "name each column word, lemma, tag, count, language or _, as in word,lemma,tag,_"
    raise InputError(path, None, f"{cause}; {advice}")
