"""The page's edits, each saved before it is answered."""

from collections.abc import Sequence
from typing import Any

from ..annotation.layers import PLAIN
from ..errors import WeakCCGError
from ..formats.corpora import status
from ..formats.corpora.block import Block
from ..formats.corpora.layers import OPEN
from ..formats.text import Line, quote
from . import cells, curve, segments
from .faults import blocks_with_faults, without_faults
from .fields import Fields
from .model import Model
from .treebank import Treebank, revision
from .views import sentence_view


class Editor:
    def __init__(self, treebank: Treebank, model: Model) -> None:
        self.treebank, self.model = treebank, model

    def view(self, index: int) -> dict[str, Any]:
        if index >= len(blocks := self.treebank.blocks):
            raise WeakCCGError(f"There is no sentence {index + 1}. The file has {len(blocks)}.")
        return sentence_view(index, blocks[index], self.model)

    def edit(self, request: Fields) -> dict[str, Any]:
        start = self.treebank.find(request.get("index", int), [request.get("revision", str)])
        action = request.get("action", str)
        old = self.treebank.blocks[start : start + 1 + (action == "join_sentences")]
        given = [without_faults(status.persons_part(block)) for block in old]
        if action == "approve":
            new = [self._approved(given[0], request.items("shown", list))]
        else:
            new = self._changed(action, given, request)
            for block in new:
                block.put("status", status.PARTIAL)
            if action == "reset":
                new = [self.model.parse(new[0]).block]
                for row in new[0].words:  # an XPOS that came with the text is no correction
                    row.put(status.SET, None)
                status.mark_untouched(new[0])
        return self._save(start, old, new)

    def undo(self, request: Fields) -> dict[str, Any]:
        """The request holds all that it needs, and so outlives the server that made it."""
        revisions = request.items("revisions", str)
        start = self.treebank.find(request.get("index", int), revisions)
        lines = enumerate(request.get("text", str).split("\n"), 1)
        new = blocks_with_faults(Line("undo", number, line) for number, line in lines)
        if not (revisions and new):
            raise WeakCCGError("There is nothing to undo.")
        return self._save(start, self.treebank.blocks[start : start + len(revisions)], new)

    def _save(self, start: int, old: Sequence[Block], new: Sequence[Block]) -> dict[str, Any]:
        new = [block.copy() for block in new]
        view = sentence_view(start, new[0], self.model)  # first, as it may refuse the sentence
        self.treebank.replace(start, start + len(old), new)
        undo = {"index": start, "revisions": [*map(revision, new)], "text": "".join(map(str, old))}
        return {"sentence": view, "undo": undo}

    def _changed(self, action: str, given: list[Block], request: Fields) -> list[Block]:
        block = given[0]
        match action:
            case "set":
                self._set(block, request)
            case "reset":
                block.put(status.SCORED, None)
                for row in block.words:
                    cells.set_tag(row, None, self.model.own_tags)
                    row.head = row.label = OPEN
            case "split_word":
                parts, fused = request.items("parts", str), request.optional("fused", bool)
                segments.split_word(block, request.get("word", int), parts, bool(fused))
            case "join_words":
                segments.join_words(block, request.get("word", int))
            case "split_sentence":
                block.put(status.SCORED, None)
                taken = {other.id for other in self.treebank.blocks}
                return segments.split_sentence(block, request.get("word", int), taken)
            case "join_sentences" if len(given) == 2:
                segments.join_sentences(*given).put(status.SCORED, None)
            case "join_sentences":
                raise WeakCCGError("This is the last sentence. Add more, and then join them.")
            case _:
                raise WeakCCGError(f"There is no action {quote(action)}.")
        return [block]

    def _set(self, block: Block, request: Fields) -> None:
        row = cells.word_at(block, request.get("word", int))
        if "tag" in request:
            cells.set_tag(row, request.optional("tag", str), self.model.own_tags)
        if "head" in request:
            cells.set_head(block, row, request.optional("head", int))
        if "label" in request:
            cells.set_label(block, row, request.optional("label", str))
        for kind in PLAIN:
            if kind.name in request:
                if value := request.optional(kind.name, str):
                    kind.check(value)
                row.write(kind, value)

    def _approved(self, block: Block, shown: Sequence[list[Any]]) -> Block:
        """What is on the screen is approved, even if a new model would now parse it otherwise."""
        if len(shown) != len(block.words):
            raise WeakCCGError("The page shows other words than the file has. Reload it.")
        asked = [Fields(dict(zip(("tag", "head", "label"), own))) for own in shown]
        for row, own in zip(block.words, asked):
            if own.get("tag", str) != row.upos:
                cells.set_tag(row, own.get("tag", str), self.model.own_tags)
            if str(own.get("head", int)) != row.head:
                cells.set_head(block, row, own.get("head", int))
            if own.get("label", str) != row.label and (row.head != "0" or row.label == OPEN):
                cells.set_label(block, row, own.get("label", str))
        if not status.is_whole(block):
            raise WeakCCGError("These heads are not one tree. Reload the page.")
        for row, parsed in zip(block.words, self.model.parse(block).block.words):
            row.lemma, row.feats, row.xpos = parsed.lemma, parsed.feats, parsed.xpos
        block.put("status", status.APPROVED)
        # A sentence that was approved before may have been learned from, so it keeps its score.
        if block.get(status.SCORED) is None:
            after = sum(status.status_of(b) == status.APPROVED for b in self.treebank.blocks)
            block.put(status.SCORED, curve.score(block, self.model, after))
        return block
