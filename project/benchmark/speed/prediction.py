"""Tagging and parsing EWT, beside spaCy's `efficiency` tagger and parser and beside UDPipe 1."""

import time
from collections.abc import Callable
from copy import copy
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import spacy
from spacy.language import Language

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.batch.stream import Options, parse_file
from spacy_weakccg.documents.corpus import bare_doc
from spacy_weakccg.documents.extensions import PREDICTED, stored

from ...tasks import Task, load_task
from ..peer import train_spacy
from ..runner import in_child, peak_megabytes
from ..udpipe import bare_conllu, load_udpipe, require_udpipe, train_udpipe
from .measure import Row, save_induced, save_models, saved

#: CPU seconds, and peak megabytes.
Cost = tuple[float, float]

_ROUNDS = 3
_WARM_UP = "This loads the kernels, which the start-up rows account for."
_READ = "From a POS word list, every extension read"
#: The sentences in each paragraph of prose.
_PARAGRAPH = 5


def pipelines(data: Path, split: str) -> list[Row]:
    """From given words to tags and trees."""
    task = load_task("ud-en-100trees", data, split)
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        udpipe = _udpipe(folder, task, split)
        peer = saved(folder, f"spacy-{split}", partial(_train_spacy, task))
        models = save_models(folder, data, split)
        found = _in_turn(
            {name: partial(_piped, path, task.gold) for name, path in models.items()}
            | {_READ: partial(_piped, models["a POS word list"], task.gold, True)}
            | {"spaCy": partial(_piped, peer, task.gold)}
            | {"UDPipe 1": partial(_udpiped, udpipe, "conllu", bare_conllu(task.gold))}
        )
    return [
        _row(f"Pipeline from {name}", against, task, found[name], found[against])
        for name in models
        for against in ("spaCy", "UDPipe 1")
    ] + [_row(_READ, "spaCy", task, found[_READ], found["spaCy"])]


def raw_text(data: Path, split: str) -> list[Row]:
    """From prose to CoNLL-U, once the model is loaded. The words counted are the treebank's."""
    task = load_task("ud-en-100trees", data, split)
    with TemporaryDirectory() as scratch:
        folder, text = Path(scratch), prose_of(task.gold)
        (folder / "in.txt").write_text(text, "utf-8")
        found = _in_turn(
            {
                "theirs": partial(_udpiped, _udpipe(folder, task, split), "tokenize", text),
                "ours": partial(_parsed, save_induced(folder, data, split), folder / "in.txt"),
            }
        )
    return [_row("Raw text to CoNLL-U", "UDPipe 1", task, found["ours"], found["theirs"])]


def prose_of(sentences: list[Sentence]) -> str:
    runs = (sentences[i : i + _PARAGRAPH] for i in range(0, len(sentences), _PARAGRAPH))
    return "".join(" ".join(sentence.text for sentence in run) + "\n\n" for run in runs)


def _train_spacy(task: Task, path: Path) -> None:
    """A network is as fast after one epoch as after many."""
    train_spacy(task.trees, ("tagger", "parser"), epochs=1).to_disk(path)


def _udpipe(folder: Path, task: Task, split: str) -> Path:
    """Its two networks have their default sizes, which is what their speed depends on."""
    require_udpipe()
    train = partial(train_udpipe, task.trees, tokenizer="epochs=1", parser="iterations=1")
    return saved(folder, f"udpipe-{split}", train)


def _in_turn(runs: dict[str, Callable[[], Cost]]) -> dict[str, Cost]:
    """The best of each. They alternate, as the machine drifts, and each time in a new process, so
    that nothing is remembered of the text.
    """
    rounds = [{name: in_child(run) for name, run in runs.items()} for _ in range(_ROUNDS)]
    return {name: min(costs[name] for costs in rounds) for name in runs}


def _row(work: str, against: str, task: Task, ours: Cost, theirs: Cost) -> Row:
    words = sum(len(sentence.words) for sentence in task.gold)
    speeds = words / ours[0], words / theirs[0]
    return Row(work, against, "words/CPU s", *speeds, megabytes=(ours[1], theirs[1]))


def _cost(work: Callable[[], object]) -> Cost:
    start = time.process_time()
    work()
    return time.process_time() - start, peak_megabytes()


def _piped(model: Path, sentences: list[Sentence], reads: bool = False) -> Cost:
    """A copy of one word's record has all the extensions of its batch worked out."""
    nlp = _loaded(model)
    docs = [bare_doc(sentence, nlp.vocab) for sentence in sentences]
    return _cost(lambda: [reads and copy(stored(doc[0], PREDICTED)) for doc in nlp.pipe(docs)])


def _loaded(model: Path) -> Language:
    nlp = spacy.load(model)
    nlp(_WARM_UP).copy()
    return nlp


def _parsed(model: Path, text: Path) -> Cost:
    nlp = _loaded(model)
    return _cost(lambda: parse_file(nlp, text, text.with_suffix(".conllu"), Options()))


def _udpiped(model: Path, input_format: str, text: str) -> Cost:
    return _cost(partial(load_udpipe(model, input_format), text))
