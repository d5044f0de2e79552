"""The rows of a table that are hints: on words, clitics, affixes, glosses, tags and word order."""

from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches
from itertools import groupby

from ...core.wording import counted
from ...errors import WeakCCGError
from ...grammar.relations import LABELS
from ...lexicon.hints import GLOSS, TAG, Hint, Hints, is_affix, order_hints
from ...lexicon.symbols import features_of
from ...lexicon.word_order import LEFT, RIGHT, head_sides
from ..text import Line, Row, quote
from .entries import Entry, Notes
from .headings import GUESSED, HINTS, Role
from .tag_cells import JOIN

_RELATIONS = sorted(
    {*map(str.lower, LABELS), "clf", "dislocated", "expl", "fixed", "goeswith", "list", "orphan"}
    | {"reparandum", "vocative"}
)
_SIDES = {LEFT: LEFT, "before": LEFT, RIGHT: RIGHT, "after": RIGHT}
_ORDER = "word order:"
#: The cells of a suggested row that are repeated, after the tags.
_REPEATED = ("relation", "head relation", "head side", "features", "symbols")
_NO = ("", "no", "n", "false", "0")
#: Where this share of the rows have a hint, the tags of the others are hints too.
_SHARE_IN_SHEET = 0.2
_WAY_OUT = "if the column holds no hints, call it 'note', or give it _ in --columns"


def keyed(row: Row, roles: Sequence[Role | None]) -> Row:
    """A row that has no word is about its gloss, or else about its tags."""
    cells = row.cells + [""] * (len(roles) - len(row.cells))
    own = dict(zip(roles, cells))
    if own["word"] or not (own.get("gloss") or own.get("tag")):
        return row
    cells[roles.index("word")] = GLOSS + own["gloss"] if own.get("gloss") else TAG
    return Row(row.line, cells)


def guess_of(tags: Iterable[str], cells: Mapping[str, str]) -> str:
    """A suggested row in one cell, by which to tell whether a person has changed it."""
    return "; ".join(filter(None, [" ".join(tags), *(cells.get(name) for name in _REPEATED)]))


def split_hints(entries: list[Entry], notes: Notes) -> tuple[list[Entry], Hints]:
    """The entries that are about words, and the hints. A word's row may be both."""
    if not any(map(_may_be_hint, entries)):
        return entries, Hints()
    rows = [list(row) for _, row in groupby(entries, lambda entry: (entry.line, entry.word))]
    is_sheet = sum(_has_hint(row[0]) for row in rows) >= _SHARE_IN_SHEET * len(rows)
    kept: list[Entry] = []
    found: dict[str, Hint] = {}
    order: list[Hint] = []
    for row in rows:
        first, tags = row[0], [entry.tag for entry in row if entry.tag]
        order += _order(first, is_sheet and not tags)
        if _is_unreviewed(first, tags):
            notes.skip("guessed row", "neither changed nor marked as reviewed", first.line)
            continue
        if not first.word and first.layers.keys() & {"relation", "head relation", "head side"}:
            raise first.line.error("this hint is about nothing; give it a word, a gloss or a tag")
        hints = _hints(first, tags) if first.word and (is_sheet or _may_be_hint(first)) else []
        for hint in hints:
            found[hint.key] = _either(found[hint.key], hint) if hint.key in found else hint
        is_used = bool(hints or (order and order[-1].source == first.line.source))
        corrects = first.lemma or first.layers.keys() & {"features", "symbols", "gloss"}
        if not is_used or (_kind(first.word) in ("word", "clitic") and (tags or corrects)):
            kept += row
    hinted = Hints(tuple(found.values()), tuple(order))
    if hinted:
        notes.chose(describe_hints(hinted))
    return kept, hinted


def hint_headings(examples: int) -> list[str]:
    """Those of a suggested sheet."""
    cells = ["word", "tag", "relation", "head relation", "features", "head side", "reviewed"]
    return [*cells, *(f"example {n + 1}" for n in range(examples)), GUESSED]


def describe_hints(hints: Hints) -> str:
    kinds = [_kind(hint.key) for hint in hints.rows]
    plurals = {"gloss": "glosses", "prefix": "prefixes"}
    sizes = [counted(kinds.count(k), k, plurals.get(k, f"{k}s")) for k in dict.fromkeys(kinds)]
    order = ", ".join(dict.fromkeys(hint.key for hint in hints.order))
    parts = [sizes and f"hints on {', '.join(sizes)}", order and f"word order {order}"]
    return "; ".join(part for part in parts if isinstance(part, str) and part)


