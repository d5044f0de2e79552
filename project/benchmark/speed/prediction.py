"""Tagging and parsing EWT, beside spaCy's `efficiency` tagger and parser."""

import time
from pathlib import Path
from tempfile import TemporaryDirectory

import spacy

from spacy_weakccg.documents.corpus import bare_doc
from spacy_weakccg.sentence import Sentence

from ...tasks import load_task
from ..peer import train_spacy
from ..runner import in_child, peak_megabytes
from .measure import Row, save_models


def pipelines(data: Path, split: str) -> list[Row]:
    task = load_task("ud-en-100trees", data, split)
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        train_spacy(task.trees, ("tagger", "parser"), epochs=5).to_disk(folder / "peer")
        models = {"peer": folder / "peer", **save_models(folder, data, split)}
        # A new process each time, so that nothing is remembered of the text.
        found = {
            name: max(in_child(_words_a_second, path, task.gold) for _ in range(3))
            for name, path in models.items()
        }
    theirs, their_size = found.pop("peer")
    return [
        Row(
            f"Pipeline from {name}",
            "spaCy",
            "words/CPU s",
            ours,
            theirs,
            False,
            (size, their_size),
        )
        for name, (ours, size) in found.items()
    ]


def _words_a_second(model: Path, sentences: list[Sentence]) -> tuple[float, float]:
    nlp = spacy.load(model)
    nlp("This loads the kernels, which the start-up rows account for.")
    docs = [bare_doc(sentence, nlp.vocab) for sentence in sentences]
    start = time.process_time()
    words = sum(map(len, nlp.pipe(docs)))
    return words / (time.process_time() - start), peak_megabytes()
