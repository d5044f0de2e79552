"""Splitting and joining words and sentences. Every decision that still makes sense is kept."""

import unicodedata
from collections.abc import Collection, Mapping, Sequence

from ..batch.identifiers import Identifiers
from ..errors import WeakCCGError
from ..formats.corpora.block import Block
from ..formats.corpora.layers import OPEN
from ..formats.corpora.row import Row
from .cells import word_at
from .tiers import join_comments, join_tiers, split_comments, split_tiers

_SPACE = "SpaceAfter"


def split_word(block: Block, number: int, parts: Sequence[str], fused: bool) -> None:
    """The first part keeps the word's place in the tree.

    Parts that do not spell the word are the words of a multiword token, whatever `fused` says.
    """
    row, parts = word_at(block, number), [unicodedata.normalize("NFC", p.strip()) for p in parts]
    if len(parts) < 2 or not all(len(part.replace("\t", "\n").splitlines()) == 1 for part in parts):
        raise WeakCCGError("Give two or more parts, each on one line and without tabs.")
    token, place = _token_of(block, number), _place(block, row)
    new = [Row(f"new{i}", part) for i, part in enumerate(parts[1:])]
    spaces = _spaces_in(row.form, parts)
    block.rows[place + 1 : place + 1] = new
    if token is not None:
        if token.id.endswith(f"-{row.id}"):
            token.id = f"{token.id.partition('-')[0]}-{new[-1].id}"
    elif fused or spaces is None:
        block.rows.insert(place, token := Row(f"{row.id}-{new[-1].id}", row.form))
        token.put(_SPACE, row.get(_SPACE))
        row.put(_SPACE, None)
    else:
        new[-1].put(_SPACE, row.get(_SPACE))
        for own, space in zip([row, *new], spaces):
            own.put(_SPACE, None if space else "No")
    _respell(row, parts[0])
    split_tiers([row, *new])
    _renumber(block)


def join_words(block: Block, number: int) -> None:
    """With the next word; or for a word of a multiword token, that token becomes one word."""
    word_at(block, number)
    if token := _token_of(block, number):
        first, last = map(int, token.id.split("-"))
        rows, form, space = block.words[first - 1 : last], token.form, token.get(_SPACE)
        del block.rows[_place(block, token)]
    elif number == len(block.words):
        raise WeakCCGError("This is the last word. To go on, join the sentence with the next.")
    elif _token_of(block, number + 1):
        raise WeakCCGError("The next word is part of a multiword token. Join that one first.")
    else:
        rows = block.words[number - 1 : number + 1]
        gap = "" if rows[0].get(_SPACE) == "No" else " "
        form, space = gap.join(row.form for row in rows), rows[1].get(_SPACE)
    kept, ids = rows[0], {row.id for row in rows}
    outward = [row for row in rows if row.head not in (OPEN, *ids)]
    # Of two arcs, one may lead back in through other words, so only a single one is sure.
    kept.head, kept.label = (
        (outward[0].head, outward[0].label) if len(outward) == 1 else (OPEN,) * 2
    )
    join_tiers(rows, "=" if token else " " if " " in form else "-", token)
    _respell(kept, form)
    kept.put(_SPACE, space)
    block.rows = [row for row in block.rows if row is kept or row.id not in ids]
    _renumber(block, dict.fromkeys(ids, kept.id))
    _break_cycle(block, kept)


def split_sentence(block: Block, number: int, taken: Collection[str | None]) -> list[Block]:
    """Word `number` starts the second sentence. A translation stays with the first."""
    row, token = word_at(block, number), _token_of(block, number)
    if number == 1 or (token and not token.id.startswith(f"{number}-")):
        raise WeakCCGError("A sentence can be split only between two of its tokens.")
    place = _place(block, token or row)
    name = block.id or "s"
    name = Identifiers(taken=[name, *taken]).next(name)
    second = Block([f"# sent_id = {name}"], block.rows[place:])
    del block.rows[place:]
    split_comments(block, second)
    for part in (block, second):
        _renumber(part)
        part.put("text", part.sentence().text)
    return [block, second]


def join_sentences(first: Block, second: Block) -> Block:
    """The first keeps its ID and its root."""
    has_root = any(row.head == "0" for row in first.words)
    _renumber(second, after=len(first.words))
    for row in second.words:
        if has_root and row.head == "0":
            row.head = row.label = OPEN
    first.rows += second.rows
    join_comments(first, second)
    first.put("text", first.sentence().text)
    return first


def _token_of(block: Block, number: int) -> Row | None:
    """The multiword token that has this word."""
    for row in block.rows:
        first, _, last = row.id.partition("-")
        if last and int(first) <= number <= int(last):
            return row
    return None


def _place(block: Block, row: Row) -> int:
    return next(place for place, own in enumerate(block.rows) if own is row)


def _spaces_in(form: str, parts: Sequence[str]) -> list[bool] | None:
    """Whether a space follows each part but the last; None unless the parts spell the form."""
    spaces = []
    for part in parts:
        if not form.startswith(part):
            return None
        spaces.append(form[len(part) :].startswith(" "))
        form = form[len(part) :].removeprefix(" ")
    return None if form else spaces[:-1]


def _respell(row: Row, form: str) -> None:
    """It is another word now, so what described the old one goes."""
    row.form = form
    row.lemma = row.upos = row.xpos = row.feats = OPEN


def _break_cycle(block: Block, row: Row) -> None:
    above = row
    for _ in block.words:
        if above.head in (OPEN, "0"):
            return
        above = word_at(block, int(above.head))
    row.head = row.label = OPEN


def _renumber(block: Block, aliases: Mapping[str, str] = {}, after: int = 0) -> None:
    """Number the words in their order. An arc to a word that has gone is dropped."""
    ids, word, empty = {"0": "0"}, after, 0
    for row in (row for row in block.rows if "-" not in row.id):
        word, empty = (word, empty + 1) if "." in row.id else (word + 1, 0)
        ids[row.id] = f"{word}.{empty}" if empty else str(word)
    ids |= {old: ids[new] for old, new in aliases.items()}
    for row in block.rows:
        row.id = "-".join(ids[part] for part in row.id.split("-"))
        if row.head != OPEN:
            row.head, row.label = (ids[row.head], row.label) if row.head in ids else (OPEN, OPEN)
        arcs = (arc.partition(":") for arc in row.enhanced.split("|"))
        kept = (
            f"{ids[head]}:{label}" for head, _, label in arcs if ids.get(head, row.id) != row.id
        )
        row.enhanced = "|".join(kept) or OPEN
        row.put("CCGHead", None)