def _kind(key: str) -> str:
    if key.startswith((GLOSS, TAG)):
        return key.partition(":")[0]
    if is_affix(key):
        return "ending" if key.startswith("-") else "prefix"
    return "clitic" if "" != key.strip("=") != key else "word"


def _has_hint(entry: Entry) -> bool:
    return not entry.layers.keys().isdisjoint((*HINTS, GUESSED))


def _may_be_hint(entry: Entry) -> bool:
    """Outside a sheet of hints, an affix with a tag may be a token, as `anti-` is."""
    if entry.layers and (_has_hint(entry) or (not entry.tag and is_affix(entry.word))):
        return True
    is_named = ":" in entry.word[:-1] and entry.word.startswith((GLOSS, TAG, _ORDER))
    return is_named or (entry.word == TAG and bool(entry.layers))


def _is_unreviewed(entry: Entry, tags: list[str]) -> bool:
    is_guess = entry.layers.get(GUESSED) == guess_of(tags, entry.layers)
    return is_guess and entry.layers.get("reviewed", "").lower() in _NO


def _order(entry: Entry, may_be_bare: bool) -> list[Hint]:
    """In a column of its own, or in the place of a word."""
    statements = [entry.layers.get("word order", "")]
    is_bare = may_be_bare and not _has_hint(entry) and head_sides(entry.word.split(",")[0])
    if is_bare or entry.word.startswith(_ORDER):
        statements.append(entry.word.removeprefix(_ORDER))
    try:
        return order_hints(",".join(statements), entry.line.source)
    except WeakCCGError as error:
        raise entry.line.error(str(error)) from None


def _hints(entry: Entry, tags: list[str]) -> list[Hint]:
    line, layers = entry.line, entry.layers
    features = features_of(layers, None, {})
    hint = Hint(
        entry.word,
        tuple(tag for tag in tags if JOIN not in tag),
        _relations(layers.get("relation", ""), line),
        _relations(layers.get("head relation", ""), line),
        tuple(features.split("|")) if features else (),
        _side(layers.get("head side", ""), line),
        line.source,
    )
    hints = [hint._replace(key=TAG + t, tags=()) for t in tags] if entry.word == TAG else [hint]
    return [hint for hint in hints if any(hint[1:-1])]


def _either(one: Hint, other: Hint) -> Hint:
    """Two rows of one table are two uses of a word, so both must have an opinion on a cell."""

    def both(name: str) -> tuple[str, ...]:
        own, theirs = getattr(one, name), getattr(other, name)
        is_open = one.tags != other.tags and one.tags and other.tags and not (own and theirs)
        return () if is_open and name == "relations" else tuple(dict.fromkeys(own + theirs))

    return one._replace(
        tags=both("tags"),
        relations=both("relations"),
        head_relations=both("head_relations"),
        features=tuple(feature for feature in one.features if feature in other.features),
        side=one.side if one.side == other.side else "",
    )


def _values(cell: str) -> list[str]:
    return cell.lower().replace(",", " ").replace(";", " ").split()


def _relations(cell: str, line: Line) -> tuple[str, ...]:
    for name in _values(cell):
        if (base := name.partition(":")[0]) not in _RELATIONS:
            usual = {"subj": "nsubj", "subject": "nsubj", "object": "obj", "dobj": "obj"}
            near = [usual[base]] if base in usual else get_close_matches(base, _RELATIONS, 1)
            advice = f"did you mean {near[0]}?" if near else f"use {' '.join(_RELATIONS)};"
            raise line.error(f"{quote(name)} is no UD relation; {advice} ({_WAY_OUT})")
    return tuple(dict.fromkeys("ROOT" if name == "root" else name for name in _values(cell)))


def _side(cell: str, line: Line) -> str:
    if unknown := [value for value in _values(cell) if value not in _SIDES]:
        raise line.error(f"{quote(unknown[0])} is no head side; write left or right ({_WAY_OUT})")
    sides = {_SIDES[value] for value in _values(cell)}
    return sides.pop() if len(sides) == 1 else ""
