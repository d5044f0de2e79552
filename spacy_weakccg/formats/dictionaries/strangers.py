"""Files that are not read as dictionaries, though their lines could pass for a table's."""

import re

from ..text import Line

_FORMATS = (
    (
        re.compile(r"^(?:LEXICON Root\b|Multichar_Symbols\b|LEXICON \S+.*\n(?:!.*\n)*.*;)", re.M),
        "the lexc source of an analyser; compile it with hfst-lexc or foma's `read lexc`, and "
        "pass the result",
    ),
    (
        re.compile(r"\A\d+\n(?:.*\n)*?[^\s/]+/\w+"),
        "a Hunspell spelling list, whose flags are no parts of speech; pass a dictionary",
    ),
    (
        re.compile(r"\A(?:[^\t\n]+\t[^\t\n]*(?:\w\+[A-Z]|\w<\w+>|\t?\+\?)[^\n]*\n){2}"),
        "an analyser's output; pass it as --fst",
    ),
)


def refuse_strangers(head: list[Line]) -> None:
    text = "".join(f"{line.text}\n" for line in head)
    for pattern, advice in _FORMATS:
        if pattern.search(text) and not (advice.endswith("--fst") and _has_plain_tags(head)):
            raise head[0].error(f"this seems to be {advice}")


def _has_plain_tags(head: list[Line]) -> bool:
    """Tags such as `PRP+VBZ` repeat, and analyses start as their word does."""
    rows = [cells for line in head if len(cells := line.cells()) > 1]
    return 2 * sum(a[:2].lower() != b[:2].lower() or b.isupper() for a, b, *_ in rows) > len(rows)
