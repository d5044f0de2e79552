"""UDPipe 1 (Straka and Straková 2017), trained on the same trees, to run beside the product."""

import time
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from spacy.training import Example
from spacy.vocab import Vocab

from spacy_weakccg.documents.corpus import annotated_doc
from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.formats.corpora.conllu import format_conllu, parse_conllu
from spacy_weakccg.formats.text import Line
from spacy_weakccg.pipeline.scorers import score
from spacy_weakccg.sentence import Sentence

from ..tasks import Task
from .runner import Result, in_child, peak_megabytes


def run_udpipe(task: Task) -> Result:
    """Its tagger and parser with their default options, from the task's trees alone."""
    if not find_spec("ufal"):
        raise WeakCCGError("This peer needs ufal.udpipe. Run `pip install -e '.[benchmark]'`.")
    return in_child(_measure, task.without_raw())


def train_udpipe(trees: list[Sentence]) -> Any:
    from ufal import udpipe

    reader, sentences = udpipe.InputFormat.newConlluInputFormat(), udpipe.Sentences()
    reader.setText("".join(map(format_conllu, trees)))
    while reader.nextSentence(sentence := udpipe.Sentence()):
        sentences.append(sentence)
    error, held_out = udpipe.ProcessingError(), udpipe.Sentences()
    model = udpipe.Trainer.train("morphodita_parsito", sentences, held_out, "none", "", "", error)
    if error.occurred():
        raise WeakCCGError(f"UDPipe could not train: {error.message}")
    with TemporaryDirectory() as folder:
        (path := Path(folder, "model.udpipe")).write_bytes(model)
        return udpipe.Model.load(str(path))


def _measure(task: Task) -> Result:
    from ufal import udpipe

    start = time.perf_counter()
    model = train_udpipe(task.trees)
    seconds, megabytes = time.perf_counter() - start, peak_megabytes()
    default = udpipe.Pipeline.DEFAULT
    words = "".join(format_conllu(Sentence(sentence.words)) for sentence in task.gold)
    output = udpipe.Pipeline(model, "conllu", default, default, "conllu").process(words)
    parsed = parse_conllu(Line("UDPipe", *line) for line in enumerate(output.split("\n"), 1))
    vocab = Vocab()
    examples = [
        Example(annotated_doc(found, vocab), annotated_doc(gold, vocab))
        for found, gold in zip(parsed, task.gold, strict=True)
    ]
    return Result(score(examples, "tag_acc", "dep_uas", "dep_las", "conll_las"), seconds, megabytes)
