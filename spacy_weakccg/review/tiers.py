"""What becomes of glosses, times and comments when words and sentences are split or joined."""

import re
from collections.abc import Sequence

from ..annotation.comments import OF_EVERY_PART, OPENING, TIMES
from ..annotation.layers import GLOSS, MORPHEME_GLOSSES, MORPHEMES
from ..formats.corpora.block import Block
from ..formats.corpora.comments import comment_name
from ..formats.corpora.predictions import PREDICTED
from ..formats.corpora.row import Row, as_attribute, misc_name

_BEGIN, _END = "AlignBegin", "AlignEnd"
_BOUNDARY = re.compile(r"([-=~ ])")
_SPAN = re.compile(r"([0-9]+), *([0-9]+)")


def split_tiers(parts: Sequence[Row]) -> None:
    """The first part has the whole word's. A tier that cannot be cut where it was stays there."""
    first = parts[0]
    morphemes = _BOUNDARY.split(first.read(MORPHEMES) or "")
    ends = _ends(morphemes, [row.form for row in parts])
    for kind in (MORPHEMES, MORPHEME_GLOSSES, GLOSS):
        value = first.read(kind) or ""
        pieces = _BOUNDARY.split(value)
        if ends and len(pieces) == len(morphemes):
            starts = [0, *(end + 1 for end in ends)]
            shares = ["".join(pieces[start:end]) for start, end in zip(starts, ends)]
        else:
            shares = re.split("[= ]", value)
        for row, share in zip(parts, shares) if len(shares) == len(parts) else ():
            row.write(kind, share)
    if first.get(_BEGIN) and first.get(_END):  # nobody has timed the cut
        for row in parts[1:]:
            row.put(_BEGIN, first.get(_BEGIN))
            row.put(_END, first.get(_END))


def _ends(pieces: list[str], forms: list[str]) -> list[int] | None:
    """Where each form ends among morphemes and their boundaries, if those spell the forms."""
    ends, spelt = list[int](), ""
    for place in range(0, len(pieces), 2):
        spelt += pieces[place].casefold()
        if len(ends) < len(forms) and spelt == _BOUNDARY.sub("", forms[len(ends)]).casefold():
            ends, spelt = [*ends, place + 1], ""
    return ends if len(ends) == len(forms) and ends[-1] == len(pieces) else None


def join_tiers(rows: Sequence[Row], mark: str, token: Row | None) -> None:
    """Into the first row, before it is respelt. `token` is the range that they were under."""
    first = rows[0]
    for kind in (MORPHEMES, MORPHEME_GLOSSES, GLOSS):
        values = [row.read(kind) for row in rows]
        if kind is MORPHEMES and any(values):
            values = [value or row.form for value, row in zip(values, rows)]
        joined = ""
        for value in filter(None, values):
            is_marked = not joined or joined[-1] in "-=" or value[0] in "-="
            joined += value if is_marked else mark + value
        first.write(kind, joined)
    others = [row.others() for row in (*rows, *filter(None, [token]))]
    for name in dict.fromkeys(name for own in others for name in own):
        given = list(dict.fromkeys(own[name] for own in others if name in own))
        value = {_BEGIN: given[0], _END: given[-1]}.get(name) or mark.join(filter(None, given))
        if value != others[0].get(name):
            first.put(misc_name(name), as_attribute(value))


def split_comments(first: Block, second: Block) -> None:
    """Both have the speaker and the recording, and their own times if their words are timed."""
    second.comments += [line for line in first.comments if comment_name(line) in OF_EVERY_PART]
    end, begin = first.words[-1].get(_END), second.words[0].get(_BEGIN)
    if end and begin and (span := _SPAN.fullmatch(first.get(TIMES) or "")):
        first.put(TIMES, f"{span[1]}, {end}")
        second.put(TIMES, f"{begin}, {span[2]}")


def join_comments(first: Block, second: Block) -> None:
    """Those of one name are joined, as translations are. Times enclose both sentences."""
    for line in second.comments:
        name = comment_name(line)
        own, other = first.get(name), second.get(name)
        if own is None:
            first.comments.insert(0 if name in OPENING else len(first.comments), line)
        elif name in ("sent_id", "status", *OPENING) or own == other:
            continue
        elif name == TIMES and all(_SPAN.fullmatch(span or "") for span in (own, other)):
            times = [int(time) for time in f"{own},{other}".split(",")]
            first.put(name, f"{min(times)}, {max(times)}")
        else:
            first.put(name, f"{own}{'' if name == PREDICTED else ' '}{other}".strip())
