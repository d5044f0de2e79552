"""Correcting parses: the time of a correction and of retraining, and the corrections saved.

A simulated annotator mends the first wrong arc from the left until the tree is right, and sets no
tag. One correction mends both head and label. UD's scorer and validator come from `udtools`.
"""

import re
import subprocess
import sysconfig
import time
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path
from statistics import fmean, median, quantiles
from tempfile import TemporaryDirectory

from spacy.language import Language

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.batch.stream import Options, parse_file
from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.formats.corpora.block import read_blocks
from spacy_weakccg.formats.corpora.conllu import format_conllu
from spacy_weakccg.pipeline.completion import complete
from spacy_weakccg.review.fields import Fields
from spacy_weakccg.review.review import Review
from spacy_weakccg.review.setup import Setup
from spacy_weakccg.training.inputs import Inputs

from ..assets import verify
from ..markdown import percent, table
from ..tasks import TREEBANKS, Task, ud_task, write_task
from ..train import train


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--languages", nargs="*", choices=TREEBANKS, default=list(TREEBANKS))
    add("--sentences", type=int, default=300, help="how many the annotator corrects")
    add("--timed", choices=[*TREEBANKS, "none"], default="cy", help="the language to time")


def main(args: Namespace) -> None:
    def task(language: str, trees: int) -> Task:
        verify(f"ud-{language}", args.data)
        return ud_task(f"ud-{language}", args.data, args.split, language=language, trees=trees)

    def treebank(language: str) -> Path:
        return args.data / "ud" / f"{TREEBANKS[language]}-ud-{args.split}.conllu"

    counts = {n: _measure(task(n, 0), treebank(n), args.sentences) for n in args.languages}
    if counts:
        rows = [_row(name, *values) for name, values in counts.items()]
        print(table([*rows, _row("Mean", *map(fmean, zip(*counts.values())))]))
    if args.timed != "none":
        print(table(_times(task(args.timed, 100))))


def _row(name: str, *values: float) -> dict[str, str]:
    heads, heads_helped, arcs, arcs_helped, words, valid = values
    return {
        "Language": name,
        "Heads": f"{100 * heads:.1f} → {100 * heads_helped:.1f}",
        "Fewer (%)": percent(1 - heads_helped / heads),
        "Heads and labels": f"{100 * arcs:.1f} → {100 * arcs_helped:.1f}",
        "Fewer, with labels (%)": percent(1 - arcs_helped / arcs),
        "udeval Words": percent(words),
        "Valid (%)": percent(valid),
    }


def _measure(task: Task, treebank: Path, sentences: int) -> tuple[float, ...]:
    with TemporaryDirectory() as folder:
        write_task(task, Path(folder))
        nlp = train(Path(folder))
        parse_file(nlp, treebank, parsed := Path(folder, "parsed.conllu"), Options())
        official = official_scores(treebank, parsed)
    gold = task.gold[:sentences]
    words = sum(len(sentence.words) for sentence in gold)
    counts = [*corrections(nlp, gold, labels=False), *corrections(nlp, gold, labels=True)]
    return *(count / words for count in counts), *official


def official_scores(gold: Path, parsed: Path) -> tuple[float, float]:
    """UD's scorer's F1 for words, and the share of sentences that pass its validator's level 3."""
    from udtools.udeval import evaluate, load_conllu_file

    words = evaluate(load_conllu_file(str(gold)), load_conllu_file(str(parsed)))["Words"].f1
    validator = Path(sysconfig.get_path("scripts"), "udvalidate")
    command = [str(validator), "--lang", "ud", "--level", "3", "--max-err", "0", str(parsed)]
    said = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    failed = set(re.findall(r"Sent (\S+)\]: \[L\d (?!WARNING)", said.stdout + said.stderr))
    if said.returncode and not failed:
        raise WeakCCGError(f"udvalidate failed: {said.stderr}")
    return words, 1 - len(failed) / len(read_blocks(parsed))


def corrections(nlp: Language, gold: list[Sentence], labels: bool) -> tuple[int, int]:
    """How many arcs must be mended: without re-parsing, and with it.

    The annotator mends the first wrong arc from the left, and sets no tag. With `labels`, an arc
    also needs its label, less any subtype, and one correction mends both.
    """
    parts = 1 + labels
    size = [len(tree.words) for tree in gold]
    given = [Sentence(t.words, heads=[None] * n, deps=[None] * n) for t, n in zip(gold, size)]
    pending, first, made = list(zip(gold, given)), None, 0
    while pending:
        docs = complete(nlp, [own for _, own in pending])
        wrong = [
            [t.i for t in doc if (t.head.i, _base(t.dep_))[:parts] != _arc(tree, t.i)[:parts]]
            for doc, (tree, _) in zip(docs, pending)
        ]
        first = sum(map(len, wrong)) if first is None else first
        for words, (tree, own) in zip(wrong, pending):
            if words and own.heads and own.deps:
                assert own.heads[words[0]] is None, "the parser has changed a given arc"
                own.heads[words[0]], label = _arc(tree, words[0])
                own.deps[words[0]] = label if labels else None
        pending = [pair for pair, words in zip(pending, wrong) if words]
        made += len(pending)
    return first or 0, made


def _arc(tree: Sentence, word: int) -> tuple[int | None, str]:
    assert tree.heads and tree.deps
    return tree.heads[word], _base(tree.deps[word] or "")


def _base(label: str) -> str:
    return label.lower().partition(":")[0]


def _times(task: Task) -> list[dict[str, str]]:
    """As the page has them: the file is read and saved, and training is a new process."""
    with TemporaryDirectory() as name:
        write_task(task, folder := Path(name))
        trees = folder / "trees.conllu"
        inputs = Inputs(raw=folder / "raw.txt", tokenized=True, pos_dict=folder / "pos-dict.tsv")
        start = time.perf_counter()
        review = Review(Setup(trees, folder / "model", inputs, "xx"))
        while review.retraining.running:
            time.sleep(0.05)
        training = time.perf_counter() - start
        bare = [replace(tree, tags=None, heads=None, deps=None) for tree in task.gold[:200]]
        trees.write_text(trees.read_text("utf-8") + "".join(map(format_conllu, bare)), "utf-8")
        seconds = []
        for index, tree in enumerate(task.gold[: len(bare)], len(task.trees)):
            head, label = _arc(tree, 0)
            edit = {"index": index, "revision": review.editor.view(index)["revision"]}
            edit |= {"action": "set", "word": 1, "head": head and head + 1, "label": label}
            start = time.perf_counter()
            review.editor.edit(Fields(edit))
            seconds.append(time.perf_counter() - start)
    times = {
        "A correction, parsed again and saved: median": median(seconds),
        "The same: 95th percentile": quantiles(seconds, n=20)[-1],
        "The same: longest": max(seconds),
        f"Retraining on {len(task.trees)} trees, until the page has the model": training,
    }
    return [{"Step": step, "Seconds": f"{value:.3g}"} for step, value in times.items()]
