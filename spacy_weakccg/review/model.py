"""The pipeline that the page parses with."""

import hashlib
from pathlib import Path
from typing import NamedTuple

from ..batch.blocks import block_of, exported, has_own_tags
from ..errors import InputError
from ..formats.corpora.block import Block
from ..formats.corpora.row import Row
from ..grammar.derivation import Derivation
from ..grammar.relations import UPOS
from ..pipeline.completion import complete
from ..pipeline.loading import load_pipeline
from ..pipeline.parser import WeakParser
from ..pipeline.tagger import WeakTagger


class Parse(NamedTuple):
    block: Block
    derivation: Derivation | None


class Model:
    def __init__(self, path: Path) -> None:
        self.nlp = load_pipeline(path)
        pipes = [pipe for _, pipe in self.nlp.pipeline]
        parser = next((pipe for pipe in pipes if isinstance(pipe, WeakParser)), None)
        tagger = next((pipe for pipe in pipes if isinstance(pipe, WeakTagger)), None)
        if parser is None:
            cause = "this pipeline has no weak_ccg_parser; `spacy weakccg check` says what it lacks"
            raise InputError(path, None, cause)
        self.id = hashlib.sha256(parser.to_bytes()).hexdigest()[:8]
        self.labels = sorted({label.replace("ROOT", "root") for label in parser.labels})
        self._xpos = has_own_tags(self.nlp)
        own = tagger.labels if tagger and self._xpos else ()
        #: The UPOS of each of its tags, if those are of another set.
        self.own_tags = {tag: tagger.tag_map.get(tag, "") for tag in own if tagger}
        self.tags = list(dict.fromkeys([*self.own_tags, *UPOS]))
        # Loads the kernels, which would otherwise delay the first correction.
        self.parse(Block([], [Row("1", "a", head="2", label="det"), Row("2", "b")]))

    def parse(self, given: Block) -> Parse:
        """The sentence with each of its open cells filled."""
        (parse,) = exported(complete(self.nlp, [given.sentence()]), self._xpos)
        block = block_of(parse, self._xpos, completed=True, id=parse.sentence.id)
        return Parse(block, parse.derived().derivation)
