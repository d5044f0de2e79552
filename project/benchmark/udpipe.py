"""UDPipe 1 (Straka and Straková 2017), trained on the same trees, to run beside the product."""

import time
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

from spacy.training import Example
from spacy.vocab import Vocab

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.documents.corpus import annotated_doc
from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.formats.corpora.conllu import format_conllu, parse_conllu
from spacy_weakccg.formats.text import Line
from spacy_weakccg.pipeline.scorers import score

from ..tasks import Task
from .runner import Result, in_child, peak_megabytes


def run_udpipe(task: Task) -> Result:
    """Its tagger and parser with their default options, from the task's trees alone."""
    require_udpipe()
    return in_child(_measure, task.without_raw())


def require_udpipe() -> None:
    if not find_spec("ufal"):
        raise WeakCCGError("This peer needs ufal.udpipe. Run `pip install -e '.[benchmark]'`.")


def train_udpipe(
    trees: list[Sentence], path: Path, tokenizer: str = "none", parser: str = ""
) -> None:
    """Save a model, given the options of its tokenizer and its parser."""
    from ufal import udpipe

    reader, sentences = udpipe.InputFormat.newConlluInputFormat(), udpipe.Sentences()
    reader.setText("".join(map(format_conllu, trees)))
    while reader.nextSentence(sentence := udpipe.Sentence()):
        sentences.append(sentence)
    error, held_out = udpipe.ProcessingError(), udpipe.Sentences()
    options = tokenizer, "", parser
    model = udpipe.Trainer.train("morphodita_parsito", sentences, held_out, *options, error)
    if error.occurred():
        raise WeakCCGError(f"UDPipe could not train: {error.message}")
    path.write_bytes(model)


def load_udpipe(path: Path, input_format: str) -> Callable[[str], str]:
    """From `conllu`, or for `tokenize` from prose, to tagged and parsed CoNLL-U."""
    from ufal import udpipe

    model, default = udpipe.Model.load(str(path)), udpipe.Pipeline.DEFAULT
    # A pipeline does not keep its model alive, but this closure does.
    return lambda text: udpipe.Pipeline(model, input_format, default, default, "conllu").process(
        text
    )


def bare_conllu(sentences: list[Sentence]) -> str:
    return "".join(format_conllu(Sentence(sentence.words)) for sentence in sentences)


def _measure(task: Task) -> Result:
    start = time.perf_counter()
    with TemporaryDirectory() as folder:
        train_udpipe(task.trees, path := Path(folder, "model.udpipe"))
        process = load_udpipe(path, "conllu")
    seconds, megabytes = time.perf_counter() - start, peak_megabytes()
    output = process(bare_conllu(task.gold))
    parsed = parse_conllu(Line("UDPipe", *line) for line in enumerate(output.split("\n"), 1))
    vocab = Vocab()
    examples = [
        Example(annotated_doc(found, vocab), annotated_doc(gold, vocab))
        for found, gold in zip(parsed, task.gold, strict=True)
    ]
    return Result(score(examples, "tag_acc", "dep_uas", "dep_las", "conll_las"), seconds, megabytes)
