"""One review: its files, its model and its retraining, behind one lock."""

from threading import RLock
from typing import Any

from ..errors import WeakCCGError
from ..workflow.picking import pick_sentences
from .curve import curve
from .editor import Editor
from .faults import without_faults
from .model import Model
from .retraining import Retraining
from .setup import Setup
from .treebank import Treebank
from .views import summary
from .words import WordSheet

#: So many sentences of the text are added to the file at a time.
_BATCH = 50


class Review:
    def __init__(self, setup: Setup) -> None:
        self.setup, self.lock = setup, RLock()
        self.treebank = Treebank(setup.trees, setup.inputs.encoding)
        self.retraining = Retraining(setup, self._load)
        self.model: Model | None = None
        has_words = setup.inputs.raw and setup.inputs.pos_dict
        self._words = WordSheet(setup.inputs, setup.lang) if has_words else None
        if not (self.treebank.blocks or setup.inputs.raw):
            raise WeakCCGError(f"{setup.trees} has no sentences. Name a text for them with --raw.")
        if (setup.model / "config.cfg").is_file():
            self._load()
        else:
            self.retrain()

    @property
    def editor(self) -> Editor:
        if self.model is None:
            raise WeakCCGError("There is no model yet. Tag some words, and then retrain.")
        return Editor(self.treebank, self.model)

    @property
    def words(self) -> WordSheet:
        if self._words is None:
            raise WeakCCGError("To tag words, start the review with --raw and --pos-dict.")
        return self._words

    def state(self) -> dict[str, Any]:
        blocks, model = self.treebank.blocks, self.model
        return {
            "file": str(self.setup.trees),
            "sentences": [summary(block) for block in blocks],
            "can_add": bool(self.setup.inputs.raw),
            "has_words": self._words is not None,
            "can_train": self.setup.can_train,
            "model": model and {"id": model.id, "tags": model.tags, "labels": model.labels},
            "training": self.retraining.view(),
            "curve": curve(blocks),
        }

    def add_sentences(self) -> int:
        inputs, present = self.setup.inputs, self.treebank.blocks
        if not inputs.raw:
            raise WeakCCGError("To add sentences, start the review with --raw.")
        sound = [*map(without_faults, present)]
        new = pick_sentences(self.editor.model.nlp, inputs.raw, sound, _BATCH, "text")
        if new:
            self.treebank.replace(len(present), len(present), new)
        return len(new)

    def retrain(self) -> None:
        if not self.setup.can_train:
            raise WeakCCGError("To retrain, start the review with the files that `train` had.")
        self.treebank.settle()
        self.retraining.start()

    def _load(self) -> None:
        model = Model(self.setup.model)
        with self.lock:
            self.model = model
            if not self.treebank.blocks:
                self.add_sentences()
