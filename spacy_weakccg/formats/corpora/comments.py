"""The comments of a CoNLL-U sentence: the user's, and the few that this package writes.

A user's comment that has the name of one of ours is written with `source_` before it.
"""

import re
from collections.abc import Iterable, Mapping

from ...annotation.comments import OPENING

#: Each comment that we write, and what its value looks like.
_OURS = {
    "sent_id": ".*",
    "text": ".*",
    "global.columns": ".*",
    "supertags": ".*",
    "predicted_cells": ".*",
    "highlight tokens": ".*",
    "highlight deprels": ".*",
    "scored": r".*\d.*",
    "status": "untouched|partial|approved",
    "xpos": "predicted",
    "checksum": "[0-9a-f]{8}",
    "confidence": r"[0-9.e-]+",
    "fallback": "true|false",
}
_SOURCE = "source_"


def comment_name(line: str) -> str:
    return line[1:].partition("=")[0].strip()


def read_comments(lines: Iterable[str]) -> dict[str, str]:
    """A comment with no `=` is a name with an empty value. The values of one name are joined."""
    found: dict[str, str] = {}
    for line in lines:
        name, _, value = map(str.strip, line.lstrip()[1:].partition("="))
        is_repeated = found.get(name) and name not in _OURS
        found[name] = f"{found[name]} {value}".strip() if is_repeated else value
    return found


def users_comments(comments: Mapping[str, str]) -> dict[str, str]:
    return {name: own for name, own in comments.items() if name and not is_ours(name, comments)}


def is_ours(name: str, comments: Mapping[str, str]) -> bool:
    if name not in _OURS or name not in comments:
        return False
    # A number could be anyone's, but ours never stands alone.
    if name == "confidence" and not any(is_ours(own, comments) for own in ("fallback", "checksum")):
        return False
    return bool(re.fullmatch(_OURS[name], comments[name]))


def set_aside(lines: list[str]) -> list[str]:
    """With the user's comments renamed where ours would replace them."""
    comments = read_comments(lines)
    taken = {name for name in comments.keys() & _OURS.keys() if not is_ours(name, comments)}
    return [
        f"# {_SOURCE}{line[1:].lstrip()}" if taken and comment_name(line) in taken else line
        for line in lines
    ]


def comment_lines(comments: Mapping[str, str], ours: Iterable[str]) -> list[str]:
    """`ours` end with the text, which its other spellings and its translations follow."""
    if not comments:
        return list(ours)
    opening, before, after = list[str](), list[str](), list[str]()
    for name, value in comments.items():
        name, value = " ".join(name.replace("=", " ").split()), " ".join(value.split())
        # UD's validator takes any comment that starts with `sent_id` for one.
        name = _SOURCE + name if not name or name in _OURS or name.startswith("sent_id") else name
        is_text = name.startswith(("text", "translation"))
        place = opening if name in OPENING else after if is_text else before
        place.append(f"# {name} = {value}" if value else f"# {name}")
    return [*opening, *before, *ours, *after]
