"""Glossed examples in LaTeX, as gb4e, linguex and ExPex set them."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import replace

from ...core.wording import counted
from ..text import Line
from .interlinear import Interlinear
from .roles import translation_name

_OPENING = re.compile(r"\\(?:gll+|gla)(?![a-zA-Z])")
_ROW = r"(?:(?!\\\\).)*\\\\"
_GB4E = re.compile(rf"\\gll(?:l(?P<three>(?:{_ROW}){{3}})|(?![a-z])(?P<two>(?:{_ROW}){{2}}))", re.S)
_TRANSLATION = re.compile(
    r"\s*\\(?:glt|trans)\b(.*?)(?=\n\s*\n|\\(?:z|ex|ea|end|item|gll+|[b-f](?=\.))\b|\Z)", re.S
)
_EXPEX = re.compile(r"\\gl(a|b|c|ft)\b(?:\[[^]]*\])?(.*?)//\s*", re.S)
_LABEL = re.compile(r"\\label\{([^}]*)\}")
_JUDGEMENT = re.compile(r"\\ex\s*\[\s*[*?#]+\s*\]\s*\{?\s*$")
_COMMENT = re.compile(r"(?<!\\)%.*")
_ASIDE = re.compile(r"\\(?:label|footnote|cite\w*|hspace|index|i[sl])\*?(?:\[[^]]*\])*\{[^{}]*\}")
_CAPITALS = re.compile(r"\\textsc\{([^{}]*)\}|\{\\sc(?:shape)?\s([^{}]*)\}")
_ACCENTS = dict(
    zip("'`^\"~=.vcduH", "\u0301\u0300\u0302\u0308\u0303\u0304\u0307\u030c\u0327\u0323\u0306\u030b")
)
_ACCENT = re.compile(r"\\(['`^\"~=.]|[vcduH](?=[{ ]))\s*(?:\{\\?(\w)\}|(\w))")
#: Commands that take no argument are the author's own, or those of the package `leipzig`.
_COMMAND = re.compile(r"\\([a-zA-Z]+)(\{\}|(?=\{))?")
_SIGNS = {"First": "1", "Second": "2", "Third": "3", "ldots": "…", "dots": "…", "emptyset": "∅"}
_SIGNS |= dict.fromkeys(("it", "bf", "em", "rm", "itshape", "bfseries", "upshape", "hfill"), "")
_CELL = re.compile(r"(?:\{(?:[^{}]|\{[^{}]*\})*\}|\S)+")


def is_latex(suffix: str, sample: list[Line]) -> bool:
    """A paper's first example may be pages in."""
    text = "\n".join(line.text for line in sample)
    return suffix == ".tex" or bool(_OPENING.search(text) and ("\\\\" in text or "//" in text))


def parse_latex(lines: Iterable[Line], notes: list[str]) -> Iterator[Interlinear]:
    listed = list(lines)
    source = "\n".join(_COMMENT.sub("", line.text) for line in listed)
    notes.append("glossed examples, without the text around them")
    if listed and not _OPENING.search(source):
        raise listed[0].error("this LaTeX has no \\gll or \\gla example; export it as plain text")
    row = end = starred = 0
    examples = []
    for opening in _OPENING.finditer(source):
        before, end = source[end : opening.start()], opening.start()
        line = listed[row := row + before.count("\n")]
        rows, translation = _example(source, end, line)
        cells = [[_plain(cell) for cell in _CELL.findall(_ASIDE.sub("", r))] for r in rows]
        if _JUDGEMENT.search(before) or "".join(cells[0]).startswith("*"):
            starred += 1
            continue
        id = next(reversed(_LABEL.findall(before.rpartition("\n\n")[2])), None)
        text = " ".join(cells[0]) if len(cells) > 2 else ""
        item = Interlinear.of_tiers(line, text, id, cells[-2], cells[-1])
        examples.append((item, _unquoted(_plain(_ASIDE.sub("", translation)))))
    name = translation_name("", "", [translation.split() for _, translation in examples])
    for item, translation in examples:
        yield replace(item, comments=item.comments | {name: translation})
    if starred:
        notes.append(f"left out {counted(starred, 'example')} marked as unacceptable")


def _example(source: str, start: int, line: Line) -> tuple[list[str], str]:
    """Its two or three aligned rows, and its translation."""
    if found := _GB4E.match(source, start):
        translation = _TRANSLATION.match(source, found.end())
        rows = (found["three"] or found["two"]).split("\\\\")[:-1]
        return rows, translation[1].replace("\\\\", " ") if translation else ""
    named: dict[str, str] = {}
    while (found := _EXPEX.match(source, start)) and found[1] not in named:
        named[found[1]], start = found[2], found.end()
    free = named.pop("ft", "")
    if len(named) < 2:
        raise line.error("expected two or three aligned rows, each ended by \\\\ or by //")
    return list(named.values()), free


def _plain(text: str) -> str:
    text = _ACCENT.sub(lambda m: (m[2] or m[3]) + _ACCENTS[m[1]], text.replace("\\_", "_"))
    text = _CAPITALS.sub(lambda m: (m[1] or m[2] or "").upper(), text)
    text = _COMMAND.sub(lambda m: _SIGNS.get(m[1], "" if m[2] == "" else m[1].upper()), text)
    text = re.sub(r"\\([&%#$])|[{}$\\]", r"\1", text).replace("``", "“").replace("''", "”")
    return unicodedata.normalize("NFC", " ".join(text.split()))


def _unquoted(text: str) -> str:
    return re.sub(r"^[`‘'“](.*)['’”]$", r"\1", text)
