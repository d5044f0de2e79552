"""A sentence as the page wants it."""

from typing import Any

from ..batch.blocks import UNSURE
from ..drawing.script import is_right_to_left
from ..formats.corpora import status
from ..formats.corpora.block import Block
from ..formats.corpora.comments import comment_name
from ..formats.corpora.conllu import without_spaces
from ..formats.corpora.layers import OPEN, known
from ..formats.corpora.predictions import PREDICTED
from ..formats.corpora.row import Row
from .faults import describe_faults, without_faults
from .model import Model, Parse
from .treebank import revision

#: The comments that the page shows in some other way, or that are for programs.
_HIDDEN = ("sent_id", "text", "status", "newdoc id", "newpar id", PREDICTED, status.SCORED)


def summary(block: Block) -> dict[str, Any]:
    if describe_faults(block):
        return {"id": block.id, "text": without_faults(block).text, "status": "faulty"}
    return {"id": block.id, "text": block.text, "status": status.status_of(block)}


def sentence_view(index: int, block: Block, model: Model) -> dict[str, Any]:
    given = without_faults(status.persons_part(block))
    parse = model.parse(given)
    rows = parse.block.words
    confidences: list[float | None] = [*parse.block.confidences] or [None] * len(rows)
    ranges = [(*map(int, row.id.split("-")), row.form) for row in block.rows if "-" in row.id]
    notes = (line for line in given.comments if "=" in line and comment_name(line) not in _HIDDEN)
    return summary(block) | {
        "index": index,
        "revision": revision(block),
        "rtl": is_right_to_left(row.form for row in rows),
        "faults": describe_faults(block),
        "notes": [line[1:].strip() for line in notes],
        "words": [_word(*each, model) for each in zip(given.words, rows, confidences)],
        "tokens": [dict(zip(("first", "last", "form"), token)) for token in ranges],
        "derivation": parse.derivation and parse.derivation._repr_svg_(),
        "derivation_note": _derivation_note(parse),
    }


def _own_tag(parsed: Row, model: Model) -> str | None:
    """The page shows it in place of UPOS, so there is none where it would hide a corrected one."""
    classes = {without_spaces(tag): upos for tag, upos in model.own_tags.items()}
    is_corrected = classes.get(parsed.xpos) not in (None, "", parsed.upos)
    return known(parsed.xpos) if classes and not is_corrected else None


def _word(given: Row, parsed: Row, confidence: float | None, model: Model) -> dict[str, Any]:
    cells = {"tag": given.upos, "head": given.head, "label": given.label}
    return {
        "form": parsed.form,
        "lemma": known(parsed.lemma),
        "tag": parsed.upos,
        "own_tag": _own_tag(parsed, model),
        "head": int(parsed.head),
        "label": parsed.label,
        "supertag": parsed.get("Supertag"),
        "confidence": confidence,
        "unsure": confidence is not None and confidence < UNSURE,
        "set": [name for name, value in cells.items() if value != OPEN],
    }


def _derivation_note(parse: Parse) -> str | None:
    arcs = [sorted((int(row.id), int(row.head))) for row in parse.block.words]
    if any(a < c < b < d for a, b in arcs for c, d in arcs):
        return "Some arcs cross, so this derivation is that of the nearest tree where none do."
    if parse.derivation and parse.derivation.is_fallback:
        return "The grammar has no derivation for this sentence, so these are glued fragments."
    return None
